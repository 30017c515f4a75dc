"""What every boss has: craft that take several wounds, three phases, and escorts.

No boss runs dry, and its escorts come ever faster, so none can be outwaited. Only a defender with
a chain can wound one, so none can be beaten from the slot.
"""

from random import Random
from typing import Annotated, ClassVar, NamedTuple

from msgspec import Meta
from msgspec.structs import replace

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.bounds import Count, Id, Positive
from orbital_defense.game.clock import ticks
from orbital_defense.game.events import Happening
from orbital_defense.game.fight import Fight
from orbital_defense.game.level import Attacker, Setup
from orbital_defense.game.placement import place
from orbital_defense.game.schedule import (
    Airframe,
    Arrival,
    airframe,
    airframes_of,
    arrival,
    copied_burst,
    hardened,
)
from orbital_defense.game.view import RuleState

WAITING = 2**40  # the `armed_tick` of a craft that has given no tell yet
PHASES = 3

_TANK = 1e5  # m/s: more than a day of full thrust
_WARNING_TICKS = ticks(tuning.WARNING_PLAY_S)
_BEATEN_OFF = (Happening.WOUND, Happening.REPEL, Happening.HIT, Happening.GLANCE)
_HASTE, _LEAST_GAP_PLAY_S = 0.97, 0.5  # each gap between escorts, times the last


class BossState(RuleState, frozen=True):
    rule = "boss"
    id: Id
    phase: Annotated[int, Meta(ge=1, le=PHASES)]
    health: Count  # wounds still to be dealt, over all its craft
    full_health: Positive
    sealed_until_tick: Count = 0  # of a boss that closes all round after a wound
    chain: Count = 2  # the shortest that can wound the boss


class Strength(NamedTuple):
    pressure: float  # times the rate of the boss's escorts
    lap: int = 0  # how often it has come before: each time adds hull, and its escorts come faster
    escort_thrust: float = 0.0  # added to each escort's, as a share of the defender's


class Boss:
    id: ClassVar[str]
    craft: ClassVar[int] = 1
    hull: ClassVar[int]  # of each craft
    radius: ClassVar[float] = 14.0
    chain: ClassVar[int] = 2  # the shortest that can wound it
    escort_gap_play_s: ClassVar[float]
    laws: ClassVar[tuple[str, ...]] = ("pd", "nash", "gutman", "hybrid", "adaptive")  # with escorts

    def __init__(self, fight: Fight, strength: Strength, chance: Random) -> None:
        self.fight, self.strength, self.chance = fight, strength, chance
        hull = self.hull + strength.lap
        chain = min(self.chain, *(defender.craft.longest_chain for defender in fight.defenders))
        self.state = BossState(self.id, 1, self.craft * hull, self.craft * hull, chain=chain)
        self._gap_play_s = self.escort_gap_play_s / max(strength.pressure, 0.01)
        self._gap_play_s /= 1 + strength.lap
        self._escort_tick = fight.tick + ticks(self._gap_play_s)
        self.arrival_tick = tick = fight.tick + _WARNING_TICKS + ticks(1.0)
        bare = Body(-1, Kind.ATTACKER, self.radius, tick, tank=_TANK, hull=hull, boss=self.id)
        for number in range(self.craft):
            body, entry = self.enter(bare, number)
            fight.arrivals.send(
                Arrival(
                    body, place(entry, fight.setup.level, fight.conditions.n, chance, fight.slot)
                )
            )

    @classmethod
    def airframes(cls, setup: Setup) -> set[Airframe]:
        """A boss keeps its own laws, whichever the other attackers are made to fly."""
        own = replace(setup, attacker=None)
        return {x for law in cls.laws for x in airframes_of(Attacker(strategy=law), own)}

    def enter(self, bare: Body, number: int) -> tuple[Body, Attacker]:
        """One of the boss's craft, and where that appears."""
        raise NotImplementedError

    def manoeuvre(self, rows: list[int]) -> None:
        raise NotImplementedError

    def escorts(self, tick: int) -> list[Attacker]:
        """The escorts that are to arrive together at this tick."""
        law = self.chance.choices(("pd", "nash", "gutman"))[0]
        return [hardened(self.fight.setup, law, self.strength.escort_thrust)]

    def sealed(self) -> frozenset[int]:
        """The ids of the boss's craft that nothing can hurt now."""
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
