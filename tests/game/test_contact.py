"""Hits, grace, debris and its fragments, depots and wrecks."""

import math
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.collisions import fragments
from orbital_defense.game.events import Happening
from orbital_defense.orbit import transition
from tests.scenes import LOCK, UP, N, Scene, attacker, depot, distance, planar, rock, tanker

TOUCH = tuning.DEFENDER_RADIUS + tuning.SMALL_DEBRIS_RADIUS


def passing(miss, speed, degrees, tick):
    """x, y, vx, vy now, of an object that is `miss` metres from the slot at its nearest."""
    c, s = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    nearest = planar(-miss * s, miss * c, speed * c, speed * s)
    return (transition(N, -tick * TICK_ORBIT_S)[0] @ nearest)[[0, 1, 3, 4]].tolist()


@given(st.floats(2, 200), st.floats(0, 360), st.floats(2, 8), st.floats(0, TOUCH - 1.5))
def test_nothing_tunnels_at_any_speed(speed, degrees, tick, miss):
    assert Scene(rock(*passing(miss, speed, degrees, tick))).step(times=10).view.defender.hull == 2
    assert (
        Scene(rock(*passing(TOUCH + 1.5, speed, degrees, tick))).step(times=10).view.defender.hull
        == 3
    )


def test_a_fast_depot_is_not_missed_either():
    scene = Scene(depot(*passing(0, 150, 90, 2.5))).step(times=4)
    assert scene.ticks_of(Happening.REFUEL) == [3]


def test_an_attacker_hits_at_30_m_and_dies_doing_it():
    scene = Scene(attacker("pd", 0, 400))
    assert scene.chase() is Happening.HIT
    assert distance(scene.views[-2]) > 30 >= math.hypot(*scene.events(Happening.HIT)[0].state[:2])
    assert scene.view.defender.hull == 2
    assert len(scene.view.roster.bodies) == 1


def test_a_moment_of_grace_follows_a_hit():
    scene = Scene(*(rock(*passing(0, 30, 90, tick)) for tick in (5.5, 90.5, 100.5))).play(2)
    assert [scene.count(Happening.HIT), scene.count(Happening.GLANCE)] == [2, 1]
    assert scene.views[scene.ticks_of(Happening.HIT)[0]].defender.grace_ticks == ticks(
        tuning.GRACE_PLAY_S
    )
    assert scene.view.defender.hull == 1


def test_debris_that_appears_on_top_of_the_defender_gives_it_time_to_move():
    scene = Scene(rock(0, 0, at_s=1)).play(3)
    assert scene.ticks_of(Happening.HIT) == [ticks(1 + tuning.FAIR_PLAY_S)]


def test_a_near_miss_pays_once_and_a_hit_or_a_wide_pass_does_not():
    def near_misses(miss):
        return Scene(rock(*passing(miss, 2, 0, 30))).play(1).events(Happening.NEAR_MISS)

    assert [event.points for event in near_misses(TOUCH + 20)] == [tuning.NEAR_MISS_BONUS]
    assert not near_misses(TOUCH - 10)
    assert not near_misses(TOUCH + tuning.NEAR_MISS_GAP + 5)


def test_going_in_and_out_beside_one_rock_earns_one_near_miss():
    scene = Scene(rock(0, 75), start=planar(0, -20, 0.01, 0)).play(0.1)
    sky = scene.match.world.sky
    for y in (20, -20, 20, -20):
        sky.states = np.array([planar(0, y), sky.states[1]])
        scene.step(times=2)
    assert scene.count(Happening.NEAR_MISS) == 1


@given(st.integers(0, 1000))
def test_fragments_keep_the_parents_centre_and_momentum(seed):
    parent = planar(120, -400, 0.3, -0.2)
    pieces = fragments(parent, Random(seed))
    assert pieces.mean(axis=0) == pytest.approx(parent, abs=1e-12)
    assert np.ptp(pieces[:, 3]) > tuning.KICK_RADIAL


def test_what_you_blow_up_scatters_and_comes_back_an_orbit_later():
    scene = Scene(rock(0, 300, size="large"), hull=9).play(1, LOCK, until=Happening.SHOT)
    pieces = scene.view.states[1:]
    assert scene.view.roster.radius[1:].tolist() == [tuning.SMALL_DEBRIS_RADIUS] * 3
    half, whole = (pieces @ transition(N, turns * math.tau / N)[0].T for turns in (0.5, 1))
    assert np.ptp(half[:, 1]) > 1500
    assert np.abs(whole[:, :2] - [0, 300]).max() < 350


def test_small_debris_leaves_nothing():
    assert len(Scene(rock(0, 300)).play(1, LOCK).view.roster.bodies) == 1


@pytest.mark.parametrize("speed", [0.1, 0.2, 0.5])
def test_one_large_rock_costs_a_defender_who_sits_still_one_point_of_hull(speed):
    for seed in range(8):
        c, s = math.cos(seed * math.pi / 4), math.sin(seed * math.pi / 4)
        struck = Scene(rock(-49 * c, -49 * s, speed * c, speed * s, size="large"), seed=seed)
        assert struck.play(6).view.defender.hull == 2


def test_debris_destroys_an_attacker_and_the_defender_is_paid_for_the_lure():
    scene = Scene(attacker("gutman", 0, 900, 0, -2), rock(0, 800, size="large")).play(1)
    assert [event.points for event in scene.events(Happening.LURE)] == [tuning.LURE_BONUS]
    assert [body.radius for body in scene.view.roster.bodies[1:]] == [14] * 3


def test_a_dry_attacker_drifts_on_as_debris_that_still_hurts():
    scene = Scene(attacker("gutman", *passing(0, 2, 90, 150), fuel=0.01))
    assert scene.chase() is Happening.RUN_DRY
    assert scene.view.score >= tuning.RUN_DRY_BONUS
    assert scene.view.roster.bodies[1].kind is Kind.DEBRIS
    assert scene.chase() is Happening.HIT
    assert not scene.views[-2].accels[1].any()


@pytest.mark.parametrize(
    ("speed", "what", "points"),
    [(0.4, Happening.DOCK, tuning.DOCK_BONUS), (1.5, Happening.REFUEL, 0)],
)
def test_a_depot_refills_fuel_and_battery_and_a_slow_approach_earns_a_bonus(speed, what, points):
    scene = Scene(depot(*passing(0, speed, 90, 90)))
    scene.step(UP._replace(aim=(1, 0)), times=2).play(2, until=what)
    before, after = scene.views[-2:]
    assert before.fuel[0] < after.fuel[0] == 30
    assert [event.points for event in after.events if event.what is what] == [points]
    assert scene.views[2].defender.battery < 1 == after.defender.battery
    assert len(after.roster.bodies) == 1


def test_a_depot_refills_a_flat_battery():
    scene = Scene(depot(0, 0, at_s=5)).play(
        6, UP._replace(thrust=(0, 0), aim=(1, 0)), Happening.DOCK
    )
    assert scene.views[-2].defender.battery < tuning.RESTART_CHARGE
    assert scene.view.defender.battery == 1


def test_a_dry_tanker_drifts_on_as_a_depot_and_earns_no_bonus():
    scene = Scene(tanker(0, 60_000)).play(40, until=lambda view: len(view.fuel) == 1)
    assert scene.view.roster.bodies[1].kind is Kind.DEPOT
    assert not scene.count(Happening.RUN_DRY)


def test_only_debris_that_can_never_return_is_forgotten():
    leaving, returning = rock(-100, 9000, 0, 150 * N), rock(100, 9000, 0, -150 * N)
    assert list(Scene(leaving, returning).play(1).view.roster.row) == [0, 2]


def test_docking_is_judged_by_the_speed_between_the_two_craft():
    together = Scene(depot(0, 0, 2, 0), start=planar(0, 0, 2, 0)).step()
    rushing = Scene(depot(0, 0), start=planar(0, 0, 2, 0)).step()
    assert (together.count(Happening.DOCK), rushing.count(Happening.REFUEL)) == (1, 1)


@pytest.mark.parametrize(("gap", "taken"), [(-1, 1), (1, 0)])
def test_a_depot_must_be_touched_to_be_taken(gap, taken):
    scene = Scene(depot(0, tuning.DEFENDER_RADIUS + tuning.DEPOT_RADIUS + gap)).step()
    assert scene.count(Happening.DOCK) == taken


@pytest.mark.parametrize(("gap_ticks", "hull"), [(89, 2), (90, 1)])
def test_the_grace_lasts_a_second_and_a_half_to_the_tick(gap_ticks, hull):
    rocks = (rock(*passing(0, 30, 90, 1.5 + tick)) for tick in (0, gap_ticks))
    assert Scene(*rocks).step(times=95).view.defender.hull == hull


def test_a_rock_that_is_shot_inside_the_near_miss_gap_is_no_near_miss():
    scene = Scene(rock(0, TOUCH + 10)).play(0.5, LOCK)
    assert (scene.count(Happening.SHOT), scene.count(Happening.NEAR_MISS)) == (1, 0)


def test_the_pieces_of_a_rock_that_is_shot_are_harmless_at_first():
    view = Scene(rock(0, 300, size="large")).play(1, LOCK, until=Happening.SHOT).view
    assert {x.armed_tick - view.tick for x in view.roster.bodies[1:]} == {ticks(tuning.FAIR_PLAY_S)}


def test_a_rock_that_cannot_hurt_yet_is_no_near_miss():
    scene = Scene(rock(*passing(TOUCH + 20, 2, 0, 30), at_s=0.05)).play(1)
    assert min(map(distance, scene.views[3:])) < TOUCH + tuning.NEAR_MISS_GAP
    assert not scene.count(Happening.NEAR_MISS)
