"""Two-impulse targeting: leave now, and arrive at a given state at a given time."""

import numpy as np
from numpy.typing import ArrayLike

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.orbit.cw import as_states, transition

PLANE = [0, 1, 3, 4]  # the parts of a state that are in the orbit plane


def meeting_maps(n: float, flights_s: ArrayLike) -> Floats:
    """For a craft that is to pass through the origin after each flight, three maps of its state in
    the plane: to where it would coast, to the burn that it needs now, and to its velocity then.

    They are map × flight × (x, y) × state.
    """
    phi = transition(n, flights_s)[0][:, PLANE][:, :, PLANE]
    burn = -np.linalg.solve(phi[:, :2, 2:], phi[:, :2])
    return np.stack((phi[:, :2], burn, phi[:, 2:] + phi[:, 2:, 2:] @ burn))


def two_impulse(
    state: ArrayLike, target: ArrayLike, n: float, orbit_s: float
) -> tuple[Floats, Floats]:
    """The burns in m/s, now and `orbit_s` seconds on, that turn `state` into `target`.

    At some flight times the first burn cannot move the arrival in some direction: radially at
    whole orbits, and cross-track at half orbits. A transfer that needs it to is an error.
    """
    if not 0 < orbit_s < np.inf:
        raise BadInput(f"the flight time must be finite and above 0 s, not {orbit_s}")
    phi, _ = transition(n, orbit_s)
    gap = as_states(target, "target") - as_states(state, "state") @ phi.T
    first = gap[..., :3] @ np.linalg.pinv(phi[:3, 3:], rcond=1e-10).T
    left = gap - first @ phi[:, 3:].T
    if np.abs(left[..., :3]).max() > 1e-6 * (1 + np.abs(gap).max()):
        raise BadInput(f"no burn reaches the target in exactly {orbit_s:g} s: pick another time")
    return first, left[..., 3:]
