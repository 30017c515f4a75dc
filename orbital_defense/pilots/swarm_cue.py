"""A swarm as one threat: which craft leads it in, and how soon. Prompts and bots go by this."""

from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Floats, Ints
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICKS_PER_PLAY_S, WARP
from orbital_defense.game.contact import approach
from orbital_defense.game.view import View
from orbital_defense.pilots.cues import BURST_PLAY_S

_PACE = 1.3  # m/s; a swarm soon regains about this, so its range alone gives the time
_DEPTH = 250.0  # m behind its leading craft, within which there must be enough for a hit
_FARTHEST_PLAY_S = 1.3  # any farther off, the laser may well hold it there
_LEAVING = -0.3  # m/s


class Onset(NamedTuple):
    row: int  # of the nearest craft
    play_s: float  # until its sting; it stays at the moment to burst while the swarm is upon you


def nearest_in_swarms(view: View, most: int) -> tuple[Ints, Floats]:
    """The rows of the swarms' nearest craft, and their ranges, in order."""
    rows = view.roster.swarm_columns[0]
    offsets = view.states[rows, :2] - view.own_state[:2]
    ranges = np.hypot(offsets[:, 0], offsets[:, 1])
    order = ranges.argsort()[:most]
    return rows[order], ranges[order]


def onset(view: View) -> Onset | None:
    """The coming hit by a swarm, if there is one. A few strays are not worth a burst."""
    wanted = tuning.STINGS - view.defender.stings
    if len(view.roster.swarm) < wanted:
        return None
    rows, ranges = nearest_in_swarms(view, wanted)
    row, first = rows.item(0), ranges.item(0)
    play_s = (first - tuning.DEFENDER_RADIUS - tuning.SWARM_RADIUS) / (_PACE * WARP)
    play_s = max(play_s, view.defender.grace_ticks / TICKS_PER_PLAY_S, BURST_PLAY_S)
    if play_s > _FARTHEST_PLAY_S or ranges[-1] > first + _DEPTH:
        return None
    hunted = view.roster.bodies[row].prey == view.seat
    return Onset(row, play_s) if hunted and approach(*view.relative(row))[1] > _LEAVING else None
