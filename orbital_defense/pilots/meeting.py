"""Where each small depot is cheap to meet: one burn now, then a coast that the orbit bends.

A meeting's price is that burn, most of the speed at which it passes the depot, since that must
be undone to stay near the slot, and a little for the wait. The screen marks the cheapest meeting
with each depot, and its arrow shows the burn for the best of them.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S
from orbital_defense.game.command import Vector
from orbital_defense.game.view import View
from orbital_defense.orbit.targeting import PLANE, meeting_maps

ASTRAY_M = 400.0  # this far outside the ring, the arrow points home instead

_TICKS = np.concatenate((np.arange(3, 120, 3), np.arange(120, 540, 5)))
_UNDOING = 0.7  # the share of the passing speed that is counted
_HASTE = 0.27  # m/s that a second of play is worth: a long coast is spoilt by the next burst
_BURNING = 0.45  # the most of a flight that its burn may take
_AIM = 0.6  # a coast that passes within this share of the depot's reach needs no burn
_MOST_DEPOTS = 12  # the nearest are looked at


class Meeting(NamedTuple):
    row: int  # the depot's
    ticks: int  # from now
    position: Vector  # the depot's, then
    burn: Vector  # m/s; zero for a defender who is on course
    price: float  # m/s


def meetings(view: View, n: float | None = None) -> list[Meeting]:
    """The best meeting with each small depot that can be reached in time, cheapest first.

    `n` is the mean motion to plan with, if not the true one.
    """
    bodies = view.roster.bodies
    rows = [row for row in view.roster.rows_of(Kind.DEPOT) if bodies[row].ration]
    if not rows:
        return []
    relative = (view.own_state - view.states[rows])[:, PLANE]
    if len(rows) > _MOST_DEPOTS:
        nearest = np.abs(relative[:, :2]).sum(axis=1).argsort()[:_MOST_DEPOTS]
        rows, relative = [rows[index] for index in nearest], relative[nearest]
    maps = _maps(n or view.conditions.n)
    miss, burn, passing = (maps @ relative.T).swapaxes(0, 1)  # each: (x, y) × time × depot
    reach = view.roster.radius[rows] + view.defender.craft.depot_reach
    burn *= np.maximum(1 - _AIM * reach / np.maximum(np.hypot(*miss), 1e-9), 0)
    size, flight = np.hypot(*burn), _TICKS[:, None]
    prices = size + _UNDOING * np.hypot(*passing) + _HASTE * flight / TICKS_PER_PLAY_S
    left = np.array([(bodies[row].gone_tick or np.inf) - view.tick for row in rows])
    prices[(size > _BURNING * tuning.DEFENDER_ACCEL * TICK_ORBIT_S * flight) | (flight > left)] = (
        np.inf
    )

    found = []
    for column, (row, best) in enumerate(zip(rows, prices.argmin(axis=0).tolist(), strict=True)):
        if (price := float(prices[best, column])) < np.inf:
            x, y = (maps[:, 0, best] @ view.states[row, PLANE]).tolist()
            up, along = burn[:, best, column].tolist()
            found.append(Meeting(row, int(_TICKS[best]), (x, y), (up, along), price))
    return sorted(found, key=lambda meeting: meeting.price)


def arrow_burn(view: View, n: float | None = None) -> complex | None:
    """The burn that the screen's arrow shows, or None when it points home."""
    near = view.slot_range < view.conditions.rings[-1] + ASTRAY_M
    found = meetings(view, n) if near else []
    return complex(*found[0].burn) if found else None


@lru_cache(maxsize=8)
def _maps(n: float) -> Floats:
    """Maps of a state: (x, y) × (a coast's miss, its burn, the passing velocity) × time × state."""
    return np.ascontiguousarray(meeting_maps(n, _TICKS * TICK_ORBIT_S).transpose(2, 0, 1, 3))
