"""The cheap way to do what a goal asks next. The screen's arrow shows it, and the bots fly it.

It is one burn now and then a coast, as to a depot. The coast is the forecast's, so it allows for
the asteroid and the air. The burn that mends a miss is worked out without them, which is near
enough, since it is worked out afresh until no miss is left.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S
from orbital_defense.game.forecast import HORIZON_TICKS, Ahead, forecast
from orbital_defense.game.goals.goal import GoalState
from orbital_defense.game.goals.line import LENGTH, TowLine
from orbital_defense.game.goals.salvage import HOOK_SPEED
from orbital_defense.game.view import View
from orbital_defense.orbit import transition
from orbital_defense.orbit.targeting import PLANE, meeting_maps
from orbital_defense.pilots.clearance import blocked, places, way_round
from orbital_defense.pilots.perception import direction

_TICKS = np.concatenate((np.arange(3, 60, 3), np.arange(60, HORIZON_TICKS + 1, 6)))
_PLAY_S = _TICKS / TICKS_PER_PLAY_S
_ONWARD = slice(24, None, 8)  # the flights that are tried from one gate to the next
_LENGTHS = np.array_split(np.arange(len(_TICKS)), 12)
_LOOKS = np.r_[0, 9 : len(_TICKS) : 7, len(_TICKS) - 1]  # the times at which ice is looked for
_SWERVE = 2.0  # m/s, for a flight that has ice in its way
_UNDOING = 0.7  # the share of the pair's speed into the ring that is counted
_MOST_BURN = 0.5 * tuning.DEFENDER_ACCEL * TICK_ORBIT_S * _TICKS  # m/s: it takes half the flight
_BARRED = 100.0  # m/s, added to the price of a flight that cannot be flown
_AIM = 0.5  # a coast that passes within this share of the reach needs no burn
_THREADING = 0.6  # m/s, on the way to a gap
_CLEARANCE = 70.0  # m from anything solid
_HASTE = (0.03, 0.5)  # the least and most m/s that a second of play is worth
_BRAKING = 0.3 * tuning.DEFENDER_ACCEL
_WELL_INSIDE = 30.0  # m, for cargo that trails
_ALONGSIDE = 1.5 * LENGTH


class Errand(NamedTuple):
    burn: complex  # m/s; 0 for a defender who is on course
    mark: complex | None  # where the coast ends. With none, the burn matches speed
    ticks: int = 0  # until then


def to_gate(view: View, goal: GoalState) -> Errand | None:
    """Of two ways through a gate, the better is the one that leaves the next gate cheaper."""
    rows = view.roster.rows_of(Kind.GATE)[:2]
    if not rows:
        return None
    own, gate, *following = forecast(view, _TICKS, [view.seat, *rows]).swapaxes(0, 1)
    burns, after = _flights(view, own, gate, view.roster.bodies[rows[0]].radius)
    haste = _haste(view.own_fuel / (goal.needed - goal.done + 1))
    prices = _prices(view, goal, own, burns, haste)
    for then in following:
        onward = np.hypot(*(_maps(view.conditions.n).onward @ (after - then).T).swapaxes(0, 1))
        prices += (onward + haste * _PLAY_S[_ONWARD, None]).min(axis=0)
    return _cheapest(view, prices, own, burns, gate)


def to_cargo(view: View, goal: GoalState) -> Errand | None:
    """A coast to the nearest cargo, and then a braking curve that ends slow enough to hook it."""
    rows = view.roster.rows_of(Kind.CARGO)
    if not rows:
        return None
    row = min(rows, key=lambda row: math.hypot(*view.relative(row)[:2]))
    x, y, vx, vy = view.relative(row)
    distance, velocity = math.hypot(x, y), -complex(vx, vy)
    way = complex(x, y) / max(distance, 1.0)
    closing = (velocity * way.conjugate()).real
    safe = 0.5 * HOOK_SPEED + math.sqrt(2 * _BRAKING * max(distance - 1.1 * LENGTH, 0))
    if distance < _ALONGSIDE or closing > safe:
        return Errand(way * min(safe, max(closing, HOOK_SPEED)) - velocity, None)
    own, cargo = forecast(view, _TICKS, [view.seat, row]).swapaxes(0, 1)
    burns, after = _flights(view, own, cargo, LENGTH)
    prices = _prices(view, goal, own, burns, _haste(_fuel_for_a_leg(view, goal)))
    return _cheapest(view, prices + np.hypot(*(after - cargo)[:, 2:].T), own, burns, cargo)


def with_cargo(view: View, goal: GoalState, line: TowLine) -> Errand:
    """The line cannot move the pair's centre of mass, so that is what is steered into the ring."""
    both, path = 1 + line.mass, centre_path(view, line, _TICKS)
    slot = _maps(view.conditions.n).coast @ view.slot
    within = max(goal.ring - LENGTH / both - _WELL_INSIDE, 0.3 * goal.ring)
    burns, after = _flights(view, path, slot, within / _AIM)
    prices = _prices(view, goal, path, burns, _haste(_fuel_for_a_leg(view, goal)), both)
    prices += _UNDOING * np.hypot(*(after - slot)[:, 2:].T)
    errand = _cheapest(view, prices, path, burns, after)
    return errand._replace(burn=both * errand.burn)


def centre_path(view: View, line: TowLine, ahead: Ahead) -> Floats:
    """Where the centre of mass of a defender and its cargo will coast."""
    rows, shares = [line.seat, view.roster.row[line.cargo]], np.array([1, line.mass])
    shares /= shares.sum()
    path: Floats = shares @ forecast(view, ahead, rows, np.array([shares @ view.states[rows]] * 2))
    return path


def _fuel_for_a_leg(view: View, goal: GoalState) -> float:
    return view.own_fuel / (3 * max(goal.needed - goal.done, 1))


def _haste(fuel_for_a_leg: float) -> float:
    """A leg's burn goes as one over its time, so this price spends about that much on each."""
    return min(max(0.2 * fuel_for_a_leg**2, _HASTE[0]), _HASTE[1])


def _flights(view: View, own: Floats, target: Floats, reach: float) -> tuple[Floats, Floats]:
    """For each flight between these two coasts, its burn and the state in which it ends."""
    maps, miss = _maps(view.conditions.n), (target - own)[:, :2]
    miss = miss * np.maximum(1 - _AIM * reach / np.maximum(np.hypot(*miss.T), 1e-9), 0)[:, None]
    burns = np.einsum("tij,tj->ti", maps.aim, miss)
    return burns, own + np.einsum("tij,tj->ti", maps.kick, burns)


def _prices(
    view: View, goal: GoalState, own: Floats, burns: Floats, haste: float, mass: float = 1.0
) -> Floats:
    sizes, maps = mass * np.hypot(*burns.T), _maps(view.conditions.n)
    prices: Floats = sizes + haste * _PLAY_S + 10 * np.maximum(sizes - _MOST_BURN, 0)
    prices += _BARRED * (view.tick + _TICKS > goal.due_tick)
    for row in view.roster.solid:
        # time × (x, y) × flight
        paths = (own[:, :2] - maps.coast[:, :2] @ view.states[row])[..., None]
        ranges = np.hypot(*(paths + maps.kick[:, :2] @ burns.T).swapaxes(0, 1))
        inside = np.maximum(view.roster.bodies[row].radius + _CLEARANCE - ranges, 0) * maps.during
        prices += 0.1 * inside.max(axis=0)
    return prices


def _cheapest(view: View, prices: Floats, own: Floats, burns: Floats, marks: Floats) -> Errand:
    """Ice is too plentiful to try every flight against, so only the best of each length is."""
    best = int(prices.argmin())
    if len(view.roster.obstacles) > len(view.roster.solid):
        tried = np.array([part[prices[part].argmin()] for part in _LENGTHS])
        kicks = _maps(view.conditions.n).kick[_LOOKS, :2] @ burns[tried].T
        paths = places(own[_LOOKS][:, :2] + kicks.transpose(2, 0, 1))
        strikes = _TICKS[_LOOKS][blocked(view, _TICKS[_LOOKS], paths)]
        best = tried[(prices[tried] + _SWERVE * (strikes < _TICKS[tried])).argmin()]
        if (strikes < _TICKS[tried]).all():  # no coast gets through, so it makes for a gap
            mark = complex(*marks[best, :2])
            way = direction(way_round(view, mark - complex(*own[0, :2])))
            return Errand(_THREADING * way - complex(*own[0, 2:]), mark, int(_TICKS[best]))
    return Errand(complex(*burns[best]), complex(*marks[best, :2]), int(_TICKS[best]))


class _FlightMaps(NamedTuple):
    coast: Floats  # flight × (x, y, vx, vy) × state
    kick: Floats  # flight × (x, y, vx, vy) × burn
    aim: Floats  # flight × burn × (x, y): the burn that moves its end by this much
    onward: Floats  # flight × burn × (x, y, vx, vy): the burn that meets what this is relative to
    during: Floats  # time × flight: 1 up to a little after the flight's end


@lru_cache(maxsize=4)
def _maps(n: float) -> _FlightMaps:
    coast = transition(n, _TICKS * TICK_ORBIT_S)[0][:, PLANE]
    kick, onward = coast[:, :, 3:5], meeting_maps(n, _TICKS[_ONWARD] * TICK_ORBIT_S)[1]
    during = (_TICKS[:, None] <= _TICKS + TICKS_PER_PLAY_S).astype(float)
    return _FlightMaps(coast, kick, np.linalg.inv(kick[:, :2]).astype(float), onward, during)
