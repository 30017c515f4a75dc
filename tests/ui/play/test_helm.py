"""The burst under the player's hands, and the green arrow among small depots."""

import math
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pygame
import pytest
from msgspec.structs import replace

from orbital_defense.game.level import BurstTable, Depot, LessonStep, Level, RelativeOrbit
from orbital_defense.pilots.meeting import meetings
from orbital_defense.ui.play.depot_arrow import Advice, DepotArrow
from tests.scenes import attacker, level_of, with_own
from tests.ui.learner import follow_the_arrow, look

KICK = BurstTable().delta_v


def with_burst(*entries, **keys):
    return replace(level_of(*entries, **keys), format=2, burst=BurstTable(recharge_s=1))


def with_depots(*depots, **keys):
    depots = depots or (Depot(count=3, loop_m=(300, 480), fuel=2.5, radius_m=22),)
    return Level(format=2, name="Depots", rings_m=(360,), depots=depots, **keys)


def bursts(game):
    return game.scene.match.world.tally.bursts


def next_burst(game):
    """As (up, along), in m/s."""
    for _ in range(12):
        if 0 in game.frames().view.bursts:
            return game.view.bursts[0]
    return None


def test_shift_bursts_along_the_thrust_and_once_for_each_press(game):
    game.fly(with_burst()).down("a", "lshift")
    assert next_burst(game) == pytest.approx((0, -KICK))
    assert bursts(game.up("a").wait(2.5)) == 1
    assert bursts(game.up("lshift").tap("lshift")) == 2


def test_the_middle_button_bursts_once_for_each_press(game):
    game.fly(with_burst()).move((5, 5)).post(pygame.MOUSEBUTTONDOWN, pos=game.pixel, button=2)
    assert bursts(game.wait(2.5)) == 1


def test_a_press_between_two_ticks_is_not_lost_and_one_in_a_menu_is(game):
    game.fly(with_burst()).tap("escape", "lshift", "return")
    assert bursts(game.wait(0.3)) == 0
    game.down("lshift").up("lshift").frames(each_s=1e-4)
    assert bursts(game.frames()) == 1


def test_a_press_during_the_count_before_a_take_over_is_not_saved_up(game):
    game.fly(with_burst(duration_s=1)).wait(3.2).settle().choose("Watch").tap("t")
    game.wait(2, until=lambda: game.screen == "Play").tap("lshift")
    tick = game.view.tick
    assert game.wait(3.2).view.tick > tick
    assert bursts(game) == 0


def test_the_prompts_and_the_pause_screen_name_the_burst_only_where_there_is_one(game):
    for level, named in ((with_burst(), True), (level_of(), False)):
        assert ("Left Shift" in game.fly(level).wait(0.3).words()) == named
        assert ("Left Shift" in game.tap("p").words()) == named


@pytest.mark.parametrize("home", ["q", "e"])
@pytest.mark.parametrize("remembered", [False, True])
def test_on_the_way_home_a_burst_goes_square_to_the_threat(game, home, remembered):
    game.fly(with_burst(attacker("gutman", 0, 1500), slot=RelativeOrbit(y_d=800))).down(
        home
    ).frames(20)
    if remembered:
        game.tap("lshift")
        while game.view.defender.recharge_ticks > 5:
            game.frames()
    game.down("lshift").up("lshift")
    kick = next_burst(game)
    view = game.scene.match.world.view
    path = view.states[1, 3:5] - (view.own_state[3:5] - kick)
    assert abs(np.dot(kick, path)) < 0.05 * KICK * np.hypot(*path)
    if home == "q":
        assert game.frames().view.accels[0].any()


def test_the_players_own_thrust_steers_a_burst_even_on_the_way_home(game):
    game.fly(with_burst(attacker("gutman", 0, 1500), slot=RelativeOrbit(y_d=800))).down("q").frames(
        5
    )
    assert next_burst(game.down("a", "lshift")) == pytest.approx((0, -KICK))


def test_the_arrow_shows_the_burn_for_the_best_meeting(game):
    way, words = look(game.fly(with_depots(), seed=1).wait(0.3))  # no two depots are near a tie
    burn = meetings(game.view)[0].burn
    assert math.atan2(*way) == pytest.approx(math.atan2(*burn), abs=0.1)
    assert "on course" not in words


def test_on_course_there_is_no_arrow_and_coasting_reaches_the_depot(game):
    world = game.fly(with_depots(), seed=0).scene.match.world
    follow_the_arrow(game, lambda: "on course" in game.words(), wall_s=10)
    spent, seen = world.summary().delta_v, []
    while not world.summary().depots and game.view.tick < 1200:
        seen.append(look(game))
    assert (world.summary().depots, world.summary().delta_v) == (1, spent)
    assert len(seen) > 10
    assert all(way is None and "on course" in words for way, words in seen[:-1])


@pytest.mark.parametrize(("scoop", "advice"), [(0, Advice.BURN), (150, Advice.COAST)])
def test_a_coast_that_a_scoop_would_reach_from_is_on_course(game, scoop, advice):
    view = game.fly(with_depots(Depot(orbit=RelativeOrbit(y_d=80), fuel=2.5, radius_m=22))).view
    view = with_own(view, craft=replace(view.defender.craft, scoop=scoop))
    arrow = DepotArrow()
    arrow.follow(SimpleNamespace(view=view, meetings=meetings(view), play_s=0), homing=False)
    assert arrow.advice is advice


def test_the_arrow_holds_still_between_two_depots_that_cost_the_same(game):
    twins = (Depot(orbit=RelativeOrbit(a_e=400, beta_deg=beta), fuel=2.5) for beta in (40, 220))
    game.fly(with_depots(*twins))
    angles, cheapest = [], []
    for key in "wssw" * 8:
        game.down(key).up(key)
        angles.append(math.atan2(*look(game)[0]))
        cheapest.append(meetings(game.view)[0].row)
    assert sum(a != b for a, b in pairwise(cheapest)) > 4
    assert max(abs(math.remainder(b - a, math.tau)) for a, b in pairwise(angles)) < 0.2


def test_the_arrow_leads_home_from_far_out_and_with_no_depot_to_meet(game):
    far = with_depots(slot=RelativeOrbit(y_d=900))
    none_yet = with_depots(Depot(at_s=50, fuel=2.5), slot=RelativeOrbit(y_d=-300))
    for level, side in ((far, 1), (none_yet, -1)):
        (_, along), words = look(game.fly(level))
        assert along * side > 0.5
        assert "home" in words.split("\n")
        assert bool(meetings(game.view)) == (level is far)


@pytest.mark.parametrize("home", ["q", "e"])
def test_a_home_key_turns_the_arrow_home_and_fetches_no_depot(game, home):
    step = LessonStep(say="Refuel.", until="refuel")
    behind = Depot(position=(0, -200), fuel=2.5)
    game.fly(with_depots(behind, slot=RelativeOrbit(y_d=300), steps=(step,)))
    assert look(game)[0][1] < 0
    assert look(game.down(home).frames())[0][1] > 0
    assert game.wait(20, until=lambda: game.view.slot_range < 20).view.slot_range < 20
    assert game.scene.match.world.summary().depots == 0
