"""Cost weights as people write them: a number, a diagonal, or a whole 3×3 matrix."""

import numpy as np
from numpy.typing import ArrayLike

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput


def weight(given: ArrayLike, name: str) -> Floats:
    """A symmetric, positive semi-definite 3×3 matrix."""
    matrix = np.asarray(given, dtype=float)
    if matrix.shape not in ((), (3,), (3, 3)) or not np.isfinite(matrix).all():
        raise BadInput(f"the {name} weight must be a finite number, three of them, or 3×3")
    if matrix.ndim < 2:
        matrix = np.eye(3) * matrix
    if not np.allclose(matrix, matrix.T) or np.linalg.eigvalsh(matrix)[0] < -1e-12 * matrix.max():
        raise BadInput(f"the {name} weight must be symmetric and not negative")
    return matrix


def inverse_weight(given: ArrayLike, name: str) -> Floats:
    """The inverse of a positive definite weight. An infinite weight gives zero."""
    if np.all(np.isposinf(np.asarray(given, dtype=float))):
        return np.zeros((3, 3))
    matrix = weight(given, name)
    if np.linalg.eigvalsh(matrix)[0] <= 0:
        raise BadInput(f"the {name} weight must be above 0")
    return np.linalg.inv(matrix).astype(float)
