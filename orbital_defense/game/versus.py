"""A round of Versus: one attacker at a time, until the defender falls or none is left.

The attacker has a burst of its own, the lunge, and can take depots from under the defender.
"""

from random import Random

from msgspec.structs import replace

from orbital_defense.game import tuning
from orbital_defense.game.bodies import DEFENDER_ID, Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.fight import Fight
from orbital_defense.game.mode_rules import ModeRules
from orbital_defense.game.progress import RoundState
from orbital_defense.game.schedule import arrival, versus_entry


class VersusRules(ModeRules):
    def __init__(self, fight: Fight) -> None:
        super().__init__(fight)
        assert fight.setup.level.versus
        self._given = given = fight.setup.level.versus
        self._chance = Random(f"{fight.setup.seed} versus")
        self._sent = 0
        fight.round = self._round = RoundState(given.craft, given.craft, 0, ticks(given.recharge_s))

    def touch(self, fighter: int, other: int) -> None:
        fight, depot = self.fight, self.fight.body(other)
        if depot.kind is Kind.DEPOT:
            fight.fill(fighter, depot.ration or fight.body(fighter).tank)
            fight.destroy(other, Happening.THEFT)

    def act(self, command: Command) -> None:
        fight = self.fight
        for key in fight.engines.bursts.keys() - {DEFENDER_ID}:
            if not tuning.breed(fight.body(fight.sky.roster.row[key]).law).copies:
                ready_tick = fight.tick + self._round.lunge_recharge_ticks
                fight.engines.ready_ticks = {key: ready_tick}
                fight.round = self._round = replace(self._round, lunge_tick=ready_tick)

    def judge(self, outcome: Outcome | None, pick: str | None) -> Outcome | None:
        left = self._given.craft - self._sent + self._in_flight()
        if left != self._round.craft_left:
            self.fight.round = self._round = replace(self._round, craft_left=left, lunge_tick=0)
        return outcome or (None if left else Outcome.WON)

    def go_on(self, pick: str | None) -> None:
        if self._in_flight():
            return
        fight = self.fight
        tick, entry = fight.tick + ticks(tuning.WARNING_PLAY_S), versus_entry(self._given)
        craft = arrival(entry, tick, fight.setup, fight.conditions.n, self._chance)
        body = craft.body._replace(burst=craft.body.burst or self._given.lunge)
        # Beside the defender, wherever that has got to, so that running away gains nothing.
        state = craft.state.copy()
        state[1] += fight.sky.states[DEFENDER_ID, 1] - fight.slot[1]
        fight.arrivals.send(craft._replace(body=body, state=state))
        self._sent += 1

    def _in_flight(self) -> bool:
        return bool(self.fight.sky.roster.attackers or self.fight.arrivals.inbound)
