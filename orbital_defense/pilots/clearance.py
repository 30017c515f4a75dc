"""Keeping clear of obstacles: the asteroid, a hull, a lane of ice.

`way_round` turns a straight line that is blocked into the nearest one that is not. `kept_clear`
has the last word on thrust. It holds each trial thrust for a moment, forecasts the coast after it,
and counts on only a little of the craft's thrust for getting out of the way later.
"""

import numpy as np

from orbital_defense.arrays import Floats, Ints, Points
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.forecast import forecast, foreseen
from orbital_defense.game.room import room
from orbital_defense.game.view import View
from orbital_defense.pilots.lookahead import nearest

_AHEAD_TICKS = np.array([0, 6, 14, 24, 36, 50, 66, 84, 105, 130, 160])
_AHEAD_ORBIT_S = TICK_ORBIT_S * _AHEAD_TICKS
_TRIAL_ORBIT_S = np.minimum(_AHEAD_ORBIT_S, 18 * TICK_ORBIT_S)
_LEVER = _TRIAL_ORBIT_S * (_AHEAD_ORBIT_S - _TRIAL_ORBIT_S / 2)  # m for each m/s² of a trial
_LATER = 0.25 * (_AHEAD_ORBIT_S - _TRIAL_ORBIT_S)[:-1] ** 2 / 2  # likewise, with a quarter of it
_MARGIN = 20.0  # m
_MOST = 10  # obstacles, the nearest to the path
_CAUTION = 12.0  # the cost of lacking the margin that full thrust gives. The wish's is 1
_KEYS = np.exp(2j * np.pi * np.arange(8) / 8)
_TRIALS = np.concatenate(([0], _KEYS, 0.5 * _KEYS))
_TURNS = np.exp(1j * np.radians([0, *(side * x for x in range(8, 130, 8) for side in (1, -1))]))
_SIGHT_M = 520.0  # as far along a straight line as is looked at


def plain(view: View) -> bool:
    """Whether this sky has nothing to go round, and no force to allow for."""
    return not (view.roster.obstacles.size or foreseen(view))


def way_round(view: View, way: complex) -> complex:
    """`way` is from the defender to a place. It is turned, if need be, to pass what is between."""
    if not (view.roster.obstacles.size and way):
        return way
    ways = _TURNS * (way / abs(way))
    rooms = room(view.states, view.roster, view.seat, ways.view(np.float64).reshape(-1, 2))
    free = rooms >= min(abs(way), _SIGHT_M)
    if free[0] or not free.any():
        return way
    # It favours the side to which it is moving already, or it would dither before a wall.
    moving = complex(*view.own_state[3:5])
    merits = _TURNS.real + 0.3 * (ways * moving.conjugate()).real / max(abs(moving), 0.5)
    return way * complex(_TURNS[np.where(free, merits, -np.inf).argmax()])


def kept_clear(
    view: View,
    wish: complex,
    *,
    row: int | None = None,
    rows: Ints | None = None,
    late_ticks: int = 0,
    unseen: complex = 0j,
) -> complex:
    """The thrust nearest to `wish` that keeps the defender, or the craft in `row`, clear.

    It keeps clear of these `rows`, or else of all obstacles. A pilot whose view is `late_ticks` old
    gives the change of velocity that it has made since.
    """
    roster, row = view.roster, view.seat if row is None else row
    rows = roster.obstacles if rows is None else rows
    if not rows.size:
        return wish
    paths = places(forecast(view, _AHEAD_TICKS + late_ticks, np.append(rows, row))).T
    paths = paths[:-1] - paths[-1] - unseen * (_AHEAD_ORBIT_S + late_ticks * TICK_ORBIT_S / 2)
    body = roster.bodies[row]
    clear = (roster.radius[rows] + (body.radius + _MARGIN))[:, None]
    if len(rows) > _MOST:
        near = (np.abs(paths) - clear).min(axis=1).argpartition(_MOST)[:_MOST]
        paths, clear = paths[near], clear[near]

    def lacking(thrusts: Points) -> Floats:
        misses = nearest(paths - (body.max_accel * thrusts)[:, None, None] * _LEVER)[1]
        short = (clear - misses) / body.max_accel - _LATER
        lacks: Floats = (short / np.maximum(_LEVER[1:], _LEVER[3])).max(2, initial=0).sum(axis=1)
        return lacks

    if not lacking(np.array([wish]))[0]:
        return wish
    thrusts = np.append(_TRIALS, wish)
    return complex(thrusts[(np.abs(thrusts - wish) + _CAUTION * lacking(thrusts)).argmin()])


def blocked(view: View, ahead: Ints, paths: Points) -> Ints:
    """For each of the defender's paths (path × time), the first leg that strikes an obstacle.

    That is the number of legs, for a path that strikes none.
    """
    rows, legs = view.roster.obstacles, paths.shape[1] - 1
    others = places(forecast(view, ahead, rows)).T
    clear = view.roster.radius[rows] + (view.own_body.radius + _MARGIN / 2)
    middle = paths.mean(axis=0)
    near = (np.abs(others - middle) - np.abs(paths - middle).max(axis=0)).min(axis=1) < 2 * clear
    when, misses = nearest(others[near] - paths[:, None])
    strikes = ((misses < clear[near, None]) & (when > 0)).any(axis=1)
    first: Ints = np.where(strikes.any(axis=1), strikes.argmax(axis=1), legs)
    return first


def places(paths: Floats) -> Points:
    """A forecast's positions, as radial + along-track × i."""
    found: Points = paths[..., 0] + 1j * paths[..., 1]
    return found
