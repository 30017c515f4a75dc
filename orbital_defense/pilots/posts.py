"""Where a bot must fly to get behind a craft that is not coming for it."""

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game.bodies import NO_PREY
from orbital_defense.game.clock import TICK_ORBIT_S, WARP
from orbital_defense.game.progress import RunState, WardState
from orbital_defense.game.view import View
from orbital_defense.orbit import transition
from orbital_defense.pilots.guide import guide_thrust
from orbital_defense.pilots.perception import direction, dot

_OUT, _ASIDE = 520.0, 150.0  # m from the ward towards its hunter, and clear of that one's path
_PAST = 350.0  # m; a hunter this near the ward is dealt with or not, wherever the guard flies
_TRAIL_RAD, _INSIDE = 0.3, 0.8  # behind a carrier, on a smaller ellipse, so the post coasts too
_SORTIE_CHAIN, _SORTIE_FUEL, _RETURN_FUEL = 3, 5.0, 2.0
_GUARD_FUEL = 1.2  # m/s; with less, a depot comes first
_NEAR_ENOUGH, _SETTLING_ORBIT_S = 70.0, 0.7 * WARP


class Posts:
    def __init__(self) -> None:
        self._on_sortie = False

    def thrust(self, view: View) -> complex | None:
        """Towards its post, as a share of full thrust, or None if it is free to meet depots."""
        post = self._behind_carrier(view) if RunState.of(view) else _guarding(view)
        if post is None:
            return None
        error = view.own_state - post
        x, y = (error[:2] + _SETTLING_ORBIT_S * error[3:5]).tolist()
        if abs(complex(x, y)) < _NEAR_ENOUGH:
            return 0j
        up, along, _ = guide_thrust(view.conditions.n, error).tolist()
        return complex(up, along)

    def _behind_carrier(self, view: View) -> Floats | None:
        bodies, fuel = view.roster.bodies, view.own_fuel
        row = next((row for row in view.roster.attackers if bodies[row].prey == NO_PREY), None)
        if self._on_sortie:
            self._on_sortie = view.defender.chain > 1 and fuel > _RETURN_FUEL
        else:
            self._on_sortie = view.defender.chain >= _SORTIE_CHAIN and fuel > _SORTIE_FUEL
        if row is None or not self._on_sortie:
            return None
        n = view.conditions.n
        post: Floats = _INSIDE * transition(n, -_TRAIL_RAD / n)[0] @ view.states[row]
        return post


def _guarding(view: View) -> Floats | None:
    """Beside the path of the hunter that will reach the ward first, or of one that is announced."""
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
