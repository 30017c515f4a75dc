"""A round of Versus."""

import pytest

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.level import BurstTable
from orbital_defense.game.rules.versus import RoundState, VersusTable
from tests.scenes import BURST, Scene, depot, planar, tanker


def round_of(*entries, start=None, **terms):
    versus = VersusTable(**terms)
    return Scene(*entries, format=2, versus=versus, duration_s=40, hull=1, start=start)


def flown_by_hand(scene, play_s, command):
    for _ in range(ticks(play_s)):
        view = scene.view
        if not view.outcome:
            own = {view.roster.bodies[row].id: command for row in view.roster.attackers}
            scene.views.append(scene.match.step(COAST, own))
    return scene


def test_one_hit_wins_for_the_attacker_who_was_announced_in_good_time():
    scene = round_of().play(10)
    assert scene.view.outcome is Outcome.DESTROYED
    assert scene.ticks_of(Happening.ARRIVAL)[0] >= ticks(tuning.FAIR_PLAY_S)
    assert scene.views[0].inbound


def test_craft_come_one_at_a_time_and_the_defender_wins_when_none_is_left():
    scene = flown_by_hand(round_of(craft=2, fuel=0.2), 10, Command((1.0, 0.0)))
    assert max(len(view.roster.attackers) for view in scene.views) == 1
    assert list(dict.fromkeys(RoundState.of(view).craft_left for view in scene.views)) == [2, 1, 0]
    assert scene.view.outcome is Outcome.WON


def test_the_lunge_has_its_size_and_its_recharge():
    scene = flown_by_hand(round_of(lunge=0.5, recharge_s=1), 3.5, Command((1.0, 0.0), burst=True))
    first, second = scene.ticks_of(Happening.BURST)
    assert scene.views[first].bursts == {1: pytest.approx((0.5, 0))}
    assert second == RoundState.of(scene.views[first]).lunge_tick + 1 == first + ticks(1) + 1


def test_the_attacker_takes_a_depot_from_under_the_defender():
    near = (
        depot(0, 1100, at_s=3, fuel=1, radius_m=700),
        depot(0, -1100, at_s=3, fuel=1, radius_m=700),
    )
    scene = flown_by_hand(round_of(*near), 3.1, Command((0.0, 1.0)))
    (tick,) = scene.ticks_of(Happening.THEFT)
    assert scene.views[tick].fuel[1] - scene.views[tick - 1].fuel[1] == pytest.approx(1, abs=0.05)


def test_running_along_the_orbit_gains_no_distance_from_the_next_craft():
    scene = round_of(start=planar(0, 2000), fuel=0.1)
    flown_by_hand(scene, 5, Command((1.0, 0.0)))
    assert abs(scene.events(Happening.ARRIVAL)[1].state[1] - 2000) == pytest.approx(1100)


def test_a_held_lunge_fires_only_once_in_each_two_seconds():
    scene = flown_by_hand(round_of(), 4.5, Command((1.0, 0.0), burst=True))
    assert scene.ticks_of(Happening.BURST) == [ticks(2) + 1, ticks(4) + 2]


def test_a_new_craft_does_not_wait_for_the_last_ones_lunge_to_recharge():
    scene = round_of(fuel=1, recharge_s=30)
    flown_by_hand(scene, 3, Command((1.0, 0.0), burst=True))
    assert (RoundState.of(scene.view).craft_left, RoundState.of(scene.view).lunge_tick) == (2, 0)
    assert flown_by_hand(scene, 1.5, Command((1.0, 0.0), burst=True)).count(Happening.BURST) == 2


def test_the_defenders_burst_does_not_use_up_the_lunge():
    scene = Scene(format=2, versus=VersusTable(), duration_s=40, burst=BurstTable()).step(BURST)
    assert (scene.count(Happening.BURST), RoundState.of(scene.view).lunge_tick) == (1, 0)


def test_a_hit_by_the_last_craft_wins_for_the_attacker():
    view = round_of(craft=1).play(10).view
    assert (RoundState.of(view).craft_left, view.outcome) == (0, Outcome.DESTROYED)


def test_the_attacker_cannot_take_a_tanker():
    scene = flown_by_hand(round_of(tanker(0, 5000)), 2, COAST)
    sky = scene.match.world.sky
    sky.move(1, sky.states[2])
    assert flown_by_hand(scene, 0.1, COAST).view.roster.rows_of(Kind.TANKER) == (1,)
