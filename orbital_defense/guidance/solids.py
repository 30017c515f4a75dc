"""The capture sets of `reach` on all three axes, where a table of edges would be too large.

A set's extent along ξ is h(ξ) = l|ξ| + (ρ_P − ρ_E) ∫|Φ₁₂ᵀξ|, and the gauge of a miss Z is the
largest ξ·Z / h(ξ). With the integral as a Gauss sum, h is a sum of norms, so the best ξ is found
by reweighted least squares, which improves it at every pass. It starts from the set's ellipsoid.

CW motion across the plane is separate from that in it. So each squared norm has four terms, in
ξx², 2ξxξy, ξy² and ξz², and each pass solves a 2×2 system and a division.
"""

from functools import lru_cache

import numpy as np

from orbital_defense.arrays import Floats, Ints
from orbital_defense.guidance.screening import Reals, rounding_maps, screen_from
from orbital_defense.orbit.cw import transition

_GAUSS_NODES = 16
_PASSES = 4
_SAMPLES = 1500  # directions over a half sphere, to which the ellipsoids are fitted
_MARGIN = 1.01  # for what falls between those
_NEEDLE = 1e-6  # m
_ROWS, _COLUMNS = [0, 0, 1, 2], [0, 1, 1, 2]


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
