"""An asteroid at the origin: a solid sphere, whose gravity bends every path."""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Annotated

import numpy as np
from msgspec import Meta

from orbital_defense.arrays import Floats, Ints
from orbital_defense.game.bodies import ORDNANCE, SUPPLY, Body, Kind, Roster
from orbital_defense.game.bounds import Count
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.forces import Force
from orbital_defense.game.level import Level, RuleTable
from orbital_defense.game.placement import orbit_state
from orbital_defense.game.rule import Rule
from orbital_defense.orbit import hill

_LOOP_GRID = 10.0  # m; loops are found by shooting, so their sizes are rounded and remembered
_DRIFTERS = (Kind.DEBRIS, *SUPPLY, *ORDNANCE)

Size = Annotated[float, Meta(ge=20, le=1000)]


class AsteroidTable(RuleTable, frozen=True):
    rule = "asteroid"
    radius_m: Size = 250.0
    density: Annotated[float, Meta(ge=0, le=25_000)] = 7800.0  # kg/m³; this is iron's

    @property
    def gm(self) -> float:
        return hill.sphere_gm(self.radius_m, self.density)

    def loop(self, n: float, half_length: float) -> hill.Loop:
        return hill.loop(n, self.gm, max(round(half_length / _LOOP_GRID), 1) * _LOOP_GRID)

    def solid_radius(self) -> float:
        return self.radius_m

    def on_loop(self, n: float, half_length: float, turn: float) -> Floats:
        states = self.loop(n, half_length).states
        x, y, vx, vy = states[int(turn * len(states)) % len(states)]
        return np.array([x, y, 0, vx, vy, 0])


class AsteroidState(Force, frozen=True):
    rule, foreseeable, local = "asteroid", True, True
    id: Count  # of its body
    radius: Size
    gm: Annotated[float, Meta(ge=0, le=1e4)]  # m³/s²

    def push(self, accels: Floats, states: Floats, roster: Roster, tick: int, n: float) -> None:
        accels[:, :2] += self.pull(states[:, :2] + states[:, 3:5] * (TICK_ORBIT_S / 2))

    def foresee(self, accels: Floats, places: Floats, drag: Floats, edges: Ints) -> None:
        accels += self.pull(places)

    def home(self, n: float, state: Floats) -> Floats:
        """The state on the defenders' loop that has the same bearing from the asteroid."""
        bearings, states = _bearings(n, self.gm, _home_length(self.radius))
        bearing = math.atan2(state[0], state[1]) % math.tau
        x, y, vx, vy = (np.interp(bearing, bearings, part) for part in states)
        return np.array([x, y, 0, vx, vy, 0])

    def pull(self, places: Floats) -> Floats:
        """Gravity at these places (N×2). A tick takes it half a tick on, which is 400 times as true
        as at its start. Inside the sphere it falls to nothing at the centre."""
        x, y = places[:, 0], places[:, 1]
        square = np.maximum(x * x + y * y, self.radius * self.radius)
        pulls: Floats = places * (-self.gm / (square * np.sqrt(square)))[:, None]
        return pulls


class AsteroidRule(Rule):
    id, table_type, state_type = "asteroid", AsteroidTable, AsteroidState
    bars = ("slot", "run")
    state: AsteroidState

    def __init__(self, fight: Fight, earlier: Mapping[str, Rule]) -> None:
        super().__init__(fight, earlier)
        given, sky = AsteroidTable.of(fight.setup.level), fight.sky
        assert given
        (row,) = sky.add([(Body(-1, Kind.SOLID, given.radius_m), np.zeros(6))])
        self.state = AsteroidState(fight.body(row).id, given.radius_m, given.gm)
        start = _home_length(given.radius_m)
        for seat in range(sky.roster.seats):
            sky.move(seat, given.on_loop(fight.conditions.n, start, 0.5 - 0.06 * seat))

    @classmethod
    def faults(cls, level: Level) -> Iterator[str]:
        given = AsteroidTable.of(level)
        if not given:
            return
        n, radius = level.planet.mean_motion(level.orbit_km), given.radius_m
        inside = f"is inside the asteroid. Write one more than {radius:g} m from the origin"
        for key, entry in level.entries():
            if entry.position and abs(complex(*entry.position)) <= radius:
                yield f"{key}.position: {inside}"
            if entry.orbit and abs(complex(*orbit_state(entry.orbit, n, 0)[:2])) <= radius:
                yield f"{key}.orbit: its start {inside}"
        for number, attacker in enumerate(level.attackers, 1):
            if not (attacker.position or attacker.orbit) and attacker.range_m <= radius:
                yield f"attackers[{number}].range_m: {inside}"
        for number, depot in enumerate(level.depots, 1):
            if depot.loop_m and depot.loop_m[0] < (least := _least_loop(given, n, depot.radius_m)):
                yield f"depots[{number}].loop_m: strikes the asteroid. Write at least {least:g}"
        ward = getattr(level, "ward", None)
        if ward and not (ward.orbit and abs(complex(*orbit_state(ward.orbit, n, 0)[:2])) > radius):
            yield f"ward.orbit: its start {inside}"

    def act(self, commands: Mapping[int, Command]) -> None:
        """What only drifts is lost on the surface. The common rules deal with what flies."""
        fight, roster = self.fight, self.fight.sky.roster
        x, y = fight.sky.states[:, :2].T
        reach = self.state.radius + roster.radius
        for row in (x * x + y * y <= reach * reach).nonzero()[0].tolist():
            if roster.bodies[row].kind in _DRIFTERS and row not in fight.lost:
                fight.crashed.add(row)
                fight.destroy(row, Happening.CRASH)


def _home_length(radius: float) -> float:
    """How far along the orbit the defenders' loop reaches."""
    return round((2 * radius + 120) / _LOOP_GRID) * _LOOP_GRID


@lru_cache(maxsize=4)
def _bearings(n: float, gm: float, half_length: float) -> tuple[Floats, Floats]:
    """Rising bearings once round a loop, from straight ahead, and its (x, y, vx, vy) at each."""
    states = np.array(hill.loop(n, gm, half_length).states).T
    return np.unwrap(np.arctan2(states[0], states[1])), states.copy()


def _least_loop(asteroid: AsteroidTable, n: float, clearance: float) -> float:
    """Roughly the shortest half-length of a loop that keeps this clear of the surface."""
    half_length = _LOOP_GRID * (1 + (asteroid.radius_m + clearance) // _LOOP_GRID)
    while (short := asteroid.radius_m + clearance - asteroid.loop(n, half_length).nearest) >= 0:
        half_length += _LOOP_GRID * (1 + short // _LOOP_GRID)
    return half_length
