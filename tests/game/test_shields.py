import numpy as np
import pytest

from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening
from orbital_defense.game.level import Setup, ShieldsTable
from orbital_defense.game.world import World
from tests.scenes import LOCK, attacker, level_of, rock

AT_IT = Command(aim=(0.0, 1.0))


def facing(vy, thrust, command=LOCK, *more, ticks=3):
    """An attacker 400 m ahead, whose along-track thrust is scripted."""
    world = World(
        Setup("scene", level_of(attacker("pd", 0, 400, 0, vy), *more, shields=ShieldsTable()))
    )
    (key,) = (world.view.roster.bodies[row].id for row in world.view.roster.attackers)
    views = [world.step({0: command, key: Command((0.0, thrust))}) for _ in range(ticks)]
    return key, views


@pytest.mark.parametrize(
    ("vy", "thrust", "shielded"),
    [(-1, -1, True), (-1, 0, True), (-1, 0.23, True), (-1, 0.27, False), (1, -1, False)],
)
def test_the_laser_bites_only_from_behind_or_while_it_brakes(vy, thrust, shielded):
    key, (*_, view) = facing(vy, thrust, AT_IT)
    assert view.defender.beam.target == key
    assert (key in view.defender.shielded, key in view.heat) == (shielded, not shielded)


def test_a_beam_on_a_shield_drains_the_battery_and_never_kills():
    _, views = facing(-0.3, 0, AT_IT, ticks=90)
    assert views[-1].defender.battery == pytest.approx(1 - 1.5 * 0.24)
    assert not [event for view in views for event in view.events if event.what is Happening.KILL]


def test_the_lock_skips_a_shield_for_a_rock_that_is_coming_and_otherwise_saves_its_charge():
    _, (*_, alone) = facing(-1, 0, LOCK, rock(0, -450))
    assert (alone.defender.beam, alone.defender.battery) == (None, 1.0)
    key, (*_, view) = facing(-1, 0, LOCK, rock(0, -450, 0, 1))
    assert view.defender.beam.target not in (None, key)


def test_an_open_shield_takes_the_lock_from_a_rock_that_will_strike_sooner():
    key, views = facing(-0.04, 0.0, LOCK, rock(0, -200, 0, 1, size="large"), ticks=1)
    assert views[0].defender.beam.target != key
    key, views = facing(-0.04, 1.0, LOCK, rock(0, -200, 0, 1, size="large"), ticks=5)
    assert {view.defender.beam.target for view in views} == {key}


def test_an_attacker_arrives_with_its_shield_up_and_a_wreck_has_none():
    world = World(
        Setup("scene", level_of(attacker("pd", 0, 900, fuel=0.01), shields=ShieldsTable()))
    )
    assert world.view.defender.shielded == {1}
    world.step({1: Command((0.0, -1.0))})
    assert np.array_equal(world.view.roster.hostile, [False, True])
    assert world.view.defender.shielded == set()
