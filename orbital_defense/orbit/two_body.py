"""Relative motion without the CW approximations: full two-body gravity, and the Earth's J2.

The game does not fly this. The lab and the testbed use it to measure how true the game's physics
is, and to test the laws on a model that they were not designed for.
"""

import math

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.orbit.earth import EARTH_RADIUS, MU

J2 = 1.08263e-3


def gravity(positions: Floats, j2: float = J2) -> Floats:
    """The acceleration at positions measured from the Earth's centre, with z towards the pole."""
    return pull(positions.T, j2).T


def pull(positions: Floats, j2: float) -> Floats:
    """`gravity` with the components first. Two of them stand for the equator's plane."""
    squares = positions * positions
    inverse = 1 / sum(squares[1:], squares[0])
    central: Floats = -MU * inverse * np.sqrt(inverse)
    if not j2:
        return positions * central
    bulge: Floats = 1.5 * j2 * EARTH_RADIUS**2 * inverse * central
    if len(positions) == 2:
        return positions * (central + bulge)
    accel: Floats = positions * (central + bulge * (1 - 5 * squares[2] * inverse))
    accel[2] += 2 * bulge * positions[2]
    return accel


class EquatorialFrame:
    """The frame of Liu et al.'s (1) and (2), whose origin keeps to an equatorial Kepler circle."""

    def __init__(self, radius: float, j2: float = J2) -> None:
        n = math.sqrt(MU / radius**3)
        self._origin, self._j2 = np.array([radius, 0.0, 0.0]), j2
        self._origin_pull = gravity(self._origin, j2)
        self._turning = np.eye(6, k=-3)  # states × this: the rates, with Coriolis and centrifugal
        self._turning[[0, 1, 4, 3], [3, 4, 3, 4]] = n * n, n * n, 2 * n, -2 * n

    def rates(self, states: Floats, accels: Floats) -> Floats:
        """The time derivative of six-vectors under the given thrust."""
        pull = gravity(states[..., :3] + self._origin, self._j2) - self._origin_pull
        rates = states @ self._turning
        rates[..., 3:] += pull + accels
        return rates
