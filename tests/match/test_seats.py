"""A match with two defenders has a pilot in each seat."""

from contextlib import closing

import numpy as np
import pytest

from orbital_defense.arena.hosting.bot import defending_pilot
from orbital_defense.arena.make_views import attacker_view
from orbital_defense.game.command import COAST
from orbital_defense.game.level import Setup
from orbital_defense.match.match import Match
from orbital_defense.pilots.registry import DEFENDERS
from tests.match.bots import bot
from tests.scenes import AHEAD, BACK, BURST, LOCK, UP, entering, level_of, planar

PAIR = ("sentinel", "sentinel")


def pair(*entries):
    return Match(Setup("pair", level_of(*entries), craft=PAIR))


class Steady:
    def __init__(self, command):
        self._command, self.seats = command, set()

    def command(self, view):
        self.seats.add(view.seat)
        return self._command


def test_each_pilot_sees_from_its_own_seat_and_flies_its_own_craft():
    match, first, second = pair(), Steady(UP), Steady(BACK._replace(lock=True))
    match.seat(1, second)
    match.play(first, 5)
    assert (first.seats, second.seats) == ({0}, {1})
    assert match.commands == {0: UP, 1: BACK._replace(lock=True)}
    assert match.view.accels[0, 0] > 0 > match.view.accels[1, 1]


def test_a_seat_with_no_pilot_coasts_and_the_caller_can_overrule_any_partner():
    match = pair()
    match.step(LOCK)
    assert match.commands == {0: LOCK, 1: COAST}
    match.seat(1, Steady(AHEAD))
    match.step(LOCK, {1: BURST})
    assert match.commands == {0: LOCK, 1: BURST}


@pytest.mark.parametrize("seat", [-1, 0, 2])
def test_a_partner_needs_a_seat_other_than_the_first(seat):
    with pytest.raises(ValueError, match=f"no seat {seat}"):
        pair().seat(seat, Steady(UP))


@pytest.mark.parametrize("name", DEFENDERS)
def test_every_built_in_defender_flies_the_second_seat_by_where_that_craft_is(name):
    match = pair()
    world = match.world
    world.sky.states = np.array([planar(), planar(0, 600)])
    world.view = world.view._replace(states=world.sky.states)
    match.seat(1, match.defender(name, seat=1))
    match.play(match.defender("idle"), 60)
    spent = [body.tank - match.view.fuel[body.id] for body in match.view.roster.bodies[:2]]
    assert spent[0] == 0
    assert (spent[1] > 0) == (name != "idle")


def test_a_users_pilot_in_the_second_seat_is_shown_its_own_craft(tmp_path):
    name = bot(tmp_path, "return Command((view.me.id, 0))")
    with closing(pair()) as match:
        match.seat(1, match.defender(defending_pilot(name), seat=1))
        match.step(COAST)
    assert match.commands == {0: COAST, 1: UP}


def test_a_users_attacker_is_shown_the_defender_that_it_hunts():
    match = pair(entering("pd", 100), entering("pd", -100))
    view = match.step(COAST)
    shown = [attacker_view(view, row) for row in view.roster.attackers]
    assert [x.defender.id for x in shown] == [x.me.prey for x in shown]
    assert {x.me.prey for x in shown} == {0, 1}
