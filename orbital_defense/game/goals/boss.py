"""The goal of destroying the level's boss. Its progress is the health that the boss has lost."""

from typing import ClassVar

from orbital_defense.game.bosses.boss import BossState
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.goals.goal import Goal, GoalKeys
from orbital_defense.game.level import Level


class BossGoal(Goal):
    id, keys, paid = "boss", ("par_s",), (Happening.WOUND,)
    needs: ClassVar = {"boss": 'Add a [boss] table, such as one with id = "carrier"'}

    @classmethod
    def par_play_s(cls, level: Level, given: GoalKeys, difficulty: str) -> float:
        return 80.0

    @classmethod
    def worth(cls, level: Level, given: GoalKeys) -> float:
        return 13_000.0

    def review(self) -> None:
        if boss := BossState.of(self.fight.view):
            self.note(needed=boss.full_health, done=boss.full_health - boss.health)

    def judge(self, outcome: Outcome | None) -> Outcome | None:
        """The boss's own rule says when it has fallen, which may be after its death throes."""
        if outcome:
            self.note(done=self.state.needed)
        return outcome
