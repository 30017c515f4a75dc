"""Running a duel, and what it came to."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
from msgspec import Struct

from orbital_defense.arena.duel.batch import chase_together
from orbital_defense.arena.duel.singly import chase_singly
from orbital_defense.arena.duel.terms import Chases, Ending, Terms, starts
from orbital_defense.arena.intervals import rate
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.match.bots.naming import Bot
from orbital_defense.match.setup import name_of
from orbital_defense.pilots.registry import HUNTERS, RUNNERS

_BATCH = 4096  # chases at once: more would gain nothing, and need more memory


class Report(Struct, frozen=True):
    """These are the keys of `duel --json`."""

    attacker: str
    defender: str
    terms: Terms
    seed: int
    runs: int
    captures: int
    run_dry: int
    time_up: int
    capture_rate: float
    capture_rate_95: tuple[float | None, float | None]
    median_capture_play_s: float | None
    attacker_delta_v: float  # the mean over all runs, m/s
    defender_delta_v: float
    ticks: int  # summed over runs, each counted until it ends
    wall_s: float


def batched(attacker: str | Bot, defender: str | Bot) -> bool:
    return attacker in HUNTERS and defender in RUNNERS


def duel(
    attacker: str | Bot,
    defender: str | Bot,
    terms: Terms,
    runs: int,
    seed: int,
    on_progress: Callable[[int], object] = int,
) -> Report:
    """`on_progress` is told how many more chases are done. Raises `Forfeit`."""
    names = name_of(attacker), name_of(defender)
    if batched(attacker, defender):
        chase, size = partial(chase_together, HUNTERS[names[0]], RUNNERS[names[1]], terms), _BATCH
    else:
        chase, size = partial(chase_singly, attacker, defender, terms), 1
    began = time.perf_counter()
    all_starts, parts = starts(terms.range_m, runs, seed), []
    for first in range(0, runs, size):
        parts.append(chase(all_starts[first : first + size]))
        on_progress(len(parts[-1].ticks))
    wall_s = time.perf_counter() - began

    chases = Chases(*map(np.concatenate, zip(*parts, strict=True)))
    captures, run_dry, time_up = np.bincount(chases.ending, minlength=len(Ending)).tolist()
    share, capture_ticks = rate(captures, runs), chases.ticks[chases.ending == Ending.CAPTURE]
    return Report(
        *names,
        terms,
        seed,
        runs,
        captures,
        run_dry,
        time_up,
        share.value,
        (share.low, share.high),
        float(np.median(capture_ticks)) / TICKS_PER_PLAY_S if captures else None,
        float(chases.attacker_delta_v.mean()),
        float(chases.defender_delta_v.mean()),
        int(chases.ticks.sum()),
        wall_s,
    )
