"""Where an arriving object starts, and how it is moving."""

import math
from random import Random

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.clock import WARP
from orbital_defense.game.level import Debris, Depot, Entry
from orbital_defense.orbit import Elements, state_from_elements, transition

_GRID = 2.0 ** np.array([10, 10, 10, 24, 24, 24])  # a millimetre, and 60 nm/s
_LEADS_ORBIT_S = WARP * np.arange(4.0, 14.0, 0.5)


def place(entry: Entry, n: float, chance: Random) -> Floats:
    """The state in which one of `entry`'s objects appears."""
    if entry.orbit:
        x_d, y_d, a_e = entry.orbit.x_d, entry.orbit.y_d, entry.orbit.a_e
        state = state_from_elements(Elements(x_d, y_d, a_e, math.radians(entry.orbit.beta_deg)), n)
    elif entry.position:
        state = np.array([*entry.position, 0, *(entry.velocity or (0, 0)), 0], dtype=float)
    elif isinstance(entry, Debris | Depot):
        state = _passing(n, entry.pass_m, 0.6 if isinstance(entry, Depot) else 1.0, chance)
    else:
        state = _standing_off(n, chance)
    if entry.scatter_m:
        # A change of elements that leaves x_d alone, so that a cloud keeps together.
        y_d, a_e = (entry.scatter_m * chance.uniform(-0.5, 0.5) for _ in range(2))
        state += state_from_elements(Elements(0, y_d, a_e, chance.uniform(0, math.tau)), n)
    # The grid hides the last bits of sines and cosines, which differ between machines.
    return np.rint(state * _GRID) / _GRID + 0.0


def _standing_off(n: float, chance: Random) -> Floats:
    """On a circular orbit of its own, off one side of the screen."""
    radial = chance.uniform(-380, 380)
    side = 1 if chance.random() < 0.5 else -1
    return np.array([radial, side * tuning.ENTRY_RANGE, 0, 0, -1.5 * n * radial, 0])


def _passing(n: float, within_m: float, pace: float, chance: Random) -> Floats:
    """Off the screen, on an orbit that soon takes it past the slot: a pass, run backwards."""
    backwards = transition(n, -_LEADS_ORBIT_S)[0]
    for _ in range(12):
        heading, miss = chance.uniform(0, math.tau), chance.uniform(-within_m, within_m)
        speed = pace * chance.uniform(0.6, 1.3)
        c, s = math.cos(heading), math.sin(heading)
        starts = backwards @ np.array([-miss * s, miss * c, 0, speed * c, speed * s, 0])
        unseen = np.maximum(np.abs(starts[:, 0]) * 1.7, np.abs(starts[:, 1])) > tuning.ENTRY_RANGE
        if unseen.any():
            return np.array(starts[unseen.argmax()])
    return np.array(starts[-1])
