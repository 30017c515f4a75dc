"""The built-in player of the long chase. It knows what the map shows, and never a hidden tank.

The strategist plans against the largest tank that the pursuer could have. It takes the cheapest
orbit out of that tank's reach, and if there is none it arrives with the best share of the fuel.
"""

from orbital_defense.game.escape.best import best_against
from orbital_defense.game.escape.chase import Place
from orbital_defense.game.escape.scenario import Scenario
from orbital_defense.game.level import Level


def choose_orbit(level: Level) -> Place:
    return best_against(level, Scenario(level).most_pursuer_tank).place
