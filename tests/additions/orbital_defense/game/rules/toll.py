"""A rule that counts the defender's bursts, and is won at so many."""

from orbital_defense.game.events import Outcome
from orbital_defense.game.level import RuleTable
from orbital_defense.game.rule import Rule
from orbital_defense.game.view import RuleState


class TollTable(RuleTable, frozen=True):
    rule = "toll"
    bursts: int = 3


class TollState(RuleState, frozen=True):
    rule = "toll"
    owed: int


class TollRule(Rule):
    id, table_type, state_type, needs = "toll", TollTable, TollState, ("burst",)

    def __init__(self, fight, earlier):
        super().__init__(fight, earlier)
        self.state = TollState(TollTable.of(fight.setup.level).bursts)

    def act(self, commands):
        if 0 in self.fight.engines.bursts:
            self.state = TollState(self.state.owed - 1)

    def judge(self, outcome, pick):
        return outcome if self.state.owed else Outcome.WON
