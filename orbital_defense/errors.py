"""The error for anything a user got wrong, and the matching of the names that a user types."""

import re
from collections.abc import Iterable, Mapping
from importlib import import_module
from types import ModuleType

from orbital_defense.processes import standalone


class BadInput(ValueError):
    """A command prints this and exits 2. The message names the cause, in words for a player."""


def spelling(name: str) -> str:
    """A name without its case, and without what parts its words."""
    return re.sub(r"[\s_]|(?<=\w)-(?=\w)", "", name.casefold())


def named(given: str, valid: Iterable[str], shown: Mapping[str, str] | None = None) -> str | None:
    """The valid id that `given` spells. `shown` maps names that a player sees to their ids."""
    ids = {name: name for name in valid}
    names = [*ids.items(), *((name, x) for name, x in (shown or {}).items() if x in ids)]
    for fold in (str.casefold, spelling):
        wanted = fold(given.strip())
        if found := next((x for name, x in names if fold(name) == wanted), None):
            return found
    return None


def choose(
    what: str, given: str, valid: Iterable[str], shown: Mapping[str, str] | None = None
) -> str:
    """The id that is `named`, or an error that lists them all."""
    ids = list(valid)
    if found := named(given, ids, shown):
        return found
    hint = suggestion(given, ids, shown)
    raise BadInput(f"unknown {what} {given!r}.{hint} Valid: {', '.join(ids)}")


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


def suggestion(given: str, valid: Iterable[str], shown: Mapping[str, str] | None = None) -> str:
    """A sentence that offers the nearest name, or nothing if none is near."""
    from difflib import get_close_matches

    ids = list(valid)
    names = [*ids, *(name.casefold() for name, x in (shown or {}).items() if x in ids)]
    near = get_close_matches(given.casefold()[:80], names, n=1, cutoff=0.6)
    return f" Did you mean {near[0]!r}?" if near else ""
