"""The rule book. `World.step` gives the order of the rules within a tick."""

import hashlib
import math
import struct
from collections.abc import Mapping
from random import Random

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import shields, tuning
from orbital_defense.game.arrivals import Arrivals
from orbital_defense.game.bodies import DEFENDER_ID, SUPPLY, Body, Kind
from orbital_defense.game.chain import Chain
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S, ticks
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.contact import passes
from orbital_defense.game.dodges import Dodges
from orbital_defense.game.engines import Engines
from orbital_defense.game.events import Event, Happening, Outcome
from orbital_defense.game.fragments import fragments
from orbital_defense.game.laser import Laser, Shielded
from orbital_defense.game.lesson import Lesson
from orbital_defense.game.level import Setup
from orbital_defense.game.outset import conditions_of, defender_of
from orbital_defense.game.placement import slot_state
from orbital_defense.game.sky import Sky
from orbital_defense.game.tally import BONUSES, STATION, Summary, Tally
from orbital_defense.game.view import View
from orbital_defense.orbit.cw import Step

_FULL_LINK = ticks(tuning.LINK_PLAY_S)


class World:
    """One match. `view` is its present moment, and `step` moves it on by a tick."""

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.conditions = conditions_of(setup.level, setup.difficulty)
        self.tick = 0
        self.hull = self.conditions.full_hull
        self.outcome: Outcome | None = None
        self.laser = Laser()
        self.tally = Tally()
        self.lesson = Lesson(setup.level.steps)
        self.engines = Engines(self.conditions.n, self.conditions.recharge_ticks)
        self._dodges = Dodges()
        self.chain = Chain(self.conditions)
        self.tally.best_chain = self.chain.length
        self.sky = Sky(defender_of(setup.level, setup.difficulty))
        self.slot = slot_state(setup.level, self.conditions.n, 0)
        self._advance = Step(self.conditions.n, TICK_ORBIT_S)
        self._arrivals = Arrivals(setup, self.conditions)
        self._break_ups = Random(f"{setup.seed} fragments")
        self._sunlit = self.conditions.sunlit(0)
        self.link = _FULL_LINK  # in ticks
        self._safe_until_tick = 0
        self._brushing: set[int] = set()  # ids inside the near-miss gap
        self._brushed: set[int] = set()  # ids that have earned that bonus
        self._lost: set[int] = set()  # rows destroyed this tick
        self._struck: set[int] = set()  # those of them that struck the defender
        self._shielded = frozenset[int]()
        self._events: list[Event] = []
        self._spawn()
        self.view = self._look()

    def step(self, commands: Mapping[int, Command]) -> View:
        """Apply rounded commands, by id. A craft with none coasts."""
        if self.outcome:
            raise RuntimeError("this match is over")
        self._thrust(commands)
        before = self._move()
        self._face_shields()
        self._fire(commands.get(DEFENDER_ID, COAST))
        self._collide(before)
        self._pay_dodges()
        self._clear_away()
        self._score()
        self._judge()
        self._spawn()
        self.view = self._look()
        return self.view

    def summary(self) -> Summary:
        return self.tally.summary(self.outcome, self.tick, digest(self.view))

    def _thrust(self, commands: Mapping[int, Command]) -> None:
        burn = self.engines.run(commands, self.sky, self.slot, self.tick)
        self.tally.delta_v += burn
        for key in self.engines.bursts:
            self._tell(Happening.BURST, self.sky.roster.row[key])
        if DEFENDER_ID in self.engines.bursts:
            self.tally.bursts += 1
            self._dodges.note_burst(self.sky, self._shields_up())
        if burn and not self.sky.fuel[DEFENDER_ID]:
            self._tell(Happening.TANK_DRY, DEFENDER_ID)
            self._break_chain()

    def _move(self) -> Floats:
        before = self.sky.states
        self.sky.states = self._advance(before, self.sky.accels)
        if self.setup.level.slot:
            self.slot = self._advance(self.slot[None], np.zeros((1, 3)))[0]
        self.tick += 1
        if self._sunlit != self.conditions.sunlit(self.tick):
            self._sunlit = not self._sunlit
            self._tell(Happening.SUNRISE if self._sunlit else Happening.ECLIPSE, DEFENDER_ID)
        return before

    def _face_shields(self) -> None:
        if given := self.setup.level.shields:
            sky = self.sky
            self._shielded = shields.shielded(sky.states, sky.accels, sky.roster, given.braking)

    def _shields_up(self) -> Shielded:
        return self._shielded if self.conditions.shields else None

    def _fire(self, command: Command) -> None:
        if not self.conditions.laser_range:
            return
        was_flat, sky = self.laser.flat, self.sky
        row = self.laser.operate(command, sky.states, sky.roster, self._shields_up(), self._sunlit)
        if self.laser.flat and not was_flat:
            self._tell(Happening.BATTERY_FLAT, DEFENDER_ID)
        if row is not None:
            attacker = self.sky.roster.bodies[row].kind is Kind.ATTACKER
            self._destroy(row, Happening.KILL if attacker else Happening.SHOT)

    def _collide(self, before: Floats) -> None:
        roster = self.sky.roster
        brushing = set()
        for _, fighter, row, gap in passes(before, self.sky.states, roster):
            other = roster.bodies[row]
            if fighter in self._lost or row in self._lost:
                continue
            if fighter != DEFENDER_ID:
                if gap <= 0 and other.kind is Kind.DEBRIS:
                    self._destroy(fighter, Happening.LURE)
                    self._destroy(row, Happening.SMASH)
            elif other.kind in SUPPLY:
                if gap <= 0:
                    self._refuel(row)
            elif self.tick >= other.armed_tick:
                if gap <= 0:
                    self._strike(row)
                else:
                    brushing.add(other.id)
        for passed in sorted(self._brushing - brushing - self._brushed):
            if passed in roster.row and roster.row[passed] not in self._lost:
                self._brushed = {*(self._brushed & roster.row.keys()), passed}
                self._tell(Happening.NEAR_MISS, roster.row[passed])
        self._brushing = brushing

    def _pay_dodges(self) -> None:
        if self._dodges.pending:
            for row in self._dodges.slipped(self.sky, self._lost, self._struck):
                self._brushed.add(self.sky.roster.bodies[row].id)  # it is not a near miss too
                self._tell(Happening.DODGE, row)

    def _strike(self, row: int) -> None:
        self._struck.add(row)
        if self.tick < self._safe_until_tick:
            self._destroy(row, Happening.GLANCE)
        else:
            self.hull -= 1
            self._safe_until_tick = self.tick + ticks(tuning.GRACE_PLAY_S)
            self._destroy(row, Happening.HIT)
            self._break_chain()

    def _break_chain(self) -> None:
        if self.chain.snap():
            self._tell(Happening.CHAIN_BREAK, DEFENDER_ID)

    def _refuel(self, row: int) -> None:
        sky = self.sky
        supply, tank = sky.roster.bodies[row], sky.roster.bodies[DEFENDER_ID].tank
        vx, vy = (sky.states[row, 3:5] - sky.states[DEFENDER_ID, 3:5]).tolist()
        soft = vx * vx + vy * vy <= tuning.SOFT_DOCK_SPEED * tuning.SOFT_DOCK_SPEED
        # A small depot is too slow for docking to be a feat, and running dry must not pay.
        rescued = self.chain.length and not sky.fuel[DEFENDER_ID]
        docked = soft and not (supply.ration or rescued)
        given = (supply.ration or tank) + (self._way_home() if supply.tank else 0.0)
        sky.fuel[DEFENDER_ID] = min(tank, sky.fuel[DEFENDER_ID] + given)
        self.laser.charge(supply.charge)
        self.chain.lengthen()
        self.tally.best_chain = max(self.tally.best_chain, self.chain.length)
        self._destroy(row, Happening.DOCK if docked else Happening.REFUEL)

    def _way_home(self) -> float:
        """Roughly the delta-v that takes the defender back to its slot."""
        x, y, _, vx, vy, _ = (self.sky.states[DEFENDER_ID] - self.slot).tolist()
        beyond = max(0.0, math.sqrt(x * x + y * y) - self.conditions.rings[-1])
        return math.sqrt(vx * vx + vy * vy) + tuning.WAY_HOME * self.conditions.n * beyond

    def _destroy(self, row: int, how: Happening) -> None:
        self._lost.add(row)
        self._tell(how, row)

    def _clear_away(self) -> None:
        """Dry craft become drifters, large debris leaves fragments, and the lost are dropped."""
        sky = self.sky
        for row in sky.roster.powered[1:]:
            body = sky.roster.bodies[row]
            if not sky.fuel[body.id] and row not in self._lost:
                if body.kind is Kind.ATTACKER:
                    self._tell(Happening.RUN_DRY, row)
                kind = Kind.DEBRIS if body.kind is Kind.ATTACKER else Kind.DEPOT
                sky.replace(row, body._replace(kind=kind, max_accel=0.0))
                self._shielded -= {body.id}

        for row in sky.roster.expiring:
            if self.tick >= sky.roster.bodies[row].gone_tick and row not in self._lost:
                self._destroy(row, Happening.EXPIRY)

        pieces = []
        for row in sorted(self._lost):
            body = sky.roster.bodies[row]
            if body.kind is Kind.DEBRIS and body.radius >= tuning.LARGE_DEBRIS_RADIUS:
                harmless = tuning.CLEARING_PLAY_S if row in self._struck else tuning.FAIR_PLAY_S
                armed_tick = self.tick + ticks(harmless)
                piece = Body(-1, Kind.DEBRIS, tuning.SMALL_DEBRIS_RADIUS, self.tick, armed_tick)
                pieces += [(piece, state) for state in fragments(sky.states[row], self._break_ups)]
        if self.tick % TICKS_PER_PLAY_S == 0:
            self._lost |= sky.gone_for_good(self.conditions.n, self.slot)
        if self._lost:
            self._shielded -= {sky.roster.bodies[row].id for row in self._lost}
            sky.remove(self._lost)
            sky.add(pieces)
            self._lost, self._struck = set(), set()

    def _score(self) -> None:
        x, y = (self.sky.states[DEFENDER_ID, :2] - self.slot[:2]).tolist()
        slot_range = math.sqrt(x * x + y * y)
        multiplier = self.conditions.multiplier(slot_range)
        self.tally.award(STATION, multiplier * (self.chain.length or 1))
        if self.chain.lapse():
            self._tell(Happening.CHAIN_LAPSE, DEFENDER_ID)
        can_wait = self.setup.level.defender.rescue_fuel or (
            multiplier and self.conditions.laser_range
        )
        if not can_wait and self._helpless():
            self.link -= tuning.HELPLESS_DRAIN
        elif slot_range > tuning.LINK_RANGE and not self.lesson.steps:  # a learner may stray
            self.link -= 1
        else:
            self.link = min(_FULL_LINK, self.link + tuning.LINK_RECOVERY)

    def _helpless(self) -> bool:
        return not self.sky.fuel[DEFENDER_ID] and not self.sky.roster.rows_of(Kind.TANKER)

    def _judge(self) -> None:
        if self.lesson.steps and self.lesson.watch(self.view):
            self._tell(Happening.STEP, DEFENDER_ID)
        if self.hull <= 0:
            self.outcome = Outcome.DESTROYED
        elif self.link <= 0:
            self.outcome = Outcome.STRANDED
        elif self.tick == self.conditions.duration_ticks or self.lesson.finished:
            self.outcome = Outcome.WON
        if self.outcome:
            bonus = self.hull * tuning.HULL_BONUS if self.outcome is Outcome.WON else 0
            self._tell(Happening.END, DEFENDER_ID, bonus)

    def _spawn(self) -> None:
        """Arrivals come last, so that pilots see them before they choose the next commands."""
        if self.outcome:
            return
        if self.conditions.wave_ticks and self.tick % self.conditions.wave_ticks == 0:
            self._tell(Happening.WAVE, DEFENDER_ID)
        for body, state in self._arrivals.announce(self.tick):
            self._events.append(_event(Happening.WARNING, body, state, 0))
        due = self._arrivals.due(self.tick)
        if self._helpless():
            due += self._arrivals.rescue(self.tick, self.sky.states[DEFENDER_ID])
        if due:
            for row in self.sky.add(list(due)):
                if self.sky.roster.bodies[row].kind is not Kind.DEBRIS:
                    self._tell(Happening.ARRIVAL, row)
            self._face_shields()

    def _tell(self, what: Happening, row: int, points: int | None = None) -> None:
        points = BONUSES.get(what, 0) if points is None else points
        if what in BONUSES and self.chain.length:
            points = points * self.chain.length // self.conditions.longest_chain
        if what in BONUSES and self.view.slot_range > self.conditions.rings[-1]:
            points = round(points * tuning.ABSENT_SHARE)
        self.tally.counts[what] += 1
        self.tally.award(what, points)
        self._events.append(_event(what, self.sky.roster.bodies[row], self.sky.states[row], points))

    def _look(self) -> View:
        events, self._events = tuple(self._events), []
        sky, laser = self.sky, self.laser
        return View(
            self.conditions,
            self.tick,
            sky.roster,
            sky.states,
            sky.accels,
            self.slot,
            sky.fuel,
            laser.heat,
            self.hull,
            max(0, self._safe_until_tick - self.tick),
            laser.battery,
            max(0, self.link) / _FULL_LINK,
            self.tally.score,
            laser.beam,
            self._arrivals.inbound,
            self._shielded,
            self.engines.bursts,
            self.engines.recharge_ticks,
            self.chain.length,
            self.chain.ticks_left,
            self._arrivals.rescue_ticks(self.tick),
            events,
            self.outcome,
        )


def _event(what: Happening, body: Body, state: Floats, points: int) -> Event:
    x, y, _, vx, vy, _ = state.tolist()
    return Event(what, body, (x, y, vx, vy), points)


def digest(view: View) -> str:
    """A short hash of a moment's state, the same on every machine."""
    numbers = (view.tick, view.hull, view.score, view.battery, *view.fuel.values())
    numbers += tuple(view.roster.row)
    hashed = hashlib.sha256(struct.pack(f"<{len(numbers)}d", *numbers))
    hashed.update((view.states + 0.0).astype("<f8").tobytes())
    return hashed.hexdigest()[:16]
