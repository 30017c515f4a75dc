"""What a thruster can give: any direction, up to a limit."""

import math

import numpy as np

from orbital_defense.arrays import Floats

_MANY = 600  # numbers; with more, three products are several times faster than vecdot


def magnitude(vectors: Floats) -> Floats:
    if vectors.size > _MANY and vectors.shape[-1] == 3:
        x, y, z = vectors[..., 0], vectors[..., 1], vectors[..., 2]
        return np.sqrt(x * x + y * y + z * z)
    size: Floats = np.sqrt(np.vecdot(vectors, vectors))
    return size


def saturate(accel: Floats, limit: float) -> Floats:
    """`accel`, shortened to `limit` where it is longer, with its direction kept."""
    if accel.size == 3:  # a match does this several times a tick, and numpy is slow for one vector
        return accel * (limit / max(math.hypot(*accel.ravel().tolist()), limit))
    return accel * (limit / np.maximum(magnitude(accel), limit))[..., None]


def unit(vectors: Floats) -> Floats:
    """Each vector's direction. A zero vector stays zero."""
    return vectors / np.maximum(magnitude(vectors), 1e-300)[..., None]
