"""The saddle-point game of `saddle` as a table, for flight.

V(T) ≤ l says that the zero-effort miss Z(T) lies in a convex set: the one whose extent along
each ξ is l + (ρ_P − ρ_E) ∫|Φ₁₂ᵀξ|. The table holds that set as a polygon for each T, with its
edges filed by the bearing at which they are seen from the centre. One look-up then says whether
Z is inside, and the edge's normal is ξ. On three axes the sets are `screening.Solids`.

Times are sampled 2% apart. A capture whose window is briefer than that (a fast pass, far ahead,
with no thrust to spare) is not seen by `solve` until it is nearer. `first_pass` looks between them.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from orbital_defense.arrays import Floats, Ints, blocks
from orbital_defense.guidance.saddle import reach_along
from orbital_defense.guidance.screening import (
    Capture,
    CaptureSets,
    Reals,
    Solids,
    first_capture,
    first_pass,
    horizon_nodes,
    rounding_maps,
    screen_from,
    step_back,
)
from orbital_defense.orbit.cw import transition

_EDGES = 360  # over a half turn; the sets are symmetric about their centres
_BEARINGS = 384
_SHORTEST_STEP = 4.0  # seconds
_GROWTH = 0.02
_FEW = 24  # craft; for more, screening is faster than looking up every set
_BATCH = 1000  # craft a pass, so that the work stays in cache

Radius: TypeAlias = float | tuple[float, ...]


class _Grid(NamedTuple):
    times: Floats
    normals: Floats  # edge × (x, y)
    reach: Floats  # time × edge
    miss_maps: NDArray[np.float32]  # axis × state × time


class ReachTable:
    """Capture sets for a ladder of assumptions about the thrust advantage, tried in order.

    `radius` is the capture radius of every rung, or one for each.
    """

    def __init__(
        self, n: float, advantages: tuple[float, ...], radius: Radius, axes: int = 2
    ) -> None:
        self._recipe, self._axes = (n, advantages, radius, axes), axes
        self._grid = _grid(n)
        self._miss_maps = self._grid.miss_maps[:axes]
        radii = np.broadcast_to(radius, len(advantages)).tolist()
        self._assumptions = list(zip(advantages, radii, strict=True))
        self._rungs = len(advantages)
        self._sets: dict[int, CaptureSets] = {}
        if axes == 2:
            edges = np.stack([_edges(self._grid, *rung) for rung in self._assumptions])
            self._edges = (edges[..., 0] - 1j * edges[..., 1]).astype(np.complex64).ravel()
            self._starts = _BEARINGS * np.arange(edges[..., 0, 0].size).reshape(self._rungs, -1)

    def __reduce__(self) -> tuple[Callable[..., "ReachTable"], tuple[object, ...]]:
        """A copy of a pilot shares its table, and a pickle holds only how to make it."""
        return reach_table, self._recipe

    def sets(self, rung: int) -> CaptureSets:
        """One rung as `screening` asks for it. It is built at its first use."""
        if rung not in self._sets:
            grid, terms = self._grid, self._assumptions[rung]
            self._sets[rung] = (
                Solids(self._recipe[0], grid.times, grid.miss_maps, *terms)
                if self._axes == 3
                else _Polygons(grid, self._edges.reshape(self._rungs, -1)[rung], *terms)
            )
        return self._sets[rung]

    def solve(self, relative: Floats, horizon: Floats) -> Capture:
        """The first capture on the first rung that has one, for states (N×6).

        On every rung but the last, it must come within that craft's `horizon` in seconds.
        """
        if len(relative) > _BATCH:
            return _in_batches(self.solve, relative, horizon)

        times = self._grid.times
        if len(relative) > _FEW or self._axes == 3:
            rungs = [self.sets(rung) for rung in range(self._rungs)]
            return first_capture(rungs, times, self._miss_maps, relative, horizon)

        x, y = relative.astype(np.float32) @ self._miss_maps
        edges = self._edges.take(self._starts + _bearing(x, y)[:, None])
        # A point's gauge is its distance from the centre over the set's, on its bearing.
        signed = (edges * (x + 1j * y)[:, None]).real
        gauge = np.abs(signed)
        inside = gauge <= 1

        craft, first = np.arange(len(relative)), inside.reshape(len(relative), -1).argmax(axis=1)
        if (times.take(first, mode="wrap") > horizon).any():
            # The horizon falls between two nodes. The later one counts if its root comes in time.
            late, share = horizon_nodes(times, horizon)
            early_gauge, late_gauge = gauge[craft, :-1, late - 1], gauge[craft, :-1, late]
            at_horizon = early_gauge + share[:, None] * (late_gauge - early_gauge)
            inside[:, :-1] &= (times <= horizon[:, None])[:, None]
            inside[craft, :-1, late] = at_horizon <= 1
            first = inside.reshape(len(relative), -1).argmax(axis=1)

        rung, node = np.divmod(first, len(times))
        found = inside[craft, rung, node]
        if not found.all():
            rung[~found] = self._rungs - 1
            node[~found] = gauge[~found, -1, 1:].argmin(axis=1) + 1

        # Interpolate to where the gauge crosses 1.
        before = np.maximum(node - 1, 0)
        pair = np.ravel_multi_index((craft, rung, (node, before)), gauge.shape)
        back = step_back(found, *gauge.take(pair))
        normal, earlier = edges.take(pair) * np.sign(signed.take(pair))
        normal = normal * (1 - back) + earlier * back
        direction = np.zeros((len(relative), 3))
        direction[:, 0], direction[:, 1] = normal.real, -normal.imag
        return Capture(times[node] + back * (times[before] - times[node]), direction, rung, found)

    def first_pass(self, rung: int, relative: Floats, horizon: Floats) -> Capture:
        """The first capture on one rung, however brief, at its deepest point near its start.

        The answer's own `rung` is 0. Steering for that point keeps what margin the pass has,
        where the first root spends it.
        """
        search = partial(first_pass, self.sets(rung), self._grid.times, self._miss_maps)
        return _in_batches(search, relative, horizon)


def _in_batches(
    search: Callable[[Floats, Floats], Capture], relative: Floats, horizon: Floats
) -> Capture:
    parts = [search(relative[cut], horizon[cut]) for cut in blocks(len(relative), _BATCH)]
    return Capture(*map(np.concatenate, zip(*parts, strict=True)))


class _Polygons:
    """One rung of the table, as `screening` asks for it."""

    def __init__(
        self, grid: _Grid, edges: NDArray[np.complex64], advantage: float, radius: float
    ) -> None:
        self._edges = edges
        rounding = rounding_maps(grid.normals, _extents(grid, advantage, radius))
        # An edge serves a narrow wedge of bearings, so its two sides bound the gauge within it.
        sides, by_time = _rays(np.linspace(-1, 1, _BEARINGS + 1)).T, edges.reshape(-1, _BEARINGS)
        lengths, rays = np.hypot(*(rounding @ sides).swapaxes(0, 1)), sides[0] + 1j * sides[1]
        ends = (np.s_[..., :-1], np.s_[..., 1:])
        ratios = np.hstack([np.abs((by_time * rays[end]).real) / lengths[end] for end in ends])
        least, most = ratios.min(axis=1) / 1.002, ratios.max(axis=1) * 1.002
        self.screen = screen_from(rounding, grid.miss_maps[:2], least, most)

    def touch(self, nodes: Ints, misses: Reals) -> tuple[Reals, Reals]:
        x, y = misses
        edges = self._edges.take(nodes * _BEARINGS + _bearing(x, y))
        signed = (edges * (x + 1j * y)).real
        return np.abs(signed), np.array((edges.real, -edges.imag)) * np.sign(signed)


def reach_table(
    n: float, advantages: tuple[float, ...], radius: Radius, axes: int = 2
) -> ReachTable:
    """A shared table. With `axes` of 2 it ignores motion across the plane."""
    return _shared_table(n, advantages, radius, axes)


_shared_table = lru_cache(maxsize=48)(ReachTable)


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
    miss_maps = transition(n, times)[0][:, :3].transpose(1, 2, 0)
    reach = reach_along(n, times, normals)
    return _Grid(times, normals[:, :2], reach, np.ascontiguousarray(miss_maps, np.float32))


def _bearing(x: Reals, y: Reals) -> Ints:
    """Which wedge holds the line through (x, y). The ratio falls from 1 to −1 as the line turns
    through π, and is cheaper than arctan."""
    ratio = x / np.copysign(np.abs(x) + np.abs(y) + 1e-20, y)
    wedge: Ints = ((ratio + 1) * np.float32(_BEARINGS / 2 - 1e-3)).astype(np.intp)
    return wedge


def _rays(ratios: Floats) -> Floats:
    return np.stack((ratios, 1 - np.abs(ratios)), axis=1)


def _extents(grid: _Grid, advantage: float, radius: float) -> Floats:
    extents = radius + advantage * grid.reach
    # A stronger evader empties the set. A needle stands in for it, which nothing is inside.
    extents[extents.min(axis=1) <= 0] = 1e-6
    return extents


def _edges(grid: _Grid, advantage: float, radius: float) -> Floats:
    """The edge seen at each time and bearing, as its normal (x, y) over its distance."""
    rays = _rays(np.linspace(-1, 1, 2 * _BEARINGS + 1)[1::2])
    extents = _extents(grid, advantage, radius)

    # The edge that a ray meets is the one that gives it the largest gauge. The boundary's
    # own bearing turns steadily with its normal, so a sorted search finds it.
    angles = np.pi * np.arange(-_EDGES // 2, _EDGES * 3 // 2) / _EDGES
    around = np.roll(np.tile(extents, 2), _EDGES // 2, axis=1)
    seen_at = angles + np.arctan2(np.gradient(around, angles, axis=1), around)
    seen_at = np.maximum.accumulate(seen_at, axis=1)
    ray_angles = np.arctan2(rays[:, 1], rays[:, 0])
    normal_angles = np.array([np.interp(ray_angles, row, angles) for row in seen_at])
    edge = np.rint(normal_angles * _EDGES / np.pi).astype(np.intp) % _EDGES
    return grid.normals[edge] / np.take_along_axis(extents, edge, axis=1)[..., None]
