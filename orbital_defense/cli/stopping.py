"""Ctrl-C and SIGTERM: a command that is stopped tidies up first."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager


class Stopped(Exception):
    def __init__(self, number: int) -> None:
        self.status = 128 + number  # as a shell reports it


@contextmanager
def unwinding_on_sigterm() -> Iterator[None]:
    """Python would otherwise die at once, and leave its drafts behind."""
    with _handled(lambda number: sys.exit(Stopped(number).status), signal.SIGTERM):
        yield


@contextmanager
def put_off() -> Iterator[Callable[[], None]]:
    """Yields a check, which raises `Stopped` once a signal has come. A second one does not wait."""
    came: list[int] = []

    def note(number: int) -> None:
        if came:
            sys.exit(Stopped(number).status)
        came.append(number)

    def check() -> None:
        if came:
            raise Stopped(came[0])

    with _handled(note, signal.SIGINT, signal.SIGTERM):
        yield check


@contextmanager
def _handled(handle: Callable[[int], object], *numbers: int) -> Iterator[None]:
    """A signal that the caller ignores stays ignored."""
    allowed = threading.current_thread() is threading.main_thread()
    before = {
        number: signal.signal(number, lambda number, _: handle(number))
        for number in numbers
        if allowed and signal.getsignal(number) not in (signal.SIG_IGN, None)
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
