"""From the names that a user types to the setup of a match."""

from orbital_defense.arena.bots.naming import Bot, pilot_named
from orbital_defense.errors import choose
from orbital_defense.game.level import Setup
from orbital_defense.game.tuning import DIFFICULTIES, RIVAL
from orbital_defense.pilots.registry import HUNTERS, RUNNERS
from orbital_defense.store.levels import find_level

MIXED = "mixed"  # no law is forced: the level and the difficulty choose


def difficulty_named(name: str) -> str:
    return choose("difficulty", name, DIFFICULTIES)


def attacker_named(name: str) -> str | Bot:
    return pilot_named(name, "attacker", [*HUNTERS, MIXED])


def defender_named(name: str) -> str | Bot:
    return pilot_named(name, "defender", RUNNERS)


def name_of(pilot: str | Bot) -> str:
    return pilot.name if isinstance(pilot, Bot) else pilot


def law_and_rival(attacker: str | Bot | None) -> tuple[str | None, Bot | None]:
    """`Setup.attacker`, and the code that goes to `Match` beside it. A setup never holds code."""
    if isinstance(attacker, Bot):
        return RIVAL, attacker
    return None if attacker == MIXED else attacker, None


def setup_named(level: str, difficulty: str, law: str | None, seed: int) -> Setup:
    """`law` is the first half of `law_and_rival`."""
    listed = find_level(level)
    if law not in (None, RIVAL):
        law = choose("attacker", law, HUNTERS)
    return Setup(listed.id, listed.level, difficulty_named(difficulty), law, seed)
