"""What a player can see of a view, for the bots that stand in for one.

Debris shows only on the screen. Attackers and supplies also have markers at its edge. A vector in
the plane is a complex number here: radial + along-track × i. Terrain is left to `clearance`.
"""

from typing import NamedTuple

import numpy as np

from orbital_defense.game.bodies import SUPPLY, Body, Kind
from orbital_defense.game.view import View
from orbital_defense.pilots.swarm_cue import nearest_in_swarms

_HALF_HEIGHT, _HALF_WIDTH = 800.0, 1420.0  # m, on a 16:9 screen
_TRACKED = 5  # of a swarm's craft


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
    sight, relative = Sight(attackers_seen(view), [], []), view.states - view.own_state
    shown = (np.abs(relative[:, 0]) < _HALF_HEIGHT) & (np.abs(relative[:, 1]) < _HALF_WIDTH)
    rows = (shown | ~view.roster.hostile).nonzero()[0]
    for row, (x, y, _, vx, vy, _) in zip(rows.tolist(), relative[rows].tolist(), strict=True):
        body = view.roster.bodies[row]
        if (body.kind is Kind.DEBRIS and not body.terrain) or body.kind in SUPPLY:
            group = sight.debris if body.kind is Kind.DEBRIS else sight.supplies
            group.append(Seen(row, body, complex(x, y), complex(vx, vy)))
    return sight


def attackers_seen(view: View) -> list[Seen]:
    """A boss on its station is out of the fight, and is left out. So is most of a swarm."""
    seen, roster = [], view.roster
    leading = nearest_in_swarms(view, _TRACKED)[0].tolist() if roster.swarm else ()
    for row in (*roster.solo, *leading):
        if not (body := view.roster.bodies[row]).station:
            x, y, vx, vy = view.relative(row)
            seen.append(Seen(row, body, complex(x, y), complex(vx, vy)))
    return seen


def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


def direction(vector: complex) -> complex:
    """The vector at length 1. A zero vector points up."""
    return vector / abs(vector) if vector else 1 + 0j
