"""A chase in the frame of the line of sight, for policies that are learned.

Most of a pursuit is the same on every bearing. In this frame a network has to learn that only once.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from orbital_defense.arrays import Floats

FEATURES = ("range", "log_range", "closing", "crossing", "turning", "cos_2b", "sin_2b")

_RANGE, _NEAR = 1000.0, 300.0  # m
_SPEED = 2.0  # m/s
_TURN = 0.005  # rad/s


class LineOfSight(NamedTuple):
    """The frames of N craft. `along` points at the prey, and `across` is square to it.

    In the plane, `across` is `along` turned from radial towards along-track. Out of the plane it
    tilts to hold all the rest of the relative velocity, so two axes still describe the chase.
    """

    along: Floats  # N×3
    across: Floats
    distance: Floats
    closing: Floats  # m/s
    crossing: Floats  # the prey's relative velocity along `across`

    @classmethod
    def of(cls, relative: Floats) -> "LineOfSight":
        """The frames, from each craft's state less its prey's (N×6)."""
        offset, velocity = -relative[:, :3], -relative[:, 3:]
        distance = np.maximum(np.sqrt(np.einsum("ij,ij->i", offset, offset)), 1e-9)
        along = offset / distance[:, None]
        closing = -np.einsum("ij,ij->i", velocity, along)
        across = np.stack((-along[:, 1], along[:, 0], np.zeros(len(along))), axis=1)
        if relative[:, 2::3].any():
            sideways = velocity + closing[:, None] * along
            sense = np.copysign(1, np.einsum("ij,ij->i", sideways, across))
            across = sense[:, None] * sideways + 1e-9 * across
            across /= np.maximum(np.linalg.norm(across, axis=1, keepdims=True), 1e-30)
        return cls(along, across, distance, closing, np.einsum("ij,ij->i", velocity, across))

    def features(self) -> NDArray[np.float32]:
        """Each craft's `FEATURES`. CW motion repeats half a turn round, so bearings are doubled."""
        up, ahead = self.along[:, 0], self.along[:, 1]
        columns = (
            self.distance / _RANGE,
            np.log(np.maximum(self.distance, 1.0) / _NEAR),
            self.closing / _SPEED,
            self.crossing / _SPEED,
            np.tanh(self.crossing / self.distance / _TURN),
            up * up - ahead * ahead,
            2 * up * ahead,
        )
        return np.stack(columns, axis=1, dtype=np.float32)

    def thrust(self, actions: Floats | NDArray[np.float32]) -> Floats:
        """Full thrust in the orbit's axes (N×3), in a direction given along and across (N×2)."""
        wish = actions[:, :1] * self.along + actions[:, 1:] * self.across
        thrust: Floats = wish / np.maximum(np.linalg.norm(wish, axis=1, keepdims=True), 1e-9)
        return thrust
