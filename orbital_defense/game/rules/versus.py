"""A round of Versus: one attacker at a time, until the defender falls or none is left.

The attacker has a burst of its own, the lunge, and can take depots from under the defender.
"""

from collections.abc import Iterator, Mapping
from random import Random
from typing import Annotated

from msgspec import Meta
from msgspec.structs import replace

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.bounds import Count, Positive
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.fight import Fight
from orbital_defense.game.level import Attacker, Level, Radius, Ration, RuleTable
from orbital_defense.game.rule import Rule
from orbital_defense.game.schedule import Airframe, airframes_of, arrival
from orbital_defense.game.view import RuleState


class VersusTable(RuleTable, frozen=True):
    """A round sends one attacker at a time, in a Lancer's airframe, for a person to fly."""

    rule = "versus"
    craft: Annotated[int, Meta(ge=1, le=20)] = 3
    lunge: Annotated[float, Meta(ge=0, le=10)] = 1.6  # its burst, m/s
    recharge_s: Annotated[float, Meta(ge=0.05, le=600)] = 2.0
    thrust: Annotated[float, Meta(ge=0.1, le=5)] = 1.3
    fuel: Ration = 14.0
    range_m: Radius = 1100.0


class RoundState(RuleState, frozen=True):
    rule = "versus"
    craft_left: Count  # the attacker's, with the one in flight
    full_craft: Positive
    lunge_tick: Count = 0  # from when the attacker's burst is ready
    lunge_recharge_ticks: Count = 0


class VersusRule(Rule):
    id, table_type, state_type, order, since_format = "versus", VersusTable, RoundState, 30, 2
    needs, bars = ("duration_s",), ("waves", "steps", "attackers", "run", "boss")
    state: RoundState

    def __init__(self, fight: Fight, earlier: Mapping[str, Rule]) -> None:
        super().__init__(fight, earlier)
        given = VersusTable.of(fight.setup.level)
        assert given
        self._lunge, self._sent = given.lunge, 0
        self._entry = Attacker(
            strategy="gutman", thrust=given.thrust, fuel=given.fuel, range_m=given.range_m
        )
        self._chance = Random(f"{fight.setup.seed} versus")
        self.state = RoundState(given.craft, given.craft, 0, ticks(given.recharge_s))

    @classmethod
    def faults(cls, level: Level) -> Iterator[str]:
        if level.mode == "versus" and not VersusTable.of(level):
            yield 'versus: is missing, and mode = "versus" needs it'

    def touch(self, fighter: int, other: int) -> None:
        fight, depot = self.fight, self.fight.body(other)
        if depot.kind is Kind.DEPOT and fight.body(fighter).kind is Kind.ATTACKER:
            fight.fill(fighter, depot.ration or fight.body(fighter).tank)
            fight.destroy(other, Happening.THEFT)

    def act(self, commands: Mapping[int, Command]) -> None:
        fight = self.fight
        for key in fight.engines.bursts:
            body = fight.body(fight.sky.roster.row[key])
            if body.kind is Kind.ATTACKER and not tuning.breed(body.law).copies:
                ready_tick = fight.tick + self.state.lunge_recharge_ticks
                fight.engines.ready_ticks = {key: ready_tick}
                self.state = replace(self.state, lunge_tick=ready_tick)

    def judge(self, outcome: Outcome | None, pick: str | None) -> Outcome | None:
        left = self.state.full_craft - self._sent + self._in_flight()
        if left != self.state.craft_left:
            self.state = replace(self.state, craft_left=left, lunge_tick=0)
        return outcome or (None if left else Outcome.WON)

    def go_on(self, pick: str | None) -> None:
        if self._in_flight():
            return
        fight = self.fight
        tick = fight.tick + ticks(tuning.WARNING_PLAY_S)
        craft = arrival(self._entry, tick, fight.setup, fight.conditions.n, self._chance)
        body = craft.body._replace(burst=craft.body.burst or self._lunge)
        # Beside the defender, wherever that has got to, so that running away gains nothing.
        state = craft.state.copy()
        state[1] += fight.sky.states[fight.flying[0].seat, 1] - fight.slot[1]
        fight.arrivals.send(craft._replace(body=body, state=state))
        self._sent += 1

    def airframes(self, pick: str | None) -> set[Airframe]:
        return set(airframes_of(self._entry, self.fight.setup))

    def _in_flight(self) -> bool:
        return bool(self.fight.sky.roster.attackers or self.fight.arrivals.inbound)
