"""Small depots, the chain that they feed, and the tanker that comes when they are missed."""

import pytest

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening
from orbital_defense.game.level import ChainTable, Depot, RelativeOrbit
from orbital_defense.orbit import elements_from_state
from tests.scenes import AHEAD, LOCK, UP, N, Scene, attacker, depot, planar, rock

MET = (Happening.REFUEL, Happening.DOCK)


def chained(*entries, **keys):
    return Scene(*entries, chain=ChainTable(), rings_m=(360.0,), **keys)


def underfoot(at_s, **keys):
    return depot(0, 0, at_s=at_s, fuel=2.5, charge=0.25, radius_m=100, **keys)


@pytest.mark.parametrize(("difficulty", "tank", "given"), [("normal", 10, 2.5), ("easy", 20, 4)])
def test_a_small_depot_gives_its_ration_and_no_docking_bonus(difficulty, tank, given):
    scene = chained(underfoot(4), fuel=10, easy_fuel=20, difficulty=difficulty, sun_deg=120)
    scene.play(4, lambda view: Command(((-1) ** view.tick, 0), aim=(1, 0)))
    before, after = scene.view, scene.step().view
    assert before.own_body.tank == tank
    assert after.fuel[0] - before.fuel[0] == pytest.approx(given)
    assert after.defender.battery - before.defender.battery == pytest.approx(0.25)
    assert [(x.what, x.points) for x in after.events] == [(Happening.REFUEL, 0)]


def test_a_ration_never_overfills_the_tank():
    assert chained(underfoot(0), fuel=10).step(UP).view.fuel[0] == 10


def test_depots_on_loops_circle_a_moving_slot_for_good_and_expire_on_time():
    loops = Depot(count=20, loop_m=(300, 480), life_s=2, fuel=1)
    scene = chained(loops, slot=RelativeOrbit(y_d=5000, a_e=200)).play(3)
    view = scene.views[100]
    x_d, y_d, a_e, *_ = elements_from_state(view.states[1:] - view.slot, N)
    assert abs(x_d).max() < 0.01 and abs(y_d).max() < 0.01
    assert 300 <= a_e.min() < a_e.max() - 100 < 380
    assert scene.ticks_of(Happening.EXPIRY) == [120] * 20
    assert len(scene.view.states) == 1


def test_each_depot_adds_a_link_up_to_five_and_each_tick_in_the_ring_pays_the_chain():
    scene = chained(underfoot(0.5, every_s=0.5)).play(4)
    pays = [scene.views[tick + 1].score - scene.views[tick].score for tick in range(15, 240, 30)]
    assert pays == [1, 2, 3, 4, 5, 5, 5, 5]
    assert scene.match.world.summary().best_chain == 5


@pytest.mark.parametrize(("depots", "points"), [(1, 200), (4, 500)])
def test_a_bonus_is_in_proportion_to_the_chain(depots, points):
    scene = chained(underfoot(0, count=depots), attacker("pd", 0, 400)).play(2, LOCK)
    assert [event.points for event in scene.events(Happening.KILL)] == [points]


def test_outside_the_ring_the_chain_pays_nothing():
    scene = chained(depot(0, 370, fuel=1), start=planar(0, 370)).play(1)
    assert (scene.view.defender.chain, scene.view.score) == (2, 0)


def test_a_link_lapses_after_each_eight_seconds_with_no_depot():
    scene = chained(underfoot(0, count=2)).play(25)
    assert scene.ticks_of(Happening.CHAIN_LAPSE) == [ticks(8), ticks(16)]
    assert (scene.view.defender.chain, scene.match.world.summary().best_chain) == (1, 3)


def test_a_hit_takes_every_link():
    scene = chained(underfoot(0, count=3), rock(0, 0, at_s=0.5)).play(4, until=Happening.HIT)
    assert (scene.views[-2].defender.chain, scene.view.defender.chain) == (4, 1)
    assert scene.count(Happening.CHAIN_BREAK) == 1


def test_a_level_with_no_chain_has_none():
    scene = Scene(depot(0, 0)).play(1)
    assert (scene.view.defender.chain, scene.match.world.summary().best_chain) == (0, 0)


def run_dry(**keys):
    """At 1.5 m/s along the orbit, which soon carries it off at three times that."""
    scene = chained(depot(0, 0, fuel=1), fuel=10, rescue=True, rescue_fuel=2, **keys).step()
    scene.match.world.sky.fuel[0] = 1.5
    return scene.play(3, AHEAD, until=Happening.TANK_DRY)


def test_running_dry_takes_the_chain_and_a_tanker_soon_brings_enough_to_get_home():
    scene = run_dry()
    assert (scene.views[-2].defender.chain, scene.view.defender.chain) == (2, 1)
    dry_tick = scene.view.tick
    scene.play(10, until=MET)
    assert scene.view.tick - dry_tick < ticks(4)
    assert scene.count(Happening.DOCK) == 0  # or running dry would pay
    assert 4 < scene.view.fuel[0] < 10
    scene.play(12, scene.pilot("hold"))
    assert scene.view.slot_range < 360
    assert scene.view.defender.link == 1


def test_the_next_tanker_must_be_waited_for_and_the_wait_strands_nobody():
    scene = chained(fuel=0.01, rescue=True, rescue_fuel=2, start=planar(0, 900))
    scene.play(25, lambda view: Command(((-1) ** view.tick, 0)))
    arrivals = scene.ticks_of(Happening.ARRIVAL)
    assert arrivals == [1, 1 + ticks(tuning.RATION_EVERY_PLAY_S)]
    waiting = scene.views[arrivals[1] - 60]
    assert not waiting.roster.rows_of(Kind.TANKER)
    assert (waiting.defender.rescue_ticks, waiting.defender.link) == (60, 1)


@pytest.mark.parametrize(
    ("fuel", "chain", "what"),
    [
        (0.01, ChainTable(), Happening.REFUEL),
        (10, ChainTable(), Happening.DOCK),
        (0.01, None, Happening.DOCK),
    ],
)
def test_with_a_chain_a_dry_craft_gets_no_docking_bonus_however_slowly_it_meets_a_supply(
    fuel, chain, what
):
    scene = Scene(depot(0, 0, at_s=0.1), fuel=fuel, chain=chain).step(UP).play(0.2, until=MET)
    assert [event.what for event in scene.view.events] == [what]


def test_a_blow_during_the_grace_leaves_the_chain_whole():
    scene = chained(rock(0, 0), underfoot(0.05), rock(0, 300, 0, -20)).play(1)
    assert (scene.count(Happening.GLANCE), scene.view.defender.chain) == (1, 2)


def dry_at(along):
    scene = chained(fuel=10, rescue=True, rescue_fuel=2, start=planar(0, along))
    scene.match.world.sky.fuel[0] = 0.0
    return scene


@pytest.mark.parametrize("side", [1, -1])
def test_a_tanker_with_a_ration_starts_between_the_defender_and_the_slot(side):
    assert dry_at(900 * side).step().view.states[1] == pytest.approx(planar(0, 500 * side))


def test_a_tanker_gives_more_to_a_defender_that_is_farther_outside_the_rings():
    near, far = (dry_at(along).play(6, until=MET).view.fuel[0] for along in (200, 860))
    assert (near, far) == pytest.approx((2, 2 + tuning.WAY_HOME * N * 500))


def test_a_depot_gives_a_full_chain_its_whole_time_again():
    view = chained(underfoot(0, count=4), underfoot(0.5)).play(0.6).view
    assert (view.defender.chain, view.tick + view.defender.chain_ticks) == (5, ticks(8.5))
