"""What a player can see of a view, for the bots that stand in for one.

Debris shows only on the screen. Attackers and supplies also have markers at its edge. A vector in
the plane is a complex number here: radial + along-track × i.
"""

from typing import NamedTuple

import numpy as np

from orbital_defense.game.bodies import SUPPLY, Body, Kind
from orbital_defense.game.view import View

_HALF_HEIGHT, _HALF_WIDTH = 800.0, 1420.0  # m, on a 16:9 screen


class Seen(NamedTuple):
    """A body, relative to the defender."""

    row: int
    body: Body
    position: complex
    velocity: complex

    @property
    def distance(self) -> float:
        return abs(self.position)

    @property
    def closing(self) -> float:
        return -dot(self.velocity, direction(self.position))

    def passing(self, within_orbit_s: float) -> complex:
        """Where the body will be when nearest, judged by eye: along a straight line."""
        when = -dot(self.position, self.velocity) / max(abs(self.velocity) ** 2, 1e-12)
        return self.position + self.velocity * min(max(when, 0.0), within_orbit_s)


class Sight(NamedTuple):
    attackers: list[Seen]
    debris: list[Seen]
    supplies: list[Seen]


def look(view: View) -> Sight:
    sight = Sight([], [], [])
    relative = view.states - view.own_state
    shown = (np.abs(relative[:, 0]) < _HALF_HEIGHT) & (np.abs(relative[:, 1]) < _HALF_WIDTH)
    shown |= ~view.roster.hostile
    shown[view.roster.fighters] = True
    shown[: len(view.defenders)] = False
    rows = np.flatnonzero(shown)
    groups = {Kind.ATTACKER: sight.attackers, Kind.DEBRIS: sight.debris}
    groups |= dict.fromkeys(SUPPLY, sight.supplies)
    for row, (x, y, _, vx, vy, _) in zip(rows.tolist(), relative[rows].tolist(), strict=True):
        body = view.roster.bodies[row]
        if body.kind in groups and not body.station:  # a boss on its station is out of the fight
            groups[body.kind].append(Seen(row, body, complex(x, y), complex(vx, vy)))
    return sight


def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


def direction(vector: complex) -> complex:
    """The vector at length 1. A zero vector points up."""
    return vector / abs(vector) if vector else 1 + 0j
