"""Where a course is charted: in line, for bots, or off the frame, for the window.

A thread is not enough for the window. Importing the solver holds the interpreter's lock for most
of a frame at a time, so a second process does the work, and a thread only waits for it.
"""

import os
import pickle
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress

import numpy as np

from orbital_defense.orbit import mean_motion
from orbital_defense.pilots.course import Chart, Request, chart
from orbital_defense.processes import command_for


class Solver:
    """This solver answers at once, so that a seed always gives the same match."""

    lead_ticks = 0  # how far ahead a course should start, to be ready in time

    def submit(self, request: Request) -> Future[Chart]:
        answer: Future[Chart] = Future()
        answer.set_result(chart(request))
        return answer


class OffFrame(Solver):
    """This solver answers a few frames later, for any number of planners. Close it at the end."""

    lead_ticks = 5

    def __init__(self) -> None:
        self._worker: subprocess.Popen[bytes] | None = None
        self._waiter = ThreadPoolExecutor(1, "planner")
        self._waiter.submit(self._start)

    def submit(self, request: Request) -> Future[Chart]:
        return self._waiter.submit(self._ask, request)

    def close(self) -> None:
        self._waiter.shutdown(cancel_futures=True)
        self._stop()

    def _start(self) -> None:
        with suppress(OSError):
            self._worker = subprocess.Popen(
                command_for(f"{__name__}:serve"),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,  # Ctrl-C reaches it too
                env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            )

    def _ask(self, request: Request) -> Chart:
        if self._worker and self._worker.stdin and self._worker.stdout:
            try:
                self._worker.stdin.write(pickle.dumps(request))
                self._worker.stdin.flush()
                answer: Chart = pickle.load(self._worker.stdout)
                return answer
            except (OSError, EOFError, pickle.UnpicklingError):
                self._stop()
        return chart(request)  # a few late frames are better than no plan

    def _stop(self) -> None:
        worker, self._worker = self._worker, None
        if worker:
            with suppress(OSError), worker:
                worker.kill()


def serve() -> None:
    """The second process charts courses. It ends with its input, so never outlives the game."""
    if hasattr(os, "nice"):
        os.nice(5)
    chart(Request(mean_motion(500e3), 0, np.eye(6)[0], np.zeros(6), 1.0, 1.0))  # loads the solver
    with suppress(EOFError):
        while True:
            sys.stdout.buffer.write(pickle.dumps(chart(pickle.load(sys.stdin.buffer))))
            sys.stdout.buffer.flush()
