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
    """Equations (1) and (2) of Liu et al.: the origin is held on an equatorial Kepler circle."""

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


def coast(states: Floats, radius: float, inclination: float, times: Floats, j2: float) -> Floats:
    """The true positions (time × N × 3) of unforced objects, seen from an unforced reference.

    The reference starts at its ascending node at circular speed. `states` (N×6) are relative to
    it at time 0, and `times` rise from there. Good to about a millimetre an orbit.
    """
    from scipy.integrate import solve_ivp  # too slow an import for the way to the first frame

    c, s = math.cos(inclination), math.sin(inclination)
    axes = np.array([[1, 0, 0], [0, c, s], [0, -s, c]])
    speed = math.sqrt(-radius * gravity(radius * axes[0], j2)[0])
    positions = np.vstack((np.zeros(3), states[:, :3])) + np.array([radius, 0, 0])
    velocities = np.vstack((np.zeros(3), states[:, 3:])) + np.cross(
        [0, 0, speed / radius], positions
    )

    def rates(_: float, flat: Floats) -> Floats:
        position, velocity = flat.reshape(2, -1, 3)
        return np.concatenate((velocity, gravity(position, j2))).ravel()

    start = (np.stack((positions, velocities)) @ axes).ravel()
    flown = solve_ivp(rates, (0, times[-1]), start, "DOP853", times, rtol=1e-12, atol=1e-9)
    position, velocity = flown.y.T.reshape(len(times), 2, -1, 3).swapaxes(0, 1)
    up, normal = position[:, 0], np.cross(position[:, 0], velocity[:, 0])
    local = np.stack((up, np.cross(normal, up), normal), axis=-1)
    local /= np.linalg.norm(local, axis=1, keepdims=True)
    seen: Floats = (position[:, 1:] - position[:, :1]) @ local
    return seen
