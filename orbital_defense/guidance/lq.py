"""Linear-quadratic pursuit over a finite horizon.

The pursuer minimises, and the evader maximises,

    ½ x(t_f)ᵀ S x(t_f) + ½ ∫ (xᵀ Q x + u_Pᵀ R_P u_P − u_Eᵀ R_E u_E) dt

where S and Q weigh position. With R_E infinite this is the one-sided problem of a pursuer that
knows the state but nothing of the evader's thrust.

From section 3.2 of Tang, Ye, Luo, Low and Sun, "A Hybrid Game Strategy for the Pursuit of
Out-of-Control Spacecraft under Incomplete-Information" (2022).
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.orbit.cw import system_matrix


@dataclass(frozen=True)
class Costs:
    final: float  # S
    running: float  # Q
    pursuer: float  # R_P
    evader: float = np.inf  # R_E


def riccati(n: float, costs: Costs, horizon_s: float, steps: int = 100) -> Floats:
    """P at `steps` + 1 even times-to-go from 0 to `horizon_s`, by the Hamiltonian's exponential."""
    A, authority, Q, P = system_matrix(n), np.zeros((6, 6)), np.zeros((6, 6)), np.zeros((6, 6))
    authority[3:, 3:] = inverse_weight(costs.pursuer, "pursuer's effort")
    authority[3:, 3:] -= inverse_weight(costs.evader, "evader's effort")
    Q[:3, :3], P[:3, :3] = weight(costs.running, "running"), weight(costs.final, "final")
    backwards = _exponential(np.block([[-A, authority], [Q, A.T]]) * horizon_s / steps)

    solution = [P]
    for _ in range(steps):
        states, costates = np.split(backwards @ np.vstack((np.eye(6), solution[-1])), 2)
        if np.linalg.eigvals(states).real.min() <= 0:
            raise BadInput(
                "these weights have no bounded LQ solution: the evader's thrust is too cheap"
            )
        P = np.linalg.solve(states.T, costates.T).astype(float)
        solution.append((P + P.T) / 2)
    return np.array(solution)


def _exponential(matrix: Floats) -> Floats:
    """A matrix's exponential. Loading scipy's would stall the start of a level, and hold 15 MB.

    It scales and squares by a high power's norm, since the weights make the matrix's own too large.
    """
    growth = np.linalg.norm(np.linalg.matrix_power(matrix, 8), 1) ** (1 / 8)
    halvings = math.ceil(math.log2(max(2 * growth, 1)))
    total = term = np.eye(len(matrix))
    for order in range(1, 25):
        term = term @ matrix / (order * 2**halvings)
        total = total + term
    return np.linalg.matrix_power(total, 2**halvings)


def gain(P: Floats, effort: float) -> Floats:
    """G (3×6) with thrust = G · x, for either player, given its own effort weight."""
    return -P[..., 3:, :] / effort


def weight(given: ArrayLike, name: str) -> Floats:
    """A symmetric, positive semi-definite 3×3 matrix, from a number, a diagonal or a matrix."""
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
