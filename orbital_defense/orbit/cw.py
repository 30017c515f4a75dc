"""The Clohessy-Wiltshire equations, solved exactly for thrust that is constant over a step.

ẍ = 3n²x + 2nẏ + a_x        ÿ = −2nẋ + a_y        z̈ = −n²z + a_z
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput


def system_matrix(n: float) -> Floats:
    """A in ẋ = Ax + Ba, where B adds the thrust to the three rates."""
    A = np.eye(6, k=3)
    A[3, 0], A[3, 4], A[4, 3], A[5, 2] = 3 * n * n, 2 * n, -2 * n, -n * n
    return A


def transition(n: float, dt: ArrayLike) -> tuple[Floats, Floats]:
    """Φ (6×6) and Γ (6×3), so that the state `dt` seconds on is Φ·state + Γ·acceleration.

    `n` is the mean motion in rad/s. An array of `dt` gives matrices stacked on its axes.
    Exact to rounding for any step, forwards or backwards.
    """
    check_mean_motion(n)
    steps = as_numbers(dt, "dt")
    t: Any = steps if steps.ndim else float(steps)  # several times as fast, and the same bits
    angle = n * t
    s, versine, lag = _circular_terms(angle)
    c = 1 - versine
    along = (angle - 4 * lag) / n

    phi = np.zeros((*steps.shape, 6, 6))
    phi[..., 0, 0], phi[..., 0, 3], phi[..., 0, 4] = 1 + 3 * versine, s / n, 2 * versine / n
    phi[..., 1, 0], phi[..., 1, 1] = -6 * lag, 1
    phi[..., 1, 3], phi[..., 1, 4] = -2 * versine / n, along
    phi[..., 2, 2], phi[..., 2, 5] = c, s / n
    phi[..., 3, 0], phi[..., 3, 3], phi[..., 3, 4] = 3 * n * s, c, 2 * s
    phi[..., 4, 0], phi[..., 4, 3], phi[..., 4, 4] = -6 * n * versine, -2 * s, 1 - 4 * versine
    phi[..., 5, 2], phi[..., 5, 5] = -n * s, c

    gamma = np.zeros((*steps.shape, 6, 3))
    gamma[..., 0, 0] = gamma[..., 2, 2] = versine / (n * n)
    gamma[..., 0, 1], gamma[..., 1, 0] = 2 * lag / (n * n), -2 * lag / (n * n)
    gamma[..., 1, 1] = 4 * versine / (n * n) - 1.5 * t * t
    gamma[..., 3:, :] = phi[..., :3, 3:]
    return phi, gamma


def _circular_terms(angle: Any) -> tuple[Any, Any, Any]:
    """sin θ, 1 − cos θ and θ − sin θ.

    Small angles use the series. It avoids cancellation, and it keeps the maths library out of a
    game tick, so that a tick gives the same bits on every machine.
    """
    q = angle * angle
    versine = q / 2 * (1 - q / 12 * (1 - q / 30 * (1 - q / 56 * (1 - q / 90))))
    lag = angle * q / 6 * (1 - q / 20 * (1 - q / 42 * (1 - q / 72 * (1 - q / 110))))
    small = q < 0.01
    if isinstance(angle, float):
        sine = angle - lag if small else float(np.sin(angle))
        return (sine, versine, lag) if small else (sine, 1 - float(np.cos(angle)), angle - sine)
    sine = np.where(small, angle - lag, np.sin(angle))
    return sine, np.where(small, versine, 1 - np.cos(angle)), np.where(small, lag, angle - sine)


class Step:
    """One step of fixed length, for many objects at once."""

    def __init__(self, n: float, dt: float) -> None:
        self._columns = np.hstack(transition(n, dt)).T[:, :, None].copy()

    def __call__(self, states: Floats, accels: Floats) -> Floats:
        """The next states (N×6), from states (N×6) and accelerations (N×3)."""
        # Not a matrix product: BLAS rounds differently from one processor to the next.
        terms = self._columns * np.concatenate((states.T, accels.T))[:, None]
        after: Floats = np.add.reduce(terms, axis=0).T
        return after


def as_states(states: ArrayLike, name: str) -> Floats:
    """`states` as an array of finite six-vectors, or an error that says what is wrong."""
    array = as_numbers(states, name)
    if array.shape[-1:] != (6,):
        raise BadInput(f"{name} must be (x, y, z, vx, vy, vz), not of shape {array.shape}")
    return array


def as_numbers(numbers: ArrayLike, name: str) -> Floats:
    """`numbers` as an array of finite floats, or an error that names it."""
    try:
        array = np.asarray(numbers, dtype=float)
    except (TypeError, ValueError) as error:
        raise BadInput(f"{name} must be a number or a regular array of numbers") from error
    if not np.isfinite(array).all():
        raise BadInput(f"{name} must be finite")
    return array


def check_mean_motion(n: float) -> None:
    if not 0 < n < math.inf:
        raise BadInput(f"the mean motion must be finite and above 0 rad/s, not {n}")
