"""Luring: the ace flies beside a rock, on the side away from an attacker that cannot see it."""

import math
from typing import NamedTuple

from orbital_defense.game import tuning
from orbital_defense.game.bodies import DEFENDER_ID
from orbital_defense.game.view import View
from orbital_defense.pilots.ace.gunner import arrival_orbit_s
from orbital_defense.pilots.sight import Seen, Sight, direction, dot

_GAP = 30.0  # m, from the rock's edge to its own
_BRAKING = 0.7 * tuning.DEFENDER_ACCEL
_STIFFNESS = 0.03  # 1/s, on an error in velocity
_HURRY = 1.0  # the share of the attacker's time that getting there may take
_LOYALTY = 1.5
_FARTHEST_M = 1200.0  # from the slot


class Shelter(NamedTuple):
    rock: int  # its id
    offset: complex  # of the place to be, from the rock
    hidden: bool  # whether the attacker's way already lies through the rock


def find_shelter(view: View, sight: Sight, attacker: Seen, last: Shelter | None) -> Shelter | None:
    to_go = arrival_orbit_s(view, attacker)
    best, soonest = None, _HURRY * to_go
    for rock in sight.debris:
        x, y = (view.states[rock.row, :2] - view.slot[:2]).tolist()
        if math.hypot(x, y) > _FARTHEST_M:
            continue
        approach = _approach(view, attacker, rock, to_go)
        offset = approach * (rock.body.radius + tuning.DEFENDER_RADIUS + _GAP)
        aside = abs((rock.position / approach).imag)
        wide = rock.body.radius + tuning.ATTACKER_RADIUS
        gap = abs(rock.position + offset)
        between = dot(rock.position, approach) < 0 and rock.distance < attacker.distance
        hidden = between and aside < 0.8 * wide and gap < 2 * _GAP
        speed = abs(rock.velocity)
        stopped = abs(rock.position + offset + rock.velocity * speed / (2 * tuning.DEFENDER_ACCEL))
        trip = speed / tuning.DEFENDER_ACCEL + 2 * math.sqrt(stopped / tuning.DEFENDER_ACCEL)
        trip /= _LOYALTY if last and last.rock == rock.body.id else 1.0
        if hidden:
            return Shelter(rock.body.id, offset, True)
        if trip < soonest and trip * tuning.DEFENDER_ACCEL < 2 * view.fuel[DEFENDER_ID]:
            best, soonest = Shelter(rock.body.id, offset, False), trip
    return best


def _approach(view: View, attacker: Seen, rock: Seen, to_go: float) -> complex:
    """The attacker's heading as it reaches the rock, if its thrust is steady from now on."""
    position, velocity = attacker.position - rock.position, attacker.velocity - rock.velocity
    to_go = max(min(to_go, 1 / view.conditions.n), 1.0)
    heading = direction(-2 * position / to_go - velocity)
    return heading * complex(1, -view.conditions.n * to_go / 3) / math.hypot(1, view.conditions.n * to_go / 3)


def thrust_to(view: View, shelter: Shelter) -> complex:
    """Brisker than the guide: as fast as it can still brake from."""
    x, y, _, vx, vy, _ = (view.states[view.roster.row[shelter.rock]] - view.states[0]).tolist()
    gap = complex(x, y) + shelter.offset
    speed = min(math.sqrt(2 * _BRAKING * abs(gap)), _STIFFNESS / 2.5 * abs(gap))
    thrust = _STIFFNESS * (complex(vx, vy) + speed * direction(gap)) / tuning.DEFENDER_ACCEL
    return thrust / max(abs(thrust), 1.0)
