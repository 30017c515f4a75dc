"""Rules, upgrades, bosses and craft are found by import, so a new one is only a new file."""

from importlib import import_module
from pkgutil import iter_modules
from typing import TypeVar

T = TypeVar("T")


def found_in(package: str, base: type[T]) -> dict[str, type[T]]:
    """By id, each subclass of `base` that a module of this package of `game` gives an `id`."""
    found: dict[str, type[T]] = {}
    folder = import_module(f"orbital_defense.game.{package}")
    for listed in iter_modules(folder.__path__, f"{folder.__name__}."):
        for kind in vars(import_module(listed.name)).values():
            if isinstance(kind, type) and issubclass(kind, base) and "id" in vars(kind):
                first = found.setdefault(vars(kind)["id"], kind)
                if first is not kind:
                    raise TypeError(f"{first} and {kind} have the same id")
    return found
