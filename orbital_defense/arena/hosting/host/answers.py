"""Checking what a pilot returns, and putting its failures into words."""

import math
import re
import traceback
from contextlib import suppress
from itertools import repeat
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from orbital_defense.arena.hosting import wire
from orbital_defense.arena.hosting.wire import Fault
from orbital_defense.arrays import Flags, Floats
from orbital_defense.errors import named
from orbital_defense.game.command import Command
from orbital_defense.store.cards import cards
from orbital_defense.text import plain

_LONGEST_FAULT, _LONGEST_REFUSAL, _LONGEST_VALUE, _LONGEST_TRACE = 300, 1000, 60, 20_000
_LISTS, _FLAGS = (tuple, list), (int, np.bool_)
_NUMBERS = float, Real  # the first is much the quicker to test for
_HOST = Path(__file__).parent


class Refusal(Fault):
    """The fault is in what the user asked for, and not in the pilot's code."""


def failure(error: BaseException, folder: str) -> wire.Reply:
    """The error, with the last line on the way to it that is in the user's `folder`."""
    if isinstance(error, Fault):
        return wire.Reply(
            fault=_tidied(str(error), _LONGEST_REFUSAL), refused=isinstance(error, Refusal)
        )
    account = traceback.TracebackException.from_exception(error)
    account.stack[:] = [
        frame
        for frame in account.stack
        if Path(frame.filename).parent != _HOST and not frame.filename.startswith("<frozen")
    ]
    own = [frame for frame in account.stack if Path(frame.filename).parent == Path(folder)]
    frames = own or [frame for frame in account.stack if not frame.filename.startswith("<")]
    where = f" at {Path(frames[-1].filename).name} line {frames[-1].lineno}" if frames else ""
    words = ""
    with suppress(Exception):  # its own `__str__` may be broken too
        words = str(error)
    reason = f"{type(error).__name__}{where}: {words}".removesuffix(": ")
    trace = "".join(account.format())[-_LONGEST_TRACE:].encode(errors="replace").decode()
    return wire.Reply(fault=_tidied(reason, _LONGEST_FAULT), trace=trace)


def chosen(pilot: Any, order: wire.Choose) -> str:
    if not hasattr(pilot, "choose"):
        return order.offers[0]
    given = pilot.choose(order.view, order.offers)
    shown = {card.name: card.id for card in cards().values()}
    if not (isinstance(given, str) and (offer := named(given, order.offers, shown))):
        offers = ", ".join(order.offers)
        raise Fault(f"it returned {_shown(given)}, which is not one of the offers: {offers}")
    return offer


def checked(given: object, axes: int = 2) -> Command:
    """A pilot's answer as a plain `Command`. On three axes, its thrust may have a third part."""
    if not isinstance(given, Command):
        raise Fault(f"it returned {_shown(given)}, not a Command")
    lock, burst = _flag(given.lock, "lock"), _flag(given.burst, "burst")
    aim = None if given.aim is None else _vector(given.aim, "aim")
    return Command(_vector(given.thrust, "thrust", axes), aim, lock, burst)


def checked_batch(given: object, flying: Flags) -> Floats:
    """A row of thrust for each craft, which is zero if it is not flying and is never huge."""
    try:
        thrust = np.asarray(given)
    except ValueError:
        raise Fault(f"it returned {_shown(given)}, which is not a regular array") from None
    if thrust.dtype.kind not in "fiu":
        raise Fault(f"it returned {_shown(given)}, not an array of numbers")
    if thrust.shape not in ((len(flying), 2), (len(flying), 3)):
        raise Fault(
            f"it returned shape {thrust.shape}, not ({len(flying)}, 2) or ({len(flying)}, 3)"
        )
    if not (thrust.min() > -1e30 and thrust.max() < 1e30):
        thrust = np.where(flying[:, None], thrust, 0.0)
        if (bad := np.flatnonzero(~np.isfinite(thrust).all(axis=1))).size:
            raise Fault(f"its thrust in row {bad[0]} is {thrust[bad[0]].tolist()}, not finite")
        thrust /= np.maximum(np.abs(thrust).max(axis=1, keepdims=True), 1)
    return thrust


def _flag(given: object, name: str) -> bool:
    if not isinstance(given, _FLAGS):
        raise Fault(f"its {name} is {_shown(given)}, not True or False")
    return bool(given)


def _vector(given: object, name: str, axes: int = 2) -> Any:
    parts = given.tolist() if isinstance(given, np.ndarray) else given
    if (
        isinstance(parts, _LISTS)
        and 2 <= len(parts) <= axes
        and all(map(isinstance, parts, repeat(_NUMBERS)))
    ):
        if all(map(math.isfinite, parts)):
            return tuple(map(float, parts))
        raise Fault(f"its {name} is ({', '.join(map(str, parts))}), which is not finite")
    raise Fault(f"its {name} is {_shown(parts)}, not two{' or three' * (axes > 2)} numbers")


def _shown(value: object) -> str:
    return _tidied(repr(value), _LONGEST_VALUE)


def _tidied(text: str, longest: int) -> str:
    """The text as one short line. Addresses are left out, since results must repeat."""
    text = re.sub(r" at 0x\w+", "", text)
    return plain(text if len(text) <= longest else text[:longest] + "...")
