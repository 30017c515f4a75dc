"""The error for anything a user got wrong. Commands print it and exit 2."""

from collections.abc import Iterable
from importlib import import_module
from types import ModuleType

from orbital_defense.processes import standalone


class BadInput(ValueError):
    """Its message names the cause, and is fit to show to a player."""


def choose(what: str, given: str, valid: Iterable[str]) -> str:
    """The valid name that `given` spells, in any case, or an error that lists them all."""
    names = list(valid)
    for name in names:
        if name.casefold() == given.strip().casefold():
            return name
    raise BadInput(f"unknown {what} {given!r}.{suggestion(given, names)} Valid: {', '.join(names)}")


def extra(module: str, name: str) -> ModuleType:
    """A module from an optional extra, or an error that says how to install it."""
    try:
        return import_module(module)
    except ImportError as error:
        how = how_to_install(f'".[{name}]"')
        raise BadInput(f"this needs the {name} extra ({error}). {how}") from error


def how_to_install(what: str) -> str:
    if standalone():
        return (
            "This download leaves it out. Get the game's source and Python 3.11 or later, and in"
            f" that folder run: pip install . {what}"
        )
    return f"Install it from the game's folder with: pip install {what}"


def suggestion(given: str, names: Iterable[str]) -> str:
    """A sentence that offers the nearest name, or nothing if none is near."""
    from difflib import get_close_matches

    near = get_close_matches(given.casefold()[:80], list(names), n=1, cutoff=0.6)
    return f" Did you mean {near[0]!r}?" if near else ""
