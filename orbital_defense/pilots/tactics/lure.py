"""To make attackers crash, a bot holds its fire, and keeps a rock between it and the next one."""

import cmath
import math

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game.bodies import Kind
from orbital_defense.game.goals.goal import GoalState
from orbital_defense.game.goals.lure import LureGoal
from orbital_defense.game.view import View
from orbital_defense.pilots.tactics.tactic import Tactic

_BEHIND = 90.0  # m from the rock's edge
_SPEED_M = 350.0  # a rock that differs by 1 m/s is as bad as one this much further off
_FARTHEST, _ASTRAY = 700.0, 1200.0  # m, to a rock by that measure, and from the slot to it
_STEP, _TURN = 130.0, 0.8  # m and rad; a post that is no further off keeps the bot slow
_LEAST_FUEL = 3.0  # m/s; with less, a depot comes first
_SPARE = 2  # attackers; with fewer to spare, it shoots only to save its last point of hull
_SOON_ORBIT_S, _GRAZE = 300.0, 50.0


class LureTactic(Tactic):
    rule, near_enough = "goal", 15.0

    def holds_fire(self, view: View) -> bool:
        """It shoots an attacker that has no rock in its way, if it can spare one or must."""
        if not (goal := _luring(view)):
            return False
        if goal.spare < _SPARE and view.defender.hull > 1:
            return True
        reach = view.defender.craft.laser_range
        near = (x for x in view.roster.attackers if math.hypot(*view.relative(x)[:2]) < reach)
        return all(_screened(view, row) for row in near)

    def post(self, view: View) -> Floats | None:
        if not _luring(view) or view.own_fuel < _LEAST_FUEL:
            return None
        own, rows = complex(*view.own_state[:2]), view.roster.rows_of(Kind.DEBRIS)
        comers = [complex(*view.states[row, :2]) for row in view.roster.attackers]
        comers = comers or [complex(*sign.position) for sign in view.inbound]
        if not (comers and rows):
            return None
        comer = min(comers, key=lambda place: abs(place - own))
        rocks, radii = view.states[list(rows)], view.roster.radius[list(rows)]
        places = rocks[:, 0] + 1j * rocks[:, 1]
        ways = (places - comer) / np.maximum(np.abs(places - comer), 1.0)
        posts = places + ways * (radii + _BEHIND)
        costs = np.abs(posts - own) + _SPEED_M * np.hypot(*(rocks - view.own_state)[:, 3:5].T)
        costs -= 2 * radii
        costs[np.abs(places - complex(*view.slot[:2])) > _ASTRAY] = np.inf
        best = int(costs.argmin())
        if costs[best] > _FARTHEST:
            return None
        post = _step_round(own, complex(posts[best]), complex(places[best]))
        return np.array([post.real, post.imag, *rocks[best, 2:]])


def _step_round(own: complex, post: complex, rock: complex) -> complex:
    """A place a short way on towards the post, by a path that goes round the rock."""
    turn = min(max(cmath.phase((post - rock) / ((own - rock) or 1)), -_TURN), _TURN)
    way = rock + cmath.rect(abs(post - rock), cmath.phase(own - rock) + turn) - own
    return own + way * min(1.0, _STEP / max(abs(way), 1.0))


def _luring(view: View) -> GoalState | None:
    goal = GoalState.of(view)
    return goal if goal and goal.kind == LureGoal.id else None


def _screened(view: View, row: int) -> bool:
    """Whether an attacker is heading for a rock."""
    rows = list(view.roster.rows_of(Kind.DEBRIS, Kind.SOLID))
    x, y, _, vx, vy, _ = (view.states[rows] - view.states[row]).T
    orbit_s = np.clip(-(x * vx + y * vy) / np.maximum(vx * vx + vy * vy, 1e-9), 0, _SOON_ORBIT_S)
    misses = np.hypot(x + vx * orbit_s, y + vy * orbit_s) - view.roster.radius[rows]
    return bool((misses < _GRAZE).any())
