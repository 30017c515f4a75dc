import shutil
from pathlib import Path

import msgspec
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from orbital_defense.store import settings as module
from orbital_defense.store.settings import Settings, SettingsFile

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "settings-format-1.toml"


@pytest.fixture
def path(home):
    home.mkdir()
    return home / "settings.toml"


def test_the_first_format_opens_whole(path):
    shutil.copy(FORMAT_1, path)
    file = SettingsFile()
    assert not file.troubles
    assert file.now.bindings.up == ("key:i", "mouse:2", "pad:leftstick")
    usual = msgspec.structs.asdict(Settings())
    assert [key for key, value in usual.items() if getattr(file.now, key) == value] == ["format"]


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


def test_a_newer_file_is_refused_by_name_and_left_untouched(path):
    path.write_text("format = 2\nnew = true")
    file = SettingsFile()
    file.change(rumble=False)
    assert "newer" in file.troubles[0]
    assert (path.read_text(), file.now.rumble) == ("format = 2\nnew = true", False)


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
