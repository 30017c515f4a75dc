"""Where the code of a user's pilot is, and the error for when it fails. Both ends use these."""

import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path

from msgspec import Struct

from orbital_defense.errors import BadInput
from orbital_defense.pilots.batch import Side

PATIENCE = "ORBITAL_DEFENSE_PATIENCE"  # the variable that sets `patience_wall_s`
DEBUG = "ORBITAL_DEFENSE_DEBUG"  # and the one that runs bots in the game's own process


class Program(Struct, frozen=True):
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

    def __init__(self, bot: Program, reason: str, refusal: str = "") -> None:
        """`refusal` is the fault, if the class is not there or does not fit what was asked."""
        super().__init__(bot, reason, refusal)
        self.bot, self.reason, self.refusal = bot, reason, refusal

    def __str__(self) -> str:
        return f"the {self.bot.side} {self.bot.name} forfeits: {self.reason}"


def code_file(bot: Program) -> Path | None:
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
