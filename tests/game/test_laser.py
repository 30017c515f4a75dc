import math

import pytest

from orbital_defense.game import tuning
from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening
from tests.scenes import LOCK, N, Scene, attacker, depot, planar, rock

AIM_AHEAD = Command(aim=(0.0, 1.0))
NOON, MIDNIGHT = {"sun_deg": -30}, {"sun_deg": 130}


@pytest.mark.parametrize(
    ("target", "what", "dwell_play_s", "points"),
    [
        (rock(0, 300), Happening.SHOT, tuning.SMALL_DEBRIS_DWELL_PLAY_S, tuning.DEBRIS_BONUS),
        (rock(0, 300, size="large"), Happening.SHOT, tuning.LARGE_DEBRIS_DWELL_PLAY_S, 50),
        (attacker("nash", 0, 450), Happening.KILL, tuning.ATTACKER_DWELL_PLAY_S, tuning.KILL_BONUS),
    ],
)
def test_a_kill_takes_its_dwell_time_and_pays_its_bonus(target, what, dwell_play_s, points):
    scene = Scene(target).play(1, AIM_AHEAD, until=what)
    assert scene.view.tick == pytest.approx(60 * dwell_play_s, abs=1)
    assert [event.points for event in scene.events(what)] == [points]


@pytest.mark.parametrize("command", [AIM_AHEAD, LOCK])
def test_the_laser_reaches_only_as_far_as_its_range(command):
    assert Scene(rock(0, tuning.LASER_RANGE - 1)).play(0.5, command).count(Happening.SHOT) == 1
    assert Scene(rock(0, tuning.LASER_RANGE + 1)).play(0.5, command).count(Happening.SHOT) == 0


def test_the_beam_burns_the_first_hostile_thing_in_its_way():
    scene = Scene(rock(0, -100), rock(150, 200), rock(0, 400), rock(0, 300), depot(0, 150))
    assert scene.step(AIM_AHEAD).view.defender.beam.target == 4


def test_dwell_is_lost_off_the_beam():
    scene = Scene(rock(0, 300, size="large")).play(0.4, AIM_AHEAD)
    assert scene.view.heat[1] > 0.7
    assert not scene.play(2).view.heat
    assert scene.play(0.4, AIM_AHEAD).count(Happening.SHOT) == 0


def test_a_lock_takes_what_will_strike_soonest_and_not_what_is_nearest():
    scene = Scene(rock(0, 120), rock(0, -400, 0, 4), attacker("pd", 0, 300))
    assert scene.step(LOCK).view.defender.beam.target == 2


def test_a_lock_held_down_keeps_a_reserve_that_only_a_threat_can_draw_on():
    rocks = [rock(0, along, size="large") for along in (-400, -250, 250, 400)]
    scene = Scene(*rocks, attacker("nash", 0, 450, at_s=3), **MIDNIGHT).play(2.9, LOCK)
    spared = scene.view.defender.battery
    assert scene.count(Happening.SHOT) and 0.4 < spared < tuning.LOCK_RESERVE
    assert scene.play(0.6, LOCK).count(Happening.KILL) == 1


def test_a_stronger_attacker_takes_longer_to_kill_up_to_a_limit():
    def kill_tick(thrust):
        scene = Scene(attacker("nash", 0, 450, thrust=thrust)).play(1, LOCK)
        return scene.ticks_of(Happening.KILL)[0]

    assert kill_tick(0.1) == kill_tick(0.7) < kill_tick(1) < kill_tick(1.3) == kill_tick(3)


def test_a_lock_drains_more_than_aiming_and_nothing_with_no_target():
    def drain(command, *entries):
        return 1 - Scene(*entries).play(0.5, command).view.defender.battery

    large = rock(0, 300, size="large")
    assert drain(AIM_AHEAD, large) == pytest.approx(0.5 * tuning.AIMED_DRAIN)
    assert drain(LOCK, large) > 1.5 * drain(AIM_AHEAD, large)
    assert drain(LOCK) == 0


@pytest.mark.parametrize(("light", "charge"), [(NOON, tuning.SUN_CHARGE), (MIDNIGHT, 0)])
def test_the_battery_trickles_back_in_sunlight_and_not_in_eclipse(light, charge):
    scene = Scene(**light).play(1, AIM_AHEAD)
    drained = scene.view.defender.battery
    assert scene.play(1).view.defender.battery - drained == pytest.approx(charge)


def test_a_flat_battery_fires_again_only_when_it_has_some_charge():
    scene = Scene(**NOON).play(5, AIM_AHEAD, until=Happening.BATTERY_FLAT)
    assert scene.view.defender.battery == 0
    scene.play(5, AIM_AHEAD, until=lambda view: view.defender.beam)
    assert scene.views[-2].defender.battery == pytest.approx(tuning.RESTART_CHARGE, abs=0.002)


def test_eclipse_takes_38_percent_of_a_500_km_orbit_and_comes_when_foretold():
    scene = Scene().play(29)
    (dusk,), (dawn,) = scene.ticks_of(Happening.ECLIPSE), scene.ticks_of(Happening.SUNRISE)
    assert (dawn - dusk) * 10 / 3 / (math.tau / N) == pytest.approx(0.378, abs=0.002)
    foretold = scene.view.conditions.play_s_until_light_changes
    assert (60 * foretold(0), 60 * foretold(dusk)) == pytest.approx((dusk, dawn - dusk), abs=1)


def test_a_level_can_take_the_laser_away():
    scene = Scene(rock(0, 300), laser=False).play(0.5, LOCK)
    assert (scene.count(Happening.SHOT), scene.view.defender.battery) == (0, 1)


def test_a_rock_that_is_destroyed_in_the_tick_in_which_it_would_strike_does_no_harm():
    (kill_tick,) = Scene(rock(0, 300)).play(0.5, LOCK).ticks_of(Happening.SHOT)
    scene = Scene(rock(0, 300)).step(LOCK, times=kill_tick - 1)
    scene.match.world.sky.move(1, planar(0, 20))
    assert (scene.step(LOCK).count(Happening.SHOT), scene.view.defender.hull) == (1, 3)


@pytest.mark.parametrize(("along", "target"), [(-250, 1), (-100, 2)])
def test_a_lock_stays_on_its_target_unless_something_much_more_urgent_comes(along, target):
    scene = Scene(attacker("nash", 0, 400), attacker("nash", 0, along, at_s=0.05))
    assert scene.step(LOCK, times=5).view.defender.beam.target == target


@pytest.mark.parametrize(
    ("aside", "along", "target"), [(60, 400, 1), (70, 400, None), (60, 200, None)]
)
def test_aim_is_forgiven_more_at_longer_range(aside, along, target):
    assert Scene(rock(aside, along)).step(AIM_AHEAD).view.defender.beam.target == target
