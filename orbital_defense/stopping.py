"""The signals that stop the game. A command or a window that gets one tidies up first."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NoReturn

# From `kill`, a closed terminal, Ctrl-\, a batch system's limit, and Ctrl-Break on Windows.
_NAMES = "SIGTERM", "SIGHUP", "SIGQUIT", "SIGXCPU", "SIGBREAK"
_ENDING: list[int] = [getattr(signal, name) for name in _NAMES if hasattr(signal, name)]
# A closed terminal sends two of these, and a limit sends one a second.
_REPEATED = [getattr(signal, name, None) for name in ("SIGHUP", "SIGXCPU")]


class Stopped(Exception):
    def __init__(self, number: int) -> None:
        self.status = 128 + number  # as a shell reports it


def unwind(number: int) -> NoReturn:
    """Exit by an exception. Python would otherwise die at once, and leave its drafts behind."""
    sys.exit(Stopped(number).status)


@contextmanager
def put_off() -> Iterator[Callable[[], None]]:
    """The block gets a check that raises `Stopped` after a signal. A second signal exits now."""
    came: list[int] = []

    def note(number: int) -> None:
        if came:
            unwind(number)
        came.append(number)

    def check() -> None:
        if came:
            raise Stopped(came[0])

    with handled(note, signal.SIGINT):
        yield check


@contextmanager
def handled(handle: Callable[[int], object], *more: int) -> Iterator[None]:
    """`handle` gets each signal that ends a process, and `more`, unless the parent ignores it."""

    def receive(number: int, _: object) -> None:
        if number in _REPEATED:
            signal.signal(number, signal.SIG_IGN)
        handle(number)

    allowed = threading.current_thread() is threading.main_thread()
    before = {
        number: signal.signal(number, receive)
        for number in (*_ENDING, *more)
        if allowed and signal.getsignal(number) not in (signal.SIG_IGN, None)
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            if signal.getsignal(number) is receive:
                signal.signal(number, handler)
