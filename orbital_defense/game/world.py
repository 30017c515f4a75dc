"""The rule book. `World.step` gives the order of the rules within a tick."""

import hashlib
import math
import struct
from collections.abc import Mapping

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.game import collisions, shields, tuning
from orbital_defense.game.bodies import DEFENDER_ID, Kind
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.escort import EscortRules
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.fight import FULL_LINK, Fight
from orbital_defense.game.laser import Shielded
from orbital_defense.game.lesson import Lesson
from orbital_defense.game.level import Setup
from orbital_defense.game.mode_rules import ModeRules
from orbital_defense.game.run.rules import RunRules
from orbital_defense.game.tally import STATION, Summary, Tally
from orbital_defense.game.versus import VersusRules
from orbital_defense.game.view import View

# By the level's table that asks for them. A level has at most one of these.
_MODE_RULES: dict[str, type[ModeRules]] = {
    "run": RunRules,
    "ward": EscortRules,
    "versus": VersusRules,
}


class World(Fight):
    """One match. `view` is its present moment, and `step` moves it on by a tick."""

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self.lesson = Lesson(setup.level.steps)
        asked = (rules for table, rules in _MODE_RULES.items() if getattr(setup.level, table))
        self.rules = next(asked, ModeRules)(self)
        self._spawn()
        self.view = self._look()

    def resume(self, view: View, summary: Summary) -> None:
        """Go on from a view that has offers, with the summary of all that led to it."""
        self.tally = Tally.of(summary)
        self.rules.take_up(view)

    def step(self, commands: Mapping[int, Command], pick: str | None = None) -> View:
        """Apply rounded commands, by id. A craft with none coasts.

        If the view has offers, `pick` is the one to take, and with none it is the first.
        """
        if self.outcome:
            raise RuntimeError("this match is over")
        if pick is not None:
            self.check_offered(pick)
        if self.offers:
            pick = pick or self.offers[0]
            self.rules.take_up(self.view)  # so that a saved run goes on exactly as this one does
            self.tally.picks += (pick,)
            self.offers = ()
        command = commands.get(DEFENDER_ID, COAST)
        self._thrust(commands)
        before = self._move()
        self._face_shields()
        self._fire(command)
        collisions.collide(self, before, self.rules)
        collisions.pay_dodges(self)
        self.rules.act(command)
        collisions.clear_away(self)
        self._score()
        self._judge(pick)
        self._spawn(pick)
        self.view = self._look()
        return self.view

    def check_offered(self, pick: str) -> None:
        if pick not in self.offers:
            raise BadInput(f"{pick!r} is not on offer. Offers: {', '.join(self.offers) or 'none'}")

    def summary(self) -> Summary:
        return self.tally.summary(self.outcome, self.tick, digest(self.view))

    def _thrust(self, commands: Mapping[int, Command]) -> None:
        burn = self.engines.run(commands, self.sky, self.slot, self.tick)
        self.tally.delta_v += burn
        for key in self.engines.bursts:
            self.tell(Happening.BURST, self.sky.roster.row[key])
        if DEFENDER_ID in self.engines.bursts:
            self.tally.bursts += 1
            self.dodges.note_burst(self.sky, self._shields_up())
        if burn and not self.sky.fuel[DEFENDER_ID]:
            self.tell(Happening.TANK_DRY, DEFENDER_ID)
            self.break_chain()

    def _move(self) -> Floats:
        before = self.sky.states
        self.sky.states = self.advance(before, self.sky.accels)
        if self.setup.level.slot:
            self.slot = self.advance(self.slot[None], np.zeros((1, 3)))[0]
        self.tick += 1
        if self.sunlit != self.conditions.sunlit(self.tick):
            self.sunlit = not self.sunlit
            self.tell(Happening.SUNRISE if self.sunlit else Happening.ECLIPSE, DEFENDER_ID)
        return before

    def _face_shields(self) -> None:
        given, sky = self.setup.level.shields, self.sky
        if given:
            self.shielded = shields.shielded(sky.states, sky.accels, sky.roster, given.braking)
        self.rules.aim()

    def _shields_up(self) -> Shielded:
        return self.shielded if self.conditions.shields else None

    def _fire(self, command: Command) -> None:
        if not self.conditions.laser_range:
            return
        was_flat, sky = self.laser.flat, self.sky
        self.laser.range = self.conditions.laser_range
        row = self.laser.operate(command, sky.states, sky.roster, self._shields_up(), self.sunlit)
        if self.laser.flat and not was_flat:
            self.tell(Happening.BATTERY_FLAT, DEFENDER_ID)
        if row is not None:
            self.damage(row)

    def _score(self) -> None:
        x, y = (self.sky.states[DEFENDER_ID, :2] - self.slot[:2]).tolist()
        slot_range = math.sqrt(x * x + y * y)
        multiplier = self.conditions.multiplier(slot_range)
        self.tally.award(STATION, multiplier * (self.chain.length or 1))
        if self.chain.lapse():
            self.tell(Happening.CHAIN_LAPSE, DEFENDER_ID)
        can_wait = self.setup.level.defender.rescue_fuel or (
            multiplier and self.conditions.laser_range
        )
        if not can_wait and self._helpless():
            self.link -= tuning.HELPLESS_DRAIN
        elif slot_range > tuning.LINK_RANGE and not self.lesson.steps:  # a learner may stray
            self.link -= 1
        else:
            self.link = min(FULL_LINK, self.link + tuning.LINK_RECOVERY)

    def _helpless(self) -> bool:
        return not self.sky.fuel[DEFENDER_ID] and not self.sky.roster.rows_of(Kind.TANKER)

    def _judge(self, pick: str | None) -> None:
        if self.lesson.steps and self.lesson.watch(self.view):
            self.tell(Happening.STEP, DEFENDER_ID)
        if self.hull <= 0:
            self.outcome = Outcome.DESTROYED
        elif self.link <= 0:
            self.outcome = Outcome.STRANDED
        elif self.tick == self.conditions.duration_ticks or self.lesson.finished:
            self.outcome = Outcome.WON
        self.outcome = self.rules.judge(self.outcome, pick)
        if self.outcome:
            bonus = self.hull * tuning.HULL_BONUS if self.outcome is Outcome.WON else 0
            self.tell(Happening.END, DEFENDER_ID, bonus)

    def _spawn(self, pick: str | None = None) -> None:
        """Arrivals come last, so that pilots see them before they choose the next commands."""
        if self.outcome:
            return
        self.rules.go_on(pick)
        if self.offers:
            return
        if self.conditions.wave_ticks and self.tick % self.conditions.wave_ticks == 0:
            self.tell(Happening.WAVE, DEFENDER_ID)
        for body, state in self.arrivals.announce(self.tick):
            self.show(Happening.WARNING, body, state)
        due = self.arrivals.due(self.tick)
        if self._helpless():
            due += self.arrivals.rescue(self.tick, self.sky.states[DEFENDER_ID], self.conditions.n)
        if due:
            for row in self.sky.add(list(due)):
                if self.body(row).kind is not Kind.DEBRIS:
                    self.tell(Happening.ARRIVAL, row)
            self._face_shields()

    def _look(self) -> View:
        events, self.events = tuple(self.events), []
        forks, self.forks = self.forks, ()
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
            max(0, self.safe_until_tick - self.tick),
            laser.battery,
            max(0, self.link) / FULL_LINK,
            self.tally.score,
            laser.beam,
            self.arrivals.inbound,
            self.shielded,
            self.engines.bursts,
            self.engines.recharge_ticks,
            self.chain.length,
            self.chain.ticks_left,
            self.arrivals.rescue_ticks(self.tick),
            events,
            self.outcome,
            self.offers,
            self.tally.picks,
            forks,
            self.run,
            self.round,
        )


def digest(view: View) -> str:
    """A short hash of a moment's state, the same on every machine."""
    numbers = (view.tick, view.hull, view.score, view.battery, *view.fuel.values())
    numbers += tuple(view.roster.row)
    hashed = hashlib.sha256(struct.pack(f"<{len(numbers)}d", *numbers))
    hashed.update((view.states + 0.0).astype("<f8").tobytes())
    return hashed.hexdigest()[:16]
