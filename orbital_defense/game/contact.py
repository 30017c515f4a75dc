"""Swept contact: who passed near whom at any moment of a tick."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Roster

_SOON_ORBIT_S = 400.0
_FEW_PAIRS = 40


class Pass(NamedTuple):
    when: float  # of closest approach, from 0 to 1 through the tick
    fighter: int  # the row of a defender, an attacker or a ward
    other: int
    gap: float  # between their edges at closest approach; at most 0 if they touched


def passes(before: Floats, after: Floats, roster: Roster) -> list[Pass]:
    """The defenders' passes within the near-miss gap, and other fighters' touches, earliest first.

    A path is taken as straight within the tick. At 20 m/s the true one bows by under 10 cm.
    """
    start, end = before.T[:2], after.T[:2]
    few = len(roster.fighters) * len(roster.bodies) <= _FEW_PAIRS
    found = []
    for fighter, other in (_near_among_few if few else _near_among_many)(start, end, roster):
        if other != fighter:
            x, y = (start[:, other] - start[:, fighter]).tolist()
            x_end, y_end = (end[:, other] - end[:, fighter]).tolist()
            when, miss = closest(x, y, x_end - x, y_end - y)
            gap = miss - roster.bodies[fighter].radius - roster.bodies[other].radius
            if gap <= (tuning.NEAR_MISS_GAP if fighter < roster.seats else 0):
                found.append(Pass(when, fighter, other, gap))
    return sorted(found)


def _near_among_few(start: Floats, end: Floats, roster: Roster) -> Iterator[tuple[int, int]]:
    """The pairs of rows that may have passed near, for a sky too small to repay NumPy's calls."""
    places = [
        (x, y, abs(x - x_start) + abs(y - y_start) + body.radius)
        for x_start, y_start, x, y, body in zip(
            *start.tolist(), *end.tolist(), roster.bodies, strict=True
        )
    ]
    for fighter in roster.fighters.tolist():
        own_x, own_y, own_reach = places[fighter]
        own_reach += tuning.NEAR_MISS_GAP
        for other, (x, y, reach) in enumerate(places):
            if abs(y - own_y) <= reach + own_reach >= abs(x - own_x):
                yield fighter, other


def _near_among_many(start: Floats, end: Floats, roster: Roster) -> Iterator[tuple[int, int]]:
    travel = np.abs(end - start)
    reach = travel[0] + travel[1] + roster.radius
    fighters = roster.fighters
    own_reach = reach.take(fighters)
    own_reach[: roster.seats] += tuning.NEAR_MISS_GAP
    (own_x, own_y), (x, y) = end.take(fighters, axis=1), end
    if roster.swarm:  # its craft do nothing to one another
        rows = roster.outside_swarms
        x, y, reach = x.take(rows), y.take(rows), reach.take(rows)
    clearance = own_y[:, None] - y  # few pairs are left to try on the other axis
    np.abs(clearance, out=clearance)
    clearance -= reach
    near = (clearance <= own_reach[:, None]).ravel().nonzero()[0]
    if len(near) > len(fighters) - len(roster.swarm):  # each is near itself
        which, others = np.divmod(near, len(reach))
        level = np.abs(own_x[which] - x[others]) - reach[others] <= own_reach[which]
        which, others = which[level], others[level]
        others = rows[others] if roster.swarm else others
        for fighter, other in zip(fighters[which].tolist(), others.tolist(), strict=True):
            yield fighter, other
            if roster.bodies[fighter].swarm and other in fighters:
                yield other, fighter


def closest(x: float, y: float, dx: float, dy: float) -> tuple[float, float]:
    """The share of a move from (x, y) by (dx, dy) that ends nearest the origin, and how near."""
    travel = dx * dx + dy * dy
    when = min(1.0, max(0.0, -(x * dx + y * dy) / travel)) if travel else 0.0
    x, y = x + when * dx, y + when * dy
    return when, math.sqrt(x * x + y * y)


def approach(x: float, y: float, vx: float, vy: float) -> tuple[float, float]:
    """The range of a body with this relative state, and the speed at which that is closing."""
    distance = math.sqrt(x * x + y * y)
    return distance, -(x * vx + y * vy) / max(distance, 1.0)


def passing(
    n: float, x: float, y: float, vx: float, vy: float, forced: tuple[float, float] = (0.0, 0.0)
) -> tuple[float, float]:
    """Where a body with this relative state will coast past the origin, if that is soon.

    The path is CW motion to second order. Half a second out, the orbit bends a Lancer's path by
    more than the hit radius, so a straight line would put it on the wrong side. `forced` is what
    other forces add to its relative acceleration.
    """
    squared_speed = vx * vx + vy * vy
    orbit_s = min(max(-(x * vx + y * vy) / squared_speed, 0), _SOON_ORBIT_S) if squared_speed else 0
    up, along = 3 * n * n * x + 2 * n * vy + forced[0], forced[1] - 2 * n * vx
    return x + orbit_s * (vx + up * orbit_s / 2), y + orbit_s * (vy + along * orbit_s / 2)
