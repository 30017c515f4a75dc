"""A giant is a rigid hull on a real orbit, and opens only to its world's physics."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from orbital_defense.game.bosses.boss import BossState
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.forecast import forecast
from orbital_defense.game.giants.rig import facing
from orbital_defense.game.rules.asteroid import AsteroidState
from orbital_defense.game.rules.ice import IceTable, Lane
from orbital_defense.game.tuning import FAIR_PLAY_S
from orbital_defense.match.rerun import verify
from orbital_defense.store.level_checks import level_from
from orbital_defense.store.replay.reader import Replay
from tests.giants import Duel, giant_setup
from tests.scenes import LOCK, planar
from tests.store.test_levels import faults_in
from tests.tapes import Live, facts, saved

RULES = 'name = "G"\nshields = {}\nburst = {}\nchain = {}\n'


def test_the_series_for_an_angle_is_true_to_the_last_few_bits():
    for turns in np.linspace(-3, 3, 97).tolist():
        angle = math.tau * turns
        assert facing(turns) == pytest.approx((math.cos(angle), math.sin(angle)), abs=1e-14)


def test_the_keel_coasts_as_an_independent_integration_does_and_the_hull_turns_rigidly():
    duel = Duel("moon").step(times=2)
    n, gm = duel.view.conditions.n, AsteroidState.of(duel.view).gm

    def rates(_, state):
        x, y, vx, vy = state
        pull = gm / math.hypot(x, y) ** 3
        return vx, vy, 3 * n * n * x + 2 * n * vy - pull * x, -2 * n * vx - pull * y

    start, turns = duel.state_of(duel.giant.held[0]), duel.giant.heading.at(duel.view.tick)
    true = solve_ivp(rates, (0, 600 * TICK_ORBIT_S), start[[0, 1, 3, 4]], rtol=1e-11, atol=1e-11)
    giant, tick = duel.step(times=600).giant, duel.view.tick
    keel = duel.state_of(giant.held[0])
    assert math.dist(keel[:2], true.y[:2, -1]) < 0.1
    assert abs(giant.heading.at(tick) - turns) > 0.05
    ahead = np.exp(1j * math.tau * giant.heading.at(tick))
    for pin in giant.held:
        at = complex(*(duel.state_of(pin) - keel)[:2])
        assert abs(at - complex(pin.forward, pin.side) * ahead) < 0.1


@pytest.mark.parametrize(("world", "weapons"), [("mars", ()), ("saturn", ("ram",))])
def test_a_forecast_follows_a_hull_that_turns_or_rams(world, weapons):
    duel = Duel(world, *weapons).step(times=60)
    rows = [duel.view.roster.row[pin.id] for pin in duel.giant.held]
    foreseen = forecast(duel.view, [150], rows)[0, :, :2]
    duel.step(times=150)
    flown = [duel.state_of(pin)[:2] for pin in duel.giant.held]
    assert np.abs(foreseen - flown).max() < 5


def test_the_hull_is_solid():
    duel = Duel("earth").put_on_hull(0, 130)
    assert duel.view.defender.hull == 8


def test_the_shield_turns_a_beam_and_a_weak_point_behind_it_takes_a_wound():
    duel = Duel("earth").put_on_hull(290, 560)
    weak = duel.giant.weak_points[0]
    assert (
        weak.side > 0 and math.hypot(*duel.view.relative(duel.view.roster.row[weak.id])[:2]) < 480
    )
    aim = (duel.state_of(weak) - duel.view.own_state)[:2].tolist()
    duel.play(0.3, Command(aim=tuple(aim)))
    assert not duel.view.heat and weak.id in duel.view.defender.shielded
    duel.put_on_hull(-200, 700).play(1, LOCK, until=Happening.WOUND)
    boss = BossState.of(duel.view)
    assert boss.health == boss.full_health - 1


def test_a_section_breaks_off_comes_round_again_in_one_orbit_and_opens_the_shutters():
    duel = Duel("earth").to_phase(2)
    assert {pin.id for pin in duel.giant.wrecks} == {body.id for body in duel.debris()} != set()
    assert not duel.put_on_hull(-700, 200).play(1, LOCK).view.heat
    duel.match.world.sky.move(0, planar(0, 2400))
    shed_tick = duel.ticks_of(Happening.BREAK)[0]
    duel.play(30, until=Happening.OPENING)
    orbits = (duel.view.tick - shed_tick) * TICK_ORBIT_S * duel.view.conditions.n / math.tau
    assert 0.6 < orbits <= 1 and duel.giant.is_open(duel.view.tick)
    assert not duel.wound().giant.is_open(duel.view.tick)


@pytest.mark.parametrize(("side", "opens"), [(0, True), (420, False)])
def test_a_lance_opens_the_auger_only_if_it_strikes_the_asteroid(side, opens):
    duel = Duel("moon", "lance").put_on_hull(450, side)
    duel.play(3, until=Happening.LANCE).step()
    assert duel.giant.is_open(duel.view.tick) is opens


@pytest.mark.parametrize("behind_the_rock", [False, True])
def test_a_lance_hurts_after_its_tell_unless_the_asteroid_is_in_the_way(behind_the_rock):
    duel = Duel("moon", "lance")
    keel = duel.state_of(duel.giant.held[0])
    place = keel[:2] * (-330 if behind_the_rock else 330) / math.hypot(*keel[:2])
    for _ in range(ticks(2.4)):
        duel.match.world.sky.move(0, planar(*place))
        duel.step()
    (told,), hits = duel.ticks_of(Happening.TELL), duel.ticks_of(Happening.HIT)
    assert len(hits) == (not behind_the_rock)
    assert all(tick - told >= ticks(FAIR_PLAY_S) for tick in hits)


@pytest.mark.parametrize(("along", "bare"), [(700, True), (-700, False)])
def test_a_gust_lays_only_the_windjammers_windward_side_bare(along, bare):
    duel = Duel("mars").put(0, along).play(1.5)
    weak = {pin.id for pin in duel.giant.weak_points}
    assert weak <= duel.view.defender.shielded
    duel.play(6, until=Happening.GUST).put(0, along).play(1.3)
    assert weak.isdisjoint(duel.view.defender.shielded) is bare


@pytest.mark.parametrize(("height", "chokes"), [(180, True), (2000, False)])
def test_a_ram_chokes_the_icebreaker_only_in_ice(height, chokes):
    duel = Duel("saturn", "ram", ice=IceTable(lanes=(Lane(height, spacing_m=200),)))
    duel.play(9, until=lambda view: duel.count(Happening.RAMMING) and not duel.giant.threats)
    assert duel.giant.is_open(duel.view.tick) is chokes
    assert duel.ticks_of(Happening.HIT)[0] - duel.ticks_of(Happening.TELL)[0] >= ticks(FAIR_PLAY_S)


def test_a_giant_goes_through_three_phases_and_comes_wholly_apart_before_the_level_is_won():
    duel = Duel("mars").to_phase(0)
    assert duel.count(Happening.PHASE) == 2 and not BossState.of(duel.view).health
    assert not duel.play(4.5).view.outcome and duel.count(Happening.BOSS_DOWN) == 1
    assert not duel.view.roster.solid and len(duel.debris()) > 10
    assert duel.play(1).view.outcome is Outcome.WON


def test_a_replay_holds_its_giant_and_seeks_and_verifies(tmp_path):
    live = Live(giant_setup("saturn", ("ram",)), lambda _: LOCK, 520)
    replay = Replay(saved(tmp_path, live.content))
    for view in live.views[::-20]:
        assert facts(replay.view_at(view.tick)) == facts(view)
    assert verify(replay).verified  # with no launches, as the shipped file would give it
    assert level_from(replay.level_tables()) == giant_setup("saturn", ("ram",)).level


@pytest.mark.parametrize(
    ("keys", "fault"),
    [
        ('boss.id = "The Auger"', "boss.id: 'auger' cannot be beaten without [asteroid]"),
        ('boss.id = "icebreaker"', "boss.id: 'icebreaker' cannot be beaten without [ice]"),
        (
            'boss.id = "windjammer"\nair = {}',
            "boss.id: 'windjammer' cannot be beaten without gusts",
        ),
        ('boss.id = "dreadnought"\ndefender.laser = false', "defender.laser: 'dreadnought' cannot"),
        ('boss.id = "dreadnaught"', "boss.id: unknown boss 'dreadnaught'. Did you mean"),
    ],
)
def test_a_giant_that_could_not_be_beaten_is_refused_with_what_to_write(tmp_path, keys, fault):
    (found,) = faults_in(tmp_path, f"format = 3\n{RULES}{keys}")
    assert found.startswith(fault)
