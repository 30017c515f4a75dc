"""Liu et al.'s law as they print it: (20) and (22), designed on their own matrix (5).

(22) is the exponential of the closed loop at the present moment, times the time since the sample.
That would be exact if P stood still in an interval. Their matrix leaves gravity to the disturbance,
so it describes free flight as seen from the turning frame. Its misprint, 2θ̇² for 2θ̇, is corrected.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import expm

from orbital_defense.arrays import Floats
from orbital_defense.guidance.nash import SampledNash

_TURN = np.array([[0.0, 1, 0], [-1, 0, 0], [0, 0, 0]])
_PLANE = np.diag([1.0, 1, 0])
_I, _O = np.eye(3), np.zeros((3, 3))


class PrintedNash(SampledNash):
    def coast(self, seconds: ArrayLike) -> Floats:
        t, spin = np.asarray(seconds, dtype=float)[..., None, None], self._n * _TURN
        turned = _I + (np.cos(self._n * t) - 1) * _PLANE + np.sin(self._n * t) * _TURN
        by_position, by_velocity = turned @ (_I - t * spin), turned * t
        rates = [spin @ by_position - turned @ spin, spin @ by_velocity + turned]
        return np.block([[by_position, by_velocity], rates])

    def gains(self, player: int, since_sample_s: ArrayLike) -> Floats:
        since = np.atleast_1d(np.asarray(since_sample_s, dtype=float))
        P = self.riccati(since)
        A = np.block([[_O, _I], [self._n**2 * _PLANE, 2 * self._n * _TURN]])
        closed_loop = np.tile(A, (*P.shape[1:3], 1, 1))
        closed_loop[..., 3:, :] -= (self._authority[:, None, None] @ P[..., 3:, :]).sum(axis=0)
        predicted = expm(closed_loop * since[:, None, None])
        sign = 1 if player else -1
        gains: Floats = sign * self._willing[player] @ P[player, ..., 3:, :] @ predicted
        return gains
