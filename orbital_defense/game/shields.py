"""Attackers' shields. Each faces the way that its craft is moving, relative to its prey."""

import math

from orbital_defense.game.bodies import NO_PREY
from orbital_defense.game.sky import Sky

_AT_REST = [0.0] * 6


def shielded(sky: Sky, seat: int, braking: float) -> frozenset[int]:
    """The ids of the attackers that the laser of the defender in this seat cannot hurt.

    A laser bites from behind, and while more than the share `braking` of an attacker's thrust limit
    points away from its prey. A defender that is the prey is behind while the range opens.
    """
    states, accels, roster = sky.states, sky.accels, sky.roster
    covered = []
    own = states[seat].tolist()
    for row in roster.solo:
        body = roster.bodies[row]
        x, y, _, vx, vy, _ = states[row].tolist()
        up, along, _ = accels[row].tolist()
        prey = own
        if body.prey != seat:
            prey = _AT_REST if body.prey == NO_PREY else states[roster.prey_of(row)].tolist()
        behind = (x - own[0]) * (vx - prey[3]) + (y - own[1]) * (vy - prey[4]) > 0
        x, y = x - prey[0], y - prey[1]
        brakes = x * up + y * along > braking * body.max_accel * math.sqrt(x * x + y * y)
        if not (behind or brakes):
            covered.append(body.id)
    return frozenset(covered)
