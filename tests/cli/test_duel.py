import json

import pytest

from orbital_defense.arena.duel.plan import OPTIONS
from orbital_defense.arena.testbed.options import flag
from tests.cli.terminal import run
from tests.match.bots import INTERCEPTOR, SENTRY, bot


def duel(attacker, defender, *words):
    status, out, err = run("duel", "--attacker", attacker, "--defender", defender, *words, "--json")
    assert (status, err) == (0, "")
    return json.loads(out)


def test_the_command_offers_every_option_that_a_plan_takes():
    assert set(map(flag, OPTIONS)) <= set(run("duel", "--help").out.split())


def test_ticks_are_summed_over_runs_until_each_ends():
    short, long = (duel("pd", "hold", "--runs", 8, "--seconds", limit) for limit in (1, 30))
    assert (short["capture_rate"], short["time_up"], short["ticks"]) == (0, 8, 8 * 60)
    assert long["capture_rate"] == 1 and long["ticks"] < 8 * 600 and long["wall_s"] > 0


def test_thrust_range_and_tanks_are_obeyed():
    terms = "--thrust", 0.5, "--fuel", 0.6, "--defender-fuel", 0.25, "--range", 5000
    report = duel("gutman", "random", "--runs", 2, *terms)
    assert (report["run_dry"], report["attacker_delta_v"]) == (2, 0.6)
    assert (report["defender_delta_v"], report["terms"]["range_m"]) == (0.25, 5000)
    burning = duel("gutman", "random", "--runs", 2, *terms, "--seconds", 0.5)
    assert burning["attacker_delta_v"] == pytest.approx(0.3)


def test_every_defender_can_duel():
    reports = duel("pd", "all", "--runs", 1, "--seconds", 0.2)
    assert {report["defender"] for report in reports} >= {"idle", "lq", "novice", "ace"}
    assert {report["ticks"] for report in reports} == {12}


def test_your_own_pilots_can_duel():
    assert duel(INTERCEPTOR, SENTRY, "--runs", 1, "--range", 500)["capture_rate"] == 1


def test_several_pairings_print_as_a_table():
    _, out, _ = run("duel", "--attacker", "pd,gutman", "--defender", "idle", "--runs", 4)
    assert ["idle", *["100%", "(51-100)"] * 2] in [line.split() for line in out.splitlines()]


def test_a_forfeit_ends_the_duel_with_the_reason(tmp_path):
    status, out, err = run("duel", "--attacker", "pd", "--defender", bot(tmp_path, "pass"))
    assert (status, out) == (2, "")
    assert "forfeits: tick 0: it returned None, not a Command" in err


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("--thrust", "nan", "--thrust must be"),
        ("--range", "-1", "--range must be"),
        ("--attacker", "mixed", "cannot be mixed"),
        ("--defender", ",", "at least one defender"),
    ],
)
def test_bad_input_is_named(option, value, message):
    status, out, err = run("duel", "--attacker", "pd", "--defender", "hold", option, value)
    assert (status, out) == (2, "") and message in err
