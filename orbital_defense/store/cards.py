"""The words for all that a level names by an id, from `run.toml`, `upgrades/` and `bosses/`."""

from functools import cache

import msgspec

from orbital_defense.resources import asset, shipped
from orbital_defense.store.giant_assets import giant_ids, giant_words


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
    tables["giant"] = {name: giant_words(name) for name in giant_ids()}
    return {
        name: msgspec.convert({"id": name, "kind": kind, **keys}, Card)
        for kind, table in tables.items()
        for name, keys in table.items()
    }
