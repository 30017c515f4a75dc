"""The goal of lasting out the clock."""

import math
from typing import ClassVar

from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.goals.goal import Goal, GoalKeys
from orbital_defense.game.level import Level


class SurviveGoal(Goal):
    id = "survive"
    needs: ClassVar = {"duration_s": "Write how long it lasts, such as duration_s = 60"}

    @classmethod
    def needed(cls, level: Level, given: GoalKeys, difficulty: str) -> int:
        return math.ceil(level.duration_s or 1)

    def review(self) -> None:
        tick = self.fight.tick
        over = tick == self.fight.conditions.duration_ticks
        self.note(done=self.state.needed if over else tick // TICKS_PER_PLAY_S)
