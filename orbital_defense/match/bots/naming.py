"""From the name of a pilot to where its code is. Nothing here runs that code."""

import os
import sys
from collections.abc import Iterable
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path
from typing import Literal, TypeAlias

from msgspec import Struct

from orbital_defense.errors import BadInput, choose
from orbital_defense.match.bots.arguments import literals, split_off
from orbital_defense.store.folders import expanded
from orbital_defense.text import storable

Side: TypeAlias = Literal["attacker", "defender"]

PATIENCE = "ORBITAL_DEFENSE_PATIENCE"  # the variable that sets `patience_wall_s`
DEBUG = "ORBITAL_DEFENSE_DEBUG"  # and the one that runs bots in the game's own process
POLICY_FILES = (".zip", ".onnx")


class Bot(Struct, frozen=True):
    """A user's pilot, not yet loaded. One serves any number of matches."""

    name: str  # as the user gave it
    side: Side
    source: str  # the absolute path of a .py file or a policy file, or the name of a module
    attribute: str  # the class; empty for a policy file
    folder: str  # where its imports look first
    patience_wall_s: float  # for one command
    arguments: str = ""  # literals, in their brackets

    @property
    def is_policy(self) -> bool:
        return not self.attribute

    @property
    def is_file(self) -> bool:
        return Path(self.source).is_absolute()


class Forfeit(BadInput):
    """A user's pilot failed to load, raised, hung, or returned what is not a finite `Command`."""

    def __init__(self, bot: Bot, reason: str, refused: bool = False) -> None:
        """`refused` is for a class that is not there, or that does not fit what was asked."""
        super().__init__(bot, reason, refused)
        self.bot, self.reason, self.refused = bot, reason, refused

    def __str__(self) -> str:
        return f"the {self.bot.side} {self.bot.name} forfeits: {self.reason}"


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
    if ":" in target or target.casefold().endswith((".py", *POLICY_FILES)):
        return _located(name, target, side, arguments)

    from importlib.metadata import entry_points

    installed = {point.name: point for point in entry_points(group=f"orbital_defense.{side}s")}
    if arguments and target.casefold() in valid:
        raise BadInput(f"the {side} {target} is built in, and takes no arguments")
    try:
        point = installed[choose(side, target, [*valid, *sorted(installed)])]
    except BadInput as error:
        raise BadInput(f"{error}, or your own as FILE.py:CLASS") from None
    return _located(point.name + arguments, f"{point.module}:{point.attr or ''}", side, arguments)


def code_file(bot: Bot) -> Path | None:
    """The file that holds the bot's module, or else its top package's, if either is found."""
    if bot.is_file:
        return Path(bot.source)
    origin, folders = None, [bot.folder, *sys.path]
    for part in bot.source.split("."):
        spec = PathFinder.find_spec(part, folders)
        if spec is None and origin is None and part == bot.source.partition(".")[0]:
            spec = find_spec(part)  # an editable install has a finder of its own
        if spec is None:
            break
        origin, folders = spec.origin, list(spec.submodule_search_locations or ())
    return Path(origin) if origin else None


def _located(name: str, target: str, side: Side, arguments: str) -> Bot:
    name = storable(name)
    source, _, attribute = target.rpartition(":")  # a Windows path has a colon of its own
    if policy := target.casefold().endswith(POLICY_FILES):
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
