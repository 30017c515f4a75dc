"""Whether a depot is worth the trip."""

from orbital_defense.game import tuning
from orbital_defense.game.bodies import DEFENDER_ID, Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.view import View
from orbital_defense.pilots.course import estimate
from orbital_defense.pilots.sight import Sight

HASTE = 0.8  # m/s for a second of play
_LOYALTY = 1.6  # the depot that it has set out for seems this much better
# Everything is priced in seconds of play away from the slot.
_DOCK_PLAY_S = tuning.DOCK_BONUS / (len(tuning.RINGS) * TICKS_PER_PLAY_S)
_EMPTY_TANK_PLAY_S = 30.0
_EMPTY_BATTERY_PLAY_S = 22.0
_PLAY_S_A_METRE = 1 / 250  # of the way back


def worthwhile_depot(view: View, sight: Sight, bound_for: int | None) -> int | None:
    """The id of the depot whose worth most exceeds the trip's cost, if any does."""
    fuel, tank = view.fuel[DEFENDER_ID], view.defender.tank
    if not fuel:
        return None
    worth = _DOCK_PLAY_S + _EMPTY_BATTERY_PLAY_S * (1 - view.battery) ** 1.5
    worth += _EMPTY_TANK_PLAY_S * (1 - fuel / tank) ** 1.5
    if any(seen.body.kind is Kind.TANKER for seen in sight.supplies):
        worth = _DOCK_PLAY_S
    end = view.conditions.duration_ticks
    best, best_gain = None, 0.0
    for seen in sight.supplies:
        if seen.body.kind is not Kind.DEPOT:
            continue
        depot = view.states[seen.row]
        flight_ticks, cost = estimate(
            view.conditions.n, view.states[DEFENDER_ID] - depot, fuel, HASTE
        )
        x, y = (depot - view.slot)[:2].tolist()
        away = abs(complex(x, y))
        late = end is not None and view.tick + flight_ticks > end
        if cost > fuel or late or away > tuning.LINK_RANGE:
            continue
        gain = worth * (_LOYALTY if seen.body.id == bound_for else 1.0)
        gain -= flight_ticks / TICKS_PER_PLAY_S + away * _PLAY_S_A_METRE
        if gain > best_gain:
            best, best_gain = seen.body.id, gain
    return best
