from orbital_defense.game.crafts.sentinel import Sentinel


class Flea(Sentinel):
    """A craft with no steady thrust."""

    id = "flea"

    def steer(self, command, fuel, tick):
        steered = super().steer(command, fuel, tick)
        return steered if steered.burst else steered._replace(thrust=(0.0, 0.0))
