"""From the names that a user types to the setup of a match."""

from orbital_defense.errors import choose
from orbital_defense.game.level import Setup
from orbital_defense.game.tuning import BREEDS, DIFFICULTIES
from orbital_defense.store.levels import find_level


def difficulty_named(name: str) -> str:
    return choose("difficulty", name, DIFFICULTIES)


def attacker_named(name: str | None) -> str | None:
    return None if name is None else choose("attacker", name, BREEDS)


def setup_named(level: str, difficulty: str, attacker: str | None, seed: int) -> Setup:
    listed = find_level(level)
    law = attacker_named(attacker)
    return Setup(listed.id, listed.level, difficulty_named(difficulty), law, seed)
