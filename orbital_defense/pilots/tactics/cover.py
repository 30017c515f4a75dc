"""Cover: where attackers must be made to crash, a bot gets in line with the asteroid and the next.

Either end of that line will do. From the far one the attacker never arrives, and at the near one a
burst leaves it with the asteroid ahead.
"""

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game.goals.goal import GoalState
from orbital_defense.game.rules.asteroid import AsteroidState
from orbital_defense.game.view import View
from orbital_defense.pilots.perception import direction, dot
from orbital_defense.pilots.tactics.tactic import Tactic

_ABOVE = 170.0  # m from the surface
_IN_LINE = 0.6  # of the radius: a line that passes this near the centre is good enough
_COVER_FUEL, _COVER_BATTERY = 4.0, 0.25  # with less, a depot comes first
_FAR = 700.0  # m; with an attacker any nearer, it is too late to move


class CoverTactic(Tactic):
    rule = "asteroid"

    def post(self, view: View) -> Floats | None:
        rock, goal = AsteroidState.of(view), GoalState.of(view)
        if not (rock and goal and goal.kind == "lure"):
            return None
        if view.own_fuel < _COVER_FUEL or view.defender.battery < _COVER_BATTERY:
            return None
        own, bodies = complex(*view.own_state[:2]), view.roster.bodies
        coming = [complex(*view.states[x, :2]) for x in view.roster.attackers if not bodies[x].wary]
        coming += [complex(*sign.position) for sign in view.inbound]
        foe = next((place for place in coming if abs(place - own) > _FAR), None)
        if foe is None or abs((own / direction(foe - own)).imag) < _IN_LINE * rock.radius:
            return None
        post = direction(foe) * (rock.radius + _ABOVE) * (1 if dot(own, foe) > 0 else -1)
        return np.array([post.real, post.imag, 0, 0, 0, 0])
