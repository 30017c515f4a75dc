"""The three bosses: their tells, their phases, and that none can be beaten from the slot."""

from functools import cache

import numpy as np
import pytest

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.bosses.boss import BossState
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.level import ChainTable
from orbital_defense.game.rules.boss import BossTable
from orbital_defense.game.rules.run import RunTable
from orbital_defense.game.upgrades.ordnance import Decoy
from orbital_defense.orbit import elements_from_state, transition
from orbital_defense.pilots import cues
from tests.runs import RULES, beat_the_boss, empty_waves, underfoot, wound
from tests.scenes import BURST, LOCK, N, Scene, attacker, distance, planar, rock

WARDEN, PACK, CARRIER = 5, 10, 15


def boss_rows(view):
    return [row for row, body in enumerate(view.roster.bodies) if body.boss]


def dodging(view):
    """Bursts past each strike, and never fires."""
    due = any(cues.impact_play_s(view, row) <= cues.BURST_PLAY_S for row in view.roster.attackers)
    return Command(burst=due)


def parrying(view):
    return dodging(view)._replace(lock=True)


@cache
def sat_through(wave):
    return empty_waves(first_wave=wave, hull=99).play(17)


@pytest.mark.parametrize("wave", [WARDEN, PACK])
def test_a_boss_is_sealed_and_harmless_until_well_after_its_tell(wave):
    scene, told = sat_through(wave), {}
    assert scene.count(Happening.HIT) >= 2
    for view in scene.views:
        for event in view.events:
            if event.what is Happening.TELL:
                told[event.body.id] = view.tick
                assert event.body.armed_tick >= view.tick + ticks(tuning.FAIR_PLAY_S)
            elif event.what is Happening.HIT:
                assert view.tick >= told.pop(event.body.id) + ticks(tuning.FAIR_PLAY_S)
    for before, view in zip(scene.views, scene.views[1:], strict=False):
        assert {body.id for body in before.roster.bodies if body.station} <= view.defender.shielded


def test_the_pack_waits_on_every_side():
    view = sat_through(PACK).views[sat_through(PACK).ticks_of(Happening.TELL)[0]]
    up, along = view.states[boss_rows(view), :2].T
    bearings = np.sort(np.arctan2(along, up))
    assert len(bearings) == 5
    assert np.diff(bearings, append=bearings[0] + 2 * np.pi).max() < np.pi / 1.5


def test_a_boss_that_is_thrown_far_above_the_slot_comes_back():
    scene = empty_waves(first_wave=WARDEN).play(3.1)
    sky = scene.match.world.sky
    sky.states = np.array([sky.states[0], [1500, 0, 0, 6, 0, 0]], dtype=float)
    scene.step().play(8, until=lambda view: distance(view) < 1000)
    assert distance(scene.view) < 1000


def test_a_boss_strikes_on_an_attackers_own_thrust():
    bodies = [x for view in sat_through(WARDEN).views for x in view.roster.bodies if x.boss]
    striking = {body.max_accel for body in bodies if not body.station}
    assert striking == {tuning.BREEDS["gutman"].thrust * tuning.DEFENDER_ACCEL}


@pytest.mark.parametrize(("links", "result"), [(1, Happening.REPEL), (2, Happening.WOUND)])
def test_only_a_defender_with_a_chain_wounds_a_boss(links, result):
    scene = empty_waves(*[underfoot(5)] * links, first_wave=WARDEN)
    view = scene.play(12, parrying, until=(Happening.REPEL, Happening.WOUND)).view
    assert scene.count(result) == 1
    assert BossState.of(view).health == BossState.of(view).full_health - (result is Happening.WOUND)
    assert view.roster.bodies[boss_rows(view)[0]].station


def test_the_warden_changes_law_as_it_is_hurt():
    scene, laws = empty_waves(first_wave=WARDEN, hull=99).play(3.1), []
    for _ in range(3):
        scene.play(12, until=Happening.TELL)
        laws.append((BossState.of(scene.view).phase, scene.events(Happening.TELL)[-1].body.law))
        wound(wound(scene.play(1.6)))
    assert laws == [(1, "gutman"), (2, "hybrid"), (3, "adaptive")]
    assert (scene.count(Happening.PHASE), scene.count(Happening.BOSS_DOWN)) == (2, 1)


def test_a_jammer_leaves_a_boss_its_shield():
    scene = empty_waves(first_wave=WARDEN, hull=99, start=("jammer",)).play(3.1)
    wound(wound(scene)).play(12, until=Happening.TELL).play(2)
    (boss,) = (scene.view.roster.bodies[row] for row in boss_rows(scene.view))
    assert (boss.law, boss.station) == ("hybrid", None)
    assert boss.id in scene.view.defender.shielded


def test_more_of_the_pack_strike_together_in_each_phase():
    scene, volleys = empty_waves(first_wave=PACK, hull=99).play(3.1), []
    for _ in range(3):
        scene.play(12, until=Happening.TELL)
        volleys.append(sum(event.what is Happening.TELL for event in scene.view.events))
        wound(scene.play(4))
    assert volleys == [2, 3, 5]


def test_the_carrier_coasts_on_a_closed_ellipse_and_launches_announced_stalkers_from_it():
    scene = Scene(run=RunTable(first_wave=CARRIER), hull=99, **RULES).play(9)
    first, last = scene.views[ticks(3)], scene.view
    x_d, y_d, a_e, *_ = elements_from_state(first.states[1], N)
    assert (x_d, y_d, a_e) == pytest.approx((0, 0, 1200), abs=0.1)
    coast = transition(N, (last.tick - first.tick) * TICK_ORBIT_S)[0]
    assert last.states[1] == pytest.approx(coast @ first.states[1], abs=1e-6)
    launched = [x for x in scene.events(Happening.ARRIVAL) if not x.body.boss]
    assert {event.body.law for event in launched} == {"nash"}
    for event in launched:
        carrier = scene.views[event.body.born_tick].states[1]
        assert np.hypot(*(event.state[:2] - carrier[:2])) < 200
        assert scene.views[event.body.born_tick - ticks(tuning.FAIR_PLAY_S)].inbound


def test_a_wound_seals_the_carrier_for_a_while():
    scene = wound(empty_waves(first_wave=CARRIER).play(3.1))
    world, boss = scene.match.world, BossState.of(scene.view)
    assert boss.sealed_until_tick == scene.view.tick + ticks(4)
    scene.play(3.9)
    world.damage(1, world.defenders[0])
    assert BossState.of(scene.play(0.2).view).health == boss.health
    world.damage(1, world.defenders[0])
    assert BossState.of(scene.step().view).health == boss.health - 1


def test_a_fallen_boss_takes_its_escorts_with_it_and_mends_the_hull():
    escorts = rock(0, 0), attacker("pd", 0, 9000), attacker("pd", 0, 900, at_s=4.5)
    scene = empty_waves(*escorts, first_wave=CARRIER)
    assert beat_the_boss(scene)
    (down,) = scene.ticks_of(Happening.BOSS_DOWN)
    before, after = scene.views[down - 1], scene.views[down]
    assert (len(before.roster.attackers), len(before.inbound), before.defender.hull) == (2, 1, 2)
    assert (after.roster.attackers, after.inbound, after.defender.hull) == ((), (), 3)


def test_a_bosss_escorts_come_ever_faster_so_it_cannot_be_outwaited():
    world = Scene(run=RunTable(first_wave=WARDEN, pressure=4), hull=999, **RULES).match.world
    warned = [
        sum(
            x.what is Happening.WARNING
            for _ in range(ticks(8))
            for x in world.step({0: COAST}).events
        )
        for _ in range(3)
    ]
    assert warned[2] > 1.4 * warned[0]


def test_a_boss_is_tougher_when_it_comes_round_again():
    first, again = (
        BossState.of(empty_waves(first_wave=wave).view) for wave in (WARDEN, WARDEN + 15)
    )
    assert again.id == first.id
    assert again.full_health > first.full_health


def carrier_at(state, *entries, own=None, **terms):
    """The Carrier in row 1, just arrived and put here, against a defender with a chain."""
    scene = empty_waves(underfoot(2.9), *entries, first_wave=CARRIER, **terms).play(3.1)
    sky = scene.match.world.sky
    sky.move(1, state)
    if own is not None:
        sky.move(0, own)
    return scene


@pytest.mark.parametrize(("along", "shielded"), [(400, True), (-400, False)])
def test_the_carriers_shield_faces_its_own_way_however_the_defender_moves(along, shielded):
    view = carrier_at(planar(0, 0, 0, 1), own=planar(0, along, 0, 3)).step().view
    assert (view.roster.bodies[1].id in view.defender.shielded) == shielded


def test_a_drill_does_not_get_through_a_bosss_shield():
    scene = carrier_at(planar(0, 400, 0, -1), start=("drill",)).step(Command(aim=(0, 1)))
    assert (scene.view.defender.beam.target, scene.view.heat) == (
        scene.view.roster.bodies[1].id,
        {},
    )


def test_a_mirror_does_not_burn_a_boss():
    scene = carrier_at(planar(0, 700, 0, -1), rock(0, 300, at_s=3.05), start=("mirror",))
    view = scene.step(Command(aim=(0, 1))).view
    assert (list(view.heat), view.defender.forks) == ([view.roster.bodies[2].id], ())


def test_a_wound_uses_up_the_heat_that_dealt_it():
    scene = carrier_at(planar(0, 200, 0, 0.5)).play(1, LOCK, until=Happening.WOUND)
    assert (scene.count(Happening.WOUND), scene.view.heat) == (1, {})


def test_two_blows_in_one_tick_deal_a_boss_one_wound():
    scene = carrier_at(planar(0, 900))
    world = scene.match.world
    for _ in range(2):
        world.damage(1, world.defenders[0])
    assert scene.step().count(Happening.WOUND) == 1


def test_a_boss_asks_for_no_longer_a_chain_than_the_level_allows():
    scene = Scene(run=RunTable(first_wave=WARDEN), **RULES | {"chain": ChainTable(longest=2)})
    assert BossState.of(scene.view).chain == 2


def test_bursting_past_a_boss_that_is_only_going_to_its_station_is_no_dodge():
    scene = empty_waves(first_wave=WARDEN).play(3.1)
    scene.match.world.sky.move(1, planar(0, 200, 0, -10))
    scene.step(Command((1.0, 0.0), burst=True)).play(0.4)
    assert scene.view.states[1, 1] < 0
    assert not scene.count(Happening.DODGE)


def test_the_packs_first_volley_comes_one_craft_after_another():
    first, second, *_ = sat_through(PACK).events(Happening.TELL)
    assert second.body.armed_tick - first.body.armed_tick == ticks(1.5)


def test_the_pack_sends_its_least_hurt_craft_first():
    scene = empty_waves(first_wave=PACK).play(3.1)
    sky = scene.match.world.sky
    for row in (1, 3, 5):
        sky.replace(row, sky.roster.bodies[row]._replace(hull=2))
    told = scene.play(6, until=Happening.TELL).events(Happening.TELL)
    assert [event.body.hull for event in told] == [3, 3]


def test_a_levels_own_boss_comes_at_its_time_and_beating_it_wins():
    scene = Scene(boss=BossTable(id="warden", at_s=0.1), **RULES).play(3.2)
    assert scene.ticks_of(Happening.BOSS) == [ticks(0.1)]
    for _ in range(BossState.of(scene.view).full_health):
        wound(scene)
    assert scene.play(0.1).view.outcome is Outcome.WON


def test_a_sealed_boss_does_not_set_off_a_mine():
    scene = empty_waves(first_wave=WARDEN, start=("mines",)).play(3.1).step(BURST)
    sky = scene.match.world.sky
    sky.move(1, sky.states[2])
    assert scene.step().view.roster.rows_of(Kind.MINE) == (2,)


def test_a_decoy_does_not_fool_a_boss():
    scene = empty_waves(underfoot(3.1), first_wave=WARDEN, start=("decoy",)).play(3.1)
    view = wound(wound(scene)).play(2, until=Happening.TELL).play(0.4).view
    assert (view.roster.bodies[1].law, view.roster.rows_of(Kind.DECOY)) == ("hybrid", (2,))
    assert distance(view) < Decoy.SEEN_WITHIN and not scene.count(Happening.FOOLED)


def test_a_rammed_boss_is_harmless_until_the_defender_has_had_time_to_get_clear():
    scene = carrier_at(planar(), start=("ram",)).step(Command((1.0, 0.0), burst=True))
    assert scene.count(Happening.RAM) == 1
    assert scene.view.roster.bodies[1].armed_tick == scene.view.tick + ticks(tuning.FAIR_PLAY_S)
