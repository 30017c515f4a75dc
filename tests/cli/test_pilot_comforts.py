"""Arguments, `finish`, tracebacks, debugging, and a user's pilots in batches."""

import json

import pytest

from tests.cli.terminal import run
from tests.match.bots import EXAMPLES, bot, short_level

SPRING = f"{EXAMPLES / 'my_batch.py'}:Spring"


def written(folder, body):
    path = folder / "mine.py"
    path.write_text(
        "import os, random, time, numpy as np\nfrom orbital_defense.arena import *\n"
        f"class Bot:{body}"
    )
    return f"{path}:Bot"


def duel(*words):
    ran = run("duel", *words, "--json")
    assert ran.status == 0, ran.err
    return json.loads(ran.out)


GAINED = """
    def __init__(self, gain=0, mode=""):
        self.gain = gain
    def command(self, view):
        return Command((0, self.gain))
"""


def test_arguments_reach_the_pilot_and_a_tournament_or_a_sweep_varies_them(tmp_path):
    name, level = written(tmp_path, GAINED), short_level(tmp_path)
    pilots = f"{name}(gain=0.5, mode='a,b'),{name}(1)"
    words = "--levels", level, "--attackers", "pd", "--seeds", 1, "--seconds", 1, "--jobs", 1
    ranked = json.loads(run("tournament", "--defenders", pilots, *words, "--json").out)
    assert sorted(x["mean_delta_v"] for x in ranked["defenders"]) == pytest.approx([0.6, 1.2])
    swept = duel("--defender", name, "--sweep", "defender.gain=0.5,1", "--runs", 1, "--seconds", 1)
    assert [x["defender_delta_v"] for x in swept] == pytest.approx([0.6, 1.2])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("(gain=open('{}', 'w'))", "must be a literal"),
        ("(gain=[open('{}', 'w')])", "must be a literal"),
        ("(mode=fast)", "text needs quotes"),
        ("(gian=2)", "gian"),
    ],
)
def test_an_argument_that_is_no_literal_is_refused_unevaluated(tmp_path, arguments, cause):
    name = written(tmp_path, GAINED) + arguments.format((tmp_path / "evaluated").as_posix())
    status, out, err = run("sim", "hounds", "--defender", name)
    assert (status, out) == (2, "") and cause in err
    assert not (tmp_path / "evaluated").exists()


@pytest.mark.parametrize(
    ("words", "heard"),
    [
        (("sim", "hounds", "--seconds", 0.1), ["6 stopped"]),
        (("duel", "--seconds", 0.1, "--runs", 2), ["6 time_up"] * 2),
    ],
)
def test_finish_hears_the_outcome(tmp_path, capfd, words, heard):
    name = written(
        tmp_path, f"{GAINED}    def finish(self, view, outcome): print(view.tick, outcome)"
    )
    assert run(*words, "--defender", name).status == 0
    assert capfd.readouterr().err.splitlines() == heard


def test_a_finish_that_hangs_is_cut_short_with_a_word_and_is_no_forfeit(tmp_path, monkeypatch):
    monkeypatch.setenv("ORBITAL_DEFENSE_PATIENCE", "0.3")
    name = written(tmp_path, f"{GAINED}    def finish(self, view, outcome): time.sleep(60)")
    status, _, err = run("sim", "hounds", "--seconds", 0.1, "--defender", name)
    assert status == 0 and "cut short in finish" in err


def test_a_forfeit_shows_the_pilots_own_traceback(tmp_path):
    name = bot(tmp_path, "helper()", top="def helper():\n    1 / 0")
    err = run("sim", "hounds", "--defender", name).err
    assert "Traceback" in err and "in helper" in err and "hosting" not in err


def test_a_pilot_has_no_arguments_and_may_print_any_letter(tmp_path, capfd, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    name = bot(tmp_path, init="print('Δv', sys.argv[1:])")
    assert run("sim", "hounds", "--seconds", 0.1, "--defender", name).status == 0
    assert capfd.readouterr().err.strip() == "Δv []"


def test_breakpoint_stops_in_a_debugger_when_asked_and_otherwise_says_how(
    tmp_path, capfd, monkeypatch
):
    words = (
        "sim",
        "hounds",
        "--seconds",
        0.05,
        "--defender",
        bot(tmp_path, "breakpoint(); return Command()"),
    )
    assert run(*words).status == 0
    assert "set ORBITAL_DEFENSE_DEBUG=1" in capfd.readouterr().err
    stops = []
    monkeypatch.setenv("ORBITAL_DEFENSE_DEBUG", "1")
    monkeypatch.setattr("sys.breakpointhook", lambda: stops.append(1))
    assert (run(*words).status, len(stops)) == (0, 3)


def test_a_defenders_forfeit_is_not_listed_against_the_attacker(tmp_path):
    words = "--attackers", "pd", "--seeds", 1, "--jobs", 1, "--json"
    ranked = json.loads(run("tournament", "--defenders", bot(tmp_path, "1 / 0"), *words).out)
    assert [ranked[side][0]["forfeits"] for side in ("defenders", "attackers")] == [1, 0]


def test_one_process_serves_many_runs_each_with_a_fresh_instance_and_its_own_seed(tmp_path, capfd):
    command = "self.calls += 1; print(os.getpid(), self.calls, random.random()); return Command()"
    name = bot(tmp_path, command, "self.calls = 0")

    def heard(runs):
        duel("--defender", name, "--runs", runs, "--seconds", 0.05)
        return list(zip(*map(str.split, capfd.readouterr().err.splitlines()), strict=True))

    processes, calls, draws = heard(4)
    assert (len(set(processes)), sorted(calls), len(set(draws))) == (1, sorted("123" * 4), 12)
    assert set(heard(1)[2]) < set(draws)


def test_the_example_steers_a_batch_in_every_task_and_option_and_a_level_too():
    options = "--pack", 2, "--debris", 2, "--space", "3d", "--truth", "j2", "--noise", "1,0.01"
    words = "--attacker", SPRING, "--defender", "idle", "--runs", 6, "--range", 300, *options
    *reached, shade = duel(*words, "--sweep", "task=capture,rendezvous,guard,shade")
    assert all(report["captures"] >= 4 for report in reached) and shade["score"] > 1000
    ran = run("sim", "hounds", "--attacker", SPRING, "--defender", "hold", "--json")
    assert json.loads(ran.out)["outcome"] == "destroyed"


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("time.sleep(60)", "no answer in 0.3 s"),
        ("os._exit(3)", "its process ended"),
        ("return np.zeros(5)", "shape"),
        ("return view.me[:, :2] * np.nan", "finite"),
    ],
)
def test_a_batch_that_fails_costs_only_a_forfeit_with_its_reason(
    tmp_path, monkeypatch, body, reason
):
    monkeypatch.setenv("ORBITAL_DEFENSE_PATIENCE", "0.3")
    name = written(tmp_path, f"\n    def command_batch(self, view): {body}")
    status, out, err = run("duel", "--attacker", name, "--runs", 3)
    assert (status, out) == (2, "") and "forfeits: tick 0" in err and reason in err
