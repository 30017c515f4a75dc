"""Cover: where attackers must be made to crash, a bot gets in line with the asteroid.

Attackers come along the orbit, so either end of the asteroid will do. One from the far side never
arrives, and a burst leaves one from the near side with the asteroid ahead.
"""

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game.goals.goal import GoalState
from orbital_defense.game.rules.asteroid import AsteroidState
from orbital_defense.game.view import View
from orbital_defense.pilots.tactics.tactic import Tactic

_ABOVE = 150.0  # m from the surface
_LEAVE_FUEL, _RETURN_FUEL = 0.55, 0.75  # of a tank; hovering costs fuel, so it leaves for a depot


class CoverTactic(Tactic):
    rule = "asteroid"
    _hovering = False

    def post(self, view: View) -> Floats | None:
        rock, goal = AsteroidState.of(view), GoalState.of(view)
        if not (rock and goal and goal.kind == "lure"):
            return None
        least = _LEAVE_FUEL if self._hovering else _RETURN_FUEL
        self._hovering = view.own_fuel > least * view.own_body.tank
        if not self._hovering:
            return None
        return np.array([0, np.copysign(rock.radius + _ABOVE, view.own_state[1]), 0, 0, 0, 0])
