"""Finding the first capture for many craft, without testing every capture set.

Each set lies between two similar ellipsoids, a few percent apart. One matrix product says, for
every craft and time, whether the zero-effort miss is outside both or inside both. Only the few
misses that fall between them are tested against the set itself, so the answer is the one that
testing them all would give.

`Solids` has the sets of `reach` on all three axes, where a table of edges would be too large.
A set's extent along ξ is h(ξ) = l|ξ| + (ρ_P − ρ_E) ∫|Φ₁₂ᵀξ|, and the gauge of a miss Z is the
largest ξ·Z / h(ξ). With the integral as a Gauss sum, h is a sum of norms, so the best ξ is found
by reweighted least squares, which improves it at every pass. It starts from the set's ellipsoid.

CW motion across the plane is separate from that in it. So each squared norm has four terms, in
ξx², 2ξxξy, ξy² and ξz², and each pass solves a 2×2 system and a division.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.orbit.cw import transition

Reals: TypeAlias = NDArray[np.floating]

_PASS_STEPS = 3  # how far into a pass, in steps between nodes, its deepest point is looked for

_GAUSS_NODES = 16
_PASSES = 4
_SAMPLES = 1500  # directions over a half sphere, to which the ellipsoids are fitted
_MARGIN = 1.01  # for what falls between those
_NEEDLE = 1e-6  # m
_ROWS, _COLUMNS = [0, 0, 1, 2], [0, 1, 1, 2]


class Capture(NamedTuple):
    time_to_go: Floats
    miss_direction: Floats  # ξ, not normalised
    rung: Ints  # which assumption gave the answer
    found: Flags  # if not, the answer is the last rung's nearest thing to a capture


class Screen(NamedTuple):
    maps: Reals  # axis × state × time: to the miss, scaled so the outer ellipsoid is a unit ball
    inner: Reals  # by time: the squared radius of the inner one in those axes


class CaptureSets(Protocol):
    """One convex set for each time-to-go, centred on zero."""

    screen: Screen

    def touch(self, nodes: Ints, misses: Reals) -> tuple[Reals, Reals]:
        """Each miss's gauge, which is at most 1 inside its set, and the outward normal (axis × K)
        of the boundary on its bearing, over that boundary's distance."""


def rounding_maps(normals: Floats, extents: Floats) -> Floats:
    """The matrices that make each time's set nearly round.

    `extents` (time × normal) are along `normals`, which cover the sphere evenly up to sign. The
    matrix comes from the inertia of the polar body, which is positive for any shape.
    """
    axes = normals.shape[1]
    weights = (extents.min(axis=1, keepdims=True) / extents) ** (axes + 2)
    products = (normals[:, :, None] * normals[:, None]).reshape(len(normals), -1)
    inertia = (weights @ products).reshape(-1, axes, axes)
    return np.linalg.cholesky(inertia).mT.astype(float)


def screen_from(rounding: Floats, miss_maps: Reals, least: Floats, most: Floats) -> Screen:
    """`least` and `most` bound a miss's gauge over its length after `rounding`, by time."""
    maps = np.einsum("tab,bst->ast", rounding * least[:, None, None], miss_maps)
    return Screen(np.ascontiguousarray(maps, np.float32), ((least / most) ** 2).astype(np.float32))


def horizon_nodes(times: Floats, horizon: Floats) -> tuple[Ints, Floats]:
    """The node after each horizon, and the share of the way to it at which the horizon falls."""
    late = np.minimum(times.searchsorted(horizon, "right"), len(times) - 1)
    return late, np.minimum((horizon - times[late - 1]) / (times[late] - times[late - 1]), 1)


def step_back(found: Flags, within: Reals, without: Reals) -> Reals:
    """How far back from a node to the one before it the gauge crosses 1."""
    back = np.where(found, (1 - within) / np.maximum(without - within, 1e-9), 0)
    return np.minimum(np.maximum(back, 0), 1)  # for one craft, several times faster than clip


def first_capture(
    rungs: Sequence[CaptureSets], times: Floats, miss_maps: Reals, relative: Floats, horizon: Floats
) -> Capture:
    """Each craft's first capture. A rung is tried only for the craft that those above it failed."""
    count, states = len(relative), np.ascontiguousarray(relative, np.float32)
    misses = (states @ miss_maps).reshape(len(miss_maps), -1)
    late, share = horizon_nodes(times, horizon)
    capture = Capture(
        np.empty(count), np.zeros((count, 3)), np.empty(count, np.intp), np.empty(count, bool)
    )

    def touch(craft: Ints, nodes: Ints) -> tuple[Reals, Reals]:
        return sets.touch(nodes, misses.take(craft * len(times) + nodes, axis=1))

    left = np.arange(count)
    for rung, sets in enumerate(rungs):
        last = rung == len(rungs) - 1
        sizes = _squared_sizes(states[left], sets.screen, len(times) if last else late.max() + 1)
        node, rows, doubtful = _first_inside(sizes, sets.screen)
        if rows.size:
            inside = touch(left[rows], doubtful)[0] <= 1
            np.minimum.at(node, rows[inside], doubtful[inside])

        if last:
            craft, found = left, node < len(times)
            if (lost := np.flatnonzero(~found)).size:
                rows, nodes = _nearly_least(sizes[lost], sets.screen)
                gauges = np.full((len(lost), len(times)), np.inf)
                gauges[rows, nodes] = touch(left[lost[rows]], nodes)[0]
                node[lost] = gauges[:, 1:].argmin(axis=1) + 1
        else:
            found = node < late[left]
            # The node after the horizon counts if its root comes in time.
            if (edge := np.flatnonzero(node == late[left])).size:
                early, after = (touch(left[edge], node[edge] - back)[0] for back in (1, 0))
                found[edge] = early + share[left[edge]] * (after - early) <= 1
            craft, node, left = left[found], node[found], left[~found]
            found = found[found]

        if craft.size:
            before = np.maximum(node - 1, 0)
            (within, normal), (without, earlier) = touch(craft, node), touch(craft, before)
            back = step_back(found, within, without)
            capture.time_to_go[craft] = times[node] + back * (times[before] - times[node])
            capture.miss_direction[craft, : len(normal)] = (normal * (1 - back) + earlier * back).T
            capture.rung[craft], capture.found[craft] = rung, found
        if not left.size:
            break
    return capture


def first_pass(
    sets: CaptureSets, times: Floats, miss_maps: Reals, relative: Floats, horizon: Floats
) -> Capture:
    """Each craft's first pass through the sets. A miss moves straight from one node to the next."""
    craft, (late, share) = np.arange(len(relative)), horizon_nodes(times, horizon)
    scaled = relative @ sets.screen.maps[:, :, : late.max() + 1]
    starts, steps = scaled[..., :-1], np.diff(scaled)
    # The ellipsoids say where in each step the gauge is least, and the sets say what it is there.
    when = np.clip(-(starts * steps).sum(axis=0) / ((steps**2).sum(axis=0) + 1e-30), 0, 1)
    when[craft, late - 1] = np.minimum(when[craft, late - 1], share)
    sizes, order = ((starts + when * steps) ** 2).sum(axis=0), np.arange(late.max())
    sure = _first_inside(sizes, sets.screen)[0]
    heeded = order < np.minimum(late, sure + _PASS_STEPS + 1)[:, None]
    rows, nodes = np.nonzero(heeded & (sizes <= 1))
    along, misses = when[rows, nodes], relative @ miss_maps
    miss = misses[:, rows, nodes] * (1 - along) + misses[:, rows, nodes + 1] * along
    miss += 1e-9  # the very centre has no bearing
    gauges, normals = np.full(sizes.shape, np.inf), np.zeros((*sizes.shape, 3))
    if rows.size:
        (early, before), (later, after) = sets.touch(nodes, miss), sets.touch(nodes + 1, miss)
        weights = (1 - along) / early, along / later  # a set's extent, not its gauge, is linear
        gauges[rows, nodes] = 1 / (weights[0] + weights[1])
        normals[rows, nodes, : len(miss)] = (before * weights[0] + after * weights[1]).T
    entry = (gauges <= 1).argmax(axis=1)
    node = np.where(order <= entry[:, None] + _PASS_STEPS, gauges, np.inf).argmin(axis=1)
    time_to_go = times[node] + when[craft, node] * (times[node + 1] - times[node])
    return Capture(time_to_go, normals[craft, node], np.zeros_like(node), gauges[craft, node] <= 1)


def _squared_sizes(states: Reals, screen: Screen, nodes: int) -> Reals:
    """Sizes (craft × time) between `screen.inner` times the squared gauge and that square."""
    parts = states @ screen.maps[:, :, :nodes]
    with np.errstate(over="ignore"):  # far from a set that is a needle
        np.square(parts, out=parts)
        sizes: Reals = parts[0]
        for part in parts[1:]:
            sizes += part
    return sizes


def _first_inside(sizes: Reals, screen: Screen) -> tuple[Ints, Ints, Ints]:
    """Each row's first node that is surely inside, or one past the end; then the rows and nodes
    before those that may be inside."""
    sure = sizes <= screen.inner[: sizes.shape[1]]
    first = sure.argmax(axis=1)
    first[~sure[np.arange(len(first)), first]] = len(screen.inner)
    rows, nodes = np.divmod(np.flatnonzero((sizes <= 1) ^ sure), sizes.shape[1])
    sooner = nodes < first[rows]
    return first, rows[sooner], nodes[sooner]


def _nearly_least(sizes: Reals, screen: Screen) -> tuple[Ints, Ints]:
    """The rows and nodes at which a row's gauge may be least, leaving out time zero."""
    with np.errstate(over="ignore"):
        ceiling = (sizes / screen.inner)[:, 1:].min(axis=1, keepdims=True)
    return np.divmod(np.flatnonzero(sizes <= ceiling), sizes.shape[1])


class Solids:
    def __init__(
        self, n: float, times: Floats, miss_maps: Reals, advantage: float, radius: float
    ) -> None:
        self._forms, normals, reach = _levers(n, tuple(times))
        extents = radius + advantage * reach
        # A stronger evader empties the set. A needle stands in for it, which nothing is inside.
        empty = extents.min(axis=1) <= 0
        extents[empty] = _NEEDLE
        self._radius, self._advantage = np.where(empty, _NEEDLE, radius), advantage * ~empty

        mirrored = np.vstack((normals, normals * (1, 1, -1)))
        rounding = rounding_maps(mirrored, np.tile(extents, 2))
        self._ellipsoid = (rounding.mT @ rounding)[:, _ROWS, _COLUMNS].T
        widths = np.linalg.inv(rounding.mT @ rounding)[:, _ROWS, _COLUMNS]
        ratios = np.sqrt(widths @ _squares(normals.T)) / extents
        least, most = ratios.min(axis=1) / _MARGIN, ratios.max(axis=1) * _MARGIN
        self.screen = screen_from(rounding, miss_maps, least, most)

    def touch(self, nodes: Ints, misses: Reals) -> tuple[Reals, Reals]:
        miss = misses.astype(float)
        miss[0] += 1e-9 * ~miss.any(axis=0)  # the very centre has no bearing
        forms = self._forms.take(nodes, axis=2)
        radius, advantage = self._radius[nodes], self._advantage[nodes]
        normal = _times(self._ellipsoid[:, nodes], miss)
        for passes_left in range(_PASSES, -1, -1):
            normal /= np.sqrt((normal * normal).sum(axis=0))
            norms = np.sqrt(np.einsum("fgk,fk->gk", forms, _squares(normal))) + 1e-12
            if not passes_left:
                break
            slope = advantage * np.einsum("fgk,gk->fk", forms, 1 / norms)
            if advantage.min() >= 0:
                slope[[0, 2, 3]] += radius
                normal = _solve(slope, miss)
            else:  # the integral is then concave, and is replaced by its tangent
                pull, along = -_times(slope, normal) / radius, (normal * miss).sum(axis=0)
                normal = pull + miss * (along - (pull * miss).sum(axis=0)) / (miss**2).sum(axis=0)
        normal /= np.maximum(radius + advantage * norms.sum(axis=0), _NEEDLE)
        return (normal * miss).sum(axis=0), normal


@lru_cache(maxsize=4)
def _levers(n: float, times: tuple[float, ...]) -> tuple[Floats, Floats, Floats]:
    """The weighted squared norms (term × Gauss node × time), a spread of directions, and the
    integral for each (time × direction)."""
    nodes, weights = np.polynomial.legendre.leggauss(_GAUSS_NODES)
    half = np.array(times) / 2
    levers = transition(n, np.outer(nodes + 1, half))[0][..., :3, 3:]
    levers = levers * np.outer(weights, half)[..., None, None]
    forms = np.ascontiguousarray((levers @ levers.mT)[..., _ROWS, _COLUMNS].transpose(2, 0, 1))

    height, turn = (np.arange(_SAMPLES) + 0.5) / _SAMPLES, np.arange(_SAMPLES) * 2.399963
    flat = np.sqrt(1 - height**2)
    normals = np.stack((flat * np.cos(turn), flat * np.sin(turn), height))  # a Fibonacci spiral
    squares, reach = _squares(normals), np.zeros((len(times), _SAMPLES))
    for node in range(_GAUSS_NODES):
        reach += np.sqrt(forms[:, node].T @ squares)
    return forms, normals.T, reach


def _squares(vectors: Floats) -> Floats:
    x, y, z = vectors
    return np.array((x * x, 2 * x * y, y * y, z * z))


def _times(form: Floats, vectors: Floats) -> Floats:
    (xx, xy, yy, zz), (x, y, z) = form, vectors
    return np.array((xx * x + xy * y, xy * x + yy * y, zz * z))


def _solve(form: Floats, vectors: Floats) -> Floats:
    (xx, xy, yy, zz), (x, y, z) = form, vectors
    determinant = xx * yy - xy * xy
    return np.array(((yy * x - xy * y) / determinant, (xx * y - xy * x) / determinant, z / zz))
