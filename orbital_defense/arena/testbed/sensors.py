"""Seeing the other side late and with noise, through a Kalman filter or not.

Each pair of an attacker and the defender is measured once a tick, in relative position and
velocity, with independent Gaussian noise on each axis. A craft knows its own state and thrust.
"""

import math

import numpy as np

from orbital_defense.arena.testbed.motion import product
from orbital_defense.arena.testbed.starts import Seeds, Stream, normal
from orbital_defense.arena.testbed.terms import Terms, other
from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.guidance.kalman import Kalman, Model, kalman
from orbital_defense.orbit import transition
from orbital_defense.pilots.batch import Side

THRUST_MEMORY_ORBIT_S = 300.0  # how long the filter expects the other side to hold a thrust


def filter_for(terms: Terms, side: Side) -> Kalman | None:
    noise, delay, how = terms.sensing(side)
    # Full thrust in any direction has this spread on each axis.
    spread = terms.accel(other(side)) / math.sqrt(terms.axes)
    model = Model(terms.n, TICK_ORBIT_S, noise, delay, spread, THRUST_MEMORY_ORBIT_S)
    return kalman(model) if how == "kalman" else None


class Sensor:
    """A sensor keeps one side's `relative` and `foe_accel`, as in `BatchSight`."""

    def __init__(self, terms: Terms, side: Side, relative: Floats, seeds: Seeds) -> None:
        noise, delay, _ = terms.sensing(side)
        self._axes, self._noise = terms.axes, np.array(noise)[:, None, None, None]
        self._stream = Stream.ATTACKER_NOISE if side == "attacker" else Stream.DEFENDER_NOISE
        self._sign = 1.0 if side == "attacker" else -1.0  # of its own thrust, in `relative`
        self._phi, self._gamma = transition(terms.n, TICK_ORBIT_S)
        # Before the start, both craft coasted.
        self._backwards = transition(terms.n, -TICK_ORBIT_S * np.arange(delay + 1))[0]
        self.filter = filter_for(terms, side)

        shape = relative.shape[1:]
        self.relative, self.foe_accel = np.zeros((6, *shape)), np.zeros((3, *shape))
        self._history, self._newest = np.zeros((delay + 1, 6, *shape)), 0
        # What its own thrust has added to the relative state. The filter follows the rest, so it
        # need not remember its own burns to predict across the delay.
        self._own_doing, self._belief = np.zeros((6, *shape)), np.zeros((9, *shape))
        self.restart(np.arange(len(seeds)), relative, seeds)

    def restart(self, which: Ints, relative: Floats, seeds: Seeds) -> None:
        slots = (self._newest - np.arange(len(self._history))) % len(self._history)
        past = np.empty((*self._history.shape[:-1], len(which)))
        past[slots] = np.tensordot(self._backwards, relative, 1)
        self._history[..., which] = past
        self._own_doing[..., which] = self._belief[..., which] = 0
        seen = self._look(which, seeds, 0)
        self.relative[..., which], self.foe_accel[..., which] = seen

    def update(self, relative: Floats, own_accel: Floats, seeds: Seeds, ages: int | Ints) -> None:
        """Take in the truth after a tick in which this side thrust by `own_accel`."""
        if self.filter:
            self._own_doing = product(self._phi, self._own_doing)
            self._own_doing += product(self._sign * self._gamma, own_accel)
        self._newest = (self._newest + 1) % len(self._history)
        np.subtract(relative, self._own_doing, out=self._history[self._newest])
        self.relative, self.foe_accel = self._look(slice(None), seeds, ages)

    def _look(self, which: Ints | slice, seeds: Seeds, ages: int | Ints) -> tuple[Floats, Floats]:
        measured = self._history[(self._newest + 1) % len(self._history)][..., which].copy()
        _, pairs, count = measured.shape
        if self._noise.any():
            errors = normal(seeds, self._stream, pairs * self._axes, ages)
            errors = errors.reshape(2, pairs, self._axes, count).swapaxes(1, 2) * self._noise
            measured[: self._axes] += errors[0]
            measured[3 : 3 + self._axes] += errors[1]
        if not self.filter:
            return measured, np.zeros((3, pairs, count))
        ages = ages if isinstance(ages, int) else np.tile(ages, pairs)
        belief = self._belief[..., which].reshape(9, -1)
        belief = self.filter.update(belief, measured.reshape(6, -1), ages)
        self._belief[..., which] = belief.reshape(9, pairs, count)
        present = self.filter.present(belief).reshape(9, pairs, count)
        return present[:6] + self._own_doing[..., which], -self._sign * present[6:]

    def keep(self, kept: Flags) -> None:
        arrays = self.relative, self.foe_accel, self._history, self._own_doing, self._belief
        self.relative, self.foe_accel, self._history, self._own_doing, self._belief = (
            part.compress(kept, axis=-1) for part in arrays
        )
