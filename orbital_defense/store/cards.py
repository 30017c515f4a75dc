"""The words for all that a run names by an id, from `assets/run.toml`."""

import tomllib
from functools import cache

import msgspec

from orbital_defense.resources import shipped


class Card(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """An upgrade, an orbit, a boss, a wave's theme or one of the choices after a win."""

    id: str
    kind: str  # the table that it is in
    name: str
    line: str
    icon: str = ""
    price: str = ""  # what an offer costs, if anything
    phases: tuple[str, ...] = ()  # a boss's, a line each


@cache
def cards() -> dict[str, Card]:
    """By id."""
    tables = tomllib.loads((shipped("assets") / "run.toml").read_text("utf-8"))
    return {
        name: msgspec.convert({"id": name, "kind": kind, **keys}, Card)
        for kind, table in tables.items()
        for name, keys in table.items()
    }
