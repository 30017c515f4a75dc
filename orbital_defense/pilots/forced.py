"""Which attackers can force a hit, whatever the defender does with its thrust."""

import numpy as np

from orbital_defense.game import tuning
from orbital_defense.game.bodies import DEFENDER_ID
from orbital_defense.game.view import View
from orbital_defense.guidance.reach import ReachTable, reach_table
from orbital_defense.pilots.hunter import Matchup


def prepare(matchup: Matchup) -> None:
    """Build the tables that `can_force_hit` needs for this airframe, before play starts."""
    _table(matchup.n, matchup.accel)


def _table(n: float, accel: float) -> ReachTable:
    """Against a defender who evades perfectly, and then against one with no fuel."""
    return reach_table(n, (accel - tuning.DEFENDER_ACCEL, accel), tuning.HIT_RADIUS)


def can_force_hit(view: View, row: int) -> bool:
    body = view.roster.bodies[row]
    burn_orbit_s = view.fuel[body.id] / body.max_accel
    relative = view.states[row : row + 1] - view.states[DEFENDER_ID]
    capture = _table(view.conditions.n, body.max_accel).solve(relative, np.array([burn_orbit_s]))
    certain = capture.rung[0] == 0 or not view.fuel[DEFENDER_ID]
    return bool(capture.found[0] and certain and capture.time_to_go[0] <= burn_orbit_s)
