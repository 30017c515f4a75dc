"""What the shipped assets say of each attacker, and of all that a run names by an id.

docs/architecture.md lists the keys of the files in `assets/attackers/`. The cards are in
`assets/run.toml` and `assets/upgrades/`.
"""

from functools import cache
from typing import TypeVar

import msgspec

from orbital_defense.game.tuning import BREEDS, RIVAL, breed
from orbital_defense.resources import asset, shipped

T = TypeVar("T")


class Card(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """An upgrade, an orbit, a boss, a wave's theme or one of the choices after a win."""

    id: str
    kind: str  # the table that it is in
    name: str
    line: str
    icon: str = ""  # in the form that `assets/icons.toml` describes
    price: str = ""  # what an offer costs, if anything
    phases: tuple[str, ...] = ()  # a boss's, a line each


@cache
def cards() -> dict[str, Card]:
    """Every card, by id."""
    tables = asset("run")
    files = sorted((shipped("assets") / "upgrades").glob("*.toml"))
    tables["upgrade"] = {path.stem: asset(f"upgrades/{path.stem}") for path in files}
    return {
        name: msgspec.convert({"id": name, "kind": kind, **keys}, Card)
        for kind, table in tables.items()
        for name, keys in table.items()
    }


def by_law(key: str, kind: type[T]) -> dict[str, T]:
    """The value of one key, for each law whose file has it."""
    return {law: msgspec.convert(file[key], kind) for law, file in _files().items() if key in file}


@cache
def _files() -> dict[str, dict[str, object]]:
    return {law: asset(f"attackers/{breed(law).name.lower()}") for law in (*BREEDS, RIVAL)}
