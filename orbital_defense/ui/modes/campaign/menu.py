"""The list of levels, with any of the player's own that no other mode lists."""

from orbital_defense.ui.menus.levels import LevelList


class Campaign(LevelList):
    heading, mode = "Campaign", "campaign"
