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


@cache
def _files() -> dict[str, dict[str, object]]:
    return {law: asset(f"attackers/{breed(law).name.lower()}") for law in (*BREEDS, RIVAL)}
