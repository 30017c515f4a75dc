"""The state of a match, and the few things that any rule may do to it."""

import math
from random import Random

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.arrivals import Arrivals
from orbital_defense.game.bodies import DEFENDER_ID, Body
from orbital_defense.game.chain import Chain
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.dodges import Dodges
from orbital_defense.game.engines import Engines
from orbital_defense.game.events import Event, Happening, Outcome
from orbital_defense.game.laser import Fork, Laser
from orbital_defense.game.level import Setup
from orbital_defense.game.outset import conditions_of, defender_of
from orbital_defense.game.placement import slot_state
from orbital_defense.game.progress import RoundState, RunState
from orbital_defense.game.schedule import arrivals
from orbital_defense.game.sky import Sky
from orbital_defense.game.tally import BONUSES, Tally
from orbital_defense.game.view import Conditions, View
from orbital_defense.orbit.cw import Step

FULL_LINK = ticks(tuning.LINK_PLAY_S)


class Fight:
    view: View  # the last whole tick

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.conditions = conditions = conditions_of(setup.level, setup.difficulty)
        self.tick = 0
        self.hull = conditions.full_hull
        self.link = FULL_LINK  # in ticks
        self.safe_until_tick = 0
        self.outcome: Outcome | None = None
        self.laser = Laser()
        self.tally = Tally()
        self.engines = Engines(conditions)
        self.dodges = Dodges()
        self.chain = Chain(conditions)
        self.tally.best_chain = self.chain.length
        self.sky = Sky(defender_of(setup.level, setup.difficulty))
        self.slot = slot_state(setup.level, conditions.n, 0)
        self.advance = Step(conditions.n, TICK_ORBIT_S)
        self.arrivals = Arrivals(setup, arrivals(setup, conditions.n), conditions.duration_ticks)
        self.break_ups = Random(f"{setup.seed} fragments")
        self.sunlit = conditions.sunlit(0)
        self.brushing: set[int] = set()  # ids inside the near-miss gap
        self.brushed: set[int] = set()  # ids that have earned that bonus
        self.shielded = frozenset[int]()  # ids
        self.sealed = frozenset[int]()  # those of them that nothing can hurt
        self.offers: tuple[str, ...] = ()
        self.run: RunState | None = None
        self.round: RoundState | None = None
        # Of this tick only.
        self.lost: set[int] = set()  # rows destroyed
        self.struck: set[int] = set()  # rows that struck the defender
        self.forks: tuple[Fork, ...] = ()
        self.events: list[Event] = []

    def change(self, conditions: Conditions) -> None:
        """They hold from the next tick."""
        if conditions.n != self.conditions.n:
            self.advance = Step(conditions.n, TICK_ORBIT_S)
        self.conditions = self.engines.conditions = self.chain.conditions = conditions

    def take_up(self, view: View, last_id: int) -> None:
        """Go on from a view with no attackers in it, and forget all that it does not show."""
        self.view, self.tick, self.hull, self.offers = view, view.tick, view.hull, view.offers
        self.link = round(view.link * FULL_LINK)
        self.safe_until_tick = view.tick + view.grace_ticks
        self.laser, self.engines, self.dodges = Laser(), Engines(view.conditions), Dodges()
        self.laser.battery, self.laser.flat = view.battery, view.battery < tuning.RESTART_CHARGE
        self.engines.recharge_ticks = view.recharge_ticks
        self.chain.length, self.chain.ticks_left = view.chain, view.chain_ticks
        self.change(view.conditions)
        self.sky.take_up(view.roster, view.states, view.fuel, last_id)
        self.arrivals.take_up(view.tick, view.rescue_ticks)
        self.break_ups = Random(f"{self.setup.seed} fragments {view.tick}")
        self.sunlit = view.conditions.sunlit(view.tick)
        self.brushing, self.brushed, self.run = set(), set(), view.run

    def body(self, row: int) -> Body:
        return self.sky.roster.bodies[row]

    def relative(self, row: int, origin: int = DEFENDER_ID) -> tuple[float, float, float, float]:
        """x, y, vx and vy of one row, less those of another."""
        x, y, _, vx, vy, _ = (self.sky.states[row] - self.sky.states[origin]).tolist()
        return x, y, vx, vy

    def hostile_within(self, origin: int, reach: float) -> list[int]:
        """The rows of the attackers and rocks this near a row and not yet lost, nearest first."""
        x, y = (self.sky.states[:, :2] - self.sky.states[origin, :2]).T
        squares = x * x + y * y
        rows = np.flatnonzero(self.sky.roster.hostile & (squares <= reach * reach)).tolist()
        return sorted((row for row in rows if row not in self.lost), key=squares.item)

    def damage(self, row: int, how: Happening | None = None) -> None:
        """Destroy an attacker or a rock. A boss is only wounded, and that takes a chain."""
        body = self.body(row)
        if row in self.lost or body.id in self.sealed:
            return
        if body.boss:
            self.sealed |= {body.id}
            self.laser.cool(body.id)
            if self.run and self.run.boss and self.chain.length < self.run.boss.chain:
                self.tell(Happening.REPEL, row)
                return
            self.sky.replace(row, body._replace(hull=body.hull - 1))
            if body.hull > 1:
                self.tell(Happening.WOUND, row)
                return
        self.destroy(row, how or (Happening.KILL if body.max_accel else Happening.SHOT))

    def destroy(self, row: int, how: Happening) -> None:
        self.lost.add(row)
        self.tell(how, row)

    def break_chain(self) -> None:
        if self.chain.snap():
            self.tell(Happening.CHAIN_BREAK, DEFENDER_ID)

    def fill(self, row: int, delta_v: float) -> None:
        """Add to a craft's tank. A replay sees it only in a tick that has an event."""
        body = self.body(row)
        self.sky.fuel[body.id] = min(body.tank, self.sky.fuel[body.id] + delta_v)

    def refuel(self, row: int) -> None:
        """The defender takes the supply in this row."""
        supply, (_, _, vx, vy) = self.body(row), self.relative(row)
        soft = vx * vx + vy * vy <= tuning.SOFT_DOCK_SPEED * tuning.SOFT_DOCK_SPEED
        # A small depot is too slow for docking to be a feat, and running dry must not pay.
        rescued = self.chain.length and not self.sky.fuel[DEFENDER_ID]
        docked = soft and not (supply.ration or rescued)
        ration = supply.ration or self.body(DEFENDER_ID).tank
        self.fill(DEFENDER_ID, ration + (self._way_home() if supply.tank else 0.0))
        self.laser.charge(supply.charge)
        self.chain.lengthen()
        self.tally.best_chain = max(self.tally.best_chain, self.chain.length)
        self.destroy(row, Happening.DOCK if docked else Happening.REFUEL)

    def _way_home(self) -> float:
        """Roughly the delta-v that takes the defender back to its slot."""
        x, y, _, vx, vy, _ = (self.sky.states[DEFENDER_ID] - self.slot).tolist()
        beyond = max(0.0, math.sqrt(x * x + y * y) - self.conditions.rings[-1])
        return math.sqrt(vx * vx + vy * vy) + tuning.WAY_HOME * self.conditions.n * beyond

    def tell(self, what: Happening, row: int, points: int | None = None) -> None:
        """Note what happened to the body in this row, and pay for it."""
        points = BONUSES.get(what, 0) if points is None else points
        if what in BONUSES and self.chain.length:
            points = points * self.chain.length // self.conditions.longest_chain
        if what in BONUSES and self.view.slot_range > self.conditions.rings[-1]:
            points = round(points * tuning.ABSENT_SHARE)
        self.tally.counts[what] += 1
        self.tally.award(what, points)
        self.show(what, self.body(row), self.sky.states[row], points)

    def show(self, what: Happening, body: Body, state: Floats, points: int = 0) -> None:
        """An event that is neither counted nor paid here."""
        x, y, _, vx, vy, _ = state.tolist()
        self.events.append(Event(what, body, (x, y, vx, vy), points))
