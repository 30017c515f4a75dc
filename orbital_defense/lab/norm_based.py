"""The norm-based law of Tang et al., their (16) and (17), for many chases at once.

It takes ξ = Z/|Z| and a reach of ½ (ρ_P − ρ_E) T². Their chases last under a hundredth of a radian
of orbit, where that is the saddle point of `guidance.saddle` to a few parts in 10⁵. It is quick
enough to solve at every step, and must be: on a stale plan the pursuer can miss its first pass.
"""

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.guidance.saddle import Saddle
from orbital_defense.guidance.thrust import magnitude, unit
from orbital_defense.orbit.cw import system_matrix

_TOLERANCE = 1e-5  # metres of miss
_MOST_CLIMBS = 100


def solve(relative: Floats, n: float, advantage: float, radius: float) -> Saddle:
    """Climbs to the first root along the miss's tangents, which cannot step over a fast pass."""
    rates = system_matrix(n).T
    first = relative @ rates  # Φ(T) x as a series, which is far quicker than its closed form
    second = first @ rates / 2
    third = second @ rates / 3
    to_go = np.zeros(len(relative))
    for _ in range(_MOST_CLIMBS):
        T = to_go[:, None]
        coasted = relative + T * (first + T * (second + T * third))
        direction = unit(coasted[:, :3])
        gap = magnitude(coasted[:, :3]) - radius - advantage * to_go**2 / 2
        if gap.max() <= _TOLERANCE:
            break
        opening = np.vecdot(direction, coasted[:, 3:]) - advantage * to_go
        climb = opening + np.sqrt(opening**2 + 2 * advantage * np.maximum(gap, 0))
        to_go += np.where(gap > _TOLERANCE, climb / advantage, 0)
    return Saddle(to_go, direction)
