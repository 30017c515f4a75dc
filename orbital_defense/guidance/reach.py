"""The saddle-point game of `saddle` as a table, for flight in the orbit plane.

V(T) ≤ l says that the zero-effort miss Z(T) lies in a convex set: the one whose extent along
each ξ is l + (ρ_P − ρ_E) ∫|Φ₁₂ᵀξ|. The table holds that set as a polygon for each T, with its
edges filed by the bearing at which they are seen from the centre. One look-up then says whether
Z is inside, and the edge's normal is ξ.

Times are sampled 2% apart. A capture whose window is briefer than that (a fast pass, far ahead,
with no thrust to spare) is not seen until it is nearer.
"""

from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.guidance.saddle import reach_along
from orbital_defense.orbit.cw import transition

_EDGES = 360  # over a half turn; the sets are symmetric about their centres
_BEARINGS = 384
_SHORTEST_STEP = 4.0  # seconds
_GROWTH = 0.02
_BATCH = 128  # craft a pass, so that the work stays in cache

Radius: TypeAlias = float | tuple[float, ...]


class Capture(NamedTuple):
    time_to_go: Floats
    miss_direction: Floats  # ξ, not normalised
    rung: Ints  # which assumption gave the answer
    found: Flags  # if not, the answer is the last rung's nearest thing to a capture


class _Grid(NamedTuple):
    times: Floats
    normals: Floats  # edge × (x, y)
    reach: Floats  # time × edge
    miss_maps: NDArray[np.float32]  # (x, y) × state × time


class ReachTable:
    """Capture sets for a ladder of assumptions about the thrust advantage, tried in order.

    `radius` is the capture radius of every rung, or one for each.
    """

    def __init__(self, n: float, advantages: tuple[float, ...], radius: Radius) -> None:
        self._grid = _grid(n)
        rungs = zip(advantages, np.broadcast_to(radius, len(advantages)).tolist(), strict=True)
        edges = np.stack([_edges(self._grid, *rung) for rung in rungs])
        self._edges = (edges[..., 0] - 1j * edges[..., 1]).astype(np.complex64).ravel()
        self._rungs = len(advantages)
        self._starts = _BEARINGS * np.arange(edges[..., 0, 0].size).reshape(self._rungs, -1)

    def solve(self, relative: Floats, horizon: Floats) -> Capture:
        """The first capture on the first rung that has one, for states (N×6).

        On every rung but the last, it must come within that craft's `horizon` in seconds.
        """
        if len(relative) > _BATCH:
            cuts = (slice(i, i + _BATCH) for i in range(0, len(relative), _BATCH))
            parts = [self.solve(relative[cut], horizon[cut]) for cut in cuts]
            return Capture(*map(np.concatenate, zip(*parts, strict=True)))

        times = self._grid.times
        x, y = relative.astype(np.float32) @ self._grid.miss_maps
        bearing = ((_bearing(x, y) + 1) * np.float32(_BEARINGS / 2 - 1e-3)).astype(np.intp)
        edges = self._edges.take(self._starts + bearing[:, None])
        # A point's gauge is its distance from the centre over the set's, on its bearing.
        signed = (edges * (x + 1j * y)[:, None]).real
        gauge = np.abs(signed)
        inside = gauge <= 1

        # The horizon falls between two nodes. The later one counts if its root comes in time.
        craft = np.arange(len(relative))
        late = np.minimum(times.searchsorted(horizon, "right"), len(times) - 1)
        share = np.minimum((horizon - times[late - 1]) / (times[late] - times[late - 1]), 1)
        early_gauge, late_gauge = gauge[craft, :-1, late - 1], gauge[craft, :-1, late]
        at_horizon = early_gauge + share[:, None] * (late_gauge - early_gauge)
        inside[:, :-1] &= (times <= horizon[:, None])[:, None]
        inside[craft, :-1, late] = at_horizon <= 1

        rung, node = np.divmod(inside.reshape(len(relative), -1).argmax(axis=1), len(times))
        found = inside[craft, rung, node]
        if not found.all():
            rung[~found] = self._rungs - 1
            node[~found] = gauge[~found, -1, 1:].argmin(axis=1) + 1

        # Interpolate to where the gauge crosses 1.
        before = np.maximum(node - 1, 0)
        within, without = gauge[craft, rung, node], gauge[craft, rung, before]
        back = np.where(found, (1 - within) / np.maximum(without - within, 1e-9), 0)
        back = np.minimum(np.maximum(back, 0), 1)  # for one craft, several times faster than clip
        normal = edges[craft, rung, node] * np.sign(signed[craft, rung, node]) * (1 - back)
        normal += edges[craft, rung, before] * np.sign(signed[craft, rung, before]) * back
        direction = np.zeros((len(relative), 3))
        direction[:, 0], direction[:, 1] = normal.real, -normal.imag
        return Capture(times[node] + back * (times[before] - times[node]), direction, rung, found)


@lru_cache(maxsize=48)
def reach_table(n: float, advantages: tuple[float, ...], radius: Radius) -> ReachTable:
    return ReachTable(n, advantages, radius)


def sample_times(n: float) -> Floats:
    """The times-to-go at which capture sets are kept, from 0 to one orbit."""
    nodes = [0.0]
    while nodes[-1] < 2 * np.pi / n:
        nodes.append(nodes[-1] + max(_SHORTEST_STEP, _GROWTH * nodes[-1]))
    return np.minimum(nodes, 2 * np.pi / n)


@lru_cache(maxsize=4)
def _grid(n: float) -> _Grid:
    times = sample_times(n)
    angles = np.pi * np.arange(_EDGES) / _EDGES
    normals = np.stack((np.cos(angles), np.sin(angles), np.zeros(_EDGES)), axis=1)
    miss_maps = transition(n, times)[0][:, :2].transpose(1, 2, 0)
    reach = reach_along(n, times, normals)
    return _Grid(times, normals[:, :2], reach, np.ascontiguousarray(miss_maps, np.float32))


def _bearing(x: NDArray[np.floating], y: NDArray[np.floating]) -> NDArray[np.floating]:
    """Falls from 1 to −1 as the line through (x, y) turns through π; cheaper than arctan."""
    bearing: NDArray[np.floating] = x / np.copysign(np.abs(x) + np.abs(y) + 1e-20, y)
    return bearing


def _edges(grid: _Grid, advantage: float, radius: float) -> Floats:
    """time × bearing × (x, y): the edge seen there, as its normal over its distance."""
    bearings = np.linspace(-1, 1, 2 * _BEARINGS + 1)[1::2]
    rays = np.stack((bearings, 1 - np.abs(bearings)), axis=1)
    extents = radius + advantage * grid.reach
    # A stronger evader empties the set. A needle stands in for it, which nothing is inside.
    extents[extents.min(axis=1) <= 0] = 1e-6

    # The edge that a ray meets is the one that gives it the largest gauge. The boundary's
    # own bearing turns steadily with its normal, so a sorted search finds it.
    angles = np.pi * np.arange(-_EDGES // 2, _EDGES * 3 // 2) / _EDGES
    around = np.roll(np.tile(extents, 2), _EDGES // 2, axis=1)
    seen_at = angles + np.arctan2(np.gradient(around, angles, axis=1), around)
    seen_at = np.maximum.accumulate(seen_at, axis=1)
    ray_angles = np.arctan2(rays[:, 1], rays[:, 0])
    normal_angles = np.array([np.interp(ray_angles, row, angles) for row in seen_at])
    edge = np.rint(normal_angles * _EDGES / np.pi).astype(np.intp) % _EDGES
    scaled: Floats = grid.normals[edge] / np.take_along_axis(extents, edge, axis=1)[..., None]
    return scaled
