"""The three bosses. Each flies the attackers' own laws, and has three phases.

None runs dry, and its escorts come ever faster, so none can be outwaited. Only a defender with
a chain can wound one (`Fight.damage`), so none can be beaten from the slot.
"""

import math
from random import Random
from typing import ClassVar, NamedTuple

from msgspec.structs import replace

from orbital_defense.game import tuning
from orbital_defense.game.bodies import NO_PREY, Body, Kind
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.contact import approach
from orbital_defense.game.events import Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.level import Attacker, RelativeOrbit
from orbital_defense.game.placement import place
from orbital_defense.game.progress import BossState
from orbital_defense.game.run import waves
from orbital_defense.game.schedule import Arrival, airframe, arrival, copied_burst

WAITING = 2**40  # the `armed_tick` of a craft that has given no tell yet
PHASES = 3

_TANK = 1e5  # m/s: more than a day of full thrust
_WARNING_TICKS, _TELL_TICKS = ticks(tuning.WARNING_PLAY_S), ticks(tuning.FAIR_PLAY_S)
_BEATEN_OFF = (Happening.WOUND, Happening.REPEL, Happening.HIT, Happening.GLANCE)
_HASTE, _LEAST_GAP_PLAY_S = 0.97, 0.5  # each gap between escorts, times the last
_STATIONS = (  # round the defender, in m
    *((0.0, 800.0), (400.0, 660.0), (650.0, 250.0), (650.0, -250.0), (400.0, -660.0)),
    *((0.0, -800.0), (-400.0, -660.0), (-650.0, -250.0), (-650.0, 250.0), (-400.0, 660.0)),
)
# Between strikes. A strike ends at up to 7 m/s, and on an attacker's own thrust the craft would
# coast so far above or below the slot that the orbit's pull outdid its engine, and never return.
_STATION_ACCEL = 4 * tuning.DEFENDER_ACCEL


class Boss:
    """Each time that it comes round again, it has more hull and its escorts come faster."""

    craft: ClassVar[int] = 1
    hull: ClassVar[int]  # of each craft
    radius: ClassVar[float] = 14.0
    chain: ClassVar[int] = 2  # the shortest that can wound it
    escort_gap_play_s: ClassVar[float]

    def __init__(self, fight: Fight, wave: int, chance: Random) -> None:
        self.fight, self.chance, self._wave = fight, chance, wave
        lap = (wave - 1) // (waves.BOSS_EVERY * len(BOSSES))
        self.id = type(self).__name__.lower()
        hull, chain = self.hull + lap, min(self.chain, fight.conditions.longest_chain)
        self.state = BossState(self.id, 1, self.craft * hull, self.craft * hull, chain=chain)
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
        law = self.chance.choices(("pd", "nash", "gutman"))[0]
        return [waves.attacker(self.fight.setup, self._wave, law)]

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
            self.state = replace(self.state, phase=phase, health=health)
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
    and strike, until each has hit, been hurt, overshot or had its time."""

    volleys: ClassVar[tuple[Volley, Volley, Volley]]  # by phase
    _REST_TICKS, _PATIENCE_TICKS, _STRIKE_TICKS = ticks(1.5), ticks(5.0), ticks(8.0)
    _CLEAR = 550.0  # m; it would sooner not start a strike from nearer
    _ASTRAY = 1200.0  # m; it starts none from farther, and one that goes this far is over
    _busy_tick = 0

    def enter(self, bare: Body, number: int) -> tuple[Body, Attacker]:
        up, along = station = _STATIONS[number * len(_STATIONS) // self.craft]
        return self._waiting(bare, station), Attacker(position=(1.2 * up, 1.5 * along))

    def manoeuvre(self, rows: list[int]) -> None:
        fight, beaten_off = self.fight, self.beaten_off()
        ranges = [approach(*fight.relative(row))[0] for row in rows]
        for row, distance in zip(rows, ranges, strict=True):
            body = fight.body(row)
            if body.station and fight.tick >= body.armed_tick:
                fight.sky.replace(row, self.flying(body, body.law)._replace(station=None))
            elif not body.station and (
                body.id in beaten_off
                or distance > self._ASTRAY
                or fight.tick >= body.armed_tick + self._STRIKE_TICKS
            ):
                self._withdraw(row, rows)
            if body.armed_tick != WAITING:
                self._busy_tick = fight.tick
        rested_ticks = fight.tick - max(self._busy_tick, self.arrival_tick)
        clear = min(ranges) > self._CLEAR or rested_ticks >= self._PATIENCE_TICKS
        if rested_ticks >= self._REST_TICKS and clear and max(ranges) < self._ASTRAY:
            self._tell(rows)

    def _withdraw(self, row: int, rows: list[int]) -> None:
        """To the free station that lies most nearly the way that it is going."""
        fight = self.fight
        x, y, vx, vy = fight.relative(row)
        up, along = x + 400 * vx, y + 400 * vy
        taken = {fight.body(other).station for other in rows}
        free = (station for station in _STATIONS if station not in taken)
        station = max(free, key=lambda place: place[0] * up + place[1] * along)
        fight.sky.replace(row, self._waiting(fight.body(row), station))

    def _waiting(self, body: Body, station: tuple[float, float]) -> Body:
        body = self.flying(body, self.volleys[self.state.phase - 1].law)
        return body._replace(max_accel=_STATION_ACCEL, station=station, armed_tick=WAITING)

    def _tell(self, rows: list[int]) -> None:
        fight, volley = self.fight, self.volleys[self.state.phase - 1]
        order = sorted(rows, key=lambda row: self.chance.random() - fight.body(row).hull)
        for turn, row in enumerate(order[: volley.craft]):
            armed_tick = fight.tick + _TELL_TICKS + ticks(turn * volley.gap_play_s)
            fight.sky.replace(row, fight.body(row)._replace(law=volley.law, armed_tick=armed_tick))
            fight.tell(Happening.TELL, row)


class Warden(Raider):
    hull, escort_gap_play_s = 6, 4.0
    chain = 3  # a pilot who ignores depots still runs into one now and then
    volleys = (Volley("gutman"), Volley("hybrid"), Volley("adaptive"))


class Pack(Raider):
    craft, hull, escort_gap_play_s = 5, 3, 3.0
    volleys = (Volley("gutman", 2, 1.5), Volley("gutman", 3, 1.2), Volley("gutman", 5, 0.0))


class Carrier(Boss):
    """It coasts round the slot on a closed ellipse, out of the laser's reach from the ring. Its
    shield faces the way that it is going, and closes all round for a while after each wound."""

    hull, radius, escort_gap_play_s = 8, 48.0, 3.5
    A_E = 1200.0  # m
    _SEALED_TICKS = ticks(4.0)
    _LAUNCHES = (("nash", "nash"), ("nash", "gutman"), ("nash", "gutman", "hybrid"))  # by phase

    def enter(self, bare: Body, number: int) -> tuple[Body, Attacker]:
        self._beta_deg = 360 * self.chance.random()
        body = self.flying(bare, "nash")._replace(prey=NO_PREY, armed_tick=bare.born_tick)
        return body, Attacker(orbit=self._orbit(bare.born_tick))

    def manoeuvre(self, rows: list[int]) -> None:
        if self.fight.body(rows[0]).id in self.beaten_off():
            until_tick = self.fight.tick + self._SEALED_TICKS
            self.state = replace(self.state, sealed_until_tick=until_tick)

    def sealed(self) -> frozenset[int]:
        fight = self.fight
        if fight.tick >= self.state.sealed_until_tick:
            return frozenset()
        bodies = (fight.body(row) for row in fight.sky.roster.attackers)
        return frozenset(body.id for body in bodies if body.boss)

    def escorts(self, tick: int) -> list[Attacker]:
        laws = self._LAUNCHES[self.state.phase - 1]
        entries = (waves.attacker(self.fight.setup, self._wave, law) for law in laws)
        return [replace(entry, orbit=self._orbit(tick), scatter_m=160) for entry in entries]

    def _orbit(self, tick: int) -> RelativeOrbit:
        turned = self.fight.conditions.n * TICK_ORBIT_S * (tick - self.arrival_tick)
        return RelativeOrbit(a_e=self.A_E, beta_deg=self._beta_deg + math.degrees(turned))


BOSSES: dict[str, type[Boss]] = {"warden": Warden, "pack": Pack, "carrier": Carrier}


def boss_of(wave: int) -> str | None:
    met, rest = divmod(wave, waves.BOSS_EVERY)
    return None if rest else list(BOSSES)[(met - 1) % len(BOSSES)]
