"""Any input to one of our readers gives a result that can be used, or a clear error.

For a long run: pytest tests/test_fuzz.py --hypothesis-profile=long
"""

import io
import tomllib
from contextlib import closing, suppress
from pathlib import Path

import msgspec
import numpy as np
import pytest
import tomli_w
from hypothesis import HealthCheck, assume, example, given, settings
from hypothesis import strategies as st

from orbital_defense.arena.hosting import wire
from orbital_defense.arena.hosting.bot import pilot_named
from orbital_defense.arena.hosting.program import literals, split_names
from orbital_defense.cli.summary import print_replay
from orbital_defense.errors import BadInput
from orbital_defense.game.command import COAST
from orbital_defense.game.level import Setup
from orbital_defense.match.match import Match
from orbital_defense.match.modes.registry import mode_of
from orbital_defense.match.rerun import is_shipped, saved_run, verify
from orbital_defense.resources import shipped
from orbital_defense.store.levels import read_level
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.saved_run import SavedRun
from orbital_defense.store.scores import Scores
from orbital_defense.store.settings import SettingsFile
from orbital_defense.ui.export.film import blank
from orbital_defense.ui.replay.playback import Playback
from tests.match.test_mode_replays import SETUPS, recorded
from tests.spoiling import CHANCES, ODDITIES, spoil, spoilt_replay
from tests.tapes import frames_of, saved

FIXTURES = Path(__file__).parent / "fixtures"
LEVELS = sorted(shipped("levels").glob("*.toml"))
fuzz = settings(suppress_health_check=list(HealthCheck))


def spoilt_toml(path, chance, oddity):
    tables = tomllib.loads(path.read_text("utf-8"))
    spoil(tables, chance, oddity)
    try:
        return tomli_w.dumps(tables).encode()
    except TypeError:  # TOML has no such value
        assume(False)


def spliced(content, chance, junk):
    place = chance.randrange(len(content))
    return content[:place] + junk + content[place + chance.choice((0, 1, 40)) :]


@settings(fuzz, max_examples=fuzz.max_examples // 2)
@given(st.sampled_from([*SETUPS, "escape-format-1", "replay-format-1"]), CHANCES, ODDITIES)
def test_a_replay_is_listed_shown_and_verified_or_refused(tmp_path, name, chance, oddity):
    content = recorded(name)[0] if name in SETUPS else (FIXTURES / f"{name}.odr").read_bytes()
    with suppress(BadInput):
        replay = Replay(saved(tmp_path, spoilt_replay(content, chance, oddity)))
        print_replay(replay, shipped=is_shipped(replay))
        assert verify(replay).message.isprintable()
        if replay.has_fight:
            stage = Playback(replay).stage
            for tick in range(chance.randrange(100), replay.ticks, 100):
                view = replay.view_at(tick)
                assert np.isfinite(view.states).all()
                stage.jump(view, replay.minds_at(tick), replay.view_at)
                stage.draw(blank((320, 180)))


@fuzz
@given(CHANCES, ODDITIES)
def test_a_saved_run_flies_on_or_is_set_aside_with_a_notice(chance, oddity):
    content, path = (FIXTURES / "saved-run-format-2.odr").read_bytes(), SavedRun("survival").path
    last = len(frames_of(content)) - 1
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(
        spoilt_replay(content, chance, oddity, chance.choice((0, 1, last - 1, last - 1, last)))
    )
    found, notice = saved_run("survival")
    assert bool(found) != bool(notice)
    if found:
        match, run = found.resume(Scores())
        match.pick(chance.choice(found.view.offers))
        match.play(match.defender("turret"), found.view.tick + 200, run.add)
        run.discard()


@fuzz
@given(st.sampled_from(LEVELS), CHANCES, ODDITIES, st.none() | st.binary(max_size=8))
def test_a_level_plays_or_its_fault_is_named(tmp_path, source, chance, oddity, junk):
    content, path = spoilt_toml(source, chance, oddity), tmp_path / "level.toml"
    path.write_bytes(spliced(source.read_bytes(), chance, junk) if junk else content)
    try:
        level = read_level(path)
    except BadInput as error:
        assert "level.toml" in str(error) and "\x1b" not in str(error)
        return
    with suppress(BadInput):
        setup = Setup("level", level)
        mode = mode_of(level.mode).begin(setup, None)
        if mode.has_fight:
            with closing(Match(mode.set_up(setup))) as match:
                while match.view.tick < 200 and not (match.view.outcome or match.view.offers):
                    assert np.isfinite(match.step(COAST).states).all()


@fuzz
@given(CHANCES, ODDITIES, st.none() | st.binary(max_size=8))
def test_settings_always_open_and_a_file_with_a_fault_is_kept(home, chance, oddity, junk):
    source = FIXTURES / "settings-format-2.toml"
    content = spoilt_toml(source, chance, oddity)
    content = spliced(source.read_bytes(), chance, junk) if junk else content
    home.mkdir(exist_ok=True)
    for old in home.iterdir():
        old.unlink()
    (home / "settings.toml").write_bytes(content)
    file = SettingsFile()
    file.change(rumble=False)
    assert not file.now.rumble
    assert not file.troubles or content in [path.read_bytes() for path in home.iterdir()]


_PIECES = (
    "bot.py",
    ":",
    "Bot",
    "(",
    ")",
    ",",
    "'",
    '"',
    "=",
    "x",
    ".zip",
    "/",
    "\\",
    "~",
    "\0",
    "-" * 3000,
)


@fuzz
@given(
    st.lists(
        st.sampled_from([*_PIECES, "(" * 3000, "9" * 5000, "\udce9", "os.path", "."])
        | st.text(max_size=3)
    ).map("".join)
)
@example("~\0.zip")
def test_a_pilots_name_is_understood_or_refused(tmp_path, monkeypatch, text):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bot.py").touch()
    for name in split_names(text) + split_names(f"bot.py:Bot({text})"):
        with suppress(BadInput):
            bot = pilot_named(name, "defender", [])
            literals(bot.arguments)
            assert msgspec.msgpack.encode(wire.Load.of(bot, 0))


@fuzz
@given(CHANCES, ODDITIES, st.none() | st.binary(max_size=8))
def test_whatever_comes_down_a_pilots_pipe_is_a_usable_reply_or_a_fault(chance, oddity, junk):
    tree = msgspec.to_builtins(wire.Reply(COAST._replace(aim=(1.0, 0.0))))
    tree = msgspec.msgpack.decode(msgspec.msgpack.encode(tree))
    spoil(tree, chance, oddity)
    wire.send(pipe := io.BytesIO(), tree)
    content = spliced(pipe.getvalue(), chance, junk) if junk else pipe.getvalue()
    with suppress(EOFError):
        reply = wire.reply_from(io.BufferedReader(io.BytesIO(content)))
        assert np.isfinite([*reply.command.thrust, *(reply.command.aim or ())]).all()
        assert reply.fault.isprintable()


def test_a_pilots_pipe_cannot_ask_for_unbounded_memory():
    with pytest.raises(EOFError):
        wire.receive(io.BytesIO(b"\xff" * 100))
