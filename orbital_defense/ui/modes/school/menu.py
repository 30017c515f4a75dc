"""The list of lessons."""

from orbital_defense.ui.menus.levels import LevelList


class School(LevelList):
    heading, mode = "Flight school", "school"
