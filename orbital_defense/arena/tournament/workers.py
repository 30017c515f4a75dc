"""Where fixtures are played: in this process, on this machine's cores, or on a Dask cluster.

A result depends only on its fixture, so where it is played changes only the order of results.
"""

import multiprocessing
import os
import signal
import threading
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import contextmanager
from itertools import islice
from queue import Empty, SimpleQueue

from orbital_defense.arena.tournament.plan import Fixture, Plan
from orbital_defense.arena.tournament.result import Result, play
from orbital_defense.errors import BadInput, extra

_MOST_JOBS = 61 if os.name == "nt" else 1024  # Windows can wait on no more
_QUEUED = 1024  # fixtures handed over at once
_CONNECT_WALL_S = 10
_RESUME = "Finished matches are kept: run the same command to resume"


def cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def locally(fixtures: Sequence[Fixture], jobs: int) -> Generator[Result, None, None]:
    jobs = min(jobs, len(fixtures), _MOST_JOBS)
    if jobs <= 1:
        yield from map(play, fixtures)
        return
    strangers = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _settle_in)
    try:
        with _deaf_to_ctrl_c():
            started = {pool.submit(play, fixture) for fixture in fixtures[:jobs]}
        yield from _gather(pool, fixtures[jobs:], started)
    except BrokenProcessPool as error:
        raise BadInput(f"a worker was killed, perhaps for lack of memory. {_RESUME}") from error
    finally:
        for worker in set(multiprocessing.active_children()) - strangers:
            worker.terminate()
        pool.shutdown()


def on_cluster(
    fixtures: Sequence[Fixture], plan: Plan, address: str
) -> Generator[Result, None, None]:
    distributed = extra("distributed", "cluster")
    if not address.strip():  # Dask would pick a cluster for itself
        raise BadInput("--cluster needs the address of a Dask scheduler")
    try:
        client = distributed.Client(address, timeout=_CONNECT_WALL_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise BadInput(f"cannot reach a Dask scheduler at {address}: {error}") from error
    with client:
        try:
            theirs = client.run(Plan.identity, plan)
        except Exception as error:  # whatever a worker without the game raises
            raise BadInput(f"the cluster's workers cannot load Orbital Defense: {error}") from error
        if not theirs:
            raise BadInput(f"the cluster at {address} has no workers")
        ours = plan.identity()
        for worker, identity in theirs.items():
            if identity != ours:
                raise BadInput(
                    f"the worker {worker} needs this version of the game, and the same file for"
                    " each pilot of your own, at the same path"
                )
        try:
            yield from _gather(client.get_executor(pure=False), fixtures, set())
        except (OSError, CancelledError, distributed.KilledWorker) as error:
            raise BadInput(f"the cluster failed ({error!r}). {_RESUME}") from error


def _gather(
    executor: Executor, fixtures: Sequence[Fixture], running: set[Future[Result]]
) -> Iterator[Result]:
    """Not by `concurrent.futures.wait`: Ctrl-C can leave it holding the futures' locks, and the
    pool then never shuts down."""
    finished: SimpleQueue[Future[Result]] = SimpleQueue()
    for future in running:
        future.add_done_callback(finished.put)
    waiting, unfinished = iter(fixtures), len(running)
    while True:
        for fixture in islice(waiting, max(0, _QUEUED - unfinished)):
            executor.submit(play, fixture).add_done_callback(finished.put)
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
    """Workers inherit this, so Ctrl-C does not make them print tracebacks while they start."""
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _settle_in() -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
