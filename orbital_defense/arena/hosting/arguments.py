"""The arguments in a pilot's name, as in `bot.py:Bot(gain=2)`. They are parsed, and never run."""

import ast
import re
import warnings
from typing import Any

from orbital_defense.errors import BadInput

# A path can hold brackets and quotes too, so arguments start only after a class, a policy file
# or a bare name, and only with a bracket that does not close in the middle of a path.
_OPENING = re.compile(
    r"(:[\w.]+|\.zip|\.onnx|^\s*[\w-]+)\s*(?=\((?![^()'\"]*\)[^,()'\"]*(?:[/\\]|\.(?:py|zip|onnx))))",
    re.IGNORECASE,
)
_LONGEST = 10_000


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
