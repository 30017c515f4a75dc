"""Looks for moves by which the evader gains: places where the differenced grid is above zero."""

from dataclasses import dataclass

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.guidance.evasion import differenced_grid
from orbital_defense.orbit.transfer import ATMOSPHERE, Orbit, cost_grid, transfer_cost

ROUNDING = 1e-3  # m/s; a gain must be larger than this to count
_TRIALS = 200_000


@dataclass(frozen=True)
class TiltedSearch:
    apoapsides: Floats
    inclinations: Floats
    best_gain: Floats  # apoapsis × inclination, over every periapsis
    greatest: float
    least_cost: float  # to the evader, of any move that gains; inf if none does


def search_tilted(evader: Orbit, pursuer: Orbit, radii: Floats, widest: float) -> TiltedSearch:
    """Over a grid of `radii` for both apsides, and inclinations from 0 to `widest`."""
    inclinations = np.union1d(np.linspace(0, widest, 81), [evader.inclination])
    cells = radii[:, None, None], radii[:, None], inclinations
    gains = np.nan_to_num(differenced_grid(evader, pursuer, cells), nan=-np.inf)
    least_cost = cost_grid(evader, cells).min(initial=np.inf, where=gains > ROUNDING)
    return TiltedSearch(radii, inclinations, gains.max(axis=0), gains.max(), least_cost)


def survey_planar(farthest: float, seed: int) -> Floats:
    """What the evader gains in many random games in one plane, each with one random move."""
    apsides = np.sort(np.random.default_rng(seed).uniform(ATMOSPHERE, farthest, (3, _TRIALS, 2)))
    pursuer, evader, end = ((pairs[:, 0], pairs[:, 1], 0.0) for pairs in apsides)
    added = np.subtract(transfer_cost(pursuer, end), transfer_cost(pursuer, evader))
    return np.asarray(added - transfer_cost(evader, end))
