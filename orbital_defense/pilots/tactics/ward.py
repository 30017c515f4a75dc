"""A guard waits beside the path of the next hunter to reach the ward, to shoot its back."""

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.rules.ward import WardState
from orbital_defense.game.view import View
from orbital_defense.pilots.perception import direction, dot
from orbital_defense.pilots.tactics.tactic import Tactic

_OUT, _ASIDE = 520.0, 150.0  # m from the ward towards its hunter, and clear of that one's path
_PAST = 350.0  # m; a hunter this near the ward is dealt with or not, wherever the guard flies
_GUARD_FUEL = 1.2  # m/s; with less, a depot comes first


class WardTactic(Tactic):
    rule = "ward"

    def post(self, view: View) -> Floats | None:
        guarded = WardState.of(view)
        if guarded is None or guarded.id not in view.roster.row or view.own_fuel < _GUARD_FUEL:
            return None
        ward: Floats = view.states[view.roster.row[guarded.id]]
        hunters = []
        for row in view.roster.attackers:
            x, y, _, vx, vy, _ = (view.states[row] - ward).tolist()
            place, body = complex(x, y), view.roster.bodies[row]
            if body.prey == guarded.id and abs(place) > _PAST:
                closing = -dot(complex(vx, vy), direction(place))
                hunters.append((abs(place) / max(closing, 1.0), place))
        for sign in view.inbound:
            if sign.prey == guarded.id:
                place = complex(*sign.position) - complex(*ward[:2])
                hunters.append((abs(place) + (sign.tick - view.tick) * TICK_ORBIT_S, place))
        if not hunters:
            return None
        way = direction(min(hunters, key=lambda hunter: hunter[0])[1])
        own = complex(*(view.own_state - ward)[:2]) / way
        post = way * complex(_OUT, _ASIDE if own.imag > 0 else -_ASIDE)
        state: Floats = ward + np.array([post.real, post.imag, 0, 0, 0, 0])
        return state
