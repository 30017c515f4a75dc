"""The form of `goals.toml`: what the window says of each kind of goal."""

import tomllib
from functools import cache

import msgspec
from msgspec import Struct

from orbital_defense.resources import shipped


class Setback(Struct, frozen=True, forbid_unknown_fields=True):
    """What the debrief says of one way to fail."""

    verdict: str
    cause: str
    tip: str = ""  # with none, it gives the goal's own


class GoalWords(Struct, frozen=True, forbid_unknown_fields=True):
    name: str  # in the menus
    line: str  # over the bar
    colour: str = "own"
    won: str = ""  # this verdict and the next two are the usual ones if they are empty
    cause: str = ""
    tip: str = ""
    dry: str = ""  # the tip for one who lost with a dry tank
    sources: dict[str, str] = {}  # rows of the score's table, by the happening that pays
    failures: dict[str, Setback] = {}


@cache
def _all() -> dict[str, GoalWords]:
    tables = tomllib.loads((shipped("assets") / "goals.toml").read_text("utf-8"))
    return msgspec.convert(tables, dict[str, GoalWords])


def words_of(kind: str) -> GoalWords:
    """A replay from a later version may name a kind that has no words here."""
    return _all().get(kind) or GoalWords(kind.capitalize(), "{done} OF {needed}")
