"""From the name of a pilot to where its code is. Nothing here runs that code."""

import os
from collections.abc import Iterable
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path

from orbital_defense.arena.hosting.bot import Bot
from orbital_defense.arena.hosting.pilot_process import check_classes
from orbital_defense.arena.hosting.program import PATIENCE, literals, split_names, split_off
from orbital_defense.errors import BadInput, choose
from orbital_defense.match.setup import MIXED, spelt_out
from orbital_defense.pilots.batch import Side
from orbital_defense.pilots.registry import DEFENDERS, HUNTERS
from orbital_defense.store.folders import expanded
from orbital_defense.store.schema import SHOWN
from orbital_defense.text import storable

_POLICY_FILES = (".zip", ".onnx")


def pilot_named(name: str, side: Side, built_in: Iterable[str]) -> str | Bot:
    """A built-in name, or the bot at `file.py:Class`, `module:Class`, an entry point or a policy
    file, any of which may have arguments."""
    name, valid = name.strip(), list(built_in)
    if name.casefold() in valid:
        return name.casefold()
    target, arguments = split_off(name)
    try:
        literals(arguments)
    except BadInput as error:
        raise BadInput(f"the {side} {name[:200]!r}: {error}") from None
    if ":" in target or target.casefold().endswith((".py", *_POLICY_FILES)):
        return _located(name, target, side, arguments)

    from importlib.metadata import entry_points

    installed = {point.name: point for point in entry_points(group=f"orbital_defense.{side}s")}
    try:
        chosen = choose(side, target, [*valid, *sorted(installed)], SHOWN)
    except BadInput as error:
        raise BadInput(f"{error}, or your own as FILE.py:CLASS") from None
    if chosen in valid:
        if arguments:
            raise BadInput(f"the {side} {target} is built in, and takes no arguments")
        return chosen
    point = installed[chosen]
    return _located(point.name + arguments, f"{point.module}:{point.attr or ''}", side, arguments)


def attacking_pilot(name: str, *stand_ins: str) -> str | Bot:
    return _fit(pilot_named(name, "attacker", [*HUNTERS, MIXED, *stand_ins]))


def defending_pilot(name: str) -> str | Bot:
    return _fit(pilot_named(name, "defender", DEFENDERS))


def _fit(pilot: str | Bot) -> str | Bot:
    """A policy file and any arguments are checked now, so that no match starts with bad ones."""
    if isinstance(pilot, Bot) and (pilot.is_policy or pilot.arguments):
        check_classes([pilot])
    return pilot


def pilots_named(names: str, side: Side) -> list[str | Bot]:
    """The pilots in a list with commas, each once."""
    one, every = (attacking_pilot, HUNTERS) if side == "attacker" else (defending_pilot, DEFENDERS)
    return list(dict.fromkeys(one(x) for x in spelt_out(split_names(names), side, all=every)))


def _located(name: str, target: str, side: Side, arguments: str) -> Bot:
    name = storable(name)
    source, _, attribute = target.rpartition(":")  # a Windows path has a colon of its own
    if policy := target.casefold().endswith(_POLICY_FILES):
        source, attribute = target, ""
    elif not (source and _dotted(attribute)):
        raise BadInput(f"the {side} {name!r} should be FILE.py:CLASS or MODULE:CLASS")
    if policy or source.casefold().endswith(".py"):
        if not os.path.isfile(path := expanded(source)):  # noqa: PTH113 - it never raises
            raise BadInput(f"the {side} {name!r}: there is no file {source}")
        file = path.absolute()
        return Bot(
            name, side, str(file), attribute, str(file.parent), _patience_wall_s(), arguments
        )
    top, here = source.partition(".")[0], str(Path.cwd())
    if not (_dotted(source) and (PathFinder.find_spec(top, [here]) or _installed(top))):
        raise BadInput(f"the {side} {name!r}: there is no module {source}")
    return Bot(name, side, source, attribute, here, _patience_wall_s(), arguments)


def _installed(module: str) -> bool:
    return module != "__main__" and find_spec(module) is not None


def _dotted(name: str) -> bool:
    return all(part.isidentifier() for part in name.split("."))


def _patience_wall_s() -> float:
    given = os.environ.get(PATIENCE) or "2"
    try:
        if 0 < float(given) <= 1e6:
            return float(given)
    except ValueError:
        pass
    raise BadInput(f"{PATIENCE} must be a number of seconds above 0, not {given!r}")
