"""The game's end of a bot: every wait on it has a limit, and any failure is a forfeit.

A line leads to wherever the bot runs: a process of its own, or this one for a debugger. A process
guards against mistakes. It is no sandbox: the code runs with the user's own rights.
"""

import os
import signal
import subprocess
import sys
import threading
import weakref
from collections.abc import Callable, Iterable
from contextlib import closing, redirect_stdout, suppress
from functools import cache, lru_cache, partial
from pathlib import Path

from msgspec import msgpack

from orbital_defense.arena.hosting import wire
from orbital_defense.arena.hosting.host.server import Crew, serve
from orbital_defense.arena.hosting.program import DEBUG, PATIENCE, Forfeit, Program, code_file
from orbital_defense.errors import BadInput
from orbital_defense.processes import command_for
from orbital_defense.text import plain

_PYTHON_WALL_S = 60.0  # for Python itself to start, which is not the bot's doing
_MOST_SPARES, _SPARE_WALL_S = 2, 10.0
_ORDER = msgpack.Decoder(wire.Order)

_BEAT_WALL_S = 0.05
_LEAST_SHARE = 0.02  # of wall time is always counted, so that every wait ends


class Watchdog:
    """A watchdog calls `bite` from a thread when one wait lasts too long. It needs no signals,
    which Windows lacks, and it counts beats, so time spent suspended is not held against anyone.

    Where the system says so, as Linux does, nor is time in which the process `pid` was waiting
    its turn for a core or for the disk.
    """

    def __init__(self, pid: int, bite: Callable[[], object]) -> None:
        self.bitten = False
        self._wait: list[float] | None = None  # each wait's own count of the seconds left
        self._dismissed = threading.Event()
        threading.Thread(target=self._watch, args=(pid, bite), daemon=True).start()

    def start(self, own_s: float) -> None:
        self._wait = [own_s]

    def stop(self) -> None:
        self._wait = None

    def dismiss(self) -> None:
        self._dismissed.set()

    def _watch(self, pid: int, bite: Callable[[], object]) -> None:
        watched, cpu_s = None, 0.0
        while not self._dismissed.wait(_BEAT_WALL_S):
            if not (wait := self._wait):
                continue
            if wait[0] <= 0:
                self.bitten = True
                bite()
                return
            before_s, (cpu_s, asleep) = cpu_s, _usage(pid)
            if wait is watched:
                used_s = max(cpu_s - before_s, _LEAST_SHARE * _BEAT_WALL_S)
                wait[0] -= _BEAT_WALL_S if asleep else min(used_s, _BEAT_WALL_S)
            watched = wait


def _usage(pid: int) -> tuple[float, bool]:
    """A process's CPU time, and whether all its threads are asleep by their own choice."""
    process = Path(f"/proc/{pid}")
    try:
        user, system = _status(process)[11:13]
        asleep = all(_status(thread)[0] in b"SZ" for thread in (process / "task").iterdir())
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK"), asleep
    except (OSError, ValueError, IndexError):
        return 0.0, True


def _status(folder: Path) -> list[bytes]:
    return (folder / "stat").read_bytes().rpartition(b")")[2].split()


class PilotProcess:
    """A bot for one match, or for one batch of duels.

    A match has a new process, so that nothing a bot remembers can reach the next one. With `reuse`
    it may have one that has served before, as may a policy file, which remembers nothing.
    """

    def __init__(self, bot: Program, seed: int, reuse: bool = False) -> None:
        """Start loading the bot, and do not wait for it."""
        self.bot, self._reuse = bot, reuse or bot.is_policy
        self._loaded: wire.Reply | None = None
        self._forfeit: Forfeit | None = None
        self._open, self._waiting = True, True
        self._line = _line_to(bot, self._reuse)
        self._line.send(wire.Load.of(bot, seed))

    def load(self) -> wire.Reply:
        """Wait until the bot's class is loaded. Raises `Forfeit`, as does `ask`."""
        if self._loaded is None:
            self._loaded = self.ask(None, "import", wire.START_PATIENCE)
        return self._loaded

    def ask(self, order: wire.Order | None, doing: str, patience: float = 1) -> wire.Reply:
        if self._forfeit is None:
            self._waiting = True
            reply = self._line.ask(order, patience * self.bot.patience_wall_s)
            self._waiting = False
            if not reply.fault:
                return reply
            refusal = reply.fault if reply.refused else ""
            self._forfeit = Forfeit(self.bot, f"{doing}: {reply.fault}", refusal)
            _show_once(reply.trace)
            self.close()
        raise self._forfeit.with_traceback(None)

    @property
    def awaits_outcome(self) -> bool:
        """Whether the bot has a `finish`, and is in a state to hear it."""
        return self._open and not self._waiting and self.load().finishes

    def close(self) -> None:
        if self._open:
            self._open = False
            if self._reuse and not (self._forfeit or self._waiting):
                _spare(self.bot, self._line)
            else:
                self._line.close()


@cache
def _show_once(trace: str) -> None:
    """A tournament would otherwise print the same traceback for every match."""
    if trace and sys.stderr:
        print("\n".join(map(plain, trace.splitlines())), file=sys.stderr)


def check_classes(pilots: Iterable[str | Program]) -> None:
    """A misspelt class or argument, or an unfit policy, is bad input. Any other failure is left
    for the bot to forfeit by."""
    for pilot in pilots:
        if isinstance(pilot, Program):
            _examine(pilot, reuse=False)


def flies_batches(bot: Program) -> bool:
    """Whether the bot steers many craft at once. It is checked as by `check_classes`."""
    file = code_file(bot)
    return _flies_batches(bot, file.stat().st_mtime_ns if file and file.exists() else 0)


@lru_cache(maxsize=1024)
def _flies_batches(bot: Program, _edited: int) -> bool:
    return _examine(bot, reuse=True)


def _examine(bot: Program, reuse: bool) -> bool:
    with closing(PilotProcess(bot, 0, reuse)) as process:
        try:
            return process.load().batched
        except Forfeit as forfeit:
            if forfeit.refusal:
                raise BadInput(f"{bot.name}: {forfeit.refusal}") from None
            return False


class ProcessLine:
    def __init__(self, bot: Program) -> None:
        self._process = process = subprocess.Popen(
            command_for(f"{serve.__module__}:{serve.__name__}", str(os.getpid())),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if sys.__stderr__ else subprocess.DEVNULL,
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONHASHSEED": "0"},
            start_new_session=True,  # so that whatever it starts can be stopped with it
        )
        assert process.stdin and process.stdout
        self._orders, self._replies, self._up = process.stdin, process.stdout, False
        self._watchdog = Watchdog(process.pid, partial(_kill, process))
        self.close = weakref.finalize(self, _hang_up, bot, process, self._watchdog)

    def send(self, order: wire.Order) -> None:
        with suppress(OSError):  # if it has died, the reply will say so
            wire.send(self._orders, order)

    def ask(self, order: wire.Order | None, own_s: float) -> wire.Reply:
        """The reply to this order, or to the one that was sent. Each sign of progress, such as
        one more module imported, starts the wait again."""
        try:
            self._watchdog.start(own_s if self._up else _PYTHON_WALL_S)
            if order is not None:
                self.send(order)
            while (reply := wire.reply_from(self._replies)).working:
                self._up = True
                self._watchdog.start(own_s)
        except (EOFError, OSError):
            hung = self._watchdog.bitten
            self.close()
            if hung:
                return wire.Reply(fault=f"no answer in {own_s:g} s (see {PATIENCE})")
            return wire.Reply(fault=f"its process ended, status {self._process.returncode}")
        self._watchdog.stop()
        return reply


class DebugLine:
    """The bot runs in the game's own process, with no limit on its time."""

    def __init__(self) -> None:
        self._crew = Crew(int)
        self._sent: wire.Order | None = None

    def send(self, order: wire.Order) -> None:
        self._sent = order

    def ask(self, order: wire.Order | None, own_s: float) -> wire.Reply:
        copy, arguments = _ORDER.decode(msgpack.encode(order or self._sent)), sys.argv
        sys.argv = arguments[:1]
        try:
            with redirect_stdout(sys.stderr):
                reply: wire.Reply = self._crew.obey(copy, spared=KeyboardInterrupt)
        finally:
            sys.argv = arguments
        return reply

    def close(self) -> None:
        pass


Line = ProcessLine | DebugLine

# Processes that have served a bot and may serve it again, each with the timer that will close it.
_spares: dict[ProcessLine, tuple[object, threading.Timer]] = {}


def _line_to(bot: Program, reuse: bool) -> Line:
    if os.environ.get(DEBUG, "0") not in ("", "0"):
        return DebugLine()
    for line, (kind, timer) in list(_spares.items()) if reuse else ():
        if kind == _kind(bot) and _spares.pop(line, None) is not None:
            timer.cancel()
            return line
    return ProcessLine(bot)


def _spare(bot: Program, line: Line) -> None:
    """Keep this line open a while, for `_line_to`."""
    if isinstance(line, ProcessLine):
        timer = threading.Timer(_SPARE_WALL_S, _retire, [line])
        timer.daemon, _spares[line] = True, (_kind(bot), timer)
        timer.start()
        for oldest in list(_spares)[:-_MOST_SPARES]:
            _retire(oldest)


def _kind(bot: Program) -> object:
    return bot.source, bot.folder, bot.patience_wall_s, os.getpid()


def _retire(line: ProcessLine) -> None:
    if found := _spares.pop(line, None):
        found[1].cancel()
        line.close()


def tell(bot: Program, what: str) -> None:
    if sys.stderr:
        print(plain(f"warning: the {bot.side} {bot.name}: {what}"), file=sys.stderr)


def _hang_up(bot: Program, process: "subprocess.Popen[bytes]", watchdog: Watchdog) -> None:
    assert process.stdin and process.stdout
    watchdog.start(bot.patience_wall_s)
    try:
        with suppress(OSError):
            process.stdin.close()
        if not watchdog.bitten:
            process.wait()  # until it exits, or the watchdog bites
            if watchdog.bitten and process.returncode:
                limit = f"{bot.patience_wall_s:g} s (see {PATIENCE})"
                tell(bot, f"it was killed, as it had not exited after {limit}")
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
