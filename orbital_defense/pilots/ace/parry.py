"""How the ace meets an attacker that the laser cannot simply stop: a burst, or a charge."""

from typing import NamedTuple

from orbital_defense.game.clock import TICKS_PER_PLAY_S, WARP
from orbital_defense.game.view import View
from orbital_defense.pilots import answers, cues
from orbital_defense.pilots.perception import Seen, Sight, attackers_seen, look
from orbital_defense.pilots.tactics import Tactics

_SIDESTEP_PLAY_S = 1.4  # before impact, when it will have no burst
_LAST_CHANCE_PLAY_S = 0.22  # a burst any later than this opens too small a miss
_MARGIN = 9.0  # m; after a burst it thrusts on until the miss is this much more than a hit
_HOLDING_OPEN = 0.7  # the thrust that keeps a copying attacker's shield open
_CLEAR_ORBIT_S, _CLEAR_GAP = 1.2 * WARP, 30.0  # a burst should not take it this near a rock


class Parry(NamedTuple):
    thrust: complex
    burst: bool = False


def parry(view: View, wish: complex, tactics: Tactics) -> Parry | None:
    """What the ace must do on this tick, if anything. `wish` is the way that it would rather go."""
    sight = Sight(attackers_seen(view), [], [])  # debris is dear to look at, and seldom matters
    strike = answers.next_strike(view, sight)
    if strike and strike.play_s < _SIDESTEP_PLAY_S:
        way = _clearer(view, strike.attacker, wish)
        wait_play_s = view.defender.recharge_ticks / TICKS_PER_PLAY_S
        if not view.own_fuel or wait_play_s > strike.play_s - _LAST_CHANCE_PLAY_S:
            return None if strike.attacker.body.swarm else Parry(way)
        wary = (tactic.wary_burst_play_s for tactic in tactics.in_force(view))
        if strike.play_s <= min([answers.burst_play_s(view), *wary]):
            return Parry(way, view.burst_ready)
    for seen in sight.attackers:
        if view.defender.recharge_ticks and _is_grazing(view, seen):
            return Parry(answers.across(view, seen))
    charged = answers.to_charge(view, sight) if view.defender.craft.laser_range else None
    if charged is None:
        return None
    push = 1.0 if charged.body.id in view.defender.shielded else _HOLDING_OPEN
    return Parry(push * answers.charge(view, charged))


def _is_grazing(view: View, seen: Seen) -> bool:
    if (
        seen.body.swarm
        or seen.closing <= 0
        or seen.distance > seen.closing * cues.BURST_PLAY_S * WARP
    ):
        return False
    orbit_s = seen.distance / seen.closing
    least = abs(seen.passing(orbit_s)) - seen.body.max_accel * orbit_s * orbit_s / 2
    return least < seen.body.radius + view.own_body.radius + _MARGIN


def _clearer(view: View, attacker: Seen, wish: complex) -> complex:
    """The side to dodge to: the usual one, unless only the other is free of rocks."""
    way = answers.across(view, attacker, wish)

    def blocked(side: complex) -> bool:
        kick = view.own_body.burst * side
        after = (x._replace(velocity=x.velocity - kick) for x in look(view).debris)
        return any(abs(x.passing(_CLEAR_ORBIT_S)) < x.body.radius + _CLEAR_GAP for x in after)

    either = answers.across(view, attacker, -way) != way
    return -way if either and blocked(way) and not blocked(-way) else way
