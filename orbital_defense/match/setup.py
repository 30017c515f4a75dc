"""From the names that a user types to the setup of a match."""

from collections.abc import Iterable

from orbital_defense.errors import BadInput, choose
from orbital_defense.game.clock import ticks
from orbital_defense.game.level import Level, Setup
from orbital_defense.game.tuning import DIFFICULTIES, RIVAL
from orbital_defense.match.bots.arguments import split_names
from orbital_defense.match.bots.naming import Bot, pilot_named
from orbital_defense.match.bots.pilot_process import check_classes
from orbital_defense.match.modes.registry import mode_of
from orbital_defense.pilots.registry import DEFENDERS, HUNTERS
from orbital_defense.store.levels import Listed, catalogue, find_level
from orbital_defense.text import storable

MIXED = "mixed"  # no law is forced: the level and the difficulty choose
_ENDLESS_LIMIT_PLAY_S = 3600
_LESSON_LIMIT_PLAY_S = 120  # a bot cannot read, and may never do what a lesson waits for


def difficulty_named(name: str) -> str:
    return choose("difficulty", name, DIFFICULTIES)


def attacker_named(name: str | None) -> str | None:
    """A built-in law and nothing else, so the name may come from a level or a replay."""
    return None if name is None else choose("attacker", name, HUNTERS)


def attacking_pilot(name: str, *stand_ins: str) -> str | Bot:
    return _fit(pilot_named(name, "attacker", [*HUNTERS, MIXED, *stand_ins]))


def defending_pilot(name: str) -> str | Bot:
    return _fit(pilot_named(name, "defender", DEFENDERS))


def _fit(pilot: str | Bot) -> str | Bot:
    """A policy file and any arguments are checked now, so that no match starts with bad ones."""
    if isinstance(pilot, Bot) and (pilot.is_policy or pilot.arguments):
        check_classes([pilot])
    return pilot


def attacking_pilots(names: str) -> list[str | Bot]:
    return list(dict.fromkeys(map(attacking_pilot, _split(names, "attacker", all=HUNTERS))))


def defending_pilots(names: str) -> list[str | Bot]:
    return list(dict.fromkeys(map(defending_pilot, _split(names, "defender", all=DEFENDERS))))


def levels_named(names: str) -> dict[str, Listed]:
    campaign = (x.id for x in catalogue().levels if x.shipped and x.level.mode == "campaign")
    return {storable(x): _bare_fight(x) for x in _split(names, "level", campaign=campaign)}


def _bare_fight(name: str, first_rules: bool = False) -> Listed:
    listed = find_level(name, first_rules=first_rules)
    if why := mode_of(listed.level.mode).not_a_bare_fight:
        raise BadInput(f"{listed.id} {why}. Run it with play or sim")
    return listed


def _split(names: str, what: str, **groups: Iterable[str]) -> list[str]:
    """The names between commas, with each group's name spelt out as its members."""
    pieces = names.split(",") if what == "level" else split_names(names)
    given = [name.strip() for name in pieces if name.strip()]
    if not given:
        raise BadInput(f"name at least one {what}")
    return [member for name in given for member in groups.get(name.casefold(), [name])]


def most_ticks(level: Level, limit_play_s: float | None) -> int | None:
    """When to stop a match that has not ended."""
    if limit_play_s is None:
        endless_play_s = _LESSON_LIMIT_PLAY_S if level.steps else _ENDLESS_LIMIT_PLAY_S
        return None if level.duration_s else ticks(endless_play_s)
    return ticks(limit_play_s)


def name_of(pilot: str | Bot) -> str:
    return pilot.name if isinstance(pilot, Bot) else pilot


def law_and_rival(attacker: str | Bot | None) -> tuple[str | None, Bot | None]:
    """`Setup.attacker`, and the code that goes to `Match` beside it. A setup never holds code."""
    if isinstance(attacker, Bot):
        return RIVAL, attacker
    return None if attacker == MIXED else attacker, None


def setup_named(
    level: str,
    difficulty: str,
    law: str | None,
    seed: int,
    *,
    any_mode: bool = False,
    first_rules: bool = False,
) -> Setup:
    """`law` is the first half of `law_and_rival`. `any_mode` lets in what is not a bare fight.

    With `first_rules`, a shipped level's bare id means that level as it was first released.
    """
    listed = find_level(level) if any_mode else _bare_fight(level, first_rules)
    law = law if law == RIVAL else attacker_named(law)
    return Setup(listed.id, listed.level, difficulty_named(difficulty), law, seed)
