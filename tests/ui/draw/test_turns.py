"""Slow searches take turns, and what they found stays with its bodies in between."""

import numpy as np
import pytest

from orbital_defense.game.bodies import Body, Kind, Roster
from orbital_defense.game.level import Setup
from orbital_defense.match.match import Match
from orbital_defense.store.levels import find_level
from orbital_defense.ui.draw.fight.prediction import Lookout

_GNAT = Body(1, Kind.ATTACKER, 5, swarm=9), [0, 900, 0, 0, 0, 0]
_ICE = Body(2, Kind.DEBRIS, 30, terrain=True), [0, 150, 0, 0, -1, 0]
_ROCK = Body(3, Kind.DEBRIS, 30), [0, -150, 0, 0, 1, 0]


def _sky(tick, *others):
    listed = find_level("siege")
    view = Match(Setup(listed.id, listed.level, "normal")).view
    bodies, states = zip((view.own_body, [0.0] * 6), *others, strict=True)
    return view._replace(tick=tick, roster=Roster(bodies), states=np.array(states))


@pytest.mark.parametrize(
    ("then", "ids"), [((_ICE,), {2}), ((_GNAT,), set()), ((_GNAT, _ICE, _ROCK), {2, 3})]
)
def test_between_searches_a_near_pass_follows_its_body_and_a_new_rock_is_seen_at_once(then, ids):
    lookout, view = Lookout(), _sky(4, *then)
    assert [x.row for x in lookout.find(_sky(3, _GNAT, _ICE)).approaches] == [2]
    found = lookout.find(view)
    assert {view.roster.bodies[x.row].id for x in found.approaches} == ids
    assert {view.roster.bodies[row].id for row in found.within_reach} == ids


def test_the_loss_of_one_of_a_swarm_does_not_call_for_a_search():
    lookout = Lookout()
    (first,) = lookout.find(_sky(3, _GNAT, _ICE)).approaches
    (second,) = lookout.find(_sky(4, _ICE)).approaches
    assert second.position is first.position
