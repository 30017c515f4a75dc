"""What can be seen of a match. Pilots, the screen and replays all work from this."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import asdict

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import DEFENDER_ID, WARD_ID, Body, Roster
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S
from orbital_defense.game.command import Vector
from orbital_defense.game.craft import Craft
from orbital_defense.game.events import Event, Outcome
from orbital_defense.game.laser import Beam, Fork
from orbital_defense.game.progress import RoundState, RuleState, RunState, WardState


class Conditions(Struct, frozen=True):
    """What stays the same through a match, but for the picks of a run."""

    altitude_km: float
    n: float  # mean motion, rad/s
    sun_at_start: float  # rad past local noon
    shadow_half_angle: float
    duration_ticks: int | None
    wave_ticks: int | None
    rings: tuple[float, ...]  # m, innermost first
    full_hull: int
    laser_range: float  # 0 with no laser
    shields: bool = False
    recharge_ticks: int = 0  # the burst's; 0 with no burst
    longest_chain: int = 0  # 0 with no chain
    lapse_ticks: int = 0  # with no depot, until the chain loses a link
    ward_hull: int = 0  # in full; 0 with no ward
    scoop: float = 0.0  # m that are added to the defender's reach for a depot

    @property
    def depot_reach(self) -> float:
        """From the defender's centre to the edge of a depot that it takes, in m."""
        return tuning.DEFENDER_RADIUS + self.scoop

    def sun_angle(self, tick: float) -> float:
        return self.sun_at_start + self.n * TICK_ORBIT_S * tick

    def sunlit(self, tick: float) -> bool:
        return abs(self.sun_angle(tick) % math.tau - math.pi) >= self.shadow_half_angle

    def play_s_until_light_changes(self, tick: float) -> float:
        edge = math.pi + self.shadow_half_angle * (-1 if self.sunlit(tick) else 1)
        turn = (edge - self.sun_angle(tick)) % math.tau
        return turn / (self.n * TICK_ORBIT_S * TICKS_PER_PLAY_S)

    def multiplier(self, slot_range: float) -> int:
        """Points a tick at this distance from the slot, before any chain."""
        return sum(slot_range <= ring for ring in self.rings)


class Inbound(NamedTuple):
    """An attacker that has been announced and is not here yet."""

    law: str
    position: Vector
    tick: int
    prey: int = DEFENDER_ID
    boss: str = ""


class DefenderState(NamedTuple):
    """One defender at one moment. Its body, state and fuel are in the view, at its seat."""

    craft: Craft
    hull: int
    grace_ticks: int  # until it can be hurt again
    battery: float  # 0 to 1
    link: float  # 0 to 1; it is stranded at 0
    beam: Beam | None
    forks: tuple[Fork, ...]
    shielded: frozenset[int]  # the ids of the attackers that its laser cannot hurt now
    recharge_ticks: int  # until it can burst again
    chain: int  # from 1; 0 in a level that has none
    chain_ticks: int  # until the chain loses a link
    rescue_ticks: int  # until a tanker with a ration can be sent to it again
    build: tuple[str, ...]  # the upgrades held, oldest first
    kit: Mapping[str, int]  # what those have in hand; a count of 0 is left out


class View(NamedTuple):
    """One moment of a match. Row 0 of each array is the defender."""

    conditions: Conditions
    tick: int
    roster: Roster
    states: Floats
    accels: Floats  # as applied over the tick that led here
    slot: Floats  # its state: zero, unless the level gives it an orbit of its own
    fuel: Mapping[int, float]  # m/s, by id
    heat: Mapping[int, float]  # the share of a kill that the laser has done, by id
    hull: int
    grace_ticks: int
    battery: float  # 0 to 1
    link: float  # 0 to 1; the defender is stranded at 0
    score: int
    beam: Beam | None
    inbound: tuple[Inbound, ...]
    shielded: frozenset[int]  # the ids of the attackers that the laser cannot hurt now
    bursts: Mapping[int, Vector]  # in m/s, by id: those of the tick that led here
    recharge_ticks: int  # until the defender can burst again
    chain: int  # from 1; 0 in a level that has none
    chain_ticks: int  # until it loses a link
    rescue_ticks: int  # until a tanker with a ration can be sent again
    events: tuple[Event, ...]
    outcome: Outcome | None
    offers: tuple[str, ...] = ()  # ids, of which the next step takes one
    picks: tuple[str, ...] = ()  # those taken so far
    forks: tuple[Fork, ...] = ()
    run: RunState | None = None
    round: RoundState | None = None

    @property
    def seat(self) -> int:
        """The id and the row of the defender whose view this is."""
        return DEFENDER_ID

    def seen_from(self, seat: int) -> "View":
        return self

    @property
    def defenders(self) -> tuple[DefenderState, ...]:
        return (self.defender,)

    @property
    def defender(self) -> DefenderState:
        c, run = self.conditions, self.run
        limits = c.recharge_ticks, c.longest_chain, c.lapse_ticks, c.scoop
        return DefenderState(
            Craft(c.full_hull, c.laser_range, *limits),
            *(self.hull, self.grace_ticks, self.battery, self.link, self.beam, self.forks),
            *(self.shielded, self.recharge_ticks, self.chain, self.chain_ticks, self.rescue_ticks),
            build=run.build if run else (),
            kit={k: v for k, v in asdict(run.kit).items() if v} if run else {},
        )

    @property
    def rules(self) -> Mapping[str, RuleState | None]:
        """The state of each rule of the level, by its name. The names never change in a match."""
        rules: dict[str, RuleState | None] = {}
        if self.conditions.ward_hull:
            rules["ward"] = WardState(WARD_ID, self.conditions.ward_hull)
        if self.run:
            rules |= {"run": self.run, "boss": self.run.boss}
        if self.round:
            rules["versus"] = self.round
        return rules

    @property
    def own_body(self) -> Body:
        return self.roster.bodies[self.seat]

    @property
    def own_state(self) -> Floats:
        state: Floats = self.states[self.seat]
        return state

    @property
    def own_fuel(self) -> float:
        return self.fuel[self.seat]

    @property
    def burst_ready(self) -> bool:
        return bool(self.own_body.burst and self.fuel[DEFENDER_ID] and not self.recharge_ticks)

    @property
    def burst_charges(self) -> int:
        """How many bursts are ready, one straight after the other."""
        spare_tick = self.run.kit.spare_burst_tick if self.run else None
        return self.burst_ready * (1 + (spare_tick is not None and self.tick >= spare_tick))

    @property
    def ward_row(self) -> int | None:
        return self.roster.row.get(WARD_ID) if self.conditions.ward_hull else None

    def relative(self, row: int) -> tuple[float, float, float, float]:
        """A body's x, y, vx and vy, less the defender's."""
        x, y, _, vx, vy, _ = (self.states[row] - self.states[DEFENDER_ID]).tolist()
        return x, y, vx, vy

    def holds(self, upgrade: str) -> bool:
        return self.run is not None and upgrade in self.run.build

    @property
    def from_slot(self) -> Floats:
        """The defender's state less the slot's."""
        offset: Floats = self.states[DEFENDER_ID] - self.slot
        return offset

    @property
    def slot_range(self) -> float:
        x, y = self.from_slot[:2].tolist()
        return math.sqrt(x * x + y * y)
