"""The ward, and the attackers that hunt it."""

import pytest

from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.level import RelativeOrbit, ShieldsTable
from orbital_defense.game.rules.ward import WARD_BONUS, WardTable
from orbital_defense.orbit import transition
from tests.scenes import LOCK, N, Scene, attacker, depot, planar, rock, tanker

AWAY = planar(0, -3000)


def guarded(*entries, ward=None, **keys):
    return Scene(*entries, format=2, ward=ward or WardTable(), shields=ShieldsTable(), **keys)


def test_a_ward_coasts_on_its_own_orbit():
    scene = guarded(ward=WardTable(orbit=RelativeOrbit(a_e=400, beta_deg=90))).play(3)
    first, last = (view.states[1] for view in (scene.views[0], scene.view))
    assert first[:2] == pytest.approx([0, 400], abs=0.01)
    assert last == pytest.approx(transition(N, scene.view.tick * TICK_ORBIT_S)[0] @ first)


@pytest.mark.parametrize("law", ["pd", "nash", "gutman", "hybrid", "adaptive"])
def test_each_law_finds_a_moving_ward_and_ignores_the_defender(law):
    hunter = attacker(law, 100, 900, hunts="ward")
    scene = guarded(hunter, ward=WardTable(orbit=RelativeOrbit(a_e=300)), start=AWAY)
    scene.play(12, until=Happening.WARD_HIT)
    assert (scene.view.roster.bodies[1].hull, scene.view.defender.hull) == (2, 3)


def test_a_hunter_of_the_ward_is_shot_from_behind_and_not_from_beside_the_ward():
    hunter = attacker("gutman", 0, 1000, hunts="ward")
    behind = guarded(hunter, start=planar(0, 1150)).play(5, LOCK)
    beside = guarded(hunter, start=planar(0, -100)).play(5, LOCK)
    assert (behind.count(Happening.KILL), behind.count(Happening.WARD_HIT)) == (1, 0)
    assert (beside.count(Happening.KILL), beside.count(Happening.WARD_HIT)) == (0, 1)


def test_a_defender_in_the_way_takes_the_blow_instead():
    scene = guarded(attacker("gutman", 0, 200, 0, -3, hunts="ward"), start=planar(0, 70), fuel=9)
    scene.match.world.sky.replace(2, scene.view.roster.bodies[2]._replace(armed_tick=0))
    view = scene.play(1).view
    assert (view.defender.hull, view.roster.bodies[1].hull) == (2, 3)


def test_the_level_is_lost_with_the_ward_and_rocks_count():
    scene = guarded(rock(0, 10), ward=WardTable(hull=1), start=AWAY).play(1)
    assert (scene.view.outcome, scene.view.defender.hull) == (Outcome.DESTROYED, 3)
    assert scene.count(Happening.WARD_LOST) == 1


@pytest.mark.parametrize(("difficulty", "left"), [("normal", 1), ("easy", 4)])
def test_a_win_pays_for_the_hull_that_the_ward_has_left(difficulty, left):
    ward = WardTable(hull=2, easy_hull=5)
    scene = guarded(rock(0, 10), ward=ward, start=AWAY, duration_s=0.5, difficulty=difficulty)
    assert scene.play(1).view.outcome is Outcome.WON
    assert [x.points for x in scene.events(Happening.WARD_SAFE)] == [left * WARD_BONUS]


@pytest.mark.parametrize(
    ("defender", "thrust", "shielded"),
    [
        (planar(0, 1150, 0, -3), (0.0, 0.0), False),  # behind it, though the range is closing
        (planar(0, 500, 0, -3), (0.0, 0.0), True),  # before it, though the range is opening
        (planar(400, 900), (-1.0, 0.0), True),  # it thrusts away from the defender
        (planar(900, 950), (0.0, 1.0), False),  # it thrusts away from the ward
    ],
)
def test_a_hunters_shield_goes_by_its_motion_to_the_ward_and_not_to_the_defender(
    defender, thrust, shielded
):
    scene = guarded(attacker("gutman", 0, 1000, 0, -1, hunts="ward"), start=defender)
    view = scene.match.step(COAST, {2: Command(thrust)})
    assert (2 in view.defender.shielded) == shielded


def test_a_rock_that_appears_on_the_ward_is_harmless_until_the_player_has_had_time_to_see_it():
    scene = guarded(rock(0, 10, at_s=0.1), start=AWAY).play(2)
    assert scene.ticks_of(Happening.WARD_HIT) == [ticks(0.1 + tuning.FAIR_PLAY_S)]


@pytest.mark.parametrize("supply", [depot, tanker])
def test_a_supply_that_touches_the_ward_does_it_no_harm(supply):
    bodies = guarded(supply(0, 10), start=AWAY).step(times=2).view.roster.bodies
    assert (bodies[1].hull, len(bodies)) == (3, 3)


def test_a_ward_that_outlives_its_defender_earns_nothing():
    scene = guarded(rock(0, -3000), start=AWAY, hull=1).step()
    assert (scene.view.outcome, scene.view.score) == (Outcome.DESTROYED, 0)


def test_losing_the_ward_on_the_last_tick_is_not_a_win():
    scene = guarded(rock(0, 10, at_s=0.5), ward=WardTable(hull=1), start=AWAY, duration_s=2).play(3)
    assert (scene.view.outcome, scene.view.tick) == (Outcome.DESTROYED, ticks(2))
