import shutil
import tomllib
from pathlib import Path

import msgspec
import pygame
import pytest
import tomli_w
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from orbital_defense.resources import asset
from orbital_defense.store import settings as module
from orbital_defense.store.settings import Bindings, Settings, SettingsFile, read_binding
from orbital_defense.ui.input import pads, signals
from tests import released

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "settings-format-1.toml"
FORMAT_2 = FORMAT_1.with_name("settings-format-2.toml")


@pytest.fixture
def path(home):
    home.mkdir()
    return home / "settings.toml"


def conflicts(bindings):
    signals = [signal for bound in msgspec.structs.astuple(bindings) for signal in bound if signal]
    return {signal for signal in signals if signals.count(signal) > 1}


@pytest.mark.parametrize(
    ("fixture", "burst", "lacks"),
    [
        (FORMAT_1, ("key:lshift", "key:rshift", "pad:a"), ["captions", "pads_off", "window"]),
        (FORMAT_2, ("key:f", "", "pad:rightstick"), []),
    ],
)
def test_each_format_opens_whole(path, fixture, burst, lacks):
    shutil.copy(fixture, path)
    file = SettingsFile()
    assert not file.troubles
    assert file.now.bindings.burst == burst
    assert file.now.bindings.up == ("key:i", "mouse:2", "pad:leftstick")
    usual = msgspec.structs.asdict(Settings())
    as_usual = [key for key, value in usual.items() if getattr(file.now, key) == value]
    assert as_usual == ["format", *lacks]


def test_a_player_who_had_taken_the_burst_s_defaults_gets_free_ones_and_keeps_the_rest(home):
    released.move_in(home)
    before = (home / "settings.toml").read_text()
    file = SettingsFile()
    assert (home / "settings.toml").read_text() == before
    assert not conflicts(file.now.bindings)
    file.change(rumble=False)
    expected = tomllib.loads(before) | {"format": 2, "rumble": False, "pads_off": []}
    expected["captions"] = False
    expected["window"] = {"left": 0, "top": 0, "width": 0, "height": 0}
    expected["bindings"]["burst"] = ["key:q", "key:rshift", "pad:triggerright"]
    assert tomllib.loads((home / "settings.toml").read_text()) == expected


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(data=st.data())
def test_whatever_was_bound_the_burst_gets_three_signals_of_its_own(path, data):
    actions = [name for name in Bindings.__struct_fields__ if name != "burst"]
    spares = asset("signals")["spares"]
    keys = ["key:lshift", "mouse:2", *dict.fromkeys(spares["second"])][: 2 * len(actions)]
    buttons = list(dict.fromkeys(["pad:a", *spares["pad"]]))[: len(actions)]
    keys, buttons = (data.draw(st.permutations(signals)) for signals in (keys, buttons))
    bound = dict(zip(actions, zip(keys[::2], keys[1::2], buttons, strict=True), strict=True))
    path.write_text(tomli_w.dumps({"format": 1, "bindings": bound}))
    bindings = SettingsFile().now.bindings
    assert all(bindings.burst)
    assert not conflicts(bindings)
    assert msgspec.structs.asdict(bindings).items() >= bound.items()


@pytest.mark.parametrize("table", ["[bindings]\nburst", "[Bindings]\nBurst"])
def test_a_burst_that_the_player_unbound_stays_so(path, table):
    path.write_text(f'{table} = ["", "", ""]\nguide = ["key:lshift", "", ""]')
    assert SettingsFile().now.bindings.burst == ("", "", "")


@pytest.mark.parametrize("fault", ["", "burst = 3", "down = 3", "burst = 3\nguide = [1]"])
@pytest.mark.parametrize("table", ["bindings", "Bindings"])
def test_salvaging_a_faulty_file_makes_no_conflict(path, table, fault):
    up, zone = ("key:s", "key:lshift", "pad:a"), ("key:q", "mouse:2", "")
    path.write_text(f"game_speed = 5\n[{table}]\nup = {list(up)}\nzone = {list(zone)}\n{fault}")
    for _ in range(2):  # as salvaged, and as saved afterwards
        bindings = SettingsFile().now.bindings
        assert (bindings.up, bindings.zone, bindings.left) == (up, zone, Bindings().left)
        assert all((*bindings.burst, bindings.down[0], bindings.guide[0]))
        assert not conflicts(bindings)


def test_a_change_is_saved_and_nothing_is_written_before_one(path):
    file = SettingsFile()
    assert not path.exists()
    file.change(music_volume=10, level='a "b"\n[c]')
    assert SettingsFile().now == file.now != Settings()


def test_two_copies_of_the_game_keep_each_other_s_changes(path):
    one, other = SettingsFile(), SettingsFile()
    one.change(music_volume=10)
    other.change(difficulty="hard")
    now = SettingsFile().now
    assert (now.music_volume, now.difficulty) == (10, "hard")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_edited_in_notepad_loads(path, encoding):
    path.write_bytes('Difficulty = "Hard"\r\ngame_speed = 70.0\r\n'.encode(encoding))
    now = SettingsFile().now
    assert (now.difficulty, now.game_speed) == ("hard", 70)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("game_speed = 5", "from 50 to 100"), ("musik_volume = 5", "music_volume"), ("[", "line 1")],
)
def test_a_bad_file_is_kept_and_its_fault_is_named(path, text, cause):
    for number in (1, 2):
        path.write_text(text)
        file = SettingsFile()
        file.change(rumble=False)
        assert cause in file.troubles[0]
        assert path.with_name(f"settings.bad-{number}.toml").read_text() == text


def test_one_bad_value_costs_no_other_setting(path):
    path.write_text(
        'game_speed = 5\nmusic_volume = 10\n[bindings]\nup = ["key:i", "", ""]\ndown = 3'
    )
    SettingsFile()
    file = SettingsFile()
    assert not file.troubles
    assert (file.now.game_speed, file.now.music_volume, file.now.bindings.up[0]) == (
        100,
        10,
        "key:i",
    )


@pytest.mark.parametrize("text", ["format = 3\nnew = true", "Format = 3"])
def test_a_newer_file_is_refused_by_name_and_left_untouched(path, text):
    path.write_text(text)
    file = SettingsFile()
    file.change(rumble=False)
    assert "newer" in file.troubles[0]
    assert (path.read_text(), file.now.rumble) == (text, False)


def test_a_full_disk_keeps_the_old_file_and_is_said_once(path, monkeypatch):
    file = SettingsFile()
    file.change(music_volume=10)

    def full(*_):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(module, "write_atomically", full)
        file.change(music_volume=20)
        file.change(music_volume=30)
    assert len(file.troubles) == 1
    assert SettingsFile().now.music_volume == 10
    file.change(rumble=False)
    assert SettingsFile().now.music_volume == 30


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(at=st.integers(0, 900), junk=st.binary(max_size=12))
def test_no_damage_stops_the_launch(path, at, junk):
    whole = FORMAT_1.read_bytes()
    path.write_bytes(whole[:at] + junk + whole[at + len(junk) :])
    assert 50 <= SettingsFile().now.game_speed <= 100


@pytest.mark.parametrize(
    ("written", "bound"),
    [
        ('["key:I", "", ""]', ("key:i", "", "")),
        ('["i", "Left Shift", "a"]', ("key:i", "key:lshift", "pad:a")),
        ('[" KEY : F5 ", "Mouse 7", "LT"]', ("key:f5", "mouse:7", "pad:triggerleft")),
        ('["-", "Num 5", "D-pad ↓"]', ("key:minus", "key:kp5", "pad:dpad_down")),
        ('["key:#135", "key:kp_0", "pad:axis_4-"]', ("key:#135", "key:kp0", "pad:axis_4-")),
        ('["key:i"]', ("key:i", "", "pad:dpad_up")),
        ('"i"', ("key:i", "", "pad:dpad_up")),
        ('["Enter", "right click"]', ("key:return", "mouse:3", "pad:dpad_up")),
        ('["pad:Y", "i"]', ("key:i", "", "pad:y")),
        ("[]", ("", "", "")),
    ],
)
def test_a_binding_works_however_it_is_written_and_takes_its_keys_from_defaults(
    path, written, bound
):
    path.write_text(f"[bindings]\nup = {written}", "utf-8")
    file = SettingsFile()
    assert (file.now.bindings.up, file.troubles) == (bound, [])
    assert not conflicts(file.now.bindings)
    file.change(rumble=False)
    assert SettingsFile().now == file.now


@pytest.mark.parametrize(
    ("written", "advice"),
    [
        ('"key:spase"', "Did you mean 'key:space'?"),
        ('["i", "", "pad:z"]', "nothing is called 'pad:z'"),
        ('"é"', "nothing is called 'é'"),
        ('"mouse:4"', "the wheel"),
        ("7", '["key:i", "mouse:3", "pad:x"]'),
        ('["i", "j", "k", "l"]', "up to two keys"),
        ('["pad:a", "pad:b"]', "a pad's button"),
    ],
)
def test_a_binding_that_names_nothing_gets_a_notice_of_what_to_write(path, written, advice):
    path.write_text(f"[bindings]\nup = {written}\ndown = 'k'", "utf-8")
    file = SettingsFile()
    assert "bindings.up" in file.troubles[0] and advice in file.troubles[0]
    assert (file.now.bindings.up, file.now.bindings.down[0]) == (Bindings().up, "key:k")


def test_a_key_that_is_bound_twice_is_pointed_out(path):
    path.write_text("[bindings]\nup = 'p'\npause = 'P'")
    (notice,) = SettingsFile().troubles
    assert "key:p is bound to both up and pause" in notice


def test_every_signal_that_the_window_can_bind_is_read_back_by_its_name_and_by_its_label():
    pygame.display.init()
    keys = [f"key:{name}" for name in signals._KEY_NAMES.values()]
    for signal in (*keys, "mouse:1", "mouse:2", "mouse:3", "mouse:6"):
        assert read_binding([signal, signals.label(signal), ""]) == [signal, signal, ""]
    for name in (*pads._BUTTONS.values(), *pads._RAW_BUTTONS, "button_19", "axis_5+"):
        signal = f"pad:{name}"
        assert read_binding(["", "", signal]) == read_binding(["", "", signals.label(signal)])
        assert read_binding(["", "", signal])[2] == signal
