"""The burst, and the late dodge that it can earn."""

import numpy as np
import pytest

from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S, WARP
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.events import Happening
from orbital_defense.game.level import BurstTable, ShieldsTable
from orbital_defense.orbit import transition
from orbital_defense.pilots.cues import impact_play_s
from tests.scenes import BURST, UP, N, Scene, attacker, entering, planar, rock

UPWARDS = Command((0.25, 0.0), burst=True)


def armed(*entries, **keys):
    return Scene(*entries, burst=BurstTable(), **keys)


def test_it_is_one_exact_cw_step_of_its_whole_size_however_far_the_stick_is_pushed():
    view = armed().step(UPWARDS).view
    accel = np.array([0.8 / TICK_ORBIT_S, 0, 0])
    assert view.accels[0] == pytest.approx(accel)
    assert view.states[0] == pytest.approx(transition(N, TICK_ORBIT_S)[1] @ accel)
    assert (view.fuel[0], view.bursts) == (pytest.approx(29.2), {0: (0.8, 0.0)})


def test_a_level_with_no_burst_takes_the_press_as_plain_thrust():
    pressed, plain = Scene().step(UP._replace(burst=True)), Scene().step(UP)
    assert np.array_equal(pressed.view.states, plain.view.states)
    assert not pressed.view.burst_ready


@pytest.mark.parametrize(
    ("difficulty", "gap"), [("easy", 60), ("normal", 60), ("hard", 120), ("expert", 120)]
)
def test_it_recharges_in_a_second_or_in_two_on_the_harder_difficulties(difficulty, gap):
    scene = armed(difficulty=difficulty).step(UPWARDS, times=2 * gap + 1)
    assert scene.ticks_of(Happening.BURST) == [1, gap + 1, 2 * gap + 1]
    assert [view.tick for view in scene.views if view.burst_ready] == [0, gap, 2 * gap]
    assert scene.match.world.summary().bursts == 3


@pytest.mark.parametrize(("early", "fires"), [(1, True), (8, True), (9, False)])
def test_a_press_just_before_the_recharge_ends_is_remembered(early, fires):
    scene = armed().step(UPWARDS).step(times=59 - early).step(BURST).step(times=30)
    assert scene.ticks_of(Happening.BURST) == [1, 61][: 1 + fires]


def test_the_last_of_the_tank_gives_a_smaller_burst_and_then_there_is_none():
    scene = armed(fuel=0.5).step(UPWARDS, times=100)
    assert scene.views[1].bursts == {0: (0.5, 0.0)}
    assert scene.ticks_of(Happening.BURST) == scene.ticks_of(Happening.TANK_DRY) == [1]


@pytest.mark.parametrize("side", [1, -1])
def test_with_no_direction_it_goes_square_to_the_threat_and_away_from_its_true_path(side):
    # The orbit bends this path so much that a straight line misjudges one of the two sides.
    x, y, _, vx, vy, _ = transition(N, -150)[0] @ planar(20 * side, 0, 0, -2.5)
    scene = armed(rock(x, y, vx, vy), rock(0, -300)).step(BURST)
    up, along = scene.view.bursts[0]
    assert up * vx + along * vy == pytest.approx(0, abs=1e-5)
    assert up * side < -0.7


@pytest.mark.parametrize("side", [1, -1])
def test_when_either_side_will_do_it_takes_the_one_nearer_the_slot(side):
    hound = attacker("pd", 200 * side, 900)
    assert armed(hound, start=planar(200 * side)).step(BURST).view.bursts[0][0] * side < -0.7


def test_with_no_direction_and_no_threat_it_heads_for_the_slot():
    assert armed(start=planar(0, 300)).step(BURST).view.bursts[0] == pytest.approx((0, -0.8))
    assert armed().step(BURST).view.bursts[0] == (0.8, 0.0)


def dodge(law, lead_play_s, lock=False):
    scene = armed(entering(law, 100), shields=ShieldsTable())
    scene.play(15, until=lambda view: impact_play_s(view, 1) <= lead_play_s)
    return scene.step(BURST).play(1.3, COAST._replace(lock=lock))


@pytest.mark.parametrize("lock", [False, True])
@pytest.mark.parametrize("lead_play_s", [0.3, 0.5])
def test_a_burst_on_the_cue_pays_a_late_dodge_once_whether_or_not_the_laser_follows(
    lead_play_s, lock
):
    scene = dodge("gutman", lead_play_s, lock)
    assert [event.points for event in scene.events(Happening.DODGE)] == [tuning.DODGE_BONUS]
    assert scene.count(Happening.NEAR_MISS) == scene.count(Happening.HIT) == 0


@pytest.mark.parametrize(
    ("law", "lead_play_s", "hits"), [("gutman", 0.8, 0), ("gutman", 0.08, 1), ("hybrid", 0.5, 1)]
)
def test_an_early_burst_pays_nothing_and_nor_does_one_that_fails(law, lead_play_s, hits):
    scene = dodge(law, lead_play_s)
    assert (scene.count(Happening.DODGE), scene.count(Happening.HIT)) == (0, hits)


def late_dodges(lead_play_s, braking=False, **keys):
    """Burst past an attacker that is on course to hit in this much play, and then coasts."""
    along = tuning.HIT_RADIUS + 3 * (lead_play_s * WARP + TICK_ORBIT_S)
    match = armed(attacker("gutman", 0, along, 0, -3), **keys).match
    match.step(COAST, {1: Command((0.0, 0.5 * braking))})
    views = [match.step(BURST if tick == 0 else COAST, {1: COAST}) for tick in range(70)]
    return sum(event.what is Happening.DODGE for view in views for event in view.events)


@pytest.mark.parametrize(("lead_play_s", "dodges"), [(0.64, 1), (0.66, 0)])
def test_a_dodge_is_late_only_within_065_s_of_the_hit(lead_play_s, dodges):
    assert late_dodges(lead_play_s, shields=ShieldsTable()) == dodges


def test_dodging_an_attacker_whose_shield_is_open_pays_only_in_a_level_with_no_shields():
    assert late_dodges(0.5, braking=True, shields=ShieldsTable()) == 0
    assert late_dodges(0.5, braking=True) == 1
