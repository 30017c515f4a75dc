"""The score, the slot and the endings."""

import math

import numpy as np
import pytest

from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.level import Debris, RelativeOrbit, Setup
from orbital_defense.match.match import Match
from orbital_defense.orbit import Elements, state_from_elements
from orbital_defense.store.levels import find_level
from tests.scenes import AHEAD, LOCK, N, Scene, attacker, planar, rock, tanker

CIRCLING = RelativeOrbit(y_d=300, a_e=600, beta_deg=90)


@pytest.mark.parametrize(
    ("y", "points"), [(0, 3), (99, 3), (-101, 2), (249, 2), (251, 1), (479, 1), (481, 0)]
)
def test_points_accrue_each_tick_by_ring(y, points):
    assert Scene(start=planar(0, y)).step(times=10).view.score == 10 * points


def test_the_time_running_out_is_a_win_with_a_bonus_for_the_hull_left():
    scene = Scene(rock(0, 0), rock(0, 200), duration_s=1).play(2, LOCK)
    summary = scene.match.world.summary()
    assert (summary.outcome, summary.ticks, summary.hits) == (Outcome.WON, 60, 1)
    assert summary.points == {"station": 180, "shot": 50, "end": 2 * tuning.HULL_BONUS}
    assert summary.score == sum(summary.points.values())
    with pytest.raises(RuntimeError, match="over"):
        scene.step()


def test_losing_the_hull_on_the_last_tick_is_not_a_win():
    scene = Scene(rock(0, 0, at_s=0.5), hull=1, duration_s=2).play(3)
    assert (scene.view.outcome, scene.view.tick) == (Outcome.DESTROYED, 120)


def test_far_out_with_no_fuel_is_stranded_within_five_seconds():
    scene = Scene(fuel=0, start=planar(0, 3000)).play(6)
    assert (scene.view.outcome, scene.view.tick) == (Outcome.STRANDED, ticks(5))


def test_with_no_fuel_a_defender_in_the_rings_fights_on_only_if_it_has_a_laser():
    assert Scene(fuel=0).play(6).view.outcome is None
    assert Scene(fuel=0, laser=False).play(6).view.outcome is Outcome.STRANDED


def test_the_link_drains_far_from_the_slot_and_recovers_near_it():
    scene = Scene(start=planar(0, tuning.LINK_RANGE + 1)).play(2)
    assert scene.view.defender.link == pytest.approx(1 - 2 / tuning.LINK_PLAY_S)
    scene.match.world.sky.states = planar()[None]
    assert scene.play(1).view.defender.link == 1


def test_a_level_with_rescue_sends_a_tanker_to_a_dry_defender():
    scene = Scene(fuel=0.5, rescue=True).play(1, AHEAD).play(20, until=Happening.DOCK)
    assert scene.ticks_of(Happening.ARRIVAL) == scene.ticks_of(Happening.TANK_DRY)
    assert scene.view.fuel == {0: 0.5}


def test_a_kill_from_outside_the_rings_pays_half():
    def paid(along):
        scene = Scene(attacker("pd", 0, along + 400), start=planar(0, along)).play(1, LOCK)
        return [event.points for event in scene.events(Happening.KILL)]

    assert (paid(450), paid(500)) == ([tuning.KILL_BONUS], [tuning.KILL_BONUS / 2])


class Bolt:
    def command(self, view):
        return AHEAD


@pytest.mark.parametrize("level", ["first-light", "survival"])
def test_sitting_still_loses_and_so_does_running_away(level):
    setup = Setup(level, find_level(level).level, "easy")
    sitting = Match(setup)
    assert sitting.play(sitting.defender("idle"), ticks(90)).outcome is Outcome.DESTROYED
    assert Match(setup).play(Bolt(), ticks(90)).outcome in (Outcome.STRANDED, Outcome.DESTROYED)


def test_a_moving_slot_follows_its_orbit_and_the_defender_starts_at_the_origin():
    view = Scene(slot=RelativeOrbit(20, 300, 600, 90)).play(5).view
    expected = state_from_elements(Elements(20, 300, 600, math.pi / 2), N, 300 * TICK_ORBIT_S)
    assert view.slot == pytest.approx(expected, abs=0.01)
    assert not view.states[0].any()


def test_the_rings_move_with_the_slot():
    left_behind = Scene(slot=CIRCLING).play(2)
    riding = Scene(slot=CIRCLING, start=left_behind.views[0].slot).play(2)
    assert (left_behind.view.score, riding.view.score) == (0, 360)


def test_the_guide_arrow_joins_a_moving_slot_and_then_rides_it_for_nothing():
    scene = Scene(slot=CIRCLING)
    scene.play(14, scene.pilot("hold"))
    assert scene.view.slot_range < 1
    assert scene.views[-60].fuel[0] - scene.view.fuel[0] < 0.01


def test_the_seed_aims_debris_at_where_a_moving_slot_will_be():
    scene = Scene(Debris(at_s=1, pass_m=0), slot=RelativeOrbit(y_d=1500, a_e=600)).play(15)
    gaps = [np.linalg.norm(view.states[1, :2] - view.slot[:2]) for view in scene.views[60:]]
    assert gaps[0] > 900
    assert min(gaps) < 3


def test_a_stranded_defender_is_paid_nothing_for_its_hull():
    view = Scene(fuel=0, start=planar(0, 3000)).play(6).view
    assert (view.outcome, view.defender.hull, view.score) == (Outcome.STRANDED, 3, 0)


def test_a_dry_defender_keeps_its_link_while_a_tanker_is_on_its_way():
    assert Scene(tanker(0, 3000), fuel=0, laser=False).play(0.5).view.defender.link == 1
