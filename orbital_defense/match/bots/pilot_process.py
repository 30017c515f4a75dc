"""The game's end of a bot's process: every wait on it has a limit, and any failure is a forfeit.

Each match has a new process, so that nothing a bot remembers can reach the next one. This guards
against mistakes. It is no sandbox: the code runs with the user's own rights.
"""

import os
import signal
import subprocess
import sys
import weakref
from collections.abc import Iterable
from contextlib import suppress
from functools import partial

from msgspec import DecodeError, msgpack

from orbital_defense.errors import BadInput
from orbital_defense.game.command import Command, rounded
from orbital_defense.match.bots import wire
from orbital_defense.match.bots.naming import PATIENCE, Bot, Forfeit
from orbital_defense.match.bots.views import AttackerView, DefenderView

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__package__}.host import serve; serve()"
_PYTHON_WALL_S = 60.0  # for Python itself to start, which is not the bot's doing
_GOODBYE_WALL_S = 1.0  # for the bot to close its files
_REPLY = msgpack.Decoder(wire.Reply)


class PilotProcess:
    def __init__(self, bot: Bot, seed: int) -> None:
        """Starts loading the bot, and does not wait for it."""
        self.bot = bot
        self._aboard: set[int] = set()
        self._loaded = False
        self._fault = ""
        self._process = process = subprocess.Popen(
            [sys.executable, "-u", "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if sys.__stderr__ else subprocess.DEVNULL,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONHASHSEED": "0"},
            start_new_session=True,  # so that whatever it starts can be stopped with it
        )
        assert process.stdin and process.stdout
        self._orders, self._replies = process.stdin, process.stdout
        self._watchdog = wire.Watchdog(partial(_kill, process))
        self.close = weakref.finalize(self, _hang_up, process, self._watchdog)
        with suppress(OSError):  # if it has died already, the first reply will say so
            wire.send(self._orders, wire.Load(bot, seed))

    def load(self) -> None:
        """Wait until the bot's class is loaded. Raises `Forfeit`."""
        if not self._loaded:
            self._ask(None, _PYTHON_WALL_S, "start-up")
            self._ask(None, wire.START_PATIENCE * self.bot.patience_wall_s, "import")
            self._loaded = True

    def command(self, view: DefenderView | AttackerView) -> Command:
        """The rounded command of the craft whose view this is. Raises `Forfeit`."""
        self._board(view.me.id)
        return rounded(self._ask(view, self.bot.patience_wall_s, f"tick {view.tick}").command)

    def choose(self, view: DefenderView, offers: tuple[str, ...]) -> str:
        """One of the offers. Raises `Forfeit`."""
        self._board(view.me.id)
        order, doing = wire.Choose(view, offers), f"choose at tick {view.tick}"
        return self._ask(order, self.bot.patience_wall_s, doing).pick

    def _board(self, craft: int) -> None:
        self.load()
        if craft not in self._aboard:
            self._ask(wire.Board(craft), wire.START_PATIENCE * self.bot.patience_wall_s, "__init__")
            self._aboard.add(craft)

    def keep(self, crafts: set[int]) -> None:
        """Let the pilots of all other craft go."""
        for craft in sorted(self._aboard - crafts):
            self._ask(wire.Leave(craft), self.bot.patience_wall_s, "__del__")
            self._aboard.remove(craft)

    def _ask(self, order: wire.Order | None, wall_s: float, doing: str) -> wire.Reply:
        if self._fault:
            raise Forfeit(self.bot, self._fault)
        self._watchdog.start(wall_s)
        try:
            if order is not None:
                wire.send(self._orders, order)
            reply = _REPLY.decode(wire.receive(self._replies))
        except (EOFError, OSError, DecodeError):
            hung = self._watchdog.bitten
            self.close()
            if hung or self._process.returncode == wire.HUNG:
                reply = wire.Reply(fault=f"no answer in {wall_s:g} s (see {PATIENCE})")
            else:
                reply = wire.Reply(fault=f"its process ended, status {self._process.returncode}")
        self._watchdog.stop()
        if reply.fault:
            self._fault = f"{doing}: {reply.fault}"
            self.close()
            raise Forfeit(self.bot, self._fault)
        return reply


def check_classes(pilots: Iterable[str | Bot]) -> None:
    """A misspelt class is bad input. Any other failure is left for the bot to forfeit by."""
    for process in [PilotProcess(pilot, 0) for pilot in pilots if isinstance(pilot, Bot)]:
        try:
            process.load()
        except Forfeit as forfeit:
            if forfeit.reason.startswith(f"import: {wire.NO_CLASS}"):
                bot = process.bot
                raise BadInput(f"{bot.name}: {wire.NO_CLASS} {bot.attribute}") from None
        finally:
            process.close()


def _hang_up(process: "subprocess.Popen[bytes]", watchdog: wire.Watchdog) -> None:
    assert process.stdin and process.stdout
    watchdog.start(_GOODBYE_WALL_S)
    try:
        with suppress(OSError):
            process.stdin.close()
        if not watchdog.bitten:
            process.stdout.read()  # until it exits, or the watchdog bites
    finally:
        watchdog.dismiss()
        _kill(process)
        process.stdout.close()
        process.wait()


def _kill(process: "subprocess.Popen[bytes]") -> None:
    with suppress(OSError):
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)
