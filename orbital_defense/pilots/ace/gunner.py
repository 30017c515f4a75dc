"""What the ace shoots, and what it leaves so as to save its battery."""

import math
from typing import NamedTuple

from msgspec.structs import replace

from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S, WARP
from orbital_defense.game.command import Command, Vector
from orbital_defense.game.laser import in_sight, most_urgent
from orbital_defense.game.upgrades.ordnance import Slug
from orbital_defense.game.view import View
from orbital_defense.pilots.ace.queue import arrival_orbit_s, dwell_left_orbit_s
from orbital_defense.pilots.perception import Seen, Sight

_LAST_CHARGE = 0.012  # never spent, since a flat battery is slow to restart
_ROCK_ORBIT_S = 1.2 * WARP  # how far ahead it judges a rock
_LAST_CHANCE_ORBIT_S = 0.65 * WARP  # too late to dodge, and just in time to burn a large one
_SCARCE_FUEL = 4.0  # m/s; with less, it would sooner shoot a rock than dodge it
_ALLOWANCE = 12.0  # m, for judging a curved path as straight
_RESERVE = 0.45  # for attackers that have not been announced yet
_BRIMMING = 0.97  # sunlight on a battery this full is wasted
_DUSK_PLAY_S = 2.0
_SLUG_TICKS = 4  # a touch of the trigger is enough to throw one


class Orders(NamedTuple):
    queue: list[Seen]  # attackers to shoot, soonest first
    open: list[Seen]  # those with shields, to shoot whenever a shield is open
    rocks: list[Seen]  # to shoot when none of those is in range
    unanswered: list[Seen]  # attackers that the laser will not stop, soonest first
    obstacles: list[Seen]  # the debris that is left to be dodged


def orders(view: View, sight: Sight) -> Orders:
    given = Orders([], [], [], [], [])
    reach = view.defender.craft.laser_range
    charge = view.defender.battery - _LAST_CHARGE if reach else 0.0
    for seen in sorted(sight.attackers, key=lambda seen: arrival_orbit_s(view, seen)):
        if view.conditions.shields:  # it cannot count on a shot, so it takes each that is offered
            given.open.append(seen)
            if not view.own_body.burst or (seen.body.law == "pd" and _cost(view, seen) > charge):
                given.unanswered.append(seen)
            charge -= _cost(view, seen)
        elif _cost(view, seen) > charge or _is_spent(view, seen):
            given.unanswered.append(seen)
        else:
            given.queue.append(seen)
            charge -= _cost(view, seen)
    near = sorted(
        (seen for seen in sight.debris if seen.distance < reach), key=lambda seen: seen.distance
    )
    given.rocks.extend(seen for seen in near if _is_worth_a_shot(view, seen, charge))
    if view.own_fuel >= _SCARCE_FUEL or charge < _RESERVE:
        given.obstacles.extend(sight.debris)
    return given


def unarmed(view: View) -> View:
    """The view as it would be if no defender had a laser."""
    disarmed = (x._replace(craft=replace(x.craft, laser_range=0.0)) for x in view.defenders)
    return view._replace(defenders=tuple(disarmed))


def fire(view: View, targets: list[int], thrust: Vector) -> Command:
    """Shoot the first of `targets` that is in range."""
    if view.defender.battery <= _LAST_CHARGE:
        return Command(thrust)
    for target in targets:
        if (row := view.roster.row.get(target)) is None or target in view.defender.shielded:
            continue
        x, y, vx, vy = view.relative(row)
        x, y = x + vx * TICK_ORBIT_S, y + vy * TICK_ORBIT_S  # the laser fires after the move
        if view.roster.solid and not in_sight(x, y, view.states - view.own_state, view.roster):
            continue
        if math.hypot(x, y) <= view.defender.craft.laser_range:
            # A lock reaches past a body that is in the way.
            beam = view.defender.beam
            screened = beam and beam.target is not None and beam.target not in targets
            if (screened or (beam and beam.locked)) and most_urgent(
                view.states - view.own_state,
                view.roster,
                view.defender.shielded if view.conditions.shields else None,
                reach=view.defender.craft.laser_range,
            ) == row:
                return Command(thrust, lock=True)
            return Command(thrust, (x, y))
    return Command(thrust, _at_a_shield(view, targets))


def _at_a_shield(view: View, targets: list[int]) -> Vector | None:
    """The aim for a drill or a slug, if the ace has one to use."""
    drills = view.holds("drill") and view.defender.battery > _RESERVE
    slugs = view.defender.kit.get("slugs", 0) and view.tick % _SLUG_TICKS == 0
    reach = Slug.RANGE if slugs else view.defender.craft.laser_range if drills else 0.0
    for target in targets if reach else ():
        row = view.roster.row.get(target)
        if row is not None and (slugs or not view.roster.bodies[row].boss):
            x, y = (view.states[row, :2] - view.own_state[:2]).tolist()
            if target in view.defender.shielded and math.hypot(x, y) <= reach:
                return x, y
    return None


def _cost(view: View, seen: Seen) -> float:
    return dwell_left_orbit_s(view, seen) / WARP * tuning.AIMED_DRAIN


def _is_spent(view: View, seen: Seen) -> bool:
    """An attacker that is too dry to turn back is worth more left to run out."""
    return view.fuel[seen.body.id] < -seen.closing


def _is_worth_a_shot(view: View, rock: Seen, charge: float) -> bool:
    cost = _cost(view, rock)
    if cost > charge:
        return False
    if rock.body.id in view.heat:
        return True
    touching = rock.body.radius + tuning.DEFENDER_RADIUS
    miss = abs(rock.passing(_ROCK_ORBIT_S))
    if miss < touching + _ALLOWANCE and view.own_fuel < _SCARCE_FUEL:
        return True
    if abs(rock.passing(_LAST_CHANCE_ORBIT_S)) < touching:
        return True
    if rock.body.radius >= tuning.LARGE_DEBRIS_RADIUS:
        return False  # its pieces would come back
    conditions = view.conditions
    dusk = conditions.play_s_until_light_changes(view.tick) < _DUSK_PLAY_S
    if dusk or not conditions.sunlit(view.tick):
        return False  # what is spent now stays spent until sunrise
    return charge > _BRIMMING or (miss < 2 * touching and charge - cost > _RESERVE)
