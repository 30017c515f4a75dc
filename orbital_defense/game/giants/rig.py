"""The rig holds a giant's parts in their places round its keel, and is all that a view shows of it.

Every part is a body. The keel coasts, unless the giant is under power on a course. Each other part
feels the force of constraint that keeps it on the turning hull, so one that is let go flies on with
its true velocity. Angles are in turns, from straight up towards along-track.
"""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from itertools import pairwise
from typing import Annotated, NamedTuple, TypeAlias

import numpy as np
from msgspec import Meta

from orbital_defense.arrays import Floats, Ints
from orbital_defense.game.bodies import Roster
from orbital_defense.game.bounds import Count, Id, Place, Reach, Real, Share, Whole
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.command import Vector
from orbital_defense.game.forces import Coast, Force
from orbital_defense.game.giants.plan import Along

LANCE_WIDTH = 26.0  # m from the middle of a beam to its edge
_LANCE_RANGE = 2600.0
_FAN = 0.055  # turns between two beams
_BEARINGS = 2**16  # to a turn

_FEW = Meta(max_length=256)
Planar: TypeAlias = tuple[float, float, float, float]  # x, y, vx, vy


def facing(turns: float) -> Vector:
    """The unit vector at this angle. It is a series, so its bits are the same on every machine."""
    angle = (turns - round(turns)) * (math.tau / 4)
    cos = sin = 1.0
    for k in (14, 12, 10, 8, 6, 4, 2):
        cos = 1 - cos * angle * angle / (k * (k - 1))
        sin = 1 - sin * angle * angle / (k * (k + 1))
    sin *= angle
    cos, sin = cos * cos - sin * sin, 2 * cos * sin
    return cos * cos - sin * sin, 2 * cos * sin


def bearing(x: float, y: float) -> float:
    """The angle of a vector. The last bits differ by machine, and are dropped."""
    return round(math.atan2(y, x) / math.tau * _BEARINGS) / _BEARINGS


class Turning(NamedTuple):
    """An angle that changes steadily."""

    tick: Count
    turns: Real
    rate: Annotated[float, Meta(ge=-1, le=1)] = 0.0  # turns a tick

    def at(self, tick: float) -> float:
        return self.turns + self.rate * (tick - self.tick)


class Pin(NamedTuple):
    """The place of one body on the hull."""

    id: Whole
    section: Count
    forward: Along
    side: Along
    phase: Count = 0  # in which a weak point can be hurt; 0 for solid hull


class Knot(NamedTuple):
    """A state that the keel is to have at a tick."""

    tick: Count
    state: tuple[Real, Real, Real, Real]


class Assault(NamedTuple):
    """An attack that has been announced."""

    weapon: Id
    strike_tick: Count
    end_tick: Count
    aim: Place  # a lance's
    number: Annotated[int, Meta(ge=1, le=60)] = 1  # of beams or shells


class Ray(NamedTuple):
    start: Vector
    way: Vector
    length: float
    stopped: bool  # by something solid


class GiantState(Force, frozen=True):
    rule, carries = "giant", True
    held: Annotated[tuple[Pin, ...], _FEW]  # the keel is the first; it is empty after the end
    heading: Turning
    shield_m: Reach
    shield_turns: Share  # from its middle to each tip
    muzzle: Place = (0.0, 0.0)
    sail: Turning | None = None  # the shield's angle, if that is not the hull's
    course: Annotated[tuple[Knot, ...], _FEW] = ()  # empty while it coasts
    wrecks: Annotated[tuple[Pin, ...], _FEW] = ()  # debris that was hull, and where it was
    threats: Annotated[tuple[Assault, ...], _FEW] = ()
    phase: Count = 1  # 0 once it is dying
    opened_by: Id = "nothing"
    shut_tick: Count = 0  # shutters that have been opened close again at this tick
    pieces: Count = 0  # of ice that a ram has still to strike

    def is_open(self, tick: int) -> bool:
        return self.opened_by == "nothing" or tick < self.shut_tick

    @property
    def weak_points(self) -> list[Pin]:
        """The weak points of this phase."""
        return [pin for pin in self.held if pin.phase and pin.phase == self.phase]

    def shield_at(self, tick: float) -> float:
        return (self.sail or self.heading).at(tick)

    def covers(self, tick: float, x: float, y: float) -> bool:
        """Whether the shield faces this place, which is given from the keel."""
        up, along = facing(self.shield_at(tick))
        return x * up + y * along >= facing(self.shield_turns)[0] * math.sqrt(x * x + y * y)

    def offset(self, tick: float, forward: float, side: float) -> Vector:
        """Where a place on the hull is, from the keel."""
        cos, sin = facing(self.heading.at(tick))
        return forward * cos - side * sin, forward * sin + side * cos

    def on_course(self, tick: float) -> Planar | None:
        """The keel's state while it is under power: a cubic from each knot to the next."""
        return _on_course(self.course, tick)

    def rays(self, threat: Assault, tick: float, states: Floats, roster: Roster) -> list[Ray]:
        """A lance's beams. They swing about its aim as the giant moves."""
        x, y = states[roster.row[self.held[0].id], :2].tolist()
        up, along = self.offset(tick, *self.muzzle)
        x, y, rays = x + up, y + along, []
        middle, own = bearing(threat.aim[0] - x, threat.aim[1] - y), {pin.id for pin in self.held}
        solids = [row for row in roster.solid if roster.bodies[row].id not in own]
        for beam in range(threat.number):
            up, along = facing(middle + _FAN * ((beam + 1) // 2) * (1 if beam % 2 else -1))
            length = _LANCE_RANGE
            for row in solids:
                dx, dy = states.item(row, 0) - x, states.item(row, 1) - y
                ahead, aside = dx * up + dy * along, dx * along - dy * up
                radius = roster.bodies[row].radius
                if ahead > 0 and abs(aside) < radius:
                    length = min(length, ahead - math.sqrt(radius * radius - aside * aside))
            rays.append(Ray((x, y), (up, along), length, length < _LANCE_RANGE))
        return rays

    def carry(
        self, paths: Floats, rows: list[int], roster: Roster, ticks: Ints, coast: Coast
    ) -> None:
        """The keel keeps to its course and then coasts, and the hull goes on turning as it is."""
        places = _places(self.held, roster)
        columns = [column for column, row in enumerate(rows) if row in places]
        if not columns or self.held[0].id not in roster.row:
            return
        since = None
        if self.course:
            tick, (x, y, vx, vy) = self.course[-1]
            since = tick, np.array([x, y, 0, vx, vy, 0])
        keel = coast(ticks, roster.row[self.held[0].id], since)
        if self.course:
            powered = list(map(_timetable(self.course), ticks.tolist()))
            if steps := [step for step, state in enumerate(powered) if state]:
                keel[steps] = list(filter(None, powered))
        ahead = np.exp(1j * math.tau * (self.heading.at(0) + self.heading.rate * ticks))
        offsets = ahead[:, None] * np.array([places[rows[column]] for column in columns])
        swings = offsets * (1j * math.tau * self.heading.rate / TICK_ORBIT_S)
        paths[:, columns] = keel[:, None] + np.stack((offsets, swings), axis=2).view(np.float64)

    def push(self, accels: Floats, states: Floats, roster: Roster, tick: int, n: float) -> None:
        if not self.held or self.held[0].id not in roster.row:
            return
        rows, forward, side = _rigged(self.held, roster)
        now, keel = states[rows], states[rows[0]]
        cos, sin = facing(self.heading.at(tick))
        up, along = forward * cos - side * sin, forward * sin + side * cos
        spin = self.heading.rate * math.tau / TICK_ORBIT_S
        x, y, vx, vy = self.on_course(tick) or keel[[0, 1, 3, 4]].tolist()
        accels[rows, 0] += _holding(x + up - now[:, 0], vx - spin * along - now[:, 3])
        accels[rows, 1] += _holding(y + along - now[:, 1], vy + spin * up - now[:, 4])


def _holding(astray: Floats, slower: Floats) -> Floats:
    """The acceleration that takes out these errors in two ticks. A steady load of a leaves a part
    a × tick² from its place, which is a few centimetres on a coasting hull."""
    return (astray / TICK_ORBIT_S + 1.5 * slower) / TICK_ORBIT_S


@lru_cache(maxsize=4)
def _places(held: tuple[Pin, ...], roster: Roster) -> dict[int | None, complex]:
    return {roster.row.get(pin.id): complex(pin.forward, pin.side) for pin in held}


@lru_cache(maxsize=4)
def _rigged(held: tuple[Pin, ...], roster: Roster) -> tuple[Ints, Floats, Floats]:
    pins = [pin for pin in held if pin.id in roster.row]
    forward, side = np.array([(pin.forward, pin.side) for pin in pins]).T
    return np.array([roster.row[pin.id] for pin in pins]), forward, side


@lru_cache(maxsize=2)
def _timetable(course: tuple[Knot, ...]) -> Callable[[int], Planar | None]:
    """Forecasts ask about the same ticks of a course frame after frame."""
    return lru_cache(maxsize=1024)(partial(_on_course, course))


def _on_course(course: tuple[Knot, ...], tick: float) -> Planar | None:
    for start, end in pairwise(course):
        if start.tick <= tick < end.tick:
            orbit_s = (end.tick - start.tick) * TICK_ORBIT_S
            share = (tick - start.tick) / (end.tick - start.tick)
            x, vx = _cubic(start.state[0::2], end.state[0::2], orbit_s, share)
            y, vy = _cubic(start.state[1::2], end.state[1::2], orbit_s, share)
            return x, y, vx, vy
    return None


def _cubic(
    start: tuple[float, ...], end: tuple[float, ...], orbit_s: float, share: float
) -> tuple[float, float]:
    """The place and the speed on one axis, at this share of the way between two of each."""
    first, last, change = start[1] * orbit_s, end[1] * orbit_s, end[0] - start[0]
    square, cube = 3 * change - 2 * first - last, first + last - 2 * change
    place = start[0] + share * (first + share * (square + share * cube))
    return place, (first + share * (2 * square + 3 * share * cube)) / orbit_s
