import pytest

from orbital_defense.game.tuning import BREEDS, RIVAL
from orbital_defense.store.attacker_assets import by_law


@pytest.mark.parametrize("key", ["colour", "shape", "call"])
def test_every_attacker_can_be_seen_and_heard_and_so_can_a_users(key):
    assert list(by_law(key, object)) == [*BREEDS, RIVAL]


def test_every_attacker_has_a_page_in_the_field_guide():
    assert list(by_law("guide", object)) == list(BREEDS)
