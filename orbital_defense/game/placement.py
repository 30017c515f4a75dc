"""Where an arriving object starts, and how it is moving."""

import math
from random import Random

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S, WARP
from orbital_defense.game.level import Attacker, Debris, Depot, Entry, Level, RelativeOrbit
from orbital_defense.orbit import Elements, state_from_elements, transition

_GRID = 2.0 ** np.array([10, 10, 10, 24, 24, 24])  # a millimetre, and 60 nm/s
_LEADS_ORBIT_S = WARP * np.arange(4.0, 14.0, 0.5)


def place(entry: Entry, level: Level, n: float, chance: Random, slot: Floats) -> Floats:
    """The state in which one of `entry`'s objects appears. The seed places it about the slot."""
    if entry.orbit:
        state = _on(entry.orbit, n, 0)
    elif entry.position:
        state = np.array([*entry.position, 0, *(entry.velocity or (0, 0)), 0], dtype=float)
    elif isinstance(entry, Depot) and entry.loop_m:
        state = slot + _on_loop(
            level, n, chance.uniform(*entry.loop_m), chance.uniform(0, math.tau)
        )
    elif isinstance(entry, Debris | Depot):
        state = slot + _passing(n, entry.pass_m, 0.6 if isinstance(entry, Depot) else 1.0, chance)
    else:
        state = slot + _standing_off(
            n, entry if isinstance(entry, Attacker) else Attacker(), chance
        )
    if entry.scatter_m:
        # A change of elements that leaves x_d alone, so that a cloud keeps together.
        y_d, a_e = (entry.scatter_m * chance.uniform(-0.5, 0.5) for _ in range(2))
        state += state_from_elements(Elements(0, y_d, a_e, chance.uniform(0, math.tau)), n)
    return _on_grid(state)


def slot_state(level: Level, n: float, tick: int) -> Floats:
    return orbit_state(level.slot, n, tick) if level.slot else np.zeros(6)


def orbit_state(orbit: RelativeOrbit, n: float, tick: int) -> Floats:
    return _on_grid(_on(orbit, n, tick))


def loop_state(level: Level, n: float, half_length: float, beta: float) -> Floats:
    """The state on a closed loop round the slot, relative to the slot."""
    return _on_grid(_on_loop(level, n, half_length, beta))


def _on(orbit: RelativeOrbit, n: float, tick: int) -> Floats:
    elements = Elements(orbit.x_d, orbit.y_d, orbit.a_e, math.radians(orbit.beta_deg))
    return state_from_elements(elements, n, tick * TICK_ORBIT_S)


def _on_loop(level: Level, n: float, half_length: float, beta: float) -> Floats:
    for table in level.rule_tables():
        if (state := table.on_loop(n, half_length, beta / math.tau)) is not None:
            return state
    return state_from_elements(Elements(a_e=half_length, beta=beta), n)


def _on_grid(state: Floats) -> Floats:
    """Round a state, to hide the last bits of sines and cosines, which differ between machines."""
    snapped: Floats = np.rint(state * _GRID) / _GRID + 0.0
    return snapped


def _standing_off(n: float, entry: Attacker, chance: Random) -> Floats:
    """A craft's start ahead of the slot or behind it, on a circular orbit unless it is outbound."""
    radial = chance.uniform(-380, 380)
    side = 1 if chance.random() < 0.5 else -1
    side = {"ahead": 1, "behind": -1}.get(entry.side, side)
    drift = -1.5 * n * radial + side * entry.outbound
    return np.array([radial, side * entry.range_m, 0, 0, drift, 0])


def _passing(n: float, within_m: float, pace: float, chance: Random) -> Floats:
    """A start off the screen, on an orbit that soon passes the slot: a pass, run backwards."""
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
