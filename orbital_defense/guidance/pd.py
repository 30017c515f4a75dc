"""Full-state PD feedback to a target state.

It minimises nothing. It cancels the CW terms, so the error on each axis decays as a
second-order system of chosen frequency and damping. It knows the target's state, and assumes
that the target coasts.

From "Orbital Space Defense: Coordinate Systems and Relative Orbital Motion" (2011), with the
damping ratio corrected to ζ = K_V / (2ω).
"""

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.orbit.cw import system_matrix


class PD:
    def __init__(self, n: float, frequency: float, damping: float = 1.0) -> None:
        """`frequency` is the closed loop's natural frequency ω, in rad/s."""
        spring = np.hstack((frequency**2 * np.eye(3), 2 * damping * frequency * np.eye(3)))
        self._gain = -(system_matrix(n)[3:] + spring).T

    def accel(self, error: Floats) -> Floats:
        """The demand, before any thrust limit, for a state less its target."""
        return error @ self._gain
