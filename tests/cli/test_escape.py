import json
import re
from pathlib import Path

import msgspec
import pytest
from msgspec.structs import replace

from orbital_defense.errors import BadInput
from orbital_defense.game.escape.chase import Place
from orbital_defense.match.modes.escape import chase_in, prologue_of
from orbital_defense.match.setup import setup_named
from orbital_defense.store.replay import frames
from orbital_defense.store.replay.header import Prologue
from orbital_defense.store.replay.reader import Replay
from tests.cli.terminal import run

ROOT = Path(__file__).parents[2]
(EXAMPLE,) = re.findall(r"```toml\n(.*?)```", (ROOT / "docs/escape.md").read_text("utf-8"), re.S)
KEYS = {"outcome", "ticks", "score", "hits", "kills", "depots", "delta_v", "digest"}


@pytest.fixture
def record(tmp_path):
    def recorded(*words):
        path = tmp_path / "run.odr"
        status, out, err = run("sim", *words, "--record", path, "--json")
        assert (status, err) == (0, "")
        return path, json.loads(out)

    return recorded


def with_prologue(path, change):
    def edit(payload):
        header = msgspec.msgpack.decode(payload)
        prologue = change(chase_in(msgspec.convert(header["prologue"], Prologue)))
        return msgspec.msgpack.encode(header | {"prologue": prologue})

    content = path.read_bytes()
    start = len(frames.PREAMBLE)
    with frames.opened(path) as file:
        payload = next(frames.frames(file)).payload
    rest = content[start + len(frames.framed(frames.HEADER, payload)) :]
    path.write_bytes(content[:start] + frames.framed(frames.HEADER, edit(payload)) + rest)


@pytest.mark.parametrize(
    ("words", "outcome", "fight"),
    [
        (["escape-hidden", "--seed", 7], "won", False),
        (["escape-first", "--orbit", "560,850"], "won", True),
        (["escape-first", "--orbit", "450,850", "--defender", "idle"], "destroyed", True),
        (["escape-stand", "--seconds", 1], "stopped", True),
    ],
)
def test_a_run_is_recorded_described_and_verified(record, words, outcome, fight):
    path, said = record(*words)
    assert (said["outcome"], said["ticks"] > 0) == (outcome, fight)
    assert said["escape"]["escaped"] != fight == Replay(path).has_fight
    assert said["score"] == sum(said["points"].values())
    assert said["delta_v"] >= said["escape"]["cost"]
    status, out, _ = run("replay", path, "--info", "--verify", "--json")
    info = json.loads(out)
    assert (status, info["verified"]) == (0, True)
    assert all(info[key] == said[key] for key in (*KEYS, "escape"))
    assert Replay(path).header.level_key == words[0]


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda x: replace(x, target=Place(600.0, 850.0, 28.0)), "defender's transfer"),
        (lambda x: replace(x, target=Place(650.0, 1000.0, 28.0)), "choice: that orbit costs"),
        (lambda x: replace(x, pursuer=replace(x.pursuer, tank=70.0)), "pursuer's transfer"),
        (lambda x: replace(x, points={**x.points, "fuel_kept": 60_000}), "score"),
        (lambda x: replace(x, points={**x.points, "escaped": 50_001}), "score"),
        (lambda x: replace(x, best=x.best._replace(low_km=x.best.low_km - 1)), "best orbit"),
        (lambda x: replace(x, best_escapes=False), "best orbit"),
        (lambda x: replace(x, law="nash"), "pursuer's law"),
    ],
)
def test_verifying_finds_a_chase_that_was_tampered_with(record, change, named):
    path, _ = record("escape-first")
    with_prologue(path, lambda chase: prologue_of(change(chase)))
    status, _, err = run("replay", path, "--verify")
    assert status == 1
    assert named in err


def test_a_prologue_that_cannot_be_read_is_refused_in_words(record, tmp_path):
    path, _ = record("escape-first")
    with_prologue(path, lambda _: Prologue("escape", b"\x80"))
    for words, status in (
        (["--info"], 2),
        (["--verify"], 1),
        (["--export", tmp_path / "a.png"], 2),
    ):
        ran = run("replay", path, *words)
        assert (ran.status, "prologue cannot be read" in ran.err) == (status, True)


def test_a_clean_escape_has_no_table_to_export(record, tmp_path):
    path, _ = record("escape-first")
    status, _, err = run("replay", path, "--export", tmp_path / "run.csv")
    assert (status, "no fight" in err) == (2, True)
    assert not (tmp_path / "run.csv").exists()


def test_the_manuals_example_is_checked_and_escaped(tmp_path):
    (tmp_path / "over.toml").write_text(EXAMPLE)
    assert run("levels", "check", tmp_path / "over.toml").status == 0
    assert re.search(r"chase +escaped", run("sim", tmp_path / "over.toml").out)


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        (
            "low_km = 500",
            "low_km = 950",
            "escape.start: the low point (periapsis), 950 km, is above",
        ),
        (
            "low_km = 400",
            "low_km = 80",
            "escape.pursuer: the low point (periapsis), 80 km, is inside",
        ),
        ("900, tilt_deg = 28", "900, tilt_deg = 200", "escape.start: the tilt"),
        (
            "pursuer_fuel = 105",
            "pursuer_fuel = -1",
            "escape.pursuer_fuel: expected a number from 0",
        ),
        ("fuel = 60", "fuel = -60", "defender.fuel: expected a number from 0"),
        ("fuel = 60", "hull = 5", "defender.hull: has no place"),
        ('mode = "escape"', "", 'mode: expected "escape"'),
        (EXAMPLE[EXAMPLE.index("[escape]") :], "", "escape: is missing"),
    ],
)
def test_a_bad_scenario_is_refused_by_name(tmp_path, old, new, named):
    (tmp_path / "bad.toml").write_text(EXAMPLE.replace(old, new))
    status, _, err = run("levels", "check", tmp_path / "bad.toml")
    assert status == 2
    assert named in err


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (["sim", "escape-first", "--orbit", "high"], "--orbit must be"),
        (["sim", "escape-first", "--orbit", "100,850"], "the tank holds 55"),
        (["sim", "survival", "--orbit", "400,500"], "is not one"),
        (["tournament", "--levels", "escape-first"], "is an escape scenario"),
    ],
)
def test_what_cannot_be_run_is_refused(words, named):
    status, _, err = run(*words)
    assert status == 2
    assert named in err


def test_the_learning_environments_are_not_given_a_scenario():
    with pytest.raises(BadInput, match="is an escape scenario"):
        setup_named("escape-stand", "normal", None, 0)
