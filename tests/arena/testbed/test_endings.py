"""When an encounter stops, and what has been counted by then."""

from functools import partial

import numpy as np
import pytest
from msgspec.structs import replace

from orbital_defense.arena.duel.batches import chase_singly
from orbital_defense.arena.testbed.contact import adrift
from orbital_defense.arena.testbed.flight import fly
from orbital_defense.arena.testbed.options import terms_for
from orbital_defense.arena.testbed.terms import Ending
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.orbit import transition
from orbital_defense.pilots.batch import BatchPilot
from tests.duels import Coast, coasted, placed
from tests.scenes import N

DROP = 1e-9  # m/s


class Steady(BatchPilot):
    def __init__(self, thrust, terms, seeds):
        self._thrust = np.reshape(thrust, (3, 1, 1))

    def steer(self, sight):
        return np.broadcast_to(self._thrust, (3, *sight.fuel.shape))


EMPTYING = partial(Steady, (1, 0, 0))


def arriving(orbit_s, velocity):
    """The state that coasts to the slot in this time, and has this velocity there."""
    return transition(N, -orbit_s)[0] @ (0, 0, 0, *velocity)


def drawing_away(state):
    return state[:3] @ state[3:] > 0


@pytest.mark.parametrize(
    "options",
    [{}, {"task": "guard"}, {"task": "rendezvous"}, {"pack": 2}, {"space": "3d"}, {"truth": "j2"}],
    ids=str,
)
def test_a_dry_attacker_hits_when_one_with_a_drop_left_would(options):
    terms = replace(terms_for("pd", seconds=20, **options), fuel=DROP)
    across = 0.1 * (terms.axes - 2)
    states = arriving(600, (0.1, 0.3, across)), arriving(3600, (0.1, -0.02, across))
    assert drawing_away(states[1])  # and it comes round again
    starts = placed(terms, [[x] * terms.pack for x in states], [[0, 9000, 0, 0, 0, 0]] * 2)
    if terms.task != "guard":
        starts.craft[:, 0] = 0
    dry, wet = (fly(terms, starts, pilot, Coast)[0] for pilot in (EMPTYING, Coast))
    assert dry.attacker_delta_v.tolist() == [DROP, DROP]
    assert dry.ending.tolist() == wet.ending.tolist() == [Ending.CAPTURE] * 2
    assert dry.ticks.tolist() == wet.ticks.tolist()


def test_a_dry_attacker_hits_in_a_duel_that_is_flown_as_a_match():
    terms = replace(terms_for("pd"), fuel=DROP)
    starts = placed(terms, [arriving(600, (0.1, 0.9, 0)), [0, 900, 0, 0, -1, 0]])
    results, _ = chase_singly("pd", "turret", terms, starts)
    assert results.ending.tolist() == [Ending.CAPTURE, Ending.RUN_DRY]
    assert results.closest_m[0] == pytest.approx(terms.radius)


def test_a_defender_can_thrust_into_a_dry_attacker_that_would_have_passed_it():
    terms = replace(terms_for("pd"), fuel=DROP)
    starts = placed(terms, [[0, -400, 0, 0, 3, 0]])
    rising, still = (fly(terms, starts, EMPTYING, x)[0] for x in (EMPTYING, Coast))
    assert (rising.ending[0], still.ending[0]) == (Ending.CAPTURE, Ending.RUN_DRY)
    assert still.ticks[0] < 60  # soon after it has passed


def test_an_attacker_that_would_arrive_after_the_time_limit_has_run_dry():
    terms = replace(terms_for("pd", seconds=1), fuel=DROP)
    states = arriving(600, (0.1, 0.3, 0)), arriving(3600, (0.1, -0.02, 0))
    results = fly(terms, placed(terms, states), EMPTYING, Coast)[0]
    assert results.ending.tolist() == [Ending.RUN_DRY] * 2
    assert results.ticks.tolist() == [60, 1]


def test_no_coast_that_reaches_its_target_within_three_orbits_is_given_up():
    chance = np.random.default_rng(0)
    orbit_s, arrivals = chance.uniform(0, 17_000, 700), chance.normal(size=(700, 6))
    arrivals[:, :3] *= 30 / np.linalg.norm(arrivals[:, :3], axis=1, keepdims=True)
    arrivals[:, 3:] *= 10 ** chance.uniform(-2, 1, (700, 1))
    states = np.einsum("kij,kj->ik", transition(N, -orbit_s)[0], arrivals)
    assert not adrift(N, states, 30.0, orbit_s).any()
    assert adrift(N, states, 30.0, orbit_s / 2).sum() > 50


@pytest.mark.parametrize("share", [1e-3, 1e-4, 1e-8])
@pytest.mark.parametrize("fuel", [10, 1e-10])
def test_the_gentlest_thrust_is_flown_as_it_is_given(share, fuel):
    terms = replace(terms_for("pd", seconds=0.05), fuel=fuel, defender_fuel=fuel)
    gently = partial(Steady, (0, share, 0))
    results = fly(terms, placed(terms, [[0, 500, 0, 0, 0, 0]]), gently, gently)[0]
    asked = [share * terms.accel(side) * 3 * TICK_ORBIT_S for side in ("attacker", "defender")]
    spent = results.attacker_delta_v[0], results.defender_delta_v[0]
    assert spent == pytest.approx(np.minimum(asked, fuel), rel=1e-4, abs=0)


def test_the_guards_score_stops_at_the_interception_wherever_in_the_tick_that_falls():
    terms, ranges = terms_for("pd", task="guard", seconds=0.1), np.linspace(400, 430, 7)
    raiders, guards = [[0, y, 0, 0, -10, 0] for y in ranges], [[0, 380, 0, 0, 0, 0]] * 7
    results = coasted(terms, raiders, defender=guards)
    assert (results.ending == Ending.INTERCEPTED).all()
    assert results.guard_closest_m == pytest.approx([15] * 7)
    assert results.closest_m == pytest.approx([395] * 7, abs=0.01)
    assert results.score == pytest.approx(results.closest_m**2 + 1e6 / 15.1)


def test_one_attackers_capture_stops_the_figures_of_the_rest_of_its_pack():
    terms = terms_for("pd", task="guard", pack=2, seconds=0.1)
    pack = [[0, 40, 0, 0, -30, 0], [0, 560, 0, 0, -10, 0]]
    results = coasted(terms, [pack], defender=[[0, 500, 0, 0, 0, 0]])
    assert (results.ending[0], results.closest_m[0]) == (Ending.CAPTURE, pytest.approx(30))
    assert results.guard_closest_m[0] == pytest.approx(60 - 10 / 3, abs=0.01)


@pytest.mark.parametrize(
    ("rock_y", "ending"), [(-62, Ending.DEFENDER_CRASHED), (156, Ending.ATTACKER_CRASHED)]
)
def test_a_crash_stops_the_closest_approach_and_the_shade_score(rock_y, ending):
    def after_a_second(task, speed):
        terms = terms_for("pd", task=task, debris=1, seconds=0.1)
        rock = [0, rock_y, 0, 0, 30 if rock_y < 0 else speed - 30, 0]
        starts = placed(terms, [[0, 100, 0, 0, speed, 0]], debris=[rock])
        starts.sun[:, 0] = 0, 1, 0
        results = fly(terms, starts, Coast, Coast)[0]
        assert results.ending[0] == ending
        return results

    assert after_a_second("capture", -10).closest_m[0] == pytest.approx(90, abs=0.01)
    assert after_a_second("shade", 0).score[0] == pytest.approx(1, abs=0.01)
