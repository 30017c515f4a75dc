import math

import numpy as np
import pytest

from benchmarks.duels import first_starts
from orbital_defense.arena.testbed.terms import Ending, Terms
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening
from orbital_defense.guidance import capture_time
from orbital_defense.guidance.saddle import solve, thrust_direction
from orbital_defense.pilots.attackers.lancer import AIM_RADIUS, Lancer
from orbital_defense.pilots.runners import Evade
from tests.duels import chase_together, placed
from tests.scenes import N, Scene, attacker, entering, planar


def test_lancer_is_always_at_full_thrust():
    scene = Scene(entering("gutman", -200))
    scene.chase(scene.pilot("random"))
    thrusts = [np.linalg.norm(view.accels[1]) for view in scene.views[1:-1]]
    assert thrusts == pytest.approx(
        [scene.views[0].roster.bodies[1].max_accel] * len(thrusts), 2e-3
    )


CHASES = [((0, 1200, 0, 0), 1.3), ((600, -900, -0.5, 0.8), 1.5), ((300, 700, 0, -1), 1.1)]


@pytest.mark.parametrize(("start", "thrust"), CHASES)
def test_against_the_evade_pilot_lancer_hits_when_it_said_it_would(start, thrust):
    scene = Scene(attacker("gutman", *start, thrust=thrust, fuel=20))
    (_, promise), *_ = scene.minds(scene.pilot("evade"))
    limits = thrust * tuning.DEFENDER_ACCEL, tuning.DEFENDER_ACCEL
    soonest, latest = (
        capture_time(planar(*start), N, *limits, radius) / TICK_ORBIT_S
        for radius in (tuning.HIT_RADIUS, AIM_RADIUS)
    )
    assert soonest - 2 <= scene.ticks_of(Happening.HIT)[0] <= latest + 2
    assert 60 * promise.countdown_play_s == pytest.approx(latest, abs=2)


@pytest.mark.parametrize(("start", "thrust"), CHASES)
def test_against_the_exactly_optimal_evader_lancer_hits_where_it_said_it_would(start, thrust):
    orbit_s, xi = solve(planar(*start), N, (thrust - 1) * tuning.DEFENDER_ACCEL, AIM_RADIUS)

    def optimal(view):
        return Command(thrust_direction(N, orbit_s - (view.tick + 0.5) * TICK_ORBIT_S, xi)[:2])

    scene = Scene(attacker("gutman", *start, thrust=thrust, fuel=20))
    (_, promise), *_ = scene.minds(optimal)
    impact = scene.events(Happening.HIT)[0].state[:2]
    assert math.dist(promise.aim, impact) < 0.03 * math.dist(start[:2], impact)


def test_a_defender_who_does_not_play_perfectly_is_hit_sooner_than_promised():
    scene = Scene(attacker("gutman", 0, 1200, thrust=1.3))
    (_, promise), *_ = scene.minds(scene.pilot("random"))
    assert scene.ticks_of(Happening.HIT)[0] < 0.7 * 60 * promise.countdown_play_s


def test_lancer_can_be_outlasted_and_it_is_the_tank_that_decides():
    def run_from(**airframe):
        scene = Scene(entering("gutman", -100, **airframe))
        return scene.chase(scene.pilot("evade"))

    assert run_from() is Happening.RUN_DRY
    assert run_from(fuel=40) is Happening.HIT


@pytest.mark.parametrize(("thrust", "range_m"), [(1.05, 150), (1.1, 400), (1.1, 1600), (1.3, 900)])
def test_lancer_needs_hardly_more_fuel_than_the_exact_game_does(thrust, range_m):
    accel = thrust * tuning.DEFENDER_ACCEL
    for state in first_starts(Terms(thrust, 1, 1, range_m, 1), 4, seed=0).craft[:, 1].T:
        needed = accel * capture_time(state, N, accel, tuning.DEFENDER_ACCEL, tuning.HIT_RADIUS)
        terms = Terms(thrust, 1.015 * needed, 100, range_m, limit_play_s=30)
        assert (
            chase_together(Lancer, Evade, terms, placed(terms, [state])).ending[0] == Ending.CAPTURE
        )


def test_a_lancer_too_weak_to_force_a_hit_still_goes_for_a_coasting_defender():
    assert capture_time(planar(0, 1200), N, 0.0042, 0.006, tuning.HIT_RADIUS) == np.inf
    assert Scene(attacker("gutman", 0, 1200, thrust=0.7)).chase() is Happening.HIT
