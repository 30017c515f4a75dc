"""How soon the defender will be hit, and how much danger it is in."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S, WARP
from orbital_defense.game.contact import approach
from orbital_defense.game.forecast import bend, carriers, forecast, foreseen
from orbital_defense.game.view import View
from orbital_defense.orbit.cw import transition
from orbital_defense.pilots.clearance import places
from orbital_defense.pilots.swarm_cue import onset

HORIZON_PLAY_S = 3.0
_STRIDES = 12
_STRIDE_ENDS = np.linspace(0, HORIZON_PLAY_S * TICKS_PER_PLAY_S, _STRIDES + 1).astype(int)
_MARGIN = 15.0  # m; a pass this near is worth a warning
_SWARM_WORTH = 12  # so many of a swarm are as much danger as one attacker
_FAR = 2000.0  # m; an attacker adds more danger the further inside this it is


class ComingHit(NamedTuple):
    play_s: float  # to impact
    along: float  # where it is now, in metres ahead of the defender


def soonest(view: View) -> ComingHit | None:
    """The first impact within the horizon, if the defender coasts."""
    relative = view.states - view.own_state
    threats = _coasting(view, relative)
    for row in view.roster.solo:  # these steer, so any that is closing may hit
        x, y, _, vx, vy, _ = relative[row].tolist()
        distance, closing = approach(x, y, vx, vy)
        closing *= WARP
        gap = max(distance - tuning.HIT_RADIUS, 0.0)
        if gap < closing * HORIZON_PLAY_S:
            threats.append(ComingHit(gap / closing, y))
    if view.roster.swarm and (coming := onset(view)):
        threats.append(ComingHit(coming.play_s, float(relative[coming.row, 1])))
    return min(threats, default=None)


def danger(view: View, threat: ComingHit | None) -> float:
    """Danger runs from 0, an empty sky, to 1."""
    level = 0.2 * len(view.inbound)
    x, y = view.own_state[:2].tolist()
    for row in (*view.roster.solo, *view.roster.swarm[::_SWARM_WORTH]):
        up, along = view.states[row, :2].tolist()
        level += 0.25 + 0.25 * max(0.0, 1 - math.hypot(up - x, along - y) / _FAR)
    if threat:
        level += 0.5 * (1 - threat.play_s / HORIZON_PLAY_S)
    if view.defender.hull == 1 < view.defender.craft.full_hull:
        level += 0.2
    return min(1.0, level + 1 - view.defender.link)


def _coasting(view: View, relative: Floats) -> list[ComingHit]:
    """Bodies follow true orbits, taken as straight between strides. Positions are x + iy."""
    roster = view.roster
    path = (relative @ _look_ahead(view.conditions.n)).view(np.complex128)
    if foreseen(view):
        bends = places(bend(view, _STRIDE_ENDS, np.arange(len(path)))).T
        path = path + bends - bends[view.seat]
    if carriers(view) and (hull := list(roster.rows_of(Kind.SOLID, Kind.WEAK_POINT))):
        carried = places(forecast(view, _STRIDE_ENDS, [*hull, view.seat])).T
        path[hull] = carried[:-1] - carried[-1]
    reach = roster.radius + (tuning.DEFENDER_RADIUS + _MARGIN)
    harmful, along = roster.hostile.copy(), np.ascontiguousarray(path.imag.T)
    harmful[roster.obstacles] = True
    rows = (harmful & (along.min(axis=0) < reach) & (along.max(axis=0) > -reach)).nonzero()[0]
    path = path[rows]
    start, stride = path[:, :-1], path[:, 1:] - path[:, :-1]
    share = (-(start * stride.conj()).real / (np.abs(stride) ** 2 + 1e-9)).clip(0, 1)
    near = (np.abs(start + share * stride) < reach[rows, None]) & (share > 0)
    threats = []
    for which, index in np.argwhere(near).tolist():
        row = rows.item(which)
        play_s = (index + float(share[which, index])) * HORIZON_PLAY_S / _STRIDES
        if view.tick + play_s * TICKS_PER_PLAY_S >= roster.bodies[row].armed_tick:
            threats.append(ComingHit(play_s, float(relative[row, 1])))
    return threats


@lru_cache(maxsize=4)
def _look_ahead(n: float) -> Floats:
    """A state times this is its x and y at each stride in turn."""
    phis, _ = transition(n, np.linspace(0, HORIZON_PLAY_S * WARP, _STRIDES + 1))
    return np.ascontiguousarray(phis[:, :2].reshape(-1, 6).T)
