"""A Kalman filter for a craft that is seen late and with noise, and whose thrust is unknown.

Its state is the craft's six-vector and its thrust. The six-vector follows the CW step. The thrust
on each axis is a first-order Gauss-Markov process, as in Singer's tracking model: it has a known
spread, and forgets itself over a known time. All six parts of the state are measured each step.

The model does not depend on the measurements, so the gains and covariances are tables by age,
which every craft of a batch shares. Arrays here have their components first.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Floats, Ints
from orbital_defense.orbit.cw import transition

_LEAST_NOISE = (1e-3, 1e-5)  # m and m/s: with none at all, the gain would be singular
_LONGEST_SETTLING = 3000  # steps


class Model(NamedTuple):
    n: float
    dt: float
    noise: tuple[float, float]  # a measurement's standard deviation on each axis, m and m/s
    delay: int  # steps
    thrust: float  # the standard deviation on each axis, m/s²
    memory_s: float  # the thrust's correlation time


class Kalman:
    def __init__(self, model: Model) -> None:
        fade = math.exp(-model.dt / model.memory_s)
        self._step = step = np.block(
            [[*transition(model.n, model.dt)], [np.zeros((3, 6)), fade * np.eye(3)]]
        )
        jolt = np.diag([0.0] * 6 + [model.thrust**2 * (1 - fade**2)] * 3)
        noise = np.repeat(np.maximum(model.noise, _LEAST_NOISE), 3) ** 2

        # The first measurement is taken as it is.
        gains, covariances = [np.eye(9, 6)], [np.diag([*noise, *[model.thrust**2] * 3])]
        while len(gains) < _LONGEST_SETTLING:
            prior = step @ covariances[-1] @ step.T + jolt
            gain = np.linalg.solve(prior[:6, :6] + np.diag(noise), prior[:6]).T
            kept = np.eye(9) - gain @ np.eye(6, 9)
            gains.append(gain)
            covariances.append(kept @ prior @ kept.T + gain * noise @ gain.T)  # Joseph's form
            if np.allclose(np.diag(covariances[-2]), np.diag(covariances[-1]), rtol=1e-6, atol=0):
                break
        self._gains, self._covariances = np.array(gains), np.array(covariances)

        self._ahead, self._unseen = np.eye(9), np.zeros((9, 9))
        for _ in range(model.delay):
            self._ahead, self._unseen = step @ self._ahead, step @ self._unseen @ step.T + jolt

    def update(self, belief: Floats, measured: Floats, ages: int | Ints) -> Floats:
        """The belief (9×N) after a measurement (6×N). `ages` counts those that came before it,
        and a belief starts as zeros."""
        belief = self._step @ belief
        surprise, settled = measured - belief[:6], len(self._gains) - 1
        if isinstance(ages, int):
            change = self._gains[min(ages, settled)] @ surprise
        else:
            change, young = self._gains[settled] @ surprise, np.flatnonzero(ages < settled)
            change[:, young] = np.einsum("kij,jk->ik", self._gains[ages[young]], surprise[:, young])
        updated: Floats = belief + change
        return updated

    def present(self, belief: Floats) -> Floats:
        """The belief, carried forward across the delay."""
        return self._ahead @ belief

    def covariance(self, age: int) -> Floats:
        """The covariance (9×9) of the error in `present`."""
        past = self._covariances[min(age, len(self._covariances) - 1)]
        spread: Floats = self._ahead @ past @ self._ahead.T + self._unseen
        return spread

    @property
    def doubt_m(self) -> float:
        """The root mean square error of `present`'s position in the plane, once it has settled."""
        return math.sqrt(self.covariance(_LONGEST_SETTLING)[:2, :2].trace())


kalman = lru_cache(maxsize=16)(Kalman)
