"""The process in which a user's pilot runs. It answers orders until the game hangs up."""

import io
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from msgspec import msgpack
from msgspec.structs import replace

from orbital_defense.arena.hosting import wire
from orbital_defense.arena.hosting.host.answers import checked, chosen, failure
from orbital_defense.arena.hosting.host.loading import Loaded
from orbital_defense.arena.hosting.program import DEBUG
from orbital_defense.arena.views import AttackerView, CraftView, DefenderView

if TYPE_CHECKING:  # what needs the testbed is imported late, so that a match starts sooner
    from orbital_defense.arena.hosting.host.batch import BatchCrew

_PROGRESS_WALL_S = 0.01
_ORPHAN_WALL_S = 2.0


def serve() -> None:
    game_pid = int(sys.argv.pop())  # which leaves the pilot no arguments
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the game, which will hang up
    orders, replies = _private_pipes()
    threading.Thread(target=_follow, args=(game_pid,), daemon=True).start()
    decoder, progress = msgpack.Decoder(wire.Order), _Progress(replies)
    sys.meta_path.insert(0, progress)
    sys.breakpointhook = _Breakpoints()
    crew = Crew(progress.tell)
    with suppress(EOFError, OSError):
        wire.send(replies, wire.Reply(working=True))
        while True:
            order = decoder.decode(wire.receive(orders))
            progress.told_wall_s = time.monotonic()
            reply = crew.obey(order)
            progress.told_wall_s = None
            wire.send(replies, reply)


class _Progress:
    """The game is told of each step forward, so that it does not take a long job for a hang.

    This class is a finder of modules that finds none, since a large import is many steps.
    """

    def __init__(self, replies: IO[bytes]) -> None:
        self.told_wall_s: float | None = None  # None between orders
        self._replies, self._thread = replies, (os.getpid(), threading.get_ident())
        self._sought: set[str] = set()

    def tell(self) -> None:
        if self.told_wall_s is not None and time.monotonic() > self.told_wall_s + _PROGRESS_WALL_S:
            self.told_wall_s = time.monotonic()
            wire.send(self._replies, wire.Reply(working=True))

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name not in self._sought and (os.getpid(), threading.get_ident()) == self._thread:
            self._sought.add(name)
            self.tell()


class _Breakpoints:
    """This process has no terminal, so `breakpoint()` says once how to get one."""

    told = False

    def __call__(self, *_: object, **__: object) -> None:
        if not self.told:
            self.told, frame = True, sys._getframe(1)
            where = f"{Path(frame.f_code.co_filename).name} line {frame.f_lineno}"
            print(f"warning: to stop at the breakpoint in {where}, set {DEBUG}=1", file=sys.stderr)


def _private_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Take stdin and stdout for the game. Whatever the pilot prints then goes to stderr."""
    orders, replies = os.dup(0), os.dup(1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    # Unbuffered, so that nothing is lost if it is killed, and UTF-8 whatever the locale.
    raw = io.FileIO(2, "w", closefd=False)
    sys.stdout = sys.stderr = io.TextIOWrapper(raw, "utf-8", "backslashreplace", write_through=True)
    return os.fdopen(orders, "rb", closefd=False), os.fdopen(replies, "wb", closefd=False)


def _follow(game_pid: int) -> None:
    """End this process if the game is killed, since nothing else could then stop a hang."""
    if sys.platform == "win32":
        import _winapi

        with suppress(OSError):
            game = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, game_pid)
            _winapi.WaitForSingleObject(game, _winapi.INFINITE)
    else:
        parent = os.getppid()
        while os.getppid() == parent:
            time.sleep(_ORPHAN_WALL_S)
    time.sleep(_ORPHAN_WALL_S)
    os._exit(1)


class Crew:
    """A crew carries out the orders, with one instance of the user's class for each craft."""

    _loaded: Loaded
    _batch: "BatchCrew | None"

    def __init__(self, progress: Callable[[], object]) -> None:
        """`progress` is called between the calls to pilots that one order leads to."""
        self._progress = progress

    def obey(self, order: wire.Order, spared: type[BaseException] | tuple[()] = ()) -> wire.Reply:
        """Whatever the pilot raises is its forfeit, `sys.exit` too, but for what is `spared`."""
        try:
            return self._obey(order) or wire.Reply()
        except spared:
            raise
        except BaseException as error:
            return failure(error, self._bot.folder)

    def _obey(self, order: wire.Order) -> wire.Reply | None:
        match order:
            case DefenderView() | AttackerView():
                self._views[order.me.id] = order
                return wire.Reply(checked(self._pilots[order.me.id].command(order)))
            case wire.Load():
                return self._load(order)
            case wire.Board():
                self._pilots[order.craft] = self._pilot()
            case wire.Leave():
                self._leave(order)
            case wire.Choose():
                return wire.Reply(pick=chosen(self._pilots[order.view.me.id], order))
            case wire.Finish():
                self._views |= {view.me.id: view for view in order.views}
                for craft in [craft for craft in self._pilots if craft in self._views]:
                    self._pilots[craft].finish(self._views[craft], order.outcome)
                    self._progress()
            case wire.OpenBatch():
                from orbital_defense.arena.hosting.host.batch import BatchCrew

                self._batch = BatchCrew(self._bot, self._loaded, order, self._progress)
            case _:
                assert self._batch
                self._batch.obey(order)
        return None

    def _load(self, order: wire.Load) -> wire.Reply:
        self._bot = order.bot
        self._pilots: dict[int, Any] = {}
        self._views: dict[int, CraftView] = {}  # the last that each was shown
        self._batch = None
        self._loaded = Loaded(order.bot, order.seed)
        self._finishes = hasattr(self._loaded.kind, "finish")
        return wire.Reply(batched=self._loaded.batched, finishes=self._finishes)

    def _pilot(self) -> Any:
        if self._loaded.plain:
            return self._loaded.make()
        from orbital_defense.arena.hosting.host.batch import BatchOfOne

        return BatchOfOne(self._loaded.make())

    def _leave(self, order: wire.Leave) -> None:
        """A pilot that wants to hear the outcome is kept until there is one."""
        view = self._views.pop(order.craft)
        if self._finishes:
            self._views[order.craft] = replace(view, fate=order.fate)
        else:
            del self._pilots[order.craft]
