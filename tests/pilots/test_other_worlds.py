"""What the cues promise beside the asteroid, in the air and among ice, against the match itself."""

import math

import numpy as np
import pytest

from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening
from orbital_defense.game.level import BurstTable, Depot
from orbital_defense.game.rules.air import AirTable
from orbital_defense.game.rules.ice import IceTable, Lane
from orbital_defense.pilots.cues import impact_play_s
from orbital_defense.pilots.forced import can_force_hit
from orbital_defense.pilots.guide import from_home
from orbital_defense.pilots.meeting import meetings
from orbital_defense.pilots.planner import Planner
from orbital_defense.ui.draw.fight.dust import Dust
from orbital_defense.ui.draw.fight.prediction import coasting_points, outlook
from orbital_defense.ui.sound.threat import soonest
from tests.game.test_worlds import MARS, MOON
from tests.scenes import BURST, Scene, attacker, depot, planar, rock

WINDY = MARS | {"air": AirTable(density=2e-9), "drag": 0.08}
ICY = {
    "format": 3,
    "body": "saturn",
    "ice": IceTable((Lane(300, 0, 70, (30, 40), 170, 500),), 2000),
}
FALLING = planar(0, 370, 0, -0.1)


def test_the_path_ends_on_the_asteroid_with_a_warning_of_when():
    scene = Scene(start=FALLING, **MOON)
    (crash,) = outlook(scene.view).approaches
    path, alarm = (
        coasting_points(scene.view, slice(0, 400), [0]),
        soonest(scene.step(times=30).view),
    )
    scene.play(4, until=Happening.HIT)
    assert crash.gap <= 0
    assert scene.view.tick == pytest.approx(crash.ticks, abs=3)
    assert scene.view.tick == pytest.approx(len(path), abs=1)
    assert scene.view.tick == pytest.approx(30 + ticks(alarm.play_s), abs=15)


def test_a_rock_that_the_air_will_blow_into_the_defender_is_warned_of():
    scene = Scene(rock(14, 50, drag=0.06), air=AirTable(density=2e-9), **MARS)
    (approach,) = outlook(scene.view).approaches
    assert approach.gap <= 0
    assert scene.play(4, until=Happening.HIT).view.tick == pytest.approx(approach.ticks, abs=3)


@pytest.mark.parametrize("keys", [MOON, WINDY])
@pytest.mark.parametrize("seed", range(3))
def test_one_burn_by_the_arrow_meets_the_depot_at_its_mark(keys, seed):
    scene = Scene(Depot(loop_m=(520, 760), count=3, fuel=1, radius_m=18), seed=seed, **keys)
    meeting, world = meetings(scene.view)[0], scene.match.world
    key = scene.view.roster.bodies[meeting.row].id
    world.sky.move(0, scene.view.own_state + planar(0, 0, *meeting.burn))
    scene.step(times=meeting.ticks)
    (met,) = [x for view in scene.views for x in view.events[:1] if x.body.id == key and view.tick]
    assert met.what in (Happening.REFUEL, Happening.DOCK)
    assert math.dist(met.state[:2], meeting.position) < 70
    assert not scene.count(Happening.HIT)


def test_no_meeting_goes_through_the_asteroid():
    across = depot(0, -330, -0.5, 0, fuel=1, life_s=4)
    assert not meetings(Scene(across, start=planar(0, 330, 0, -0.9), **MOON).view)


@pytest.mark.parametrize(
    ("keys", "start"),
    [
        (MOON, planar(0, 1400, 0, -2)),
        (MOON, planar(-290, 0)),
        (WINDY, planar(200, -500)),
        (ICY, planar(600, 100)),
    ],
)
def test_the_guide_gets_home_unhurt(keys, start):
    scene = Scene(start=start, **keys)
    scene.play(10, scene.pilot("hold"))
    assert not scene.count(Happening.HIT)
    assert np.hypot(*from_home(scene.view)[:2]) < 5


@pytest.mark.parametrize("keys", [MOON, WINDY])
def test_the_plan_arrives_along_the_path_that_it_shows(keys):
    scene, planner = Scene(start=planar(150, 800), **keys), Planner(compare=True)
    planner.look(scene.view)
    plan, guide = planner.chart.plan, planner.chart.guide
    for thrust in plan.thrusts:
        scene.step(Command(tuple(thrust[:2])))
    assert scene.view.own_state[:2] == pytest.approx(plan.path[-1], abs=3)
    assert np.hypot(*from_home(scene.view)[:2]) < 7
    assert plan.delta_v < guide.delta_v


def test_an_attacker_that_will_crash_has_no_ring_and_a_wary_one_comes_round():
    def chase(wary):
        return Scene(attacker("gutman", 0, 900, wary=wary), **MOON).step(times=50)

    blind, wary = chase(False), chase(True)
    assert impact_play_s(blind.view, 2) == math.inf
    assert not can_force_hit(blind.view, 2)
    assert blind.play(4, until=Happening.LURE).count(Happening.LURE)
    assert wary.chase(play_s=8) is Happening.HIT


def test_a_burst_with_no_direction_does_not_go_into_the_asteroid():
    scene = Scene(start=planar(0, 330), burst=BurstTable(), **MOON).step(BURST)
    assert scene.view.bursts[0] == pytest.approx((0, 0.8))
    for side in (1, -1):
        lancer = attacker("gutman", side * 330, 150, 0, -5)
        scene = Scene(lancer, start=planar(side * 330, 0), burst=BurstTable(), **MOON).step(BURST)
        assert scene.view.bursts[0][0] * side > 0.7


@pytest.mark.parametrize("keys", [MOON, WINDY])
def test_a_mote_of_dust_goes_where_a_rock_as_light_goes(keys):
    scene, dust = Scene(rock(400, 0, 0, -0.56, drag=0.05), **keys), Dust()
    dust._n, dust._half, dust._life[:] = scene.view.conditions.n, 9e3 + 9e3j, 9
    dust.states[0] = 400, 0, 0, -0.56
    for _ in range(36):
        dust.see(scene.step(times=5).view)
        dust.advance(1 / 12)
    assert dust.states[0, :2] == pytest.approx(scene.view.states[-1, :2], abs=0.2)
