"""What the game and a bot's process say to each other, and the watch that each keeps."""

import struct
import threading
from collections.abc import Callable
from typing import IO

from msgspec import Struct, msgpack

from orbital_defense.game.command import COAST, Command
from orbital_defense.match.bots.naming import Bot
from orbital_defense.match.bots.views import AttackerView, DefenderView

START_PATIENCE = 5  # an import or an `__init__` may take this many times as long as a command
NO_CLASS = "its code has no class"
HUNG = 124  # the exit status of a bot's process that gave up on itself

_LENGTH = struct.Struct("<I")
_BEAT_WALL_S = 0.05


class Load(Struct, tag=True):
    bot: Bot
    seed: int


class Board(Struct, tag=True):
    """Make the pilot of one more craft."""

    craft: int


class Leave(Struct, tag=True):
    craft: int


class Choose(Struct, tag=True):
    view: DefenderView
    offers: tuple[str, ...]


Order = Load | Board | Leave | Choose | DefenderView | AttackerView


class Reply(Struct, array_like=True):
    """One is sent when the process is up, and then one for each order."""

    command: Command = COAST
    fault: str = ""
    pick: str = ""


def send(pipe: IO[bytes], message: Order | Reply) -> None:
    content = msgpack.encode(message)
    pipe.write(_LENGTH.pack(len(content)) + content)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    """The next message. Raises `EOFError` if the far end has gone."""
    header = pipe.read(_LENGTH.size)
    if len(header) < _LENGTH.size:
        raise EOFError
    return pipe.read(_LENGTH.unpack(header)[0])


class Watchdog:
    """Calls `bite` from a thread when one wait lasts too long. It needs no signals, which
    Windows lacks, and it counts beats, so time spent suspended is not held against anyone."""

    def __init__(self, bite: Callable[[], object]) -> None:
        self.bitten = False
        self._wait: list[float] | None = None  # each wait's own count of the seconds left
        self._dismissed = threading.Event()
        threading.Thread(target=self._watch, args=(bite,), daemon=True).start()

    def start(self, wall_s: float) -> None:
        self._wait = [wall_s]

    def stop(self) -> None:
        self._wait = None

    def dismiss(self) -> None:
        self._dismissed.set()

    def _watch(self, bite: Callable[[], object]) -> None:
        while not self._dismissed.wait(_BEAT_WALL_S):
            if wait := self._wait:
                if wait[0] <= 0:
                    self.bitten = True
                    bite()
                    return
                wait[0] -= _BEAT_WALL_S
