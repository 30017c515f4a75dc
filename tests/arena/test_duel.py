import math
from functools import partial
from random import Random

import numpy as np
import pytest
from msgspec.structs import replace

from benchmarks.duels import duel, first_starts
from orbital_defense.arena.duel import batches
from orbital_defense.arena.duel.batches import chase_singly, level_for
from orbital_defense.arena.testbed.encounters import Encounters
from orbital_defense.arena.testbed.flight import fly
from orbital_defense.arena.testbed.pilots import Hunters, Runners
from orbital_defense.arena.testbed.terms import Ending, Terms
from orbital_defense.game.command import STEPS, in_steps
from orbital_defense.game.level import Setup
from orbital_defense.match.match import Match
from orbital_defense.pilots.registry import HUNTERS, RUNNERS

TERMS = Terms(thrust=1.2, fuel=8, defender_fuel=30, range_m=700, limit_play_s=8)


@pytest.fixture
def last_burns_rounded(monkeypatch):
    """A match also rounds the thrust that the last of a tank pays for."""
    burn = Encounters._burn

    def rounding(batch, attack, defence):
        burn(batch, attack, defence)
        steps = np.trunc(batch.accels / batch._limits * STEPS)
        batch.accels = np.where(batch.fuel, batch.accels, steps / STEPS * batch._limits)

    monkeypatch.setattr(Encounters, "_burn", rounding)


def together(attacker, defender, terms, begins):
    """On the testbed, with each command rounded as a match would round it."""

    def rounding(kind, law):
        class Rounding(kind):
            def steer(self, sight):
                shares = super().steer(sight)[:2, 0].T.tolist()
                return np.array([in_steps(*share) for share in shares]).T[:, None]

        return partial(Rounding, law)

    pilots = rounding(Hunters, HUNTERS[attacker]), rounding(Runners, RUNNERS[defender])
    return fly(terms, begins, *pilots)[0]


def test_a_duel_and_a_full_match_agree_from_the_same_start():
    starts = first_starts(TERMS, 1, seed=3)
    level = level_for(TERMS, starts.craft[:, 1, 0])
    match = Match(Setup("duel", level, attacker="gutman", seed=int(starts.seeds[0])))
    pilot = match.defender("random")
    while match.view.roster.attackers:
        match.step(pilot.command(match.view))
    played, duel = match.world.summary(), together("gutman", "random", TERMS, starts)
    assert (played.hits, duel.ending[0], duel.ticks[0]) == (1, Ending.CAPTURE, played.ticks)
    assert duel.defender_delta_v[0] == pytest.approx(played.delta_v, abs=1e-9)


@pytest.mark.parametrize(
    ("attacker", "defender", "changes", "ending"),
    [
        ("pd", "lq", {"fuel": 20}, Ending.TIME_UP),
        ("pd", "random", {"fuel": 2}, Ending.RUN_DRY),
        ("gutman", "hold", {"fuel": 4}, Ending.CAPTURE),  # some of them coast in
        ("nash", "random", {"limit_play_s": 3}, Ending.TIME_UP),
        ("gutman", "evade", {"defender_fuel": 1}, Ending.CAPTURE),
        ("gutman", "evade", {"fuel": 12}, Ending.CAPTURE),
        ("hybrid", "random", {}, Ending.CAPTURE),
        ("adaptive", "hold", {"range_m": 100}, Ending.CAPTURE),  # before a match would arm it
        ("nash", "idle", {"defender_fuel": 0}, Ending.CAPTURE),  # after a match would strand it
    ],
)
@pytest.mark.usefixtures("last_burns_rounded")
def test_chases_end_the_same_together_as_one_at_a_time(attacker, defender, changes, ending):
    terms = replace(TERMS, **changes)
    begins = first_starts(terms, 4, seed=1)
    batch = together(attacker, defender, terms, begins)
    assert ending in batch.ending
    singly, _ = chase_singly(attacker, defender, terms, begins)
    np.testing.assert_allclose(batch[:4], singly[:4], atol=1e-9)
    np.testing.assert_allclose(batch[4:], singly[4:], atol=1e-3)


def test_the_starts_are_those_of_the_first_release():
    chance, starts = Random("7 duels"), first_starts(TERMS, 200, seed=7)
    for state, seed in zip(starts.craft[:, 1].T.tolist(), starts.seeds.tolist(), strict=True):
        bearing = chance.uniform(0, math.tau)
        x, y = round(700 * math.cos(bearing)), round(700 * math.sin(bearing))
        assert state == [x, y, 0, 0, round(-1.5 * TERMS.n * x * 2**20) / 2**20, 0]
        assert seed == chance.getrandbits(63)


def test_the_report_does_not_depend_on_the_size_of_a_batch(monkeypatch):
    whole = duel("pd", "random", TERMS, 40, seed=5)
    monkeypatch.setattr(batches, "_LARGEST_BATCH", 16)
    cut = duel("pd", "random", TERMS, 40, seed=5)
    assert (cut.captures, cut.ticks) == (whole.captures, whole.ticks)
    assert cut.attacker_delta_v == whole.attacker_delta_v
    assert cut.median_closest_m == pytest.approx(whole.median_closest_m, abs=1e-9)
    assert 0 < whole.captures < whole.captures + whole.run_dry + whole.time_up == 40
