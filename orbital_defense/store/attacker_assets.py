"""Each attacker's file in `assets/attackers/`. docs/architecture.md lists its keys."""

from functools import cache
from typing import TypeVar

import msgspec

from orbital_defense.game.tuning import BREEDS, RIVAL, breed
from orbital_defense.resources import asset

T = TypeVar("T")


def by_law(key: str, kind: type[T]) -> dict[str, T]:
    """The value of one key, for each law whose file has it."""
    return {law: msgspec.convert(file[key], kind) for law, file in _files().items() if key in file}


class Lore(msgspec.Struct):
    """What the field guide says of an attacker."""

    method: str
    tell: str
    # Each counter is also a debrief's tip, so it must fit on one line.
    counter: str  # in a fight with shields and the burst
    unshielded: str  # in one with no shields
    law: str


@cache
def lore() -> dict[str, Lore]:
    return by_law("guide", Lore)


@cache
def _files() -> dict[str, dict[str, object]]:
    return {law: asset(f"attackers/{breed(law).name.lower()}") for law in (*BREEDS, RIVAL)}
