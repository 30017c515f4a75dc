"""Attackers' shields. Each faces the way that its craft is moving, relative to the defender."""

import math

from orbital_defense.arrays import Floats
from orbital_defense.game.bodies import DEFENDER_ID, Roster


def shielded(states: Floats, accels: Floats, roster: Roster, braking: float) -> frozenset[int]:
    """The ids of the attackers that the laser cannot hurt.

    It bites from behind, which is while the range opens, and while more than the share `braking`
    of an attacker's thrust limit points away from the defender.
    """
    covered = []
    own_x, own_y, _, own_vx, own_vy, _ = states[DEFENDER_ID].tolist()
    for row in roster.attackers:
        body = roster.bodies[row]
        x, y, _, vx, vy, _ = states[row].tolist()
        up, along, _ = accels[row].tolist()
        x, y = x - own_x, y - own_y
        opening = x * (vx - own_vx) + y * (vy - own_vy) > 0
        brakes = x * up + y * along > braking * body.max_accel * math.sqrt(x * x + y * y)
        if not (opening or brakes):
            covered.append(body.id)
    return frozenset(covered)
