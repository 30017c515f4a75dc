"""Where matches and duels are played: in this process, on its cores, or on a Dask cluster.

A result depends only on its job, so where it is played changes only the order of results.
"""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError, Executor, Future
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import contextmanager
from itertools import islice
from queue import Empty, SimpleQueue
from typing import TypeVar

from orbital_defense.errors import BadInput, extra

_Job = TypeVar("_Job")
_Result = TypeVar("_Result")

_MOST_JOBS = 61 if os.name == "nt" else 1024  # Windows can wait on no more
_QUEUED = 1024  # jobs handed over at once
_CONNECT_WALL_S = 10
_RESUME = "Finished work is kept: run the same command to resume"


def cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def locally(
    play: Callable[[_Job], _Result], jobs: Iterable[_Job], processes: int
) -> Generator[_Result, None, None]:
    processes, waiting = min(processes, _MOST_JOBS), iter(jobs)
    if processes <= 1:
        yield from map(play, waiting)
        return
    strangers = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _settle_in)
    try:
        with _deaf_to_ctrl_c():
            started = {pool.submit(play, job) for job in islice(waiting, processes)}
        yield from _gather(pool, play, waiting, started)
    except BrokenProcessPool as error:
        raise BadInput(f"a worker was killed, perhaps for lack of memory. {_RESUME}") from error
    finally:
        for worker in set(multiprocessing.active_children()) - strangers:
            worker.terminate()
        pool.shutdown()


def on_cluster(
    play: Callable[[_Job], _Result],
    jobs: Iterable[_Job],
    identity: Callable[[], object],
    address: str,
) -> Generator[_Result, None, None]:
    """`identity` must give the same value on every worker as it does here."""
    distributed = extra("distributed", "cluster")
    if not address.strip():  # Dask would pick a cluster for itself
        raise BadInput("--cluster needs the address of a Dask scheduler")
    try:
        client = distributed.Client(address, timeout=_CONNECT_WALL_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise BadInput(f"cannot reach a Dask scheduler at {address}: {error}") from error
    with client:
        try:
            theirs = client.run(identity)
        except Exception as error:  # whatever a worker without the game raises
            raise BadInput(f"the cluster's workers cannot load Orbital Defense: {error}") from error
        if not theirs:
            raise BadInput(f"the cluster at {address} has no workers")
        ours = identity()
        for worker, its in theirs.items():
            if its != ours:
                raise BadInput(
                    f"the worker {worker} needs this version of the game, and the same file for"
                    " each pilot of your own, at the same path"
                )
        try:
            yield from _gather(client.get_executor(pure=False), play, iter(jobs), set())
        except (OSError, CancelledError, distributed.KilledWorker) as error:
            raise BadInput(f"the cluster failed ({error!r}). {_RESUME}") from error


def _gather(
    executor: Executor,
    play: Callable[[_Job], _Result],
    waiting: Iterator[_Job],
    running: set[Future[_Result]],
) -> Iterator[_Result]:
    """Yield results as they come. `concurrent.futures.wait` would not do: Ctrl-C can leave it
    holding the futures' locks, and the pool then never shuts down."""
    finished: SimpleQueue[Future[_Result]] = SimpleQueue()
    for future in running:
        future.add_done_callback(finished.put)
    unfinished = len(running)
    while True:
        for job in islice(waiting, max(0, _QUEUED - unfinished)):
            executor.submit(play, job).add_done_callback(finished.put)
            unfinished += 1
        if not unfinished:
            return
        try:
            future = finished.get(timeout=0.5)  # on Windows, Ctrl-C cannot break an endless wait
        except Empty:
            continue
        unfinished -= 1
        yield future.result()


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """Workers inherit an ignored Ctrl-C, and so print no tracebacks while they start."""
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "win32":  # there, it is the console's flag that is inherited
        ctypes.windll.kernel32.SetConsoleCtrlHandler(None, True)
    try:
        yield
    finally:
        if sys.platform == "win32":
            ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
        signal.signal(signal.SIGINT, before)


def _settle_in() -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
