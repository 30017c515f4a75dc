"""A small sky and a large one look for contacts in different ways."""

import numpy as np
import pytest

from orbital_defense.game import contact
from orbital_defense.game.bodies import Body, Kind, Roster


@pytest.mark.parametrize("seed", range(5))
def test_both_ways_of_looking_find_the_same_passes(monkeypatch, seed):
    chance = np.random.default_rng(seed)
    kinds = [Kind.DEFENDER] * 2 + [Kind.ATTACKER] * 6 + [Kind.DEBRIS] * 40
    roster = Roster(Body(i, kind, chance.uniform(10, 40)) for i, kind in enumerate(kinds))
    before = chance.normal(0, 200, (len(kinds), 6))
    after = before + chance.normal(0, 60, before.shape)
    many = contact.passes(before, after, roster)
    monkeypatch.setattr(contact, "_FEW_PAIRS", 10**6)
    assert len(many) > 10
    assert contact.passes(before, after, roster) == many
