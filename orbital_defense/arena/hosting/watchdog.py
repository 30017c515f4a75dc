"""The limit on a wait for a pilot, which counts only the time that is the pilot's own."""

import os
import threading
from collections.abc import Callable
from pathlib import Path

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
