"""When to burst and when to charge. The screen shows these cues, and the bots go by them."""

import math

from orbital_defense.game import tuning
from orbital_defense.game.clock import WARP, ticks
from orbital_defense.game.command import Vector
from orbital_defense.game.forecast import foreseen, pushes
from orbital_defense.game.room import covered
from orbital_defense.game.view import View

# Before impact. Much earlier and the attacker steers the miss away; much later and there is none.
BURST_PLAY_S = 0.5
# A copying attacker's shield should be open by the time that it is in the laser's reach.
CHARGE_RANGE = tuning.LASER_RANGE + 40.0
REACTION_PLAY_S = 0.25  # the screen says so this much sooner, since it gives no warning of it


def impact_play_s(view: View, row: int) -> float:
    """The time until this attacker hits a coasting defender, if it goes on closing as it is now.

    It is inf for one that is braking short, can no longer steer its miss away, or will crash.
    """
    x, y, vx, vy = view.relative(row)
    up, along, _ = view.accels[row].tolist()
    limit, distance = view.roster.bodies[row].max_accel, max(math.hypot(x, y), 1.0)
    touching = tuning.DEFENDER_RADIUS + view.roster.bodies[row].radius
    closing, gap = -(x * vx + y * vy) / distance, max(distance - touching, 0.0)
    push = min(max(-(x * up + y * along) / distance, -limit), limit)
    blown_up, blown_along = forced_apart(view, row)
    push -= (x * blown_up + y * blown_along) / distance
    squared_speed = closing * closing + 2 * push * gap
    if closing <= 0 or squared_speed <= 0 or view.roster.bodies[row].station:
        return math.inf
    orbit_s = 2 * gap / (closing + math.sqrt(squared_speed))
    # Across the line of sight, with the orbit's pull.
    n = view.conditions.n
    pull = (x * -2 * n * vx - y * (3 * n * n * x + 2 * n * vy)) / distance
    pull += (x * blown_along - y * blown_up) / distance
    miss = abs((x * vy - y * vx) / distance + pull * orbit_s / 2) * orbit_s
    hunted = view.roster.bodies[row].prey == view.seat
    steered = limit * orbit_s * orbit_s / 2 if hunted else 0.0
    if miss > touching + steered or covered(view.states, view.roster, view.seat, row):
        return math.inf
    return orbit_s / WARP


def forced_apart(view: View, row: int) -> Vector:
    """What the forces will do to a body in the next moment, less what they do to the defender."""
    if not foreseen(view):
        return 0.0, 0.0
    (up, along), (own_up, own_along) = pushes(view, [row, view.seat], ticks(BURST_PLAY_S)).tolist()
    return up - own_up, along - own_along
