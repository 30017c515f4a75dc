"""The state of a match, and the few things that any rule may do to it."""

import math
from collections.abc import Callable, Set
from random import Random

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.errors import choose
from orbital_defense.game import tuning
from orbital_defense.game.arrivals import Arrivals
from orbital_defense.game.bodies import Body
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.content import found_in
from orbital_defense.game.defender import Defender
from orbital_defense.game.engines import Engines
from orbital_defense.game.events import Event, Happening, Outcome
from orbital_defense.game.laser import Heat
from orbital_defense.game.level import Level, Setup
from orbital_defense.game.placement import slot_state
from orbital_defense.game.schedule import arrivals, wave_ticks
from orbital_defense.game.sky import Sky
from orbital_defense.game.tally import BONUSES, Tally
from orbital_defense.game.view import Conditions, View
from orbital_defense.orbit.cw import Step

CRAFTS = found_in("crafts", Defender)  # type: ignore[type-abstract]


class Fight:
    view: View  # the last whole tick

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.conditions = conditions = _conditions(setup.level)
        self.tick = 0
        self.outcome: Outcome | None = None
        kinds = (CRAFTS[choose("craft", name, CRAFTS)] for name in setup.craft)
        self.defenders = tuple(kind(seat, setup) for seat, kind in enumerate(kinds))
        self.flying = self.defenders  # those that are not wrecks
        self.heat = Heat()
        self.tally = Tally()
        self.tally.best_chain = self.defenders[0].chain.length
        self.engines = Engines()
        self.sky = Sky([defender.first_body for defender in self.defenders])
        self.slot = slot_state(setup.level, conditions.n, 0)
        self.advance = Step(conditions.n, TICK_ORBIT_S)
        self.arrivals = Arrivals(setup, arrivals(setup, conditions.n), conditions.duration_ticks)
        self.break_ups = Random(f"{setup.seed} fragments")
        self.sunlit = conditions.sunlit(0)
        self.sealed = frozenset[int]()  # the ids of the attackers that nothing can hurt
        # A rule adds one of these for bodies that a blow does not simply destroy. It is given the
        # row and whose blow it is, and returns whether the body has survived.
        self.armour: list[Callable[[int, Defender], bool]] = []
        self.helpless_drain = tuning.HELPLESS_DRAIN
        self.unpaid = frozenset[Happening]()  # the bonuses that a rule has withdrawn
        self.offers: tuple[str, ...] = ()
        # Of this tick only.
        self.lost: set[int] = set()  # rows destroyed
        self.struck: set[int] = set()  # rows that struck a defender or a ward
        self.crashed: set[int] = set()  # rows lost on something solid, which leave no fragments
        self.events: list[Event] = []

    def change(self, conditions: Conditions) -> None:
        """Put new conditions in force from the next tick."""
        if conditions.n != self.conditions.n:
            self.advance = Step(conditions.n, TICK_ORBIT_S)
        self.conditions = conditions

    def take_up(self, view: View) -> None:
        """Go on from a view with no attackers in it, and forget all that it does not show."""
        self.view, self.tick, self.offers = view, view.tick, view.offers
        for defender, state in zip(self.defenders, view.defenders, strict=True):
            defender.take_up(state, view.tick)
        self.flying = tuple(x for x in self.defenders if x.hull > 0 and x.link > 0)
        self.heat, self.engines = Heat(), Engines()
        self.change(view.conditions)
        self.sky.take_up(view.roster, view.states, view.fuel)
        self.arrivals.take_up(view.tick)
        self.break_ups = Random(f"{self.setup.seed} fragments {view.tick}")
        self.sunlit = view.conditions.sunlit(view.tick)

    def body(self, row: int) -> Body:
        return self.sky.roster.bodies[row]

    def relative(self, row: int, origin: int) -> tuple[float, float, float, float]:
        """x, y, vx and vy of one row, less those of another."""
        x, y, _, vx, vy, _ = (self.sky.states[row] - self.sky.states[origin]).tolist()
        return x, y, vx, vy

    def hostile_within(self, origin: int, reach: float) -> list[int]:
        """The rows of the attackers and rocks this near a row and not yet lost, nearest first."""
        x, y = (self.sky.states[:, :2] - self.sky.states[origin, :2]).T
        squares = x * x + y * y
        rows = np.flatnonzero(self.sky.roster.hostile & (squares <= reach * reach)).tolist()
        return sorted((row for row in rows if row not in self.lost), key=squares.item)

    def concerned(self, row: int) -> Defender:
        """The defender in this row, or the one that the body there flies at, or else the first."""
        seat = row if row < len(self.defenders) else self.body(row).prey
        return self.defenders[seat if 0 <= seat < len(self.defenders) else 0]

    def burn(self, row: int, power: float, by: Defender) -> None:
        """Heat a body for one tick, with this many times the laser's power."""
        if self.heat.add(self.body(row), power):
            self.damage(row, by)

    def damage(self, row: int, by: Defender, how: Happening | None = None) -> None:
        """Deal an attacker or a rock a blow, which destroys any that has no armour."""
        body = self.body(row)
        if row in self.lost or body.id in self.sealed or any(x(row, by) for x in self.armour):
            return
        self.destroy(row, how or (Happening.KILL if body.max_accel else Happening.SHOT), by)

    def destroy(self, row: int, how: Happening, by: Defender | None = None) -> None:
        self.lost.add(row)
        self.tell(how, row, by=by)

    def unshield(self, ids: Set[int]) -> None:
        for defender in self.defenders:
            defender.shielded -= ids

    def break_chain(self, defender: Defender) -> None:
        if defender.chain.snap():
            self.tell(Happening.CHAIN_BREAK, defender.seat)

    def repair(self, defender: Defender, points: int) -> None:
        if points and defender.hull < defender.craft.full_hull:
            defender.hull = min(defender.hull + points, defender.craft.full_hull)
            self.tell(Happening.REPAIR, defender.seat)

    def fill(self, row: int, delta_v: float) -> None:
        """Add fuel to a craft's tank. A replay sees that only in a tick that has an event."""
        body = self.body(row)
        self.sky.fuel[body.id] = min(body.tank, self.sky.fuel[body.id] + delta_v)

    def refuel(self, defender: Defender, row: int) -> None:
        """The defender takes the supply in this row."""
        seat, chain = defender.seat, defender.chain
        supply, (_, _, vx, vy) = self.body(row), self.relative(row, seat)
        soft = vx * vx + vy * vy <= tuning.SOFT_DOCK_SPEED * tuning.SOFT_DOCK_SPEED
        # A small depot is too slow for docking to be a feat, and running dry must not pay.
        rescued = chain.length and not self.sky.fuel[seat]
        docked = soft and not (supply.ration or rescued)
        ration = supply.ration or self.body(seat).tank
        self.fill(seat, ration + (self._way_home(seat) if supply.tank else 0.0))
        defender.laser.charge(supply.charge)
        chain.lengthen()
        self.tally.best_chain = max(self.tally.best_chain, chain.length)
        self.destroy(row, Happening.DOCK if docked else Happening.REFUEL, defender)

    def _way_home(self, seat: int) -> float:
        """Roughly the delta-v that takes a defender back to the slot."""
        x, y, _, vx, vy, _ = (self.sky.states[seat] - self.slot).tolist()
        beyond = max(0.0, math.sqrt(x * x + y * y) - self.conditions.rings[-1])
        return math.sqrt(vx * vx + vy * vy) + tuning.WAY_HOME * self.conditions.n * beyond

    def tell(
        self, what: Happening, row: int, points: int | None = None, by: Defender | None = None
    ) -> None:
        """Note what happened to the body in this row, and pay for it by that defender's chain."""
        by = by or self.concerned(row)
        points = BONUSES.get(what, 0) if points is None else points
        points *= what not in self.unpaid
        if what in BONUSES and self.body(row).swarm:
            points //= tuning.breed(self.body(row).law).brood or 1
        if what in BONUSES and by.chain.length:
            points = points * by.chain.length // by.craft.longest_chain
        if what in BONUSES and self.view.seen_from(by.seat).slot_range > self.conditions.rings[-1]:
            points = round(points * tuning.ABSENT_SHARE)
        self.tally.counts[what] += 1
        self.tally.award(what, points)
        self.show(what, self.body(row), self.sky.states[row], points, by.seat)

    def announce(self, what: Happening, points: int = 0) -> None:
        """Note what happened to the whole match. The event is placed on a defender."""
        self.tell(what, self.flying[0].seat, points)

    def show(
        self, what: Happening, body: Body, state: Floats, points: int = 0, seat: int = 0
    ) -> None:
        """Add an event that is neither counted nor paid here."""
        x, y, _, vx, vy, _ = state.tolist()
        self.events.append(Event(what, body, (x, y, vx, vy), points, seat))


def _conditions(level: Level) -> Conditions:
    return Conditions(
        altitude_km=level.orbit_km,
        n=level.planet.mean_motion(level.orbit_km),
        sun_at_start=math.radians(level.sun_deg),
        shadow_half_angle=level.planet.shadow_half_angle(level.orbit_km),
        duration_ticks=ticks(level.duration_s) if level.duration_s else None,
        wave_ticks=wave_ticks(level.waves) if level.waves else None,
        rings=level.rings_m,
        shields=level.shields is not None,
        body=level.body,
    )
