"""Where each small depot is cheap to meet: one burn now, then a coast that the orbit bends.

A meeting's price is that burn, most of the speed at which it passes the depot, since that must
be undone to stay near the slot, and a little for the wait. The screen marks the cheapest meeting
with each depot, and its arrow shows the burn for the best of them.
"""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S
from orbital_defense.game.command import Vector
from orbital_defense.game.forecast import bend, forecast, foreseen
from orbital_defense.game.view import View
from orbital_defense.orbit import transition
from orbital_defense.orbit.targeting import PLANE, meeting_maps
from orbital_defense.pilots.clearance import blocked, places, plain

ASTRAY_M = 400.0  # this far outside the ring, the arrow points home instead

_TICKS = np.concatenate((np.arange(3, 120, 3), np.arange(120, 540, 5)))
_UNDOING = 0.7  # the share of the passing speed that is counted
_HASTE = 0.27  # m/s that a second of play is worth: a long coast is spoilt by the next burst
_BURNING = 0.45  # the most of a flight that its burn may take
_AIM = 0.6  # a coast that passes within this share of the depot's reach needs no burn
_MOST_DEPOTS = 12  # the nearest are looked at
# Among forces and obstacles, the best meeting in each of these bands of `_TICKS` is tried.
_BANDS = [slice(*ends) for ends in pairwise((0, 25, 45, 65, 90, len(_TICKS)))]
_MOST_TRIED, _SHOTS, _LEG_TICKS = 14, 2, 20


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
    if foreseen(view):
        bends = bend(view, _TICKS, [*rows, view.seat]).transpose(2, 0, 1)
        apart, mends = bends[..., -1:] - bends[..., :-1], _mends(view.conditions.n)
        miss += apart[:2]
        burn += np.einsum("tij,jtd->itd", mends[:, :2], apart[:2])
        passing += np.einsum("tij,jtd->itd", mends[:, 2:], apart[:2]) + apart[2:]
    whole = burn.copy()
    reach = view.roster.radius[rows] + view.defender.craft.depot_reach
    burn *= np.maximum(1 - _AIM * reach / np.maximum(np.hypot(*miss), 1e-9), 0)
    size, flight = np.hypot(*burn), _TICKS[:, None]
    prices = size + _UNDOING * np.hypot(*passing) + _HASTE * flight / TICKS_PER_PLAY_S
    left = np.array([(bodies[row].gone_tick or np.inf) - view.tick for row in rows])
    prices[(size > _BURNING * tuning.DEFENDER_ACCEL * TICK_ORBIT_S * flight) | (flight > left)] = (
        np.inf
    )

    if not plain(view):
        return _tried(view, rows, prices, whole, burn)
    found = []
    for column, (row, best) in enumerate(zip(rows, prices.argmin(axis=0).tolist(), strict=True)):
        if (price := float(prices[best, column])) < np.inf:
            x, y = (maps[:, 0, best] @ view.states[row, PLANE]).tolist()
            up, along = burn[:, best, column].tolist()
            found.append(Meeting(row, int(_TICKS[best]), (x, y), (up, along), price))
    return sorted(found, key=lambda meeting: meeting.price)


def _tried(
    view: View, rows: list[int], prices: Floats, whole: Floats, burn: Floats
) -> list[Meeting]:
    """Fly a few meetings with each depot, and keep the cheapest that strikes nothing.

    A burn changes the path, and so the gravity along it. The `whole` burn, which would meet the
    depot's centre, is mended by shooting, and `burn` is the same share of it as before.
    """
    times = np.array([band.start + prices[band].argmin(axis=0) for band in _BANDS]).ravel()
    columns = np.tile(np.arange(len(rows)), len(_BANDS))
    order = prices[times, columns].argsort(kind="stable")[:_MOST_TRIED]
    order = order[prices[times, columns][order] < np.inf]
    if not order.size:
        return []
    times, columns, tries = times[order], columns[order], np.arange(len(order))
    flights, own_rows = _TICKS[times], [view.seat] * len(order)
    burns, first = whole[:, times, columns].T, np.hypot(*whole[:, times, columns])
    shares = np.hypot(*burn[:, times, columns]) / np.maximum(first, 1e-9)
    targets = forecast(view, flights, rows)[tries, columns, :2]
    starts = np.tile(view.own_state, (len(order), 1))
    for _ in range(_SHOTS if any(force.local for force in foreseen(view)) else 0):
        starts[:, 3:5] = view.own_state[3:5] + burns
        misses = forecast(view, flights, own_rows, starts)[tries, tries, :2] - targets
        burns = burns + (_mends(view.conditions.n)[times, :2] @ misses[..., None])[..., 0]
    burns = burns * shares[:, None]
    clear = np.ones(len(order), bool)
    if view.roster.obstacles.size:
        starts[:, 3:5] = view.own_state[3:5] + burns
        ahead = np.arange(0, flights.max() + _LEG_TICKS, _LEG_TICKS)
        paths = places(forecast(view, ahead, own_rows, starts)).T
        clear = blocked(view, ahead, paths) * _LEG_TICKS >= flights
    found: dict[int, Meeting] = {}
    for index in clear.nonzero()[0].tolist():
        row, price = rows[columns[index]], float(prices[times[index], columns[index]])
        (x, y), (up, along) = targets[index].tolist(), burns[index].tolist()
        found.setdefault(row, Meeting(row, int(flights[index]), (x, y), (up, along), price))
    return list(found.values())


def arrow_burn(view: View, n: float | None = None) -> complex | None:
    """The burn that the screen's arrow shows, or None when it points home."""
    near = view.slot_range < view.conditions.rings[-1] + ASTRAY_M
    found = meetings(view, n) if near else []
    return complex(*found[0].burn) if found else None


@lru_cache(maxsize=8)
def _mends(n: float) -> Floats:
    """Maps of a miss: time × (the burn that mends it, and what that does to the velocity then)."""
    phi = transition(n, _TICKS * TICK_ORBIT_S)[0]
    mend = -np.linalg.inv(phi[:, :2, 3:5])
    return np.concatenate((mend, phi[:, 3:5, 3:5] @ mend), axis=1)


@lru_cache(maxsize=8)
def _maps(n: float) -> Floats:
    """Maps of a state: (x, y) × (a coast's miss, its burn, the passing velocity) × time × state."""
    return np.ascontiguousarray(meeting_maps(n, _TICKS * TICK_ORBIT_S).transpose(2, 0, 1, 3))
