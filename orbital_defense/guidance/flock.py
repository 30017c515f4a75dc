"""Flocking behind a leader, and round obstacles.

Each craft descends a potential that is least when its neighbours are one spacing away, matches
their velocities, and is drawn to the leader. It knows the leader's state and those of the craft
within 1.2 spacings. It cancels the CW terms, so that it flies as the paper's double integrator.

Algorithm 3 of R. Olfati-Saber, "Flocking for Multi-Agent Dynamic Systems: Algorithms and Theory",
IEEE Transactions on Automatic Control 51 (2006). The paper's craft have no limit on their thrust.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Floats, Ints
from orbital_defense.orbit.cw import system_matrix

# The spacing and the range in the law's unit of length, the σ-norm's ε, and each bump's h.
_D, _R, _EPSILON, _H_ALPHA, _H_BETA = 7.0, 8.4, 0.1, 0.2, 0.9
_B = 4.0  # its b, where a is 1: craft repel this many times as hard as they attract
_GROUPS_APART = 1e7  # in that unit: flocks are laid in a line, to be searched together


class Gains(NamedTuple):
    """The gain on each term's position (c₁, in m/s²) and on its velocity (c₂, in 1/s)."""

    lattice: tuple[float, float]
    obstacle: tuple[float, float]
    leader: tuple[float, float]  # from far off, a flock closes at c₁ / c₂


class Obstacle(NamedTuple):
    """A sphere, or all that one covers as it is moved along a line."""

    state: Floats  # less the leader's
    radius: float  # m
    margin: float  # m; it is felt from this far outside
    line: Floats | None = None  # m


class Flock:
    def __init__(self, n: float, spacing: float, gains: Gains) -> None:
        self._unit, self._gains = spacing / _D, gains
        self._orbit = system_matrix(n)[3:]

    def accel(
        self, relative: Floats, groups: Ints | None = None, obstacles: Iterable[Obstacle] = ()
    ) -> Floats:
        """The demand (N×3), before any thrust limit, from states less the leader's (N×6).

        Craft see one another only within a group. With no `groups` they are all one flock.
        """
        states = np.ascontiguousarray(relative.T)
        q, p = states[:3] / self._unit, states[3:]
        pull, damping = self._gains.leader
        demand = q * (-pull / np.sqrt(1 + _squares(q))) - damping * p - self._orbit @ states
        self._keep_lattice(demand, q, p, groups)
        for obstacle in obstacles:
            demand += self._avoid(states, obstacle)
        return demand.T

    def _keep_lattice(self, demand: Floats, q: Floats, p: Floats, groups: Ints | None) -> None:
        i, j = _neighbours(q, groups)
        if not i.size:
            return
        apart = q.take(j, axis=1) - q.take(i, axis=1)
        root = np.sqrt(1 + _EPSILON * _squares(apart))
        norm = (root - 1) / _EPSILON
        spring, damping = self._gains.lattice
        on_i = apart * (spring * _action(norm - _sigma_norm(_D)) / root)
        on_i += damping * (p.take(j, axis=1) - p.take(i, axis=1))
        on_i *= _bump(norm / _sigma_norm(_R), _H_ALPHA)
        count = q.shape[1]
        for total, part in zip(demand, on_i, strict=True):
            total += np.bincount(i, part, count) - np.bincount(j, part, count)

    def _avoid(self, states: Floats, obstacle: Obstacle) -> Floats:
        """Each craft shies from the nearest point of the obstacle, which slides along beside it.

        The paper has no craft inside an obstacle. Here one is pushed out as if from the surface.
        """
        offset = states - obstacle.state[:, None]
        if (line := obstacle.line) is not None:
            offset[:3] -= line[:, None] * (line @ offset[:3] / (line @ line)).clip(0, 1)
        distance = np.maximum(np.sqrt(_squares(offset[:3])), 1e-9)
        out = offset[:3] / distance
        norm = _sigma_norm(np.maximum(distance - obstacle.radius, 0) / self._unit)
        reach = _sigma_norm(obstacle.margin / self._unit)
        sliding = offset[3:] - out * (out * offset[3:]).sum(axis=0)
        sliding *= obstacle.radius / np.maximum(distance, obstacle.radius)
        spring, damping = self._gains.obstacle
        push = spring * (1 - _sigma_1(norm - reach)) * out + damping * (sliding - offset[3:])
        felt: Floats = push * _bump(norm / reach, _H_BETA)
        return felt


def _neighbours(q: Floats, groups: Ints | None) -> tuple[Ints, Ints]:
    """Each pair within range, once. A sweep along the orbit saves trying every pair."""
    along = q[1] if groups is None else q[1] + _GROUPS_APART * groups
    order = along.argsort(kind="stable")
    along, first = along[order], np.arange(1, len(order) + 1)
    ahead = along.searchsorted(along + _R) - first
    i = order.repeat(ahead)
    j = order[np.arange(len(i)) + (first + ahead - ahead.cumsum()).repeat(ahead)]
    near = np.abs(q[0].take(j) - q[0].take(i)) < _R
    return i[near], j[near]


def _squares(vectors: Floats) -> Floats:
    squares: Floats = (vectors * vectors).sum(axis=0)
    return squares


def _sigma_norm(length: Floats | float) -> Floats:
    """The σ-norm, which unlike a length has a gradient at zero."""
    norm: Floats = (np.sqrt(1 + _EPSILON * length * length) - 1) / _EPSILON
    return norm


def _sigma_1(z: Floats) -> Floats:
    return z / np.sqrt(1 + z * z)


def _action(z: Floats) -> Floats:
    """φ, which runs from −b to a, and is 0 at 0."""
    action: Floats = ((1 + _B) * _sigma_1(z + (_B - 1) / math.sqrt(4 * _B)) + 1 - _B) / 2
    return action


def _bump(z: Floats, h: float) -> Floats:
    """ρ_h: 1 up to h, then smoothly down to 0 at 1."""
    return 0.5 + 0.5 * np.cos((np.minimum(np.maximum(z, h), 1) - h) * (math.pi / (1 - h)))
