"""From the names that a user types to the setup of a match."""

from collections.abc import Iterable
from typing import TypeVar

from orbital_defense.errors import BadInput, choose
from orbital_defense.game.clock import ticks
from orbital_defense.game.level import Level, Setup
from orbital_defense.game.tuning import DIFFICULTIES, RIVAL
from orbital_defense.match.modes.registry import mode_of
from orbital_defense.pilots.pilot import Guest
from orbital_defense.pilots.registry import HUNTERS
from orbital_defense.store.levels import Listed, catalogue, find_level
from orbital_defense.store.schema import SHOWN
from orbital_defense.text import storable

_Guest = TypeVar("_Guest", bound=Guest)

MIXED = "mixed"  # no law is forced: the level and the difficulty choose
_ENDLESS_LIMIT_PLAY_S = 3600
_LESSON_LIMIT_PLAY_S = 120  # a bot cannot read, and may never do what a lesson waits for


def difficulty_named(name: str) -> str:
    return choose("difficulty", name, DIFFICULTIES)


def attacker_named(name: str | None) -> str | None:
    """Only a built-in law is found, so the name may come from a level or a replay."""
    return None if name is None else choose("attacker", name, HUNTERS, SHOWN)


def levels_named(names: str) -> dict[str, Listed]:
    """`campaign` keeps to the levels that it had when it was released. `worlds` has the rest."""
    path = [x for x in catalogue().levels if x.shipped and x.level.mode == "campaign"]
    campaign, worlds = (
        [x.id for x in path if (x.level.format > 2) is new] for new in (False, True)
    )
    spelt = spelt_out(names.split(","), "level", campaign=campaign, worlds=worlds)
    return {storable(x): _bare_fight(x) for x in spelt}


def _bare_fight(name: str, first_rules: bool = False) -> Listed:
    listed = find_level(name, first_rules=first_rules)
    if why := mode_of(listed.level.mode).not_a_bare_fight:
        raise BadInput(f"{listed.id} {why}. Run it with play or sim")
    return listed


def spelt_out(names: list[str], what: str, **groups: Iterable[str]) -> list[str]:
    """The names, with each group's name spelt out as its members."""
    given = [name.strip() for name in names if name.strip()]
    if not given:
        raise BadInput(f"name at least one {what}")
    return [member for name in given for member in groups.get(name.casefold(), [name])]


def most_ticks(level: Level, limit_play_s: float | None) -> int | None:
    """When to stop a match that has not ended."""
    if limit_play_s is None:
        endless_play_s = _LESSON_LIMIT_PLAY_S if level.steps else _ENDLESS_LIMIT_PLAY_S
        return None if level.duration_s else ticks(endless_play_s)
    return ticks(limit_play_s)


def name_of(pilot: str | Guest) -> str:
    return pilot if isinstance(pilot, str) else pilot.name


def law_and_rival(attacker: str | _Guest | None) -> tuple[str | None, _Guest | None]:
    """`Setup.attacker`, and the code that goes to `Match` beside it. A setup never holds code."""
    if attacker is None or isinstance(attacker, str):
        return None if attacker == MIXED else attacker, None
    return RIVAL, attacker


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
