"""How the bots fight a giant: do what opens it, fly round its shield, and shoot what is bare.

A bot goes by what the screen shows: the hull, its shield, the lanes of its tells and the shutters.
It steps out of a tell's lane before anything else, and takes a depot that it needs on the way.
"""

import cmath
import math
from functools import lru_cache

import numpy as np

from orbital_defense.arrays import Points
from orbital_defense.game import tuning
from orbital_defense.game.bodies import SUPPLY
from orbital_defense.game.clock import TICK_ORBIT_S, WARP
from orbital_defense.game.giants.rig import GiantState, Pin
from orbital_defense.game.giants.weapons import RAM_PAST
from orbital_defense.game.rules.asteroid import AsteroidState
from orbital_defense.game.view import View
from orbital_defense.pilots.clearance import way_round
from orbital_defense.pilots.perception import direction, dot
from orbital_defense.pilots.tactics.tactic import Tactic

_CRUISE, _HURRY = 1.2, 1.7  # m/s
_CLOSING_ORBIT_S = 1.3 * WARP
_THERE = 60.0  # m
_MOST_TIDE = 0.68 * tuning.DEFENDER_ACCEL  # where the orbit pulls harder, it turns for home
_CONTENT, _FULL = 0.16, 0.22  # m/s of error that it lets be, and that gets full thrust
_BERTH = 140.0  # m from the hull
_STEP_RAD = 0.7  # round the hull, to the next place that it heads for
_RANGES = (240.0, 360.0)  # from a weak point
_WAYS = np.exp(1j * math.tau * np.arange(24) / 24)
_LOW_FUEL, _LOW_BATTERY, _HANDY = 7.0, 0.36, 330.0
_LANCE_BERTH, _RAM_BERTH, _RAM_WIDTH = 110.0, 370.0, 220.0


class Bearings:
    """The defender and the giant in one view. Places are from the keel."""

    def __init__(self, view: View, giant: GiantState) -> None:
        self.view, self.giant = view, giant
        rows = [view.roster.row[pin.id] for pin in giant.held]
        self.keel, self.drift = _state(view, rows[0])
        self.own = _state(view, view.seat)[0] - self.keel
        self.ahead = cmath.rect(1, math.tau * giant.heading.at(view.tick))
        self.radii = tuple(view.roster.radius[rows].tolist())
        self.berth = _BERTH + max(
            math.hypot(pin.forward, pin.side) + radius
            for pin, radius in zip(giant.held, self.radii, strict=True)
        )


class GiantTactic(Tactic):
    rule = "giant"
    _bait = 0j  # where it last chose to meet a ram

    def fires(self, view: View) -> bool:
        giant = GiantState.of(view)
        return any(
            pin.id not in view.defender.shielded
            and math.hypot(*view.relative(view.roster.row[pin.id])[:2])
            < view.defender.craft.laser_range
            for pin in (giant.weak_points if giant else ())
        )

    def steer(self, view: View, unseen: complex) -> complex | None:
        giant = GiantState.of(view)
        if not (giant and giant.phase):
            return 0j if giant else None  # it watches a dying one
        arriving = giant.course and not giant.threats
        height, n = view.from_slot[0] + WARP * view.from_slot[3], view.conditions.n
        if arriving or 3 * n * n * abs(height) > _MOST_TIDE:
            return None
        at, moving = Bearings(view, giant), _state(view, view.seat)[1] + unseen
        wanted = _out_of_the_way(at, moving)
        if wanted is None:
            wanted = _to_a_depot(at)
        if wanted is None:
            wanted = _towards(at, *self.place(at))
        change = wanted - moving
        return 0j if abs(change) < _CONTENT else change / max(abs(change), _FULL)

    def place(self, at: Bearings) -> tuple[complex, complex]:
        """Where to be, and the velocity of that place."""
        giant, view = at.giant, at.view
        if giant.sail:
            return 1j * (at.berth - 20), at.drift
        if not giant.is_open(view.tick):
            if giant.opened_by == "rock" and not _is_baited(at):
                return _before_the_rock(at)
            if giant.opened_by == "ice":
                if any(threat.weapon == "ram" for threat in giant.threats):
                    return at.own, 0j
                self._bait = _behind_ice(at, self._bait)
                return self._bait - at.keel, 0j
        return firing_place(at)


def firing_place(at: Bearings) -> tuple[complex, complex]:
    giant = at.giant
    places = _firing_places(giant.held, at.radii, giant.phase, giant.shield_turns) * at.ahead
    ways = np.abs(places - at.own) + at.berth * np.abs(np.angle(places / at.own))
    place = complex(places[ways.argmin()])
    return place, at.drift + 1j * place * giant.heading.rate * math.tau / TICK_ORBIT_S


@lru_cache(maxsize=8)
def _firing_places(
    held: tuple[Pin, ...], radii: tuple[float, ...], phase: int, shield_turns: float
) -> Points:
    """The places on the hull's axes that are clear of it and its shield, with a clear shot."""
    solid = [
        (complex(x.forward, x.side), r) for x, r in zip(held, radii, strict=True) if not x.phase
    ]
    centres, sizes = (np.array(column) for column in zip(*solid, strict=True))
    found = []
    for weak in (complex(pin.forward, pin.side) for pin in held if pin.phase == phase):
        for way in _WAYS:
            seen = (centres - weak) / way
            if not ((seen.real > 0) & (np.abs(seen.imag) < sizes + 12)).any():
                found += [weak + way * far for far in _RANGES]
    places = np.array(found or [0j])
    good = (np.abs(places[:, None] - centres) - sizes).min(axis=1) > _BERTH
    good &= np.abs(np.angle(places)) > math.tau * shield_turns + 0.2
    return places[good] if good.any() else np.array([-600 + 0j])


def _is_baited(at: Bearings) -> bool:
    view, giant = at.view, at.giant
    lances = (threat for threat in giant.threats if threat.weapon == "lance")
    return any(
        x.stopped for y in lances for x in giant.rays(y, view.tick, view.states, view.roster)
    )


def _before_the_rock(at: Bearings) -> tuple[complex, complex]:
    """The place is between the muzzle and the asteroid, and no nearer the rock than need be."""
    rock = AsteroidState.of(at.view)
    nose = at.giant.muzzle[0]
    gap = abs(at.keel) - nose - (rock.radius if rock else 0.0)
    place = -direction(at.keel) * (nose + min(gap / 2, 260.0))
    return place, at.drift * (1 - abs(place) / max(abs(at.keel), 1.0))


def _behind_ice(at: Bearings, last: complex) -> complex:
    """The nearest clear place for which a ram would strike enough ice. It is from the slot."""
    view = at.view
    rows = [row for row, body in enumerate(view.roster.bodies) if body.terrain]
    ice = view.states[rows, 0] + 1j * view.states[rows, 1] - at.keel
    places = np.append(_WAYS * (at.berth + 120), last - at.keel)
    seen = ice / (places / np.abs(places))[:, None]
    ends = (np.abs(places) + RAM_PAST)[:, None]
    struck = ((seen.real > 0) & (seen.real < ends) & (np.abs(seen.imag) < _RAM_WIDTH)).sum(axis=1)
    costs = np.abs(places - at.own) + 350 * np.maximum(at.giant.pieces + 1 - struck, 0)
    costs += 6 * np.maximum(170 - np.abs(ice - places[:, None]).min(axis=1, initial=1e4), 0)
    costs += 4 * np.maximum(np.abs((places + at.keel).real) - 520, 0)
    costs += 4 * np.maximum(np.abs((places + at.keel).imag) - 1000, 0)
    costs[-1] += -200 if abs(places[-1]) > at.berth else 1e4
    return complex(places[costs.argmin()]) + at.keel


def _out_of_the_way(at: Bearings, moving: complex) -> complex | None:
    """The velocity that takes the defender out of a lance's or a ram's lane, if it is in one."""
    view, giant, own = at.view, at.giant, at.own + at.keel
    for threat in giant.threats:
        if threat.weapon == "ram" and giant.course:
            start, end = (complex(*knot.state[:2]) for knot in (giant.course[0], giant.course[-1]))
            lanes = [(start, direction(end - start), abs(end - start) + at.berth, _RAM_BERTH)]
            if dot(at.own, lanes[0][1]) < -at.berth / 2:  # it has gone by
                continue
        elif threat.weapon == "lance":
            rays = giant.rays(threat, view.tick, view.states, view.roster)
            lanes = [(complex(*x.start), complex(*x.way), x.length, _LANCE_BERTH) for x in rays]
            lanes = lanes[: 1 if threat.strike_tick - view.tick > 75 else None]
        else:
            continue
        for start, way, length, berth in lanes:
            seen, soon = (own - start) / way, (own + moving * 0.6 * WARP - start) / way
            if 0 < seen.real < length and abs(soon.imag) < berth:
                out = 1j * way * math.copysign(1, soon.imag)
                return direction(way_round(view, out * berth)) * _HURRY
    return None


def _to_a_depot(at: Bearings) -> complex | None:
    view = at.view
    dry, flat = view.own_fuel < _LOW_FUEL, view.defender.battery < _LOW_BATTERY
    wanting = view.own_fuel < 0.8 * view.own_body.tank or view.defender.battery < 0.7
    rows = view.roster.rows_of(*SUPPLY) if wanting else ()
    depots = [_state(view, row) for row in rows]
    depots = [(place - at.keel, drift) for place, drift in depots if _is_clear(at, place)]
    place, drift = min(depots, key=lambda x: abs(x[0] - at.own), default=(None, 0j))
    busy = view.tick < at.giant.shut_tick or any(x.weapon == "ram" for x in at.giant.threats)
    if place is None or not (dry or flat or (abs(place - at.own) < _HANDY and not busy)):
        return None
    closing = dot(drift - _state(view, view.seat)[1], direction(at.own - place))
    if abs(place - at.own) < _HANDY:
        return drift + direction(place - at.own) * min(max(closing, 0.6), _HURRY)
    return _towards(at, place, drift)


def _is_clear(at: Bearings, place: complex) -> bool:
    rows = list(at.view.roster.solid)
    solids = at.view.states[rows, 0] + 1j * at.view.states[rows, 1]
    return bool((np.abs(solids - place) > at.view.roster.radius[rows] + 70).all())


def _towards(at: Bearings, place: complex, drift: complex) -> complex:
    """The velocity for going to a place, round the hull if that is in the way."""
    far, round_rad = abs(place - at.own), cmath.phase(place / at.own)
    way = place - at.own
    nearest = at.own + way * min(max(-dot(at.own, way) / max(far * far, 1.0), 0.0), 1.0)
    if abs(round_rad) > _STEP_RAD and abs(nearest) < at.berth:
        step = math.copysign(max(_STEP_RAD, math.acos(min(at.berth / abs(at.own), 1))), round_rad)
        way, drift = direction(at.own) * cmath.rect(at.berth, step) - at.own, at.drift
    fastest = _HURRY if at.view.tick < at.giant.shut_tick else _CRUISE
    speed = min(max(far - _THERE, 0.0) / _CLOSING_ORBIT_S, fastest)
    speed = min(speed, math.sqrt(tuning.DEFENDER_ACCEL * far))
    return drift + direction(way_round(at.view, way)) * speed


def _state(view: View, row: int) -> tuple[complex, complex]:
    x, y, _, vx, vy, _ = view.states[row].tolist()
    return complex(x, y), complex(vx, vy)
