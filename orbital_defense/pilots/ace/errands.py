"""Which depot is worth the trip."""

import math

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S
from orbital_defense.game.view import View
from orbital_defense.orbit import transition
from orbital_defense.pilots.course import estimate
from orbital_defense.pilots.meeting import arrow_burn
from orbital_defense.pilots.perception import Sight

HASTE = 0.8  # m/s for a second of play
_LOYALTY = 1.3  # the depot that it has set out for seems this much better
# Everything is priced in seconds of play away from the slot.
_DOCK_PLAY_S = tuning.DOCK_BONUS / (len(tuning.RINGS) * TICKS_PER_PLAY_S)
_EMPTY_TANK_PLAY_S = 30.0
_EMPTY_BATTERY_PLAY_S = 22.0
_OFF_SLOT = 0.5  # the share of a trip's points that is lost
_BURN_ORBIT_S = 8 * TICK_ORBIT_S  # a small burn is spread over a little more than one thought


def to_small_depot(view: View) -> complex | None:
    """The thrust towards the cheapest meeting, or None if the ace should try for none."""
    burn = arrow_burn(view)
    if burn is None or abs(burn) >= view.own_fuel:
        return None
    return thrust_for(burn)


def thrust_for(burn: complex) -> complex:
    return burn / max(abs(burn), _BURN_ORBIT_S * tuning.DEFENDER_ACCEL)


def worthwhile_depot(view: View, sight: Sight, bound_for: int | None) -> int | None:
    """The id of the large depot whose worth most exceeds the trip's cost, if any does."""
    fuel, tank = view.own_fuel, view.own_body.tank
    if not fuel:
        return None
    worth = _DOCK_PLAY_S + _EMPTY_BATTERY_PLAY_S * (1 - view.defender.battery) ** 1.5
    worth += _EMPTY_TANK_PLAY_S * (1 - fuel / tank) ** 1.5
    if any(seen.body.kind is Kind.TANKER for seen in sight.supplies):
        worth = _DOCK_PLAY_S
    n, end = view.conditions.n, view.conditions.duration_ticks
    best, best_gain = None, 0.0
    for seen in sight.supplies:
        if seen.body.kind is not Kind.DEPOT or seen.body.ration:
            continue
        depot = view.states[seen.row]
        out_ticks, out_cost = estimate(n, view.own_state - depot, fuel, HASTE)
        meeting = transition(n, out_ticks * TICK_ORBIT_S)[0] @ (depot - view.slot)
        back_ticks, back_cost = estimate(n, meeting, tank, HASTE)
        late = end is not None and view.tick + out_ticks > end
        if out_cost > fuel or late or math.hypot(*meeting[:2]) > tuning.LINK_RANGE:
            continue
        gain = worth * (_LOYALTY if seen.body.id == bound_for else 1.0)
        gain -= _OFF_SLOT * (out_ticks + back_ticks) / TICKS_PER_PLAY_S + back_cost / HASTE
        if gain > best_gain:
            best, best_gain = seen.body.id, gain
    return best
