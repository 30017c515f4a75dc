"""The run, Escort and Versus from the command line, and a user's pilot that picks."""

import json

import pytest

from tests.cli.terminal import run
from tests.match.bots import bot, quiet_run


@pytest.fixture
def quick_run(tmp_path):
    return quiet_run(tmp_path)


def sim(*words):
    status, out, err = run("sim", *words, "--json")
    return status, json.loads(out), err


def chooser(folder, body):
    return bot(folder, top=f"    def choose(self, view, offers):\n        {body}")


def test_only_a_run_reports_waves_and_picks(quick_run):
    _, result, _ = sim(quick_run)
    assert (result["outcome"], result["waves"], result["picks"][2:]) == ("won", 3, ["home"])
    _, result, _ = sim("escort-relay", "--seconds", 1)
    assert result.keys() >= {"bursts", "best_chain"}
    assert not result.keys() & {"waves", "picks"}


def test_a_pilot_with_no_choose_takes_the_first_offer_and_one_with_it_its_own(quick_run, tmp_path):
    _, first, _ = sim(quick_run)
    assert sim(quick_run, "--defender", bot(tmp_path))[1]["picks"] == first["picks"]
    body = "assert view.wave == len(view.build) + 1; return offers[0 if 'home' in offers else -1]"
    record = tmp_path / "own.odr"
    status, own, err = sim(quick_run, "--defender", chooser(tmp_path, body), "--record", record)
    assert (status, own["outcome"]) == (0, "won"), err
    assert own["picks"][0] != first["picks"][0]
    assert run("replay", record, "--verify").status == 0
    assert own["picks"][0] in run("replay", record, "--info").out


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("raise KeyError('no plan')", "no plan"),
        ("return 'warp'", "'warp', which is not one of the offers"),
        ("return 0", "it returned 0"),
    ],
)
def test_a_choose_that_fails_forfeits_with_the_reason(quick_run, tmp_path, body, reason):
    status, result, err = sim(quick_run, "--defender", chooser(tmp_path, body))
    assert (status, result["waves"], result["picks"]) == (2, 1, [])
    assert "choose" in result["forfeit"] and reason in result["forfeit"] and reason in err


def test_the_challenger_flies_only_in_versus_and_the_replay_names_it(tmp_path):
    record = tmp_path / "round.odr"
    _, result, _ = sim("versus", "--attacker", "challenger", "--record", record)
    assert result["outcome"] == "destroyed"
    assert result["digest"] != sim("versus")[1]["digest"]
    assert "challenger" in run("replay", record, "--info").out
    assert "unknown attacker" in run("sim", "hounds", "--attacker", "challenger").err


def test_the_list_of_levels_has_four_escorts():
    modes = [level["mode"] for level in json.loads(run("levels", "--json").out)]
    assert modes.count("escort") >= 4


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("waves = 3", "start = ['miror']", "run.start: unknown upgrade 'miror'. Did you mean"),
        ("burst = {}", "", "burst: is missing, and [run] needs it"),
        ("burst = {}", "burst = {}\nduration_s = 9", "duration_s: has no place beside [run]"),
        (
            "burst = {}",
            "burst = {}\nward = {}",
            "run: cannot stand beside [ward] in level format 2. Write format = 3",
        ),
        ('mode = "survival"', "", 'mode: expected "survival" beside a [run] table'),
        ('"survival"', '"escort"', 'ward: is missing, and mode = "escort" needs it'),
        ("chain = {}", "chain = {}\n[[attackers]]\nhunts = 'ward'", 'there is no "ward"'),
        ("format = 2", "format = 1", "run: is not in level format 1"),
    ],
)
def test_a_modes_keys_that_do_not_fit_are_named(quick_run, old, new, fault):
    quick_run.write_text(quick_run.read_text().replace(old, new))
    status, _, err = run("sim", quick_run)
    assert status == 2
    assert fault in " ".join(err.split())
