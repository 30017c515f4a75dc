import math

import numpy as np
import pytest

from benchmarks.duels import first_starts
from orbital_defense.arena.testbed.encounters import Encounters
from orbital_defense.arena.testbed.motion import THRUST_MEMORY_ORBIT_S, Sensor
from orbital_defense.arena.testbed.options import terms_for
from orbital_defense.arena.testbed.terms import Ending
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.orbit import transition
from tests.duels import SPARE, flown

BLURRED = {"noise": (10, 0.1), "delay_ticks": 6}


def seen_and_true(side, runs, push=0.0, ticks=8, **options):
    terms = terms_for("pd", **options)
    batch, seen, true = Encounters(terms, first_starts(terms, runs, 0)), [], []
    for _ in range(ticks):
        batch.step(*np.full((2, 2, 1, runs), push) * [[[[1]]], [[[-1]]]])
        seen.append(batch.sight(side).relative.copy())
        true.append(batch.relative.copy())
    return np.array(seen), np.array(true)


@pytest.mark.parametrize(("side", "prefix"), [("attacker", ""), ("defender", "defender_")])
def test_unfiltered_a_side_sees_the_past_with_the_noise_that_was_asked_for(side, prefix):
    options = {prefix + key: value for key, value in (BLURRED | {"filter": "none"}).items()}
    seen, true = seen_and_true(side, 2000, 0.5, **options)
    spread = np.sqrt(((seen[6:] - true[:-6]) ** 2).mean(axis=(0, 2, 3)))
    assert spread == pytest.approx([10, 10, 0, 0.1, 0.1, 0], rel=0.05)
    other = "defender" if side == "attacker" else "attacker"
    assert np.array_equal(*seen_and_true(other, 3, **options))


def test_pairings_meet_the_same_noise_whatever_they_fly_and_however_many_fly():
    options = {"noise": (10, 0.1), "filter": "none"}
    few, many = (
        np.subtract(*seen_and_true("attacker", *how, **options)) for how in ((3, 0), (9, 1))
    )
    np.testing.assert_allclose(few, many[..., :3], atol=1e-9)


@pytest.mark.parametrize("side", ["attacker", "defender"])
@pytest.mark.parametrize("delay", [0, 6])
def test_the_filters_errors_match_its_covariance_where_its_assumptions_hold(side, delay):
    """The other side's thrust is the Gauss-Markov process, and this side's is anything."""
    prefix, runs, chance = "defender_" * (side == "defender"), 3000, np.random.default_rng(1)
    terms = terms_for(
        "pd", space="3d", **{f"{prefix}noise": (10, 0.1), f"{prefix}delay_ticks": delay}
    )
    starts, (phi, gamma) = first_starts(terms, runs, 0), transition(terms.n, TICK_ORBIT_S)
    relative, sign = starts.craft[:, 1:].copy(), 1 if side == "attacker" else -1
    sensor, fade = (
        Sensor(terms, side, relative, starts.seeds),
        math.exp(-TICK_ORBIT_S / THRUST_MEMORY_ORBIT_S),
    )
    spread = terms.accel("defender" if side == "attacker" else "attacker") / math.sqrt(3)
    foe = chance.normal(0, spread, (3, 1, runs))
    for age in range(1, 81):
        own = chance.uniform(0, 0.006, foe.shape)
        relative = np.tensordot(phi, relative, 1) + np.tensordot(gamma, sign * (own - foe), 1)
        foe = fade * foe + chance.normal(0, spread * math.sqrt(1 - fade**2), foe.shape)
        sensor.update(relative, own, starts.seeds, age)
    errors = np.concatenate((sensor.relative - relative, -sign * (sensor.foe_accel - foe)))[:, 0]
    whitened = np.linalg.solve(np.linalg.cholesky(sensor.filter.covariance(80)), errors)
    np.testing.assert_allclose(whitened @ whitened.T / runs, np.eye(9), atol=0.09)


def test_the_filter_wins_back_the_captures_that_noise_and_delay_cost():
    raw, filtered = (
        np.mean(
            flown("gutman", "flee", 100, filter=how, **SPARE, **BLURRED).ending == Ending.CAPTURE
        )
        for how in ("none", "kalman")
    )
    assert raw < 0.65
    assert filtered >= 0.9
