"""Relative orbit elements: an unforced path as a drifting 2:1 ellipse plus a cross-track swing.

x = x_d − (a_e / 2) cos β        y = y_d + a_e sin β        z = z_max sin(γ + β)

β grows at the mean motion n, and the centre y_d drifts at −1.5 n x_d.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from orbital_defense.arrays import Floats
from orbital_defense.orbit.cw import as_states, check_mean_motion


class Elements(NamedTuple):
    """A relative orbit, with lengths in metres and angles in radians. A field may be an array."""

    x_d: float | Floats = 0.0
    y_d: float | Floats = 0.0
    a_e: float | Floats = 0.0
    beta: float | Floats = 0.0
    z_max: float | Floats = 0.0
    gamma: float | Floats = 0.0


def state_from_elements(elements: Elements, n: float, orbit_s: ArrayLike = 0.0) -> Floats:
    """The state `orbit_s` seconds after the moment that `elements` describe."""
    check_mean_motion(n)
    x_d, y_d, a_e, beta, z_max, gamma = elements
    turned = n * np.asarray(orbit_s, dtype=float)
    phase = beta + turned
    components = np.broadcast_arrays(
        x_d - a_e / 2 * np.cos(phase),
        y_d - 1.5 * x_d * turned + a_e * np.sin(phase),
        z_max * np.sin(gamma + phase),
        a_e / 2 * n * np.sin(phase),
        a_e * n * np.cos(phase) - 1.5 * n * x_d,
        z_max * n * np.cos(gamma + phase),
    )
    return np.stack(components, axis=-1)


def elements_from_state(state: ArrayLike, n: float) -> Elements:
    """The elements of `state`, with angles in [−π, π]."""
    check_mean_motion(n)
    x, y, z, vx, vy, vz = np.moveaxis(as_states(state, "state"), -1, 0)
    along, across = 6 * x + 4 * vy / n, 2 * vx / n  # a_e cos β and a_e sin β
    beta = np.arctan2(across, along)
    gamma = np.arctan2(z, vz / n) - beta
    return Elements(
        x_d=4 * x + 2 * vy / n,
        y_d=y - across,
        a_e=np.hypot(along, across),
        beta=beta,
        z_max=np.hypot(z, vz / n),
        gamma=(gamma + np.pi) % (2 * np.pi) - np.pi,
    )
