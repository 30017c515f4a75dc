"""The common rules. `World.step` gives their order within a tick."""

import math
from collections.abc import Mapping

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.game import collisions, rulebook, tuning
from orbital_defense.game.bodies import NO_PREY, Kind
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.defender import FULL_LINK, Defender
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.fight import Fight
from orbital_defense.game.forces import Force, forces_in, with_forces
from orbital_defense.game.laser import Shielded, shielded_from
from orbital_defense.game.lesson import Lesson
from orbital_defense.game.level import Setup
from orbital_defense.game.schedule import Airframe, possible_attackers
from orbital_defense.game.swarms import followers
from orbital_defense.game.tally import STATION, Summary, Tally, digest, full_digest
from orbital_defense.game.view import View


class World(Fight):
    """One match. `view` is its present moment, and `step` moves it on by a tick."""

    def __init__(self, setup: Setup) -> None:
        super().__init__(setup)
        self.lesson = Lesson(setup.level.steps)
        self._preys_checked: tuple[object, ...] = ()  # the roster, and the defenders then flying
        self.rules = tuple(rulebook.in_force(self).values())
        self._spawn()
        self.view = self._look()

    def resume(self, view: View, summary: Summary) -> None:
        """Go on from a view that has offers, with the summary of all that led to it."""
        self.tally = Tally.of(summary)
        self.take_up(view)

    def take_up(self, view: View) -> None:
        super().take_up(view)
        for rule in self.rules:
            rule.take_up(view)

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
            self.take_up(self.view)  # so that a saved run goes on exactly as this one does
            self.tally.picks += (pick,)
            self.offers = ()
        forces = forces_in(self.view.rules) if self.rules else []
        self._thrust(commands, forces)
        before = self._move(forces)
        self._face_shields()
        self._fire(commands)
        collisions.collide(self, before, self.rules)
        for rule in self.rules:
            rule.act(commands)
        collisions.clear_away(self)
        for defender in self.flying:
            self._score(defender)
        self._judge(pick)
        self._spawn(pick)
        self.view = self._look()
        return self.view

    def check_offered(self, pick: str) -> None:
        if pick not in self.offers:
            raise BadInput(f"{pick!r} is not on offer. Offers: {', '.join(self.offers) or 'none'}")

    def mean_motion_after(self, pick: str) -> float:
        changed = (rule.mean_motion_after(pick) for rule in self.rules)
        return next(filter(None, changed), self.conditions.n)

    def airframes(self, pick: str | None) -> set[Airframe]:
        """The attackers that may come, now or after a pick, so that pilots can prepare."""
        return possible_attackers(self.setup).union(*(x.airframes(pick) for x in self.rules))

    def summary(self) -> Summary:
        view = self.view
        return self.tally.summary(self.outcome, self.tick, digest(view), full_digest(view))

    def _thrust(self, commands: Mapping[int, Command], forces: list[Force]) -> None:
        sky, engines = self.sky, self.engines
        n = self.conditions.n
        spent = engines.run(commands, self.flying, sky, self.slot, n, self.tick, forces)
        for key in engines.bursts:
            self.tell(Happening.BURST, sky.roster.row[key])
        for seat, burn in spent.items():
            defender = self.defenders[seat]
            self.tally.delta_v += burn
            if seat in engines.bursts:
                self.tally.bursts += 1
                defender.dodges.note_burst(sky, self._shields_up(defender))
            if not sky.fuel[seat]:
                self.tell(Happening.TANK_DRY, seat)
                self.break_chain(defender)

    def _move(self, forces: list[Force]) -> Floats:
        sky, before, n = self.sky, self.sky.states, self.conditions.n
        accels = with_forces(sky.accels, forces, before, sky.roster, self.tick, n)
        sky.states = self.advance(before, accels)
        if self.setup.level.slot:
            self.slot = self.advance(self.slot[None], np.zeros((1, 3)))[0]
        self.tick += 1
        if self.sunlit != self.conditions.sunlit(self.tick):
            self.sunlit = not self.sunlit
            self.announce(Happening.SUNRISE if self.sunlit else Happening.ECLIPSE)
        return before

    def _face_shields(self) -> None:
        if given := self.setup.level.shields:
            for defender in self.defenders:
                defender.shielded = shielded_from(self.sky, defender.seat, given.braking)
        for rule in self.rules:
            rule.aim()
        for defender in self.defenders if self.sealed else ():
            defender.shielded |= self.sealed

    def _shields_up(self, defender: Defender) -> Shielded:
        return defender.shielded if self.conditions.shields else None

    def _fire(self, commands: Mapping[int, Command]) -> None:
        if not self.setup.level.defender.laser:
            return
        sky, shots, light = self.sky, [], self.sunlit * self.setup.level.planet.sunlight
        for defender in self.flying:
            was_flat, command = defender.laser.flat, commands.get(defender.seat, COAST)
            struck = defender.shoot(command, sky, self._shields_up(defender), light)
            for key in struck:
                shots.append((key, struck[key], defender))
            if defender.laser.flat and not was_flat:
                self.tell(Happening.BATTERY_FLAT, defender.seat)
        if self.heat.by_id:
            self.heat.cool(sky.roster, but=[key for key, _, _ in shots])
        for key, power, defender in shots:
            self.burn(sky.roster.row[key], power, defender)

    def _score(self, defender: Defender) -> None:
        state, slot = self.sky.states.item, self.slot.item
        x, y = state(defender.seat, 0) - slot(0), state(defender.seat, 1) - slot(1)
        slot_range = math.sqrt(x * x + y * y)
        if not self.conditions.race:
            multiplier = self.conditions.multiplier(slot_range)
            self.tally.award(STATION, multiplier * (defender.chain.length or 1))
        if defender.chain.lapse():
            self.tell(Happening.CHAIN_LAPSE, defender.seat)
        can_wait = self.setup.level.defender.rescue_fuel or (
            slot_range <= self.conditions.rings[-1] and defender.craft.laser_range
        )
        if not can_wait and self._helpless(defender.seat):
            defender.link -= self.helpless_drain
        elif slot_range > tuning.LINK_RANGE and not self.lesson.steps:  # a learner may stray
            defender.link -= 1
        elif defender.link < FULL_LINK:
            defender.link = min(FULL_LINK, defender.link + tuning.LINK_RECOVERY)

    def _helpless(self, seat: int) -> bool:
        """Whether a defender is dry, with no tanker on its way to it."""
        if self.sky.fuel[seat]:
            return False
        return all(self.body(row).prey != seat for row in self.sky.roster.rows_of(Kind.TANKER))

    def _judge(self, pick: str | None) -> None:
        if self.lesson.steps and self.lesson.watch(self.view):
            self.announce(Happening.STEP)
        outcome = self._wreck()
        if not outcome and (self.tick == self.conditions.duration_ticks or self.lesson.finished):
            outcome = Outcome.WON
        for rule in self.rules:
            outcome = rule.judge(outcome, pick)
        if outcome:
            self.outcome = outcome
            for rule in self.rules:
                rule.end(outcome)
            hull = sum(defender.hull for defender in self.defenders)
            self.announce(Happening.END, hull * tuning.HULL_BONUS if outcome is Outcome.WON else 0)

    def _wreck(self) -> Outcome | None:
        """A defender with no hull or no link only coasts, and the last one ends the match."""
        for defender in self.flying:
            if defender.hull <= 0 or defender.link <= 0:
                if len(self.flying) == 1:
                    return Outcome.DESTROYED if defender.hull <= 0 else Outcome.STRANDED
                self.flying = tuple(other for other in self.flying if other is not defender)
                defender.laser.beam = None
        return None

    def _spawn(self, pick: str | None = None) -> None:
        """Bring in arrivals. They come last, so that pilots see them before their next commands."""
        if self.outcome:
            return
        self._replace_lost_prey()
        for rule in self.rules:
            rule.go_on(pick)
        if self.offers:
            return
        if self.conditions.wave_ticks and self.tick % self.conditions.wave_ticks == 0:
            self.announce(Happening.WAVE)
        for body, state in self.arrivals.announce(self.tick, self.flying):
            self.show(Happening.WARNING, body, state)
        due = self.arrivals.due(self.tick)
        for defender in self.flying:
            if self._helpless(defender.seat):
                due += self.arrivals.rescue(self.tick, defender, self.sky, self.conditions.n)
        if due:
            for row in self.sky.add(list(due)):
                body = self.body(row)
                if body.kind is not Kind.DEBRIS:
                    self.tell(Happening.ARRIVAL, row)
                if body.swarm:
                    self.sky.add(followers(body, self.sky.states[row], self.slot, self.setup.seed))
            self._face_shields()

    def _replace_lost_prey(self) -> None:
        """An attacker whose prey has gone, or is a wreck, turns to a defender that is flying."""
        roster = self.sky.roster
        if self._preys_checked == (roster, self.flying):
            return
        self._preys_checked = roster, self.flying
        for row in roster.attackers:
            prey = roster.bodies[row].prey
            if 0 <= prey < roster.seats:
                lost = self.defenders[prey] not in self.flying
            else:
                lost = prey != NO_PREY and prey not in roster.row
            if lost:
                self.sky.replace(row, roster.bodies[row]._replace(prey=self.flying[0].seat))

    def _look(self) -> View:
        events, self.events = tuple(self.events), []
        sky, rationed = self.sky, bool(self.setup.level.defender.rescue_fuel)
        return View(
            self.conditions,
            self.tick,
            sky.roster,
            sky.states,
            sky.accels,
            self.slot,
            sky.fuel,
            tuple([defender.look(self.tick, rationed) for defender in self.defenders]),
            {rule.id: rule.state for rule in self.rules},
            self.heat.by_id,
            self.tally.score,
            self.arrivals.inbound,
            self.engines.bursts,
            self.offers,
            self.tally.picks,
            events,
            self.outcome,
        )
