"""What can be seen of a match. Pilots, the screen and replays all work from this.

A replay stores a field of `DefenderState`, a rule's state and the fields in `RECORDED` under their
names, and checks them against their annotations when it reads them. So a new one needs only its
line here, with a default, and none may be renamed.
"""

import math
from bisect import bisect_left
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, NamedTuple, Self, TypeAlias

from msgspec import Meta, Struct

from orbital_defense.arrays import Floats
from orbital_defense.game.bodies import Body, Roster
from orbital_defense.game.bounds import (
    EACH_BODY,
    MOST_TICKS,
    Amounts,
    Count,
    Id,
    Ids,
    Links,
    Place,
    Share,
    Tick,
    Whole,
)
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S
from orbital_defense.game.craft import Craft
from orbital_defense.game.events import Event, Outcome
from orbital_defense.game.laser import Beam, Fork
from orbital_defense.game.planets import EARTH

_Span: TypeAlias = Annotated[int, Meta(gt=0, le=MOST_TICKS)]
_Ring: TypeAlias = Annotated[float, Meta(gt=0, le=1e5)]
_Kick: TypeAlias = Annotated[float, Meta(ge=-100, le=100)]  # m/s
_NONE: Mapping[Any, Any] = {}


class Conditions(Struct, frozen=True, omit_defaults=True):
    """What stays the same through a match, unless it changes orbit."""

    altitude_km: Annotated[float, Meta(gt=0, le=1e6)]
    n: Annotated[float, Meta(ge=1e-7, le=1e-2)]  # mean motion, rad/s
    sun_at_start: Annotated[float, Meta(ge=-1e3, le=1e3)]  # rad past local noon
    shadow_half_angle: Annotated[float, Meta(ge=0, le=2)]
    duration_ticks: _Span | None
    wave_ticks: _Span | None
    rings: Annotated[tuple[_Ring, ...], Meta(min_length=1, max_length=16)]  # m, innermost first
    shields: bool = False
    body: Id = EARTH  # a replay from a later version may name one that is not in `PLANETS`
    race: bool = False  # time pays nothing, in the rings or out of them

    def sun_angle(self, tick: float) -> float:
        return self.sun_at_start + self.n * TICK_ORBIT_S * tick

    def sunlit(self, tick: float) -> bool:
        return abs(self.sun_angle(tick) % math.tau - math.pi) >= self.shadow_half_angle

    def play_s_until_light_changes(self, tick: float) -> float:
        edge = math.pi + self.shadow_half_angle * (-1 if self.sunlit(tick) else 1)
        turn = (edge - self.sun_angle(tick)) % math.tau
        return turn / (self.n * TICK_ORBIT_S * TICKS_PER_PLAY_S)

    def multiplier(self, slot_range: float) -> int:
        """The points earned in a tick at this distance from the slot, before any chain.

        A race has only the chain, so there it is 1 everywhere.
        """
        return 1 if self.race else len(self.rings) - bisect_left(self.rings, slot_range)


class Inbound(NamedTuple):
    """An attacker that has been announced and is not here yet."""

    law: Id
    position: Place
    tick: Count
    prey: Whole = 0
    boss: Id = ""


class DefenderState(NamedTuple):
    """One defender at one moment. Its body, state and fuel are in the view, at its seat."""

    craft: Craft
    hull: Whole
    grace_ticks: Count = 0  # until it can be hurt again
    battery: Share = 1.0
    link: Share = 1.0  # it is stranded at 0
    beam: Beam | None = None
    forks: Annotated[tuple[Fork, ...], EACH_BODY] = ()
    shielded: Annotated[frozenset[Whole], EACH_BODY] = frozenset()  # ids that its laser cannot hurt
    recharge_ticks: Tick = 0  # until it can burst again
    chain: Links = 0  # from 1; 0 in a level that has none
    chain_ticks: Tick = 0  # until the chain loses a link
    rescue_ticks: Tick = 0  # until a tanker with a ration can be sent to it again
    build: Ids = ()  # the upgrades held, oldest first
    kit: Annotated[Mapping[Id, Count], EACH_BODY] = _NONE  # what those have in hand, if not 0
    stings: Links = 0  # taken from swarms, towards the next hit

    @property
    def wrecked(self) -> bool:
        return self.hull <= 0 or self.link <= 0


class RuleState(Struct, frozen=True, omit_defaults=True):
    """What a view shows of one rule. A later version adds a field by giving it a default.

    A moment is given as its tick and not as a countdown, so that a state changes seldom.
    """

    rule: ClassVar[str]

    @classmethod
    def of(cls, view: "View") -> Self | None:
        state = view.rules.get(cls.rule)
        return state if isinstance(state, cls) else None


class View(NamedTuple):
    """One moment of a match, as seen from one seat. The defenders have the first rows."""

    conditions: Conditions
    tick: int
    roster: Roster
    states: Floats
    accels: Floats  # the thrust, as applied over the tick that led here
    slot: Floats  # its state: zero, unless the level gives it an orbit of its own
    fuel: Mapping[int, float]  # m/s, by id
    defenders: tuple[DefenderState, ...]  # by seat
    rules: Mapping[str, RuleState | None]  # by the id of each rule in force
    heat: Amounts = _NONE  # the share of a kill that the lasers have done, by id
    score: Whole = 0
    inbound: Annotated[tuple[Inbound, ...], EACH_BODY] = ()
    bursts: Annotated[Mapping[Whole, tuple[_Kick, _Kick]], EACH_BODY] = _NONE  # the last tick's
    offers: Ids = ()  # of which the next step takes one
    picks: Ids = ()  # the offers taken so far
    events: tuple[Event, ...] = ()
    outcome: Outcome | None = None
    seat: int = 0  # the id and the row of the defender whose view this is

    def seen_from(self, seat: int) -> "View":
        return self if seat == self.seat else self._replace(seat=seat)

    @property
    def defender(self) -> DefenderState:
        return self.defenders[self.seat]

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
        return bool(self.own_body.burst and self.own_fuel and not self.defender.recharge_ticks)

    @property
    def burst_charges(self) -> int:
        """How many bursts are ready, one straight after the other."""
        spare = self.holds("twin") and self.tick >= self.defender.kit.get("spare_burst_tick", 0)
        return self.burst_ready * (1 + spare)

    def relative(self, row: int) -> tuple[float, float, float, float]:
        """A body's x, y, vx and vy, less the defender's."""
        x, y, _, vx, vy, _ = (self.states[row] - self.states[self.seat]).tolist()
        return x, y, vx, vy

    def holds(self, upgrade: str) -> bool:
        return upgrade in self.defenders[self.seat].build

    @property
    def from_slot(self) -> Floats:
        """The defender's state less the slot's."""
        offset: Floats = self.states[self.seat] - self.slot
        return offset

    @property
    def slot_range(self) -> float:
        x, y = self.from_slot[:2].tolist()
        return math.sqrt(x * x + y * y)


# The fields that a replay stores as they are. It works the others out, or stores them in parts.
RECORDED = ("conditions", "heat", "score", "inbound", "bursts", "offers", "picks")
