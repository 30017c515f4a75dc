"""What will happen if everyone coasts, and which attackers can force a hit."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.game.bodies import HOSTILE, Kind
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.forecast import HORIZON_TICKS, bend, carriers, forecast, foreseen
from orbital_defense.game.tuning import FAIR_PLAY_S
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.orbit import transition
from orbital_defense.pilots.forced import can_force_hit, prepare

TURNS = 3
SPARE_TURN = 2  # on which neither the outlook nor the meetings are found
_WARN_TICKS = ticks(4.0)
_WARN_STEP = 3
_PASSED_THROUGH = Kind.DEFENDER, Kind.WARD, Kind.GATE, Kind.CARGO
_CROWD, _GLANCE_TICKS = 80, 40  # among so many, a look at long steps first weeds out the far ones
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


def until_solid(view: View, ahead: slice, paths: Floats, rows: list[int]) -> Flags:
    """Which points of these rows' paths (time × body) come before they strike anything solid."""
    solid = list(view.roster.solid)
    if carriers(view):
        # A hull is dear to forecast. Supplies pass over it, `outlook` finds a defender's crash,
        # and for the dim paths of the rest it is enough to take the hull where it is.
        if view.roster.bodies[rows[0]].kind not in HOSTILE:
            states = view.states.take(solid, axis=0).tolist()
            solid = [row for row, x in zip(solid, states, strict=True) if not any(x)]  # an asteroid
            if not solid:
                return np.ones(paths.shape[:2], bool)
        theirs = view.states[None, solid]
    elif view.states.take(solid, axis=0).any():
        theirs = forecast(view, ahead, solid)
    else:  # the asteroid stays at the origin
        theirs = view.states[None, solid]
    x, y = (paths[:, :, None, axis] - theirs[:, None, :, axis] for axis in range(2))
    reach = view.roster.radius[rows, None] + view.roster.radius[solid]
    clear: Flags = np.logical_and.accumulate((x * x + y * y > reach * reach).all(2))
    return clear


def coasting_points(view: View, ahead: slice, rows: list[int]) -> Floats:
    """Where these rows will coast, the soonest first. A path ends on anything solid."""
    paths = forecast(view, ahead, rows)[..., :2]
    return (
        paths[until_solid(view, ahead, paths, rows)] if view.roster.solid else paths.reshape(-1, 2)
    )


def dotted(tick: int, step: int, horizon: int) -> slice:
    """A path's dots stand at fixed ticks, so that they keep still while its body eats them up."""
    return slice(step - tick % step, horizon + 1, step)


def next_turn(tick: int, turn: int) -> int:
    """The first later tick that has this turn."""
    return tick + TURNS - (tick - turn) % TURNS


def still_fresh(before: View, view: View, turn: int, rows: list[int]) -> dict[int, int] | None:
    """The present row of each of these that a search found, or None if it must be made again.

    Slow searches are made on one tick in three. Each has a `turn`, so that no two coincide. A body
    that comes or goes calls for one at once, unless it is one of a crowd and was not found.
    """
    old, new = before.roster, view.roster
    if before.tick > view.tick or (before.tick - turn) // TURNS != (view.tick - turn) // TURNS:
        return None
    if old is new:
        return {row: row for row in rows}
    crowded = len(old.principals) < len(old.bodies)
    if not crowded or before.tick == view.tick or old.principals != new.principals:
        return None
    moved = {row: new.row.get(old.bodies[row].id, -1) for row in rows}
    return None if -1 in moved.values() else moved


class Outlook(NamedTuple):
    approaches: list[NearPass]  # of all that will pass near the defender soon, soonest first
    within_reach: list[int]  # the rows of the rocks that it could thrust into without fair notice


class Lookout:
    """Approaches change slowly, so they are worked out every few ticks."""

    def __init__(self) -> None:
        self._view: View | None = None  # that they were found in
        self._found = Outlook([], [])

    def find(self, view: View) -> Outlook:
        before, (approaches, within_reach) = self._view, self._found
        rows = [x.row for x in approaches] + within_reach
        if before and (now := still_fresh(before, view, 0, rows)) is not None:
            if before.roster is view.roster:
                return self._found
            return Outlook(
                [x._replace(row=now[x.row]) for x in approaches], [now[x] for x in within_reach]
            )
        self._view, self._found = view, outlook(view)
        return self._found


def outlook(view: View) -> Outlook:
    rows = _worth_watching(view)
    relative = (view.states[rows] - view.own_state).T
    ahead = coasting(view.conditions.n)[: _WARN_TICKS + 1 : _WARN_STEP]
    x, y = ahead[:, 0] @ relative, ahead[:, 1] @ relative
    if carriers(view):
        paths = forecast(view, slice(0, _WARN_TICKS + 1, _WARN_STEP), rows)
        x, y = (paths[..., :2] - paths[:, view.seat, None, :2]).transpose(2, 0, 1)
    elif foreseen(view):
        bends = bend(view, slice(0, _WARN_TICKS + 1, _WARN_STEP), rows)
        bends = bends - bends[:, view.seat, None]
        x, y = x + bends[..., 0], y + bends[..., 1]
    gaps = np.sqrt(x * x + y * y) - (view.roster.radius[rows] + view.own_body.radius)  # step × row
    return Outlook(_approaches(view, rows, gaps), _within_reach(view, rows, gaps))


def _worth_watching(view: View) -> Ints:
    """The defenders' rows, and those that may matter. A swarm steers too hard to be foreseen."""
    rows = view.roster.outside_swarms
    if len(rows) < _CROWD or foreseen(view):
        return rows
    relative = (view.states[rows] - view.own_state).T
    ahead = coasting(view.conditions.n)[: _WARN_TICKS + 1 : _GLANCE_TICKS]
    x, y = ahead[:, 0] @ relative, ahead[:, 1] @ relative
    stride = np.abs(x[1:] - x[:-1]) + np.abs(y[1:] - y[:-1])
    gaps = np.sqrt(x * x + y * y)[1:] - stride - view.roster.radius[rows]
    thrust = view.own_body.max_accel * (_REACH_TICKS * TICK_ORBIT_S) ** 2 / 2
    near = gaps.min(axis=0) < _NEAR_GAP + view.own_body.radius + thrust
    near[: view.roster.seats] = True
    if view.roster.solid:  # a hull need not coast
        near[rows.searchsorted(view.roster.solid)] = True
    watched: Ints = rows[near]
    return watched


def _approaches(view: View, watched: Ints, gaps: Floats) -> list[NearPass]:
    steps = np.maximum(gaps, 0).argmin(axis=0)
    least = gaps[steps, np.arange(len(steps))]
    near = np.flatnonzero((least < _NEAR_GAP) & (steps > 0) & (steps < len(gaps) - 1)).tolist()
    near = [x for x in near if view.roster.bodies[watched[x]].kind not in _PASSED_THROUGH]
    if not near:
        return []
    rows, whens = watched[near].tolist(), (steps[near] * _WARN_STEP).tolist()
    places = forecast(view, whens, [*rows, view.seat])[..., :2]
    found = [
        NearPass(row, when, float(least[near[index]]), places[index, index], places[index, -1])
        for index, (row, when) in enumerate(zip(rows, whens, strict=True))
    ]
    found.sort(key=lambda approach: approach.ticks)
    crashes = (x.ticks for x in found if x.gap <= 0 and x.row in view.roster.solid)
    last = next(crashes, _WARN_TICKS)  # nothing coasts on through something solid
    return [approach for approach in found if approach.ticks <= last]


def _within_reach(view: View, watched: Ints, gaps: Floats) -> list[int]:
    gaps = gaps[: _REACH_TICKS // _WARN_STEP + 1]
    orbit_s = _WARN_STEP * TICK_ORBIT_S * np.arange(len(gaps))[:, None]
    near = (gaps < _NEAR_GAP + view.own_body.max_accel * orbit_s**2 / 2).any(axis=0)
    bodies = view.roster.bodies
    return [row for row in watched[near].tolist() if bodies[row].kind is Kind.DEBRIS]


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
        if unknown or (ids and view.tick % TURNS == SPARE_TURN):
            key = (unknown or list(self._known))[0]
            self._known.pop(key, None)  # so that it goes to the back of the queue
            self._known[key] = can_force_hit(view, view.roster.row[key])


def prepare_captions(match: Match) -> None:
    """Build now the tables that an attacker's caption will need, and not when it arrives."""
    for foe in match.foes:
        prepare(foe)
