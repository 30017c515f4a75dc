"""Full-state PD feedback to a target state.

It minimises nothing. It cancels the CW terms, so the error on each axis decays as a
second-order system of chosen frequency and damping. It knows the target's state, and assumes
that the target coasts.

From "Orbital Space Defense: Coordinate Systems and Relative Orbital Motion" (2011), with the
damping ratio corrected to ζ = K_V / (2ω).
"""

import math

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.guidance.thrust import saturate
from orbital_defense.orbit.cw import system_matrix


class PD:
    def __init__(
        self, n: float, frequency: float, damping: float = 1.0, longest_pull: float = math.inf
    ) -> None:
        """`frequency` is the closed loop's natural frequency ω, in rad/s.

        Beyond `longest_pull` metres the spring pulls no harder. A craft of limited thrust needs
        that, or from far off it gains more speed than it can brake, and swings past again and
        again.
        """
        self._stiffness, self._longest_pull = frequency**2, longest_pull
        spring = np.hstack((frequency**2 * np.eye(3), 2 * damping * frequency * np.eye(3)))
        self._gain = -(system_matrix(n)[3:] + spring).T

    def accel(self, error: Floats) -> Floats:
        """The demand, before any thrust limit, for a state less its target."""
        demand = error @ self._gain
        if self._longest_pull < math.inf:
            offset = error[..., :3]
            demand += self._stiffness * (offset - saturate(offset, self._longest_pull))
        return demand
