"""A new rule or upgrade reaches the bots without a change to them."""

from types import MappingProxyType

import pytest

from orbital_defense.game.rulebook import RULES
from orbital_defense.game.view import View
from orbital_defense.pilots import tactics
from orbital_defense.pilots.tactics.run import best_offer
from orbital_defense.pilots.tactics.tactic import Tactic
from tests.scenes import Scene, planar


class Picket(Tactic):
    rule = "picket"

    def post(self, view):
        return planar(0, 400)


class Picketed(View):
    rules = MappingProxyType({"picket": None})


@pytest.mark.parametrize("name", ["veteran", "ace"])
def test_a_bot_takes_the_post_of_a_new_tactic_only_under_its_rule(name, monkeypatch):
    monkeypatch.setattr(tactics, "TACTICS", [*tactics.TACTICS, Picket])
    free, posted = Scene(), Scene()
    free.play(1, free.pilot(name))
    pilot = posted.pilot(name)
    posted.play(8, lambda view: pilot(Picketed(*view)))
    assert free.view.slot_range == 0
    assert posted.view.own_state[:2] == pytest.approx([0, 400], abs=120)


def test_each_tactic_is_for_a_rule_that_the_game_has():
    assert {tactic.rule for tactic in tactics.TACTICS} <= set(RULES)


def test_an_upgrade_that_the_bots_do_not_know_is_of_middling_worth():
    view = Scene().view
    assert best_offer(view, ("torch", "refit", "warp")) == "warp"
    assert best_offer(view, ("warp", "ram")) == "ram"
