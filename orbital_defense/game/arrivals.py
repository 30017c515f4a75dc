"""The queue between the schedule and the sky: what is announced, and what is due."""

import math
from bisect import insort
from collections import deque
from collections.abc import Iterator, Sequence
from random import Random

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.defender import Defender
from orbital_defense.game.level import Entry, Setup
from orbital_defense.game.schedule import Arrival, arrival, ration
from orbital_defense.game.sky import Sky
from orbital_defense.game.view import Inbound

_NOTICE_TICKS = ticks(tuning.WARNING_PLAY_S)


class Arrivals:
    def __init__(self, setup: Setup, schedule: Iterator[Arrival], end_tick: int | None) -> None:
        self._setup, self._end_tick = setup, end_tick
        self._rescues = Random(f"{setup.seed} rescues")
        self._hunters = 0  # so far
        self.follow(schedule)

    def follow(self, schedule: Iterator[Arrival]) -> None:
        """Drop all that was to come, and follow this schedule."""
        self.inbound: tuple[Inbound, ...] = ()
        self._schedule, self._next = schedule, next(schedule, None)
        self._soon: deque[Arrival] = deque()
        self._sent: list[Arrival] = []

    def send(self, coming: Arrival) -> None:
        """Add an arrival, whose warning starts with this tick."""
        self._sent.append(coming)

    def take_up(self, tick: int) -> None:
        self.follow(iter(()))
        self._rescues = Random(f"{self._setup.seed} rescues {tick}")
        self._hunters = 0

    def announce(self, tick: int, flying: Sequence[Defender]) -> list[Arrival]:
        """The attackers whose warning starts now. Hunters are dealt to the defenders in turn."""
        near, self._sent = self._sent, []
        while self._next and self._next.body.born_tick <= tick + _NOTICE_TICKS:
            near.append(self._next)
            self._next = next(self._schedule, None)
        announced = []
        for coming in near:
            body = coming.body
            if body.kind is Kind.ATTACKER and body.prey == 0:
                body = body._replace(prey=flying[self._hunters % len(flying)].seat)
                coming, self._hunters = Arrival(body, coming.state), self._hunters + 1
            if self._end_tick is None or body.born_tick < self._end_tick:
                insort(self._soon, coming, key=lambda one: one.body.born_tick)
                if body.kind is Kind.ATTACKER:
                    x, y = coming.state[:2].tolist()
                    sign = Inbound(body.law, (x, y), body.born_tick, body.prey, body.boss)
                    self.inbound += (sign,)
                    announced.append(coming)
        return announced

    def due(self, tick: int) -> list[Arrival]:
        due = []
        while self._soon and self._soon[0].body.born_tick <= tick:
            due.append(self._soon.popleft())
        if due:
            self.inbound = tuple(warning for warning in self.inbound if warning.tick > tick)
        return due

    def rescue(self, tick: int, defender: Defender, sky: Sky, n: float) -> list[Arrival]:
        """A tanker for a dry defender, if the level sends them and one is ready.

        A tanker with only a ration starts beside the defender, and at its velocity. The orbit
        carries a dry craft off so fast that a chase from the slot would end too far out.
        """
        setup, given = self._setup, self._setup.level.defender
        if not given.rescue or tick < defender.rescue_tick:
            return []
        wait_play_s = (
            tuning.RATION_EVERY_PLAY_S if given.rescue_fuel else tuning.RESCUE_EVERY_PLAY_S
        )
        defender.rescue_tick = tick + ticks(wait_play_s)
        x, y, _, vx, vy, _ = sky.states[defender.seat].tolist()
        side = y if sky.roster.solid else -y  # towards the slot, unless something solid is there
        beside = Entry(
            position=(x, y + math.copysign(tuning.RATION_RANGE, side)), velocity=(vx, vy)
        )
        entry = beside if given.rescue_fuel else Entry()
        tanker, state = arrival(entry, tick, setup, n, self._rescues)
        tanker = tanker._replace(ration=ration(given.rescue_fuel, setup), prey=defender.seat)
        return [Arrival(tanker._replace(charge=given.rescue_charge), state)]
