"""The list of scenarios."""

from orbital_defense.game.level import Level
from orbital_defense.ui.menus.levels import LevelList, tank_in_words


class Escapes(LevelList):
    heading, mode = "Escape", "escape"

    def facts(self, level: Level) -> list[str]:
        """The player chooses the orbit."""
        return [tank_in_words(level)]
