"""What the bots share in looking ahead: the thrusts that the ace tries, and paths as points."""

import numpy as np

from orbital_defense.arrays import Floats, Points

_HEADINGS = np.exp(2j * np.pi * np.arange(16) / 16)
_SPREAD = np.concatenate((_HEADINGS, 0.5 * _HEADINGS[::2], 0.22 * _HEADINGS[1::2], [0]))
_NUDGES = np.concatenate(([0], 0.14 * _HEADINGS[::2], 0.04 * _HEADINGS[::4]))


def trials(last: complex, *others: complex) -> Points:
    """A coarse spread of thrusts, and a fine one round the last, which refines it in time."""
    thrusts = np.concatenate((_SPREAD, last + _NUDGES, others))
    return np.asarray(thrusts / np.maximum(np.abs(thrusts), 1), dtype=np.complex128)


def points(matrices: Floats) -> Points:
    """The position rows of a matrix for each time, as column × time."""
    return np.ascontiguousarray((matrices[:, 0] + 1j * matrices[:, 1]).T)


def pushed(accels: Points, push: Points) -> Points:
    """How far each acceleration moves a craft (acceleration × 1 × time), given Γ's `points`."""
    moved: Points = accels.real[:, None, None] * push[0] + accels.imag[:, None, None] * push[1]
    return moved


def nearest(paths: Points) -> tuple[Floats, Floats]:
    """For each straight leg of each path, how far along it is nearest the origin, and how near."""
    start = paths[..., :-1]
    travel = paths[..., 1:] - start
    when = np.minimum(np.maximum(-(start / (travel + 1e-9)).real, 0), 1)
    return when, np.abs(start + when * travel)
