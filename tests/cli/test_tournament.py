import csv
import json
import os
import signal
import socket
import subprocess
import sys
import time

import psutil
import pytest

from orbital_defense.arena import charts, workers
from orbital_defense.arena.tournament.fixtures import TournamentPlan, play
from orbital_defense.errors import extra
from tests.cli.cluster import cluster, needs_dask
from tests.cli.terminal import run
from tests.match.bots import SHORT_LEVEL, bot, short_level

SMALL = "--levels", "short.toml", "--attackers", "pd,gutman", "--defenders", "hold,random"
SMALL += "--seeds", 2


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    short_level(tmp_path)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def no_matplotlib(monkeypatch):
    monkeypatch.setattr(charts, "extra", lambda _, name: extra("not_installed", name))


@pytest.fixture
def played(monkeypatch, no_matplotlib):
    """The keys of the matches played in this process. Ctrl-C is pressed during the fourth."""
    keys = []

    def noting(fixture):
        keys.append(fixture.key)
        if len(keys) == 4:
            raise KeyboardInterrupt
        return play(fixture)

    monkeypatch.setattr("orbital_defense.arena.tournament.fixtures.play", noting)
    return keys


def tournament(*words):
    return run("tournament", *SMALL, "--jobs", 1, *words)


def rows(folder):
    with (folder / "matches.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_a_folder_gets_a_row_a_match_the_summary_and_a_heat_map(folder):
    status, out, _ = tournament("--out", "out", "--json")
    summary, matches = json.loads(out), rows(folder / "out")
    assert status == 0 and summary == json.loads((folder / "out" / "summary.json").read_text())
    assert len({(x["attacker"], x["defender"], x["seed"]) for x in matches}) == len(matches) == 8
    assert {x["seed"] for x in matches} == {"0", "1"}
    for cell in summary["pairings"]:
        names = cell["attacker"], cell["defender"]
        own = [x for x in matches if (x["attacker"], x["defender"]) == names]
        assert cell["win_rate"]["value"] == sum(x["outcome"] == "won" for x in own) / 2
        assert cell["score"]["value"] == sum(int(x["score"]) for x in own) / 2
        assert cell["median_survival_play_s"] == sum(int(x["ticks"]) for x in own) / 120
    assert [x["attacker"] for x in summary["attackers"]] == ["gutman", "pd"]
    assert (folder / "out" / "heatmap.png").read_bytes().startswith(b"\x89PNG")


def test_the_rows_are_the_same_bytes_on_one_core_two_and_a_cluster(folder, no_matplotlib):
    assert "No heat map: this needs the plot extra" in tournament("--out", "one").err
    assert tournament("--out", "two", "--jobs", 2).status == 0
    with cluster() as address:
        words = "--out", "far", "--cluster", address
        assert run("tournament", *SMALL, *words).status == 0
    assert len({(folder / x / "matches.csv").read_bytes() for x in ("one", "two", "far")}) == 1


def test_a_cluster_that_does_not_answer_is_bad_input(monkeypatch):
    needs_dask()
    monkeypatch.setattr(workers, "_CONNECT_WALL_S", 0.1)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        status, _, err = run("tournament", *SMALL, "--cluster", address)
    assert status == 2 and f"cannot reach a Dask scheduler at {address}" in err


def test_any_row_can_be_run_again_as_a_replay(folder, no_matplotlib):
    tournament("--out", "out", "--attackers", "mixed", "--difficulty", "hard", "--seconds", 2)
    row = rows(folder / "out")[-1]
    names = "attacker", "defender", "difficulty", "seed", "seconds"
    run("sim", row["level"], *(f"--{name}={row[name]}" for name in names), "--record", "row.replay")
    assert (
        json.loads(run("replay", "row.replay", "--info", "--json").out)["digest"] == row["digest"]
    )


@pytest.mark.parametrize("out", [(), ("--out", "out")])
def test_ctrl_c_keeps_finished_matches_and_the_same_command_resumes(played, home, out):
    status, _, err = tournament(*out, "--json")
    assert status == 130 and "kept 3 of 8" in err
    resumed = tournament(*out, "--json")
    assert len(played) == 9 and len(set(played)) == 8
    assert resumed.out == tournament("--json").out
    assert len(played) == 17 and not list(home.rglob("*.json*"))


def test_more_seeds_extend_a_folder_and_a_torn_line_is_played_again(played, folder):
    tournament("--out", "out", "--seeds", 1)
    assert len(rows(folder / "out")) == 3
    journal = folder / "out" / "finished.jsonl"
    journal.write_bytes(journal.read_bytes()[:-20])
    assert "Resuming: 2 of 8" in tournament("--out", "out").err
    assert "Resuming: 8 of 8" in tournament("--out", "out").err


def test_a_folder_that_holds_a_different_tournament_is_left_alone(folder, no_matplotlib):
    bot(folder)
    words = "--out", "out", "--attackers", "pd", "--defenders", "idle,bot.py:Bot", "--seeds", 1
    tournament(*words)
    before = {path: path.read_bytes() for path in (folder / "out").iterdir()}
    bot(folder, "return Command((1, 0))")
    (folder / "short.toml").write_text(SHORT_LEVEL + "fuel = 1")
    status, _, err = tournament(*words, "--difficulty", "easy", "--attackers", "nash")
    assert status == 2
    for why in ("is normal", "short.toml has changed", "attacker pd", "bot.py:Bot has changed"):
        assert why in err
    assert before == {path: path.read_bytes() for path in (folder / "out").iterdir()}


def test_someone_elses_matches_csv_is_not_written_over(folder):
    (folder / "matches.csv").write_text("mine")
    assert "it has a matches.csv but no tournament.json" in tournament("--out", ".").err
    assert "must be a folder" in tournament("--out", "matches.csv").err
    assert (folder / "matches.csv").read_text() == "mine"


def test_a_forfeit_loses_that_match_and_the_tournament_goes_on(folder):
    name = "=$[red]_$.py:Bot"
    bot(folder, "raise ValueError('\\x1b[2J\\noops')", name="=$[red]_$")
    pilots = "--attackers", f"{name},pd", "--defenders", f"{name},idle"
    status, out, _ = tournament(*pilots, "--seeds", 1, "--seconds", 1, "--out", "out")
    matches = rows(folder / "out")
    assert status == 0 and "Forfeits: 3" in out and f"{name} to idle" in out and "\x1b" not in out
    assert [(x["outcome"], x["winner"]) for x in matches[1:]] == [
        ("forfeit", "defender"),
        ("forfeit", "attacker"),
        ("stopped", "defender"),
    ]
    assert matches[1]["attacker"] == f"'{name}" and matches[1]["reason"].endswith("[2J oops")


def test_the_default_tournament_is_small(monkeypatch):
    def stop(plan):
        sys.exit(plan.seeds * len(plan.levels) * len(plan.attackers) * len(plan.defenders))

    monkeypatch.setattr(TournamentPlan, "identity", stop)
    assert 35 <= run("tournament").status <= 150


@pytest.mark.skipif(os.name == "nt", reason="it signals a process group")
def test_a_real_ctrl_c_stops_every_worker_without_a_traceback(folder):
    words = *SMALL, "--attackers", "pd", "--seeds", 5000, "--jobs", 2, "--out", "out"
    command = [sys.executable, "-m", "orbital_defense", "tournament", *map(str, words)]
    journal = folder / "out" / "finished.jsonl"
    with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True) as process:
        while process.poll() is None and not (journal.exists() and journal.stat().st_size):
            time.sleep(0.02)
        family = psutil.Process(process.pid).children()
        workers = [child for child in family if "--multiprocessing-fork" in child.cmdline()]
        os.killpg(process.pid, signal.SIGINT)
        try:
            err = process.communicate(timeout=60)[1].decode()
        finally:
            process.kill()  # or leaving this block would wait for a hung one for ever
    assert (process.returncode, len(err.splitlines())) == (130, 1)
    assert f"kept {len(rows(folder / 'out'))} of 10000" in err
    assert [worker.is_running() for worker in workers] == [False, False]


def test_a_misspelt_class_is_bad_input_and_not_a_forfeit(folder):
    status, out, err = run("tournament", "--defenders", bot(folder, "pass") + "t")
    assert (status, out) == (2, "")
    assert "no class Bott" in err


def test_a_forfeit_is_played_again_on_resuming(folder, no_matplotlib):
    name = bot(folder, "open('mended'); return Command()")
    words = "--levels", short_level(folder), "--attackers", "pd", "--defenders", name, "--seeds", 1
    assert "forfeits" in run("tournament", *words, "--out", "out").out
    (folder / "mended").touch()
    assert "forfeits" not in run("tournament", *words, "--out", "out").out.casefold()


def test_a_lesson_that_was_never_passed_is_no_win():
    words = "--levels", "school-slot", "--attackers", "pd", "--defenders", "idle", "--seconds", 1
    standings = json.loads(run("tournament", *words, "--seeds", 1, "--json").out)
    assert standings["defenders"][0]["win_rate"]["value"] == 0
