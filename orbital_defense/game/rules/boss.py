"""The boss rule. A level's `[boss]` table names a boss to beat, and a run brings its own."""

from collections.abc import Mapping
from random import Random
from typing import ClassVar

from orbital_defense.game import tuning
from orbital_defense.game.bosses.boss import Boss, BossState, Strength
from orbital_defense.game.clock import ticks
from orbital_defense.game.content import found_in
from orbital_defense.game.defender import Defender
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.fight import Fight
from orbital_defense.game.level import Moment, Name, Pool, RuleTable
from orbital_defense.game.rule import Rule
from orbital_defense.game.schedule import Airframe, airframes_of, hardened
from orbital_defense.game.view import View

BOSSES = found_in("bosses", Boss)

_BONUS, _REPAIR = 10_000, 1


class BossTable(RuleTable, frozen=True):
    rule = "boss"
    pools: ClassVar = {"id": Pool("boss", BOSSES)}
    id: Name
    at_s: Moment = 0.0  # when its warning starts


class BossRule(Rule):
    id, table_type, state_type, order = "boss", BossTable, BossState, 10
    needs, bars = ("shields", "burst", "chain"), ("duration_s", "steps")
    state: BossState | None  # None before a boss is announced

    def __init__(self, fight: Fight, earlier: Mapping[str, Rule]) -> None:
        super().__init__(fight, earlier)
        self._given = BossTable.of(fight.setup.level)
        self._own = self._given if self._given and self._given.id in BOSSES else None  # no giant
        self.present: Boss | None = None
        fight.armour.append(self._withstands)

    def summon(self, name: str, strength: Strength, chance: Random) -> None:
        self.present = BOSSES[name](self.fight, strength, chance)
        self.state = self.present.state
        self.fight.announce(Happening.BOSS)

    def take_up(self, view: View) -> None:
        self.present = self.state = None

    def aim(self) -> None:
        self.fight.sealed = self.present.sealed() if self.present else frozenset()

    def judge(self, outcome: Outcome | None, pick: str | None) -> Outcome | None:
        beaten = self._given and self.state and not self.state.health
        return Outcome.WON if beaten and not outcome else outcome

    def go_on(self, pick: str | None) -> None:
        fight, setup = self.fight, self.fight.setup
        if self._own and fight.tick == ticks(self._own.at_s):
            strength = Strength(tuning.DIFFICULTIES[setup.difficulty].pressure)
            self.summon(self._own.id, strength, Random(f"{setup.seed} boss"))
        if self.present:
            self.present.go_on()
            self.state = self.present.state
            if not self.state.health:
                self._fall()

    def airframes(self, pick: str | None) -> set[Airframe]:
        if not self._own:
            return set()
        setup, boss = self.fight.setup, BOSSES[self._own.id]
        escorts = (x for law in boss.laws for x in airframes_of(hardened(setup, law, 0.0), setup))
        return boss.airframes(setup).union(escorts)

    def _withstands(self, row: int, by: Defender) -> bool:
        """Whether a boss survives a blow. A blow only wounds it, and needs a chain to do that."""
        fight, body = self.fight, self.fight.body(row)
        if not body.boss:
            return False
        fight.sealed |= {body.id}
        fight.heat.quench(body.id)
        if self.state and by.chain.length < self.state.chain:
            fight.tell(Happening.REPEL, row, by=by)
            return True
        fight.sky.replace(row, body._replace(hull=body.hull - 1))
        if body.hull > 1:
            fight.tell(Happening.WOUND, row, by=by)
        return body.hull > 1

    def _fall(self) -> None:
        """The boss takes its escorts with it, and nothing more arrives."""
        fight, self.present = self.fight, None
        fight.announce(Happening.BOSS_DOWN, _BONUS)
        for defender in fight.flying:
            fight.repair(defender, _REPAIR)
        for row in fight.sky.roster.attackers:
            fight.tell(Happening.KILL, row)
        fight.sky.remove(set(fight.sky.roster.attackers))
        for defender in fight.defenders:
            defender.shielded = frozenset()
        fight.arrivals.follow(iter(()))
