"""What a cell of a duel came to."""

import numpy as np
from msgspec import Struct

from orbital_defense.arena.duel.batches import Cell, Flown, Value
from orbital_defense.arena.intervals import Estimate, mean, median, rate
from orbital_defense.arena.testbed.flight import Results
from orbital_defense.arena.testbed.terms import Ending, Terms
from orbital_defense.arrays import Floats
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S
from orbital_defense.match.setup import name_of

Interval = tuple[float | None, float | None]


class Report(Struct, frozen=True):
    """These are the keys of `duel --json`. Each `_95` is the interval of the key before it."""

    attacker: str
    defender: str
    terms: Terms
    sweep: dict[str, Value]  # each swept option's value here
    seed: int
    runs: int
    captures: int  # this and the next five count each `Ending`
    run_dry: int
    time_up: int
    intercepted: int
    attacker_crashed: int
    defender_crashed: int
    capture_rate: float
    capture_rate_95: Interval
    median_capture_play_s: float | None
    median_capture_play_s_95: Interval
    time_over_value: float | None  # the median over captures whose start has a value
    time_over_value_95: Interval
    median_closest_m: float | None
    median_closest_m_95: Interval
    score: float | None  # the mean, in `guard` and `shade`
    score_95: Interval
    attacker_delta_v: float  # the mean over all runs, m/s
    attacker_delta_v_95: Interval
    defender_delta_v: float
    median_closest_speed: float | None
    median_guard_closest_m: float | None
    ticks: int  # summed over runs, each counted until it ends
    wall_s: float  # summed over batches

    def estimate(self, key: str) -> Estimate | None:
        """`key` is one of those that have an interval."""
        value = getattr(self, key)
        return None if value is None else Estimate(value, *getattr(self, f"{key}_95"))


class CellTally:
    """A tally gathers a cell's batches, in any order."""

    def __init__(self, cell: Cell) -> None:
        self.cell, self.results, self.missing = cell, Results.blank(cell.runs), cell.runs
        self._wall_s = 0.0

    def add(self, flown: Flown) -> None:
        count = len(flown.results.ticks)
        for column, part in zip(self.results, flown.results, strict=True):
            column[flown.first : flown.first + count] = part
        self.missing -= count
        self._wall_s += flown.wall_s

    def report(self) -> Report:
        cell, results = self.cell, self.results
        counts = np.bincount(results.ending, minlength=len(Ending)).tolist()
        share, spent = rate(counts[Ending.CAPTURE], cell.runs), mean(results.attacker_delta_v)
        scored = not np.isnan(results.score[0])
        return Report(
            name_of(cell.attacker),
            name_of(cell.defender),
            cell.terms,
            dict(cell.sweep),
            cell.seed,
            cell.runs,
            counts[Ending.CAPTURE],
            counts[Ending.RUN_DRY],
            counts[Ending.TIME_UP],
            counts[Ending.INTERCEPTED],
            counts[Ending.ATTACKER_CRASHED],
            counts[Ending.DEFENDER_CRASHED],
            share.value,
            (share.low, share.high),
            *_median(results.ticks[results.ending == Ending.CAPTURE] / TICKS_PER_PLAY_S),
            *_median(times_over_value(results)),
            *_median(results.closest_m),
            *_with_interval(mean(results.score) if scored else None),
            spent.value,
            (spent.low, spent.high),
            float(results.defender_delta_v.mean()),
            _median(results.closest_speed)[0],
            _median(results.guard_closest_m)[0],
            int(results.ticks.sum()),
            self._wall_s,
        )


def times_over_value(results: Results) -> Floats:
    """The ratio is NaN for an encounter with no capture, or no value."""
    ratios = results.ticks * TICK_ORBIT_S / results.value_orbit_s
    return np.where(results.ending == Ending.CAPTURE, ratios, np.nan)


def _median(samples: Floats) -> tuple[float | None, Interval]:
    known = samples[~np.isnan(samples)]
    return _with_interval(median(known) if known.size else None)


def _with_interval(estimate: Estimate | None) -> tuple[float | None, Interval]:
    return (estimate.value, (estimate.low, estimate.high)) if estimate else (None, (None, None))
