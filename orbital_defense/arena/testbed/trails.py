"""The paths of a few encounters, kept for a picture."""

from typing import NamedTuple

import numpy as np

from orbital_defense.arena.testbed.encounters import Encounters
from orbital_defense.arrays import Flags, Floats, Ints

MOST_POINTS = 2000


class Trail(NamedTuple):
    craft: Floats  # point × 3 × (the defender, then each attacker)
    debris: Floats  # 3 × piece, at the last point
    sun: Floats  # likewise
    ticks: int
    ending: int | None  # None while it goes on


class Trails:
    def __init__(self, batch: Encounters, count: int) -> None:
        """The trails follow the first `count` encounters."""
        self._stride = 1 + batch.terms.last_tick // MOST_POINTS
        self._points: dict[int, list[Floats]] = {}
        self._latest: dict[int, Trail] = {}
        self._open: set[int] = set()
        self._out: dict[int, Flags] = {}
        self.restart(batch, np.arange(min(count, batch.count)))

    def restart(self, batch: Encounters, which: Ints) -> None:
        for run in which.tolist():
            self._points[run] = []
            self._open.add(run)
            self._mark(batch, run, run)

    def extend(self, batch: Encounters, runs: Ints) -> None:
        """Add a tick. `runs` rise, and say where in the batch each encounter first was."""
        for run in list(self._open):
            self._mark(batch, run, int(runs.searchsorted(run)))

    def _mark(self, batch: Encounters, run: int, place: int) -> None:
        age = batch.ages if isinstance(batch.ages, int) else int(batch.ages[place])
        motion, points = batch.motion, self._points[run]
        craft = motion.craft[:3, :, place].copy()
        if points:  # an attacker that is out stays where it was last seen
            craft[:, self._out[run]] = points[-1][:, self._out[run]]
        if (age - 1) % self._stride and len(points) > 1:
            points.pop()
        points.append(craft)
        self._out[run] = ~batch.referee.active[:, place]
        ending = None if batch.referee.live[place] else int(batch.referee.ending[place])
        if ending is not None:
            self._open.remove(run)
        debris, sun = motion.debris[:3, :, place].copy(), motion.sun[:, place].copy()
        self._latest[run] = Trail(craft, debris, sun, age, ending)

    def all(self) -> list[Trail]:
        return [
            trail._replace(craft=np.array(self._points[run]))
            for run, trail in sorted(self._latest.items())
        ]
