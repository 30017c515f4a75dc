"""A user's pilot before it is loaded: where its code is, and its arguments. Both ends use these.

The arguments in a pilot's name, as in `bot.py:Bot(gain=2)`, are parsed, and never run.
"""

import ast
import re
import sys
import warnings
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from msgspec import Struct

from orbital_defense.errors import BadInput
from orbital_defense.pilots.batch import Side

PATIENCE = "ORBITAL_DEFENSE_PATIENCE"  # the variable that sets `patience_wall_s`
DEBUG = "ORBITAL_DEFENSE_DEBUG"  # and the one that runs bots in the game's own process

# A path can hold brackets and quotes too, so arguments start only after a class, a policy file
# or a bare name, and only with a bracket that does not close in the middle of a path.
_OPENING = re.compile(
    r"(:[\w.]+|\.zip|\.onnx|^\s*[\w-]+)\s*(?=\((?![^()'\"]*\)[^,()'\"]*(?:[/\\]|\.(?:py|zip|onnx))))",
    re.IGNORECASE,
)
_LONGEST = 10_000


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


def split_off(name: str) -> tuple[str, str]:
    """A pilot's name without its arguments, and the arguments in their brackets."""
    opening = _OPENING.search(name)
    return (name[: opening.end(1)], name[opening.end() :]) if opening else (name, "")


def split_names(text: str) -> list[str]:
    """The names between commas, other than the commas among a pilot's arguments."""
    names: list[str] = []
    for piece in text.split(","):
        if names and (arguments := split_off(names[-1])[1]) and not _call(arguments):
            names[-1] += f",{piece}"
        else:
            names.append(piece)
    return [name.strip() for name in names]


def literals(arguments: str) -> tuple[list[Any], dict[str, Any]]:
    """The arguments by position and by name. They are new objects at each call."""
    call = _call(arguments or "()")
    if call is None:
        raise BadInput("its arguments should look like (gain=2, mode='x')")
    named: dict[str, object] = {}
    for keyword in call.keywords:
        if keyword.arg is None or keyword.arg in named:
            raise BadInput("each of its arguments must be named once, and none by **")
        named[keyword.arg] = _literal(keyword.value, keyword.arg)
    return [_literal(node, "an argument") for node in call.args], named


def _call(arguments: str) -> ast.Call | None:
    if len(arguments) > _LONGEST:
        return None
    try:
        with warnings.catch_warnings(action="ignore"):  # about backslashes, in a Windows path
            node = ast.parse(f"pilot{arguments}", mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    return node if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) else None


def _literal(node: ast.expr, what: str) -> object:
    try:
        return ast.literal_eval(node)
    except (ValueError, TypeError, RecursionError, OverflowError):
        hint = f": text needs quotes, as in {node.id!r}" if isinstance(node, ast.Name) else ""
        raise BadInput(
            f"{what} must be a literal, such as 2, 'x', True or (1, 2){hint}. It was not evaluated"
        ) from None


def extended(arguments: str, name: str, value: object) -> str:
    """The text of `arguments`, with one more by name."""
    given, named = literals(arguments)
    if name in named:
        raise BadInput(f"the argument {name} is both set and swept: leave one out")
    pairs = (f"{key}={each!r}" for key, each in {**named, name: value}.items())
    return f"({', '.join([*map(repr, given), *pairs])})"
