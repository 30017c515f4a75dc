import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from orbital_defense.arena.duel import report
from orbital_defense.arena.duel.batch import chase_together
from orbital_defense.arena.duel.singly import chase_singly, level_for
from orbital_defense.arena.duel.terms import Ending, Start, Terms, starts
from orbital_defense.game.command import all_in_steps, in_steps
from orbital_defense.game.level import Setup
from orbital_defense.match.match import Match
from orbital_defense.pilots.registry import HUNTERS, RUNNERS

TERMS = Terms(thrust=1.2, fuel=8, defender_fuel=30, range_m=700, limit_play_s=8)


def together(attacker, defender, terms, begins):
    return chase_together(HUNTERS[attacker], RUNNERS[defender], terms, begins)


def test_a_duel_and_a_full_match_agree_from_the_same_start():
    (start,) = starts(TERMS.range_m, 1, seed=3)
    match = Match(Setup("duel", level_for(TERMS, start), attacker="gutman", seed=start.seed))
    pilot = match.defender("random")
    while match.view.roster.attackers:
        match.step(pilot.command(match.view))
    played, duel = match.world.summary(), together("gutman", "random", TERMS, [start])
    assert (played.hits, duel.ending[0], duel.ticks[0]) == (1, Ending.CAPTURE, played.ticks)
    assert duel.defender_delta_v[0] == pytest.approx(played.delta_v, abs=1e-9)


@pytest.mark.parametrize(
    ("attacker", "defender", "changes", "ending"),
    [
        ("pd", "lq", {}, Ending.RUN_DRY),
        ("nash", "random", {"limit_play_s": 3}, Ending.TIME_UP),
        ("gutman", "evade", {"defender_fuel": 1}, Ending.CAPTURE),
        ("gutman", "evade", {}, Ending.CAPTURE),
        ("hybrid", "random", {}, Ending.CAPTURE),
        ("adaptive", "hold", {"range_m": 100}, Ending.CAPTURE),  # before a match would arm it
        ("nash", "idle", {"defender_fuel": 0}, Ending.CAPTURE),  # after a match would strand it
    ],
)
def test_chases_end_the_same_together_as_one_at_a_time(attacker, defender, changes, ending):
    terms = replace(TERMS, **changes)
    begins = starts(terms.range_m, 4, seed=1)
    batch = together(attacker, defender, terms, begins)
    assert ending in batch.ending
    np.testing.assert_allclose(batch, chase_singly(attacker, defender, terms, begins), atol=1e-9)


def test_a_fast_pass_does_not_tunnel():
    passes = [Start((miss, -160.0), (0.0, 100.0), 0) for miss in (0.0, 60.0)]
    chases = together("pd", "idle", replace(TERMS, limit_play_s=0.1), passes)
    assert chases.ending.tolist() == [Ending.CAPTURE, Ending.TIME_UP]


def test_the_report_does_not_depend_on_the_size_of_a_batch(monkeypatch):
    whole = report.duel("pd", "random", TERMS, 40, seed=5)
    monkeypatch.setattr(report, "_BATCH", 16)
    assert replace(report.duel("pd", "random", TERMS, 40, seed=5), wall_s=whole.wall_s) == whole
    assert 0 < whole.captures < whole.captures + whole.run_dry + whole.time_up == 40


parts = st.floats(-2, 2) | st.floats(-1e150, 1e150)


@given(st.lists(st.tuples(parts, parts), min_size=1, max_size=8))
def test_commands_are_rounded_alike_singly_and_as_arrays(vectors):
    x, y = all_in_steps(*np.array(vectors).T)
    assert list(zip(x, y, strict=True)) == [in_steps(*vector) for vector in vectors]
