"""How much room a craft has to move, among things that are solid and fields of terrain."""

import math

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game.bodies import Roster
from orbital_defense.game.contact import closest

ENOUGH = 300.0  # m in which to stop after a burst, with time to notice
_MARGIN = 14.0  # m
_DEEP = 60.0  # m; a path bends, so a straight line must cut this far into cover to count


def room(states: Floats, roster: Roster, row: int, ways: Floats) -> Floats:
    """How far the body in this row can go in a straight line along each unit vector (N×2)."""
    x, y = (states[roster.obstacles, :2] - states[row, :2]).T
    reach = roster.radius[roster.obstacles] + (roster.bodies[row].radius + _MARGIN)
    up, along = ways[:, :1], ways[:, 1:]
    ahead, aside = up * x + along * y, along * x - up * y
    inside = reach * reach - aside * aside
    until = np.where((ahead > 0) & (inside > 0), ahead - np.sqrt(np.abs(inside)), np.inf)
    rooms: Floats = until.min(axis=1, initial=np.inf)
    return rooms


def covered(states: Floats, roster: Roster, seat: int, row: int) -> bool:
    """Whether something solid is squarely in the way of an attacker that will not go round it."""
    if not roster.solid or roster.bodies[row].wary:
        return False
    (x, y), *solids = (states[[row, *roster.solid], :2] - states[seat, :2]).tolist()
    return any(
        closest(-up, -along, x, y)[1] < roster.bodies[solid].radius - _DEEP
        for solid, (up, along) in zip(roster.solid, solids, strict=True)
    )


def with_room(
    states: Floats, roster: Roster, row: int, up: float, along: float
) -> tuple[float, float]:
    """This way if a burst has room there, or else the first of its back and its sides that has."""
    length = math.sqrt(up * up + along * along)
    ways = np.array([[up, along], [-up, -along], [along, -up], [-along, up]]) / length
    up, along = ways[np.minimum(room(states, roster, row, ways), ENOUGH).argmax()].tolist()
    return up, along


def roomier_side(states: Floats, roster: Roster, row: int, up: float, along: float) -> int:
    """1 or −1 if a burst along this unit vector, or against it, has much more room. Else 0."""
    ways = np.array([[up, along], [-up, -along]])
    one, other = np.minimum(room(states, roster, row, ways), ENOUGH).tolist()
    return (one > other) - (one < other) if abs(one - other) > ENOUGH / 4 else 0
