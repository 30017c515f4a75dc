"""The three bosses. Each flies the attackers' own laws, and has three phases.

None runs dry, and its escorts come ever faster, so none can be outwaited. Only a defender with
a chain can wound one (`Fight.damage`), so none can be beaten from the slot.
"""

import math
from random import Random
from typing import ClassVar, NamedTuple

from orbital_defense.game import tuning
from orbital_defense.game.bodies import NO_PREY, Body, Kind
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.contact import approach
from orbital_defense.game.events import Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.level import Attacker, Orbit
from orbital_defense.game.placement import place
from orbital_defense.game.progress import BossState
from orbital_defense.game.run import waves
from orbital_defense.game.schedule import Arrival, airframe, arrival, copied_burst

WAITING = 2**40  # the `armed_tick` of a craft that has given no tell yet
PHASES = 3

_TANK = 1e5  # m/s: more than a day of full thrust
_WARNING_TICKS, _TELL_TICKS = ticks(tuning.WARNING_PLAY_S), ticks(tuning.FAIR_PLAY_S)
_BEATEN_OFF = (Happening.WOUND, Happening.REPEL, Happening.HIT, Happening.GLANCE)
_HASTE, _LEAST_GAP_PLAY_S = 0.92, 1.5  # each gap between escorts, times the last
_STATIONS = (  # round the defender, in m
    *((0.0, 950.0), (380.0, 780.0), (620.0, 300.0), (620.0, -300.0), (380.0, -780.0)),
    *((0.0, -950.0), (-380.0, -780.0), (-620.0, -300.0), (-620.0, 300.0), (-380.0, 780.0)),
)


class Boss:
    """`lap` counts the times that it has been beaten in this run."""

    craft: ClassVar[int] = 1
    hull: ClassVar[int]  # of each craft
    radius: ClassVar[float] = 14.0
    escort_gap_play_s: ClassVar[float]

    def __init__(self, fight: Fight, lap: int, chance: Random) -> None:
        self.fight, self.chance = fight, chance
        self.id = type(self).__name__.lower()
        hull = self.hull + lap
        self.state = BossState(self.id, 1, self.craft * hull, self.craft * hull)
        self._gap_play_s = self.escort_gap_play_s / max(waves.pressure(fight.setup), 0.01)
        self._gap_play_s /= 1 + lap
        self._escort_tick = fight.tick + ticks(self._gap_play_s)
        self.arrival_tick = tick = fight.tick + _WARNING_TICKS + ticks(1.0)
        bare = Body(-1, Kind.ATTACKER, self.radius, tick, tank=_TANK, hull=hull, boss=self.id)
        for number in range(self.craft):
            body, entry = self.enter(bare, number)
            fight.arrivals.send(Arrival(body, place(entry, fight.conditions.n, chance, fight.slot)))

    def enter(self, bare: Body, number: int) -> tuple[Body, Attacker]:
        """One of its craft, and where that appears."""
        raise NotImplementedError

    def manoeuvre(self, rows: list[int]) -> None:
        raise NotImplementedError

    def escorts(self, tick: int) -> list[Attacker]:
        """Those to arrive together at this tick."""
        law = "pd" if self.chance.random() < 0.5 else "nash"
        return [Attacker(strategy=law, range_m=waves.RANGE)]

    def sealed(self) -> frozenset[int]:
        """The ids of its craft that nothing can hurt now."""
        bodies = (self.fight.body(row) for row in self.fight.sky.roster.attackers)
        return frozenset(body.id for body in bodies if body.station)

    def go_on(self) -> None:
        fight = self.fight
        if fight.tick <= self.arrival_tick:
            return
        rows = [row for row in fight.sky.roster.attackers if fight.body(row).boss]
        health, full = sum(fight.body(row).hull for row in rows), self.state.full_health
        if health != self.state.health:
            phase = min(PHASES, 1 + (full - health) * PHASES // full)
            if rows and phase != self.state.phase:
                fight.tell(Happening.PHASE, rows[0])
            self.state = BossState(self.id, phase, health, full)
        if not rows:
            return
        self.manoeuvre(rows)
        if fight.tick >= self._escort_tick:
            self._gap_play_s = max(self._gap_play_s * _HASTE, _LEAST_GAP_PLAY_S)
            self._escort_tick = fight.tick + ticks(self._gap_play_s)
            tick, n = fight.tick + _WARNING_TICKS, fight.conditions.n
            for entry in self.escorts(tick):
                fight.arrivals.send(arrival(entry, tick, fight.setup, n, self.chance))

    def flying(self, body: Body, law: str) -> Body:
        setup = self.fight.setup
        accel, _ = airframe(law, setup.difficulty, Attacker())
        return body._replace(law=law, max_accel=accel, burst=copied_burst(law, setup.level))

    def beaten_off(self) -> set[int]:
        """The ids of the craft whose strike this tick has ended."""
        return {event.body.id for event in self.fight.events if event.what in _BEATEN_OFF}


class Volley(NamedTuple):
    law: str
    craft: int = 1
    gap_play_s: float = 0.0  # between one craft's strike and the next's


class Raider(Boss):
    """Its craft wait on stations round the defender, sealed and harmless. Then they give a tell
    and strike, until each has hit, been hurt or had its time."""

    volleys: ClassVar[tuple[Volley, Volley, Volley]]  # by phase
    _REST_TICKS, _PATIENCE_TICKS, _STRIKE_TICKS = ticks(1.5), ticks(5.0), ticks(8.0)
    _CLEAR = 550.0  # m; it would sooner not start a strike from nearer
    _busy_tick = 0

    def enter(self, bare: Body, number: int) -> tuple[Body, Attacker]:
        up, along = station = _STATIONS[number * len(_STATIONS) // self.craft]
        body = self.flying(bare, self.volleys[0].law)._replace(station=station, armed_tick=WAITING)
        return body, Attacker(position=(1.2 * up, 1.5 * along))

    def manoeuvre(self, rows: list[int]) -> None:
        fight, beaten_off = self.fight, self.beaten_off()
        for row in rows:
            body = fight.body(row)
            if body.station and fight.tick >= body.armed_tick:
                fight.sky.replace(row, body._replace(station=None))
            elif not body.station and (
                body.id in beaten_off or fight.tick >= body.armed_tick + self._STRIKE_TICKS
            ):
                self._withdraw(row, rows)
            if body.armed_tick != WAITING:
                self._busy_tick = fight.tick
        rested_ticks = fight.tick - max(self._busy_tick, self.arrival_tick)
        if rested_ticks >= self._REST_TICKS:
            clear = all(approach(*fight.relative(row))[0] > self._CLEAR for row in rows)
            if clear or rested_ticks >= self._PATIENCE_TICKS:
                self._tell(rows)

    def _withdraw(self, row: int, rows: list[int]) -> None:
        """To the free station that lies most nearly the way that it is going."""
        fight = self.fight
        x, y, vx, vy = fight.relative(row)
        up, along = x + 400 * vx, y + 400 * vy
        taken = {fight.body(other).station for other in rows}
        free = (station for station in _STATIONS if station not in taken)
        station = max(free, key=lambda place: place[0] * up + place[1] * along)
        body = self.flying(fight.body(row), self.volleys[self.state.phase - 1].law)
        fight.sky.replace(row, body._replace(station=station, armed_tick=WAITING))

    def _tell(self, rows: list[int]) -> None:
        fight, volley = self.fight, self.volleys[self.state.phase - 1]
        order = sorted(rows, key=lambda row: self.chance.random() - fight.body(row).hull)
        for turn, row in enumerate(order[: volley.craft]):
            armed_tick = fight.tick + _TELL_TICKS + ticks(turn * volley.gap_play_s)
            body = self.flying(fight.body(row), volley.law)
            fight.sky.replace(row, body._replace(armed_tick=armed_tick))
            fight.tell(Happening.TELL, row)


class Warden(Raider):
    hull, escort_gap_play_s = 6, 12.0
    volleys = (Volley("nash"), Volley("gutman"), Volley("hybrid"))


class Pack(Raider):
    craft, hull, escort_gap_play_s = 5, 2, 16.0
    volleys = (Volley("gutman", 2, 1.5), Volley("gutman", 3, 1.2), Volley("gutman", 5, 0.0))


class Carrier(Boss):
    """It coasts round the slot on a closed ellipse, out of the laser's reach from the ring. Its
    shield faces the way that it is going, and closes all round for a while after each wound."""

    hull, radius, escort_gap_play_s = 6, 48.0, 7.0
    A_E = 1200.0  # m
    _SEALED_TICKS = ticks(3.0)
    _LAUNCHES = (("nash",), ("nash", "nash"), ("nash", "gutman"))  # by phase
    _sealed_until_tick = 0

    def enter(self, bare: Body, number: int) -> tuple[Body, Attacker]:
        self._beta_deg = 360 * self.chance.random()
        body = self.flying(bare, "nash")._replace(prey=NO_PREY, armed_tick=bare.born_tick)
        return body, Attacker(orbit=self._orbit(bare.born_tick))

    def manoeuvre(self, rows: list[int]) -> None:
        if self.fight.body(rows[0]).id in self.beaten_off():
            self._sealed_until_tick = self.fight.tick + self._SEALED_TICKS

    def sealed(self) -> frozenset[int]:
        fight = self.fight
        if fight.tick >= self._sealed_until_tick:
            return frozenset()
        bodies = (fight.body(row) for row in fight.sky.roster.attackers)
        return frozenset(body.id for body in bodies if body.boss)

    def escorts(self, tick: int) -> list[Attacker]:
        laws = self._LAUNCHES[self.state.phase - 1]
        return [Attacker(strategy=law, orbit=self._orbit(tick), scatter_m=160) for law in laws]

    def _orbit(self, tick: int) -> Orbit:
        turned = self.fight.conditions.n * TICK_ORBIT_S * (tick - self.arrival_tick)
        return Orbit(a_e=self.A_E, beta_deg=self._beta_deg + math.degrees(turned))


BOSSES: dict[str, type[Boss]] = {"warden": Warden, "pack": Pack, "carrier": Carrier}
