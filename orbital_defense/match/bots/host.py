"""The process in which a user's pilot runs. It answers orders until the game hangs up."""

import math
import os
import random
import re
import signal
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import reduce
from importlib import import_module
from numbers import Real
from pathlib import Path
from types import ModuleType
from typing import IO, Any

import numpy as np
from msgspec import msgpack

from orbital_defense.game.command import Command, Vector
from orbital_defense.match.bots import wire
from orbital_defense.match.bots.naming import Bot
from orbital_defense.text import plain

_LONGEST_FAULT, _LONGEST_VALUE = 300, 60
_ORPHAN_WALL_S = 2.0


class _Fault(Exception):
    """Its message is the whole reason for a forfeit."""


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the game, which will hang up
    orders, replies = _private_pipes()
    decoder = msgpack.Decoder(wire.Order)
    # The game stops a pilot that hangs. This is for when the game has itself been killed.
    watchdog = wire.Watchdog(lambda: os._exit(wire.HUNG))
    crew = _Crew()
    with suppress(EOFError, OSError):
        wire.send(replies, wire.Reply())
        while True:
            order = decoder.decode(wire.receive(orders))
            if isinstance(order, wire.Load):
                longest_wall_s = wire.START_PATIENCE * order.bot.patience_wall_s + _ORPHAN_WALL_S
            watchdog.start(longest_wall_s)
            reply = crew.obey(order)
            watchdog.stop()
            wire.send(replies, reply)


def _private_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Take stdin and stdout for the game. Whatever the pilot prints then goes to stderr."""
    orders, replies = os.dup(0), os.dup(1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return os.fdopen(orders, "rb", closefd=False), os.fdopen(replies, "wb", closefd=False)


class _Crew:
    """The user's class, and one instance of it for each craft."""

    def __init__(self) -> None:
        self._make: Callable[[], Any] = object
        self._pilots: dict[int, Any] = {}
        self._folder = ""

    def obey(self, order: wire.Order) -> wire.Reply:
        try:
            if isinstance(order, wire.Load):
                self._folder = order.bot.folder
                random.seed(order.seed)
                np.random.seed(divmod(order.seed, 2**32))  # noqa: NPY002 - users' code may draw on it
                self._make = _load(order.bot)
            elif isinstance(order, wire.Board):
                self._pilots[order.craft] = self._make()
            elif isinstance(order, wire.Leave):
                del self._pilots[order.craft]
            elif isinstance(order, wire.Choose):
                return wire.Reply(pick=_chosen(self._pilots[order.view.me.id], order))
            else:
                return wire.Reply(_checked(self._pilots[order.me.id].command(order)))
        except BaseException as error:  # sys.exit too
            reason = str(error) if isinstance(error, _Fault) else self._described(error)
            return wire.Reply(fault=_tidied(reason, _LONGEST_FAULT))
        return wire.Reply()

    def _described(self, error: BaseException) -> str:
        """The error, and the last of the user's own lines on the way to it."""
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename != __file__]
        own = [f for f in frames if Path(f.filename).parent == Path(self._folder)]
        frames = own or [f for f in frames if not f.filename.startswith("<")]
        where = f" at {Path(frames[-1].filename).name} line {frames[-1].lineno}" if frames else ""
        words = ""
        with suppress(Exception):  # its own `__str__` may be broken too
            words = str(error)
        return f"{type(error).__name__}{where}: {words}".removesuffix(": ")


def _shown(value: object) -> str:
    return _tidied(repr(value), _LONGEST_VALUE)


def _tidied(text: str, longest: int) -> str:
    """One short line, with no addresses: they differ from run to run, and results must not."""
    text = re.sub(r" at 0x\w+", "", text)
    return plain(text if len(text) <= longest else text[:longest] + "...")


def _load(bot: Bot) -> Callable[[], Any]:
    sys.path.insert(0, bot.folder)
    module = _run_file(Path(bot.source)) if bot.is_file else import_module(bot.source)
    try:
        found: Any = reduce(getattr, bot.attribute.split("."), module)
    except AttributeError:
        raise _Fault(f"{wire.NO_CLASS} {bot.attribute}") from None
    if not (isinstance(found, type) and callable(getattr(found, "command", None))):
        raise _Fault(f"{bot.attribute} is not a class with a command method")
    return found


def _run_file(path: Path) -> ModuleType:
    """Not by import, whose cache can miss an edit made within the second."""
    module = ModuleType(f"{path.stem}_bot" if path.stem in sys.modules else path.stem)
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    exec(compile(path.read_bytes(), path, "exec"), vars(module))
    return module


def _chosen(pilot: Any, order: wire.Choose) -> str:
    if not hasattr(pilot, "choose"):
        return order.offers[0]
    given = pilot.choose(order.view, order.offers)
    if not (isinstance(given, str) and given in order.offers):
        offers = ", ".join(order.offers)
        raise _Fault(f"it returned {_shown(given)}, which is not one of the offers: {offers}")
    return order.offers[order.offers.index(given)]  # a plain string, whatever its class was


def _checked(given: object) -> Command:
    if not isinstance(given, Command):
        raise _Fault(f"it returned {_shown(given)}, not a Command")
    lock, burst = _flag(given.lock, "lock"), _flag(given.burst, "burst")
    aim = None if given.aim is None else _vector(given.aim, "aim")
    return Command(_vector(given.thrust, "thrust"), aim, lock, burst)


def _flag(given: object, name: str) -> bool:
    if not isinstance(given, int | np.bool_):
        raise _Fault(f"its {name} is {_shown(given)}, not True or False")
    return bool(given)


def _vector(given: object, name: str) -> Vector:
    parts = given.tolist() if isinstance(given, np.ndarray) else given
    if isinstance(parts, tuple | list) and len(parts) == 2:
        up, along = parts
        if isinstance(up, Real) and isinstance(along, Real):
            if math.isfinite(up) and math.isfinite(along):
                return float(up), float(along)
            raise _Fault(f"its {name} is ({up}, {along}), which is not finite")
    raise _Fault(f"its {name} is {_shown(parts)}, not two numbers")
