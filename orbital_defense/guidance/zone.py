"""The capture zone: where a pursuer must be to force a capture at a given time-to-go.

In the game of `saddle`, capture at T is certain when the zero-effort miss Φ₁₁ r + Φ₁₂ v lies in a
convex set, whose extent along each ξ is l + (ρ_P − ρ_E) ∫|Φ₁₂ᵀξ|. For a given relative velocity
v, that set's outline maps back to an outline of relative positions r. This is for the orbit
plane, where Φ₁₁ always has an inverse.
"""

from functools import lru_cache

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.guidance.saddle import reach_along
from orbital_defense.orbit.cw import transition

_ANGLES = np.linspace(0, 2 * np.pi, 120, endpoint=False)
_NORMALS = np.stack((np.cos(_ANGLES), np.sin(_ANGLES), 0 * _ANGLES), axis=1)


def capture_outline(
    n: float, advantage: float, radius: float, time_to_go: float, velocity: Floats
) -> Floats:
    """Corners (N×2) of the outline, for a relative `velocity` (x, y). Empty if there is no zone."""
    at_rest, shift = _outline(n, advantage, radius, time_to_go)
    corners: Floats = at_rest + shift @ velocity
    return corners


@lru_cache(maxsize=256)
def _outline(n: float, advantage: float, radius: float, time_to_go: float) -> tuple[Floats, Floats]:
    extents = radius + advantage * reach_along(n, np.linspace(0, time_to_go, 40), _NORMALS)[-1]
    phi = transition(n, time_to_go)[0]
    back = np.linalg.inv(phi[:2, :2])
    if extents.min() <= 0:
        return np.zeros((0, 2)), -back @ phi[:2, 3:5]
    # Each corner is where one edge meets the next. Against a stronger evader some edges no
    # longer touch the set, so the corners that they make are pulled in to it.
    normals, turn = _NORMALS[:, :2], _ANGLES[1]
    sideways = (np.roll(extents, -1) - extents * np.cos(turn)) / np.sin(turn)
    misses = extents[:, None] * normals + sideways[:, None] * normals[:, ::-1] * (-1, 1)
    misses /= (misses @ normals.T / extents).max(axis=1, keepdims=True)
    return misses @ back.T, -back @ phi[:2, 3:5]
