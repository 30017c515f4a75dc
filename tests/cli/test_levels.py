import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from orbital_defense.store.levels import MODES
from tests.cli.terminal import run
from tests.scenes import CLOSE_PASS


@pytest.fixture
def own(home):
    """Writes a level in the player's folder."""

    def write(name, text):
        (home / "levels").mkdir(parents=True, exist_ok=True)
        path = home / "levels" / f"{name}.toml"
        path.write_text(f"format = 1\n{text}", encoding="utf-8")
        return path

    return write


def test_json_lists_each_levels_id_name_and_mode_in_playing_order():
    status, out, err = run("levels", "--json")
    listed = json.loads(out)
    assert (status, err) == (0, "")
    endless = {"id": "survival", "name": "Survival", "mode": "survival"}
    assert endless | {"body": "earth", "goal": None} in listed
    goals = {level["id"]: (level["body"], level["goal"]) for level in listed}
    assert goals["mars-swarm"] == ("mars", "destroy")
    assert (goals["siege"][1], goals["escort-relay"][1]) == ("survive", "protect")
    assert {goals[key][1] for key in ("school-slot", "versus", "escape-first")} == {None}
    modes = [level["mode"] for level in listed]
    assert modes == sorted(modes, key=MODES.index)


def test_a_broken_level_is_named_on_stderr_and_the_rest_are_still_listed(own):
    own("bad", "nam = 'Bad'")
    own("good", "name = 'Good'")
    status, out, err = run("levels", "--json")
    assert (status, json.loads(out)[-1]["id"]) == (0, "good")
    assert "bad.toml: nam: unknown key. Did you mean 'name'?" in err


def test_the_table_says_where_the_players_levels_go(home):
    assert str(home / "levels") in run("levels").out


def test_a_name_stays_plain_text_in_every_command(own):
    path = own("loud", r'name = "[bold]Hi[/oops] \u001b[2J"')
    for words in (["levels"], ["levels", "check", path], ["sim", "loud", "--seconds", 0]):
        status, out, _ = run(*words)
        assert status == 0
        assert "[bold]Hi[/oops]  [2J" in out


def test_check_passes_a_good_file():
    assert run("levels", "check", CLOSE_PASS) == (0, f"{CLOSE_PASS}: ok (Close Pass)\n", "")


def test_check_reports_every_fault_of_every_file_and_exits_2(own, tmp_path):
    bad = own("bad", "name = 'Bad'\norder = -1\nduration = 5")
    status, out, err = run("levels", "check", bad, tmp_path / "gone.toml", CLOSE_PASS)
    assert status == 2
    assert "ok (Close Pass)" in out
    assert err.splitlines() == [
        f"error: {bad}: order: expected a whole number from 0 to 1000000, found -1",
        f"error: {bad}: duration: unknown key. Did you mean 'duration_s'?",
        f"error: {tmp_path / 'gone.toml'}: no such file",
    ]


def test_a_terminal_that_cannot_show_a_name_does_not_stop_the_list(own):
    own("far", "name = 'Орбита'")
    done = subprocess.run(
        [sys.executable, "-m", "orbital_defense", "levels"],
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        capture_output=True,
        check=True,
    )
    assert b"??????" in done.stdout


@pytest.mark.parametrize("words", [("--json", "check"), ("check", "--json")])
def test_check_prints_one_json_value_when_asked(words, tmp_path):
    status, out, _ = run("levels", *words, CLOSE_PASS, tmp_path / "gone.toml")
    assert status == 2
    assert [len(report["faults"]) for report in json.loads(out)] == [0, 1]


@pytest.mark.skipif(sys.platform != "linux", reason="it needs /dev/full")
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_output_that_cannot_be_written_is_no_traceback_and_no_failed_verification(unbuffered):
    command = [sys.executable, "-m", "orbital_defense", "levels", "--json"]
    how = {"stderr": subprocess.PIPE, "env": os.environ | {"PYTHONUNBUFFERED": unbuffered}}
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as pipe, Path("/dev/full").open("w") as full:
        closed, no_room = (subprocess.run(command, stdout=to, **how) for to in (pipe, full))
    assert (closed.returncode, closed.stderr) == (141, b"")
    assert (no_room.returncode, no_room.stderr) == (2, b"error: output: No space left on device\n")
