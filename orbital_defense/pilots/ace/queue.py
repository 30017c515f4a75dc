"""Whether the laser has time for each attacker in turn, and how thrust changes that.

An attacker at full tilt crosses the laser's range in little more than one kill's time. Backing
away slows it, and flying at one of a pair brings it in sooner than the other.
"""

import math

import numpy as np

from orbital_defense.arrays import Floats, Points
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S, WARP
from orbital_defense.game.laser import dwell_play_s
from orbital_defense.game.view import View
from orbital_defense.pilots.perception import Seen, direction, dot

_SOON_ORBIT_S = 1.5 * WARP
_SPARE_ORBIT_S = 0.08 * WARP  # wanted between a kill and the hit that it prevents
GENTLE = ("pd", "nash")  # the laws that never open up to full thrust without warning
_GENTLE_PUSH, _SUDDEN_PUSH = 0.15, 0.5  # the least share of its thrust to expect


def lateness(view: View, queue: list[Seen], thrusts: Points) -> Floats:
    """For each thrust, if held, the orbit seconds by which the kills are too late in all."""
    late, busy_until = np.zeros(len(thrusts)), np.zeros(len(thrusts))
    queue = [seen for seen in queue if arrival_orbit_s(view, seen) < _SOON_ORBIT_S]
    if not queue:
        return late
    lines = np.array([direction(seen.position) for seen in queue])
    terms = [
        (seen.distance, seen.closing, _push(view, seen), dwell_left_orbit_s(view, seen))
        for seen in queue
    ]
    distances, closings, pushes, dwells = np.array(terms).T
    pushes = pushes + tuning.DEFENDER_ACCEL * (thrusts[:, None] / lines).real
    edges = np.array([view.defender.craft.laser_range, tuning.HIT_RADIUS])[:, None, None]
    gaps = np.maximum(distances - edges, 0)
    speeds = np.sqrt(np.maximum(closings**2 + 2 * pushes * gaps, 0))
    enters, hits = 2 * gaps / np.maximum(closings + speeds, 1e-3)
    trials = np.arange(len(thrusts))
    for turn in hits.argsort(axis=1, kind="stable").T:
        busy_until = np.maximum(busy_until, enters[trials, turn]) + dwells[turn]
        late += np.maximum(busy_until + _SPARE_ORBIT_S - hits[trials, turn], 0)
    return late


def arrival_orbit_s(view: View, attacker: Seen) -> float:
    """When the attacker will hit a coasting defender, judged along the line between them."""
    gap, push = max(attacker.distance - tuning.HIT_RADIUS, 0), _push(view, attacker)
    return (math.sqrt(attacker.closing**2 + 2 * push * gap) - attacker.closing) / push


def dwell_left_orbit_s(view: View, seen: Seen) -> float:
    return WARP * dwell_play_s(seen.body) * (1 - view.heat.get(seen.body.id, 0.0)) + TICK_ORBIT_S


def _push(view: View, attacker: Seen) -> float:
    """The closing acceleration to expect of an attacker, from its plume and its kind."""
    up, along, _ = view.accels[attacker.row].tolist()
    least = _GENTLE_PUSH if attacker.body.law in GENTLE else _SUDDEN_PUSH
    return max(
        -dot(complex(up, along), direction(attacker.position)), least * attacker.body.max_accel
    )
