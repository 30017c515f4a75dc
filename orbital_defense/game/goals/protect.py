"""The goal of lasting out the clock with a ward. The ward's own rule judges its loss."""

from typing import ClassVar

from orbital_defense.game.goals.survive import SurviveGoal


class ProtectGoal(SurviveGoal):
    id = "protect"
    needs: ClassVar = SurviveGoal.needs | {"ward": "Add a [ward] table"}
