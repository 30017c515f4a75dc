"""What the ace shoots, and what it leaves so as to save its battery."""

import math
from typing import NamedTuple

from orbital_defense.game import tuning
from orbital_defense.game.bodies import DEFENDER_ID
from orbital_defense.game.clock import TICK_ORBIT_S, WARP
from orbital_defense.game.command import Command, Vector
from orbital_defense.game.laser import dwell_play_s, most_urgent
from orbital_defense.game.view import View
from orbital_defense.pilots.sight import Seen, Sight, direction, dot

_LAST_CHARGE = 0.012  # never spent, since a flat battery is slow to restart
_SPARE_ORBIT_S = 0.03 * WARP  # between a planned kill and the hit that it prevents
_ROCK_ORBIT_S = 1.2 * WARP
_RESERVE = 0.45  # for attackers that have not been announced yet
_BRIMMING = 0.97


class Orders(NamedTuple):
    targets: list[int]  # ids, in the order in which to shoot them
    unanswered: list[Seen]  # attackers that the laser will not stop in time, soonest first


def orders(view: View, sight: Sight) -> Orders:
    attackers = sorted(sight.attackers, key=lambda seen: arrival_orbit_s(view, seen))
    reach = view.conditions.laser_range
    if not reach:
        return Orders([], attackers)
    targets, unanswered = [], []
    charge, busy_until = view.battery - _LAST_CHARGE, 0.0
    for seen in attackers:
        dwell = _dwell_left_play_s(view, seen)
        if dwell * tuning.AIMED_DRAIN > charge:
            unanswered.append(seen)
            continue
        if not _is_spent(view, seen):
            targets.append(seen.body.id)
            charge -= dwell * tuning.AIMED_DRAIN
            busy_until = max(busy_until, arrival_orbit_s(view, seen, reach)) + dwell * WARP
            if busy_until + _SPARE_ORBIT_S > arrival_orbit_s(view, seen):
                unanswered.append(seen)

    for seen in sorted(sight.debris, key=lambda seen: seen.distance):
        if seen.distance < reach and _is_worth_a_shot(view, seen, charge):
            return Orders([*targets, seen.body.id], unanswered)
    return Orders(targets, unanswered)


def fire(view: View, targets: list[int], thrust: Vector) -> Command:
    """Shoot the first of `targets` that is in range. One that is nearly dead comes first."""
    if view.battery <= _LAST_CHARGE:
        return Command(thrust)
    for target in sorted(targets, key=lambda target: view.heat.get(target, 0.0) < 0.3):
        if (row := view.roster.row.get(target)) is None:
            continue
        x, y, _, vx, vy, _ = (view.states[row] - view.states[DEFENDER_ID]).tolist()
        x, y = x + vx * TICK_ORBIT_S, y + vy * TICK_ORBIT_S  # the laser fires after the move
        if math.hypot(x, y) <= view.conditions.laser_range:
            # A lock reaches past a body that is in the way.
            beam = view.beam
            screened = beam and beam.target is not None and beam.target not in targets
            if (screened or (beam and beam.locked)) and most_urgent(view.states, view.roster) == row:
                return Command(thrust, lock=True)
            return Command(thrust, (x, y))
    return Command(thrust)


def arrival_orbit_s(view: View, seen: Seen, distance: float = tuning.HIT_RADIUS) -> float:
    """When an attacker will be this near, if its plume stays as it is but it does not brake."""
    up, along, _ = view.accels[seen.row].tolist()
    push = max(-dot(complex(up, along), direction(seen.position)), 0.15 * seen.body.max_accel)
    gap, closing = seen.distance - distance, seen.closing
    return (math.sqrt(closing * closing + 2 * push * gap) - closing) / push if gap > 0 else 0.0


def _dwell_left_play_s(view: View, seen: Seen) -> float:
    return dwell_play_s(seen.body) * (1 - view.heat.get(seen.body.id, 0.0)) + TICK_ORBIT_S / WARP


def _is_spent(view: View, seen: Seen) -> bool:
    """Too dry to turn back: it is worth more left to run out."""
    return view.fuel[seen.body.id] < -seen.closing


def _is_worth_a_shot(view: View, rock: Seen, charge: float) -> bool:
    cost = _dwell_left_play_s(view, rock) * tuning.AIMED_DRAIN
    if cost > charge:
        return False
    if rock.body.id in view.heat:
        return True
    touching = rock.body.radius + tuning.DEFENDER_RADIUS
    if abs(rock.passing(_ROCK_ORBIT_S)) < touching:
        sidestep = 2 * touching / (rock.distance / max(rock.closing, 1e-3) + TICK_ORBIT_S)
        cornered = view.fuel[DEFENDER_ID] < sidestep or abs(rock.passing(0.45 * WARP)) < touching
        if cornered:
            return True
    if rock.body.radius >= tuning.LARGE_DEBRIS_RADIUS:
        return False  # its pieces would come back
    if abs(rock.passing(_ROCK_ORBIT_S)) < 2 * touching:
        return charge - cost > _RESERVE
    # Sunlight on a full battery is wasted, unless the dark is about to fall.
    conditions = view.conditions
    sunny = conditions.sunlit(view.tick) and conditions.play_s_until_light_changes(view.tick) > 2
    return sunny and charge > _BRIMMING
