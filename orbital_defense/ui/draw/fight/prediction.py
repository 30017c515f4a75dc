"""What will happen if everyone coasts, and which attackers can force a hit."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.tuning import FAIR_PLAY_S
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.orbit import transition
from orbital_defense.pilots.forced import can_force_hit, prepare

TURNS = 3
HORIZON_TICKS = ticks(9.0)
_WARN_TICKS = ticks(4.0)
_WARN_STEP = 3
_NEAR_GAP = 90.0  # m
_REACH_TICKS = ticks(FAIR_PLAY_S) + TURNS + _WARN_STEP


class NearPass(NamedTuple):
    row: int
    ticks: int  # until it is closest, or first touches
    gap: float  # between their edges; at most 0 for a touch
    position: Floats  # the body's, then
    own_position: Floats


@lru_cache(maxsize=4)
def coasting(n: float) -> Floats:
    """The maps from a state to where it coasts, as ticks ahead × (x, y) × state."""
    return transition(n, TICK_ORBIT_S * np.arange(HORIZON_TICKS + 1))[0][:, :2].copy()


def dotted(tick: int, step: int, horizon: int) -> slice:
    """A path's dots stand at fixed ticks, so that they keep still while its body eats them up."""
    return slice(step - tick % step, horizon + 1, step)


def still_fresh(before: View, view: View, turn: int) -> bool:
    """Slow searches are made on one tick in three. Each has a `turn`, so that no two coincide."""
    return (
        before.roster is view.roster
        and before.tick <= view.tick
        and (before.tick - turn) // TURNS == (view.tick - turn) // TURNS
    )


class Outlook(NamedTuple):
    approaches: list[NearPass]  # of all that will pass near the defender soon, soonest first
    within_reach: list[int]  # the rows of the rocks that it could thrust into without fair notice


class Lookout:
    """Approaches change slowly, so they are worked out every few ticks."""

    def __init__(self) -> None:
        self._view: View | None = None  # that they were found in
        self._found = Outlook([], [])

    def find(self, view: View) -> Outlook:
        before = self._view
        if before and still_fresh(before, view, 0):
            return self._found
        self._view, self._found = view, outlook(view)
        return self._found


def outlook(view: View) -> Outlook:
    relative = (view.states - view.own_state).T
    ahead = coasting(view.conditions.n)[: _WARN_TICKS + 1 : _WARN_STEP]
    x, y = ahead[:, 0] @ relative, ahead[:, 1] @ relative
    gaps = np.sqrt(x * x + y * y) - (view.roster.radius + view.own_body.radius)  # step × row
    return Outlook(_approaches(view, gaps), _within_reach(view, gaps))


def _approaches(view: View, gaps: Floats) -> list[NearPass]:
    maps, fighters = coasting(view.conditions.n), view.roster.fighters
    steps = np.maximum(gaps, 0).argmin(axis=0)
    least = gaps[steps, np.arange(len(steps))]
    least[fighters[~view.roster.hostile[fighters]]] = np.inf  # friends pass through each other
    found = []
    for row in np.flatnonzero((least < _NEAR_GAP) & (steps > 0) & (steps < len(gaps) - 1)).tolist():
        when = int(steps[row]) * _WARN_STEP
        places = maps[when] @ view.states[row], maps[when] @ view.own_state
        found.append(NearPass(row, when, float(least[row]), *places))
    return sorted(found, key=lambda approach: approach.ticks)


def _within_reach(view: View, gaps: Floats) -> list[int]:
    gaps = gaps[: _REACH_TICKS // _WARN_STEP + 1]
    orbit_s = _WARN_STEP * TICK_ORBIT_S * np.arange(len(gaps))[:, None]
    near = (gaps < _NEAR_GAP + view.own_body.max_accel * orbit_s**2 / 2).any(axis=0)
    bodies = view.roster.bodies
    return [row for row in np.flatnonzero(near).tolist() if bodies[row].kind is Kind.DEBRIS]


class Forcing:
    """The ids of the attackers that can force a hit. That is slow to find, so they take turns."""

    def __init__(self) -> None:
        self._known: dict[int, bool] = {}

    def __contains__(self, key: object) -> bool:
        return isinstance(key, int) and self._known.get(key, False)

    def assess(self, view: View, rows: Sequence[int]) -> None:
        """Assess one of these attackers, and forget any that are not among them."""
        ids = [view.roster.bodies[row].id for row in rows]
        self._known = {key: self._known[key] for key in self._known if key in ids}
        unknown = [key for key in ids if key not in self._known]
        if unknown or (ids and view.tick % TURNS == 2):
            key = (unknown or list(self._known))[0]
            self._known.pop(key, None)  # so that it goes to the back of the queue
            self._known[key] = can_force_hit(view, view.roster.row[key])


def prepare_captions(match: Match) -> None:
    """Build now the tables that an attacker's caption will need, and not when it arrives."""
    for foe in match.foes:
        prepare(foe)
