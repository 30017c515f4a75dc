"""What the game and a bot's process say to each other."""

import math
import os
import struct
from collections.abc import Callable
from typing import IO
from urllib.parse import quote, unquote_to_bytes

from msgspec import DecodeError, Struct, msgpack, structs

from orbital_defense.arena.hosting.program import Program
from orbital_defense.arena.views import CraftView, DefenderView
from orbital_defense.game.command import COAST, Command
from orbital_defense.text import plain

START_PATIENCE = 5  # an import or an `__init__` may take this many times as long as a command

_LENGTH = struct.Struct("<I")
_LONGEST = 2**24  # bytes; a view of the most objects that a match can hold is under 2**18


class Fault(Exception):
    """A pilot's failure, whose message is the whole reason for its forfeit."""


class Load(Struct, tag=True):
    """Load this program, and forget any before it."""

    escaped: Program  # a path need not be UTF-8, and MessagePack's text must be
    seed: int

    @classmethod
    def of(cls, bot: Program, seed: int) -> "Load":
        return cls(_with_paths(bot, lambda path: quote(os.fsencode(path))), seed)

    @property
    def bot(self) -> Program:
        return _with_paths(self.escaped, lambda path: os.fsdecode(unquote_to_bytes(path)))


def _with_paths(bot: Program, change: Callable[[str], str]) -> Program:
    return structs.replace(bot, source=change(bot.source), folder=change(bot.folder))


class Board(Struct, tag=True):
    """Make the pilot of one more craft."""

    craft: int


class Leave(Struct, tag=True):
    craft: int
    fate: str


class Choose(Struct, tag=True):
    view: DefenderView
    offers: tuple[str, ...]


class Finish(Struct, tag=True):
    views: list[CraftView]  # of the craft that are still flying
    outcome: str


class OpenBatch(Struct, tag=True):
    """The orders that follow are for a batch, whose arrays are in shared memory."""

    terms: bytes
    size: int
    memory: str
    law: str  # the attackers'


class Begin(Struct, tag=True):
    """Make pilots for those of the `count` encounters in shared memory that are at tick 0."""

    count: int


class Steer(Struct, tag=True):
    count: int


class Ended(Struct, tag=True):
    endings: list[str]  # one for each encounter in shared memory


BatchOrder = Begin | Steer | Ended
Order = Load | Board | Leave | Choose | Finish | CraftView | OpenBatch | BatchOrder


class Reply(Struct, array_like=True):
    """A reply answers each order, after any number that say only that the process is `working`."""

    command: Command = COAST
    pick: str = ""
    working: bool = False
    fault: str = ""
    trace: str = ""
    refused: bool = False  # the fault is in what the user asked for, and not in the code
    batched: bool = False  # this and the next describe the class that was loaded
    finishes: bool = False


_REPLY = msgpack.Decoder(Reply)


def send(pipe: IO[bytes], message: Order | Reply) -> None:
    content = msgpack.encode(message)
    pipe.write(_LENGTH.pack(len(content)) + content)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    """The next message. Raises `EOFError` if the far end has gone."""
    header = pipe.read(_LENGTH.size)
    if len(header) < _LENGTH.size or (length := _LENGTH.unpack(header)[0]) > _LONGEST:
        raise EOFError
    return pipe.read(length)


def reply_from(pipe: IO[bytes]) -> Reply:
    """A pilot's code can reach its process's end of the pipe. What is no reply ends the talk."""
    try:
        reply = _REPLY.decode(receive(pipe))
    except (DecodeError, UnicodeError) as error:
        raise EOFError from error
    if not all(map(math.isfinite, (*reply.command.thrust, *(reply.command.aim or ())))):
        raise EOFError
    reply.fault = reply.fault and plain(reply.fault)
    return reply
