from orbital_defense.game.upgrades.upgrade import Upgrade


class Ballast(Upgrade):
    """Its name sorts before every released upgrade's, and it joins a released family."""

    family = "engine"

    def on_burst(self):
        self.keep(ballast=self.kit("ballast") + 1)
