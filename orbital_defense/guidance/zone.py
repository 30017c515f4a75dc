"""The capture zone: where a pursuer must be to force a capture, when the evader's tank is limited.

In the game of `saddle`, capture at T is certain when the zero-effort miss Φ₁₁ r + Φ₁₂ v lies in a
convex set. Its extent along each ξ is l + ρ_P ∫|Φ₁₂ᵀξ|, less how far the evader can move the miss.
An evader that can burn for only b seconds moves it most by burning first, so its share of the
integral runs from T − b to T. If the set is empty at any time-to-go, the evader can save its fuel
for then, and no longer chase is certain either.

For a given relative velocity v, the set's outline maps back to an outline of relative positions r.
This is for the orbit plane, where Φ₁₁ always has an inverse.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.guidance.reach import sample_times
from orbital_defense.guidance.saddle import reach_along
from orbital_defense.orbit.cw import transition

_HALF = 60  # edges over a half turn; the sets are symmetric about their centres
_ANGLES = np.pi * np.arange(2 * _HALF) / _HALF
_NORMALS = np.stack((np.cos(_ANGLES), np.sin(_ANGLES)), axis=1)


class Contest(NamedTuple):
    pursuer_accel: float
    evader_accel: float
    evader_fuel: float  # m/s
    radius: float
    lag_s: float = 0.0  # how long the evader's thrust goes unanswered


class _Table(NamedTuple):
    times: Floats
    miss_maps: Floats  # time × (x, y) × state
    levers: Floats  # time × edge: |Φ₁₂ᵀξ|
    reach: Floats  # its integral
    best_reach: Floats  # the integral of its greatest value so far, for it does not always rise


def can_capture(n: float, contest: Contest, relative: Floats, horizon_s: float) -> bool:
    """Whether a pursuer at this relative six-vector can force a capture within the horizon."""
    table, extents = zone_table(n), _extents(n, contest)
    horizon_s = min(horizon_s, float(table.times[len(extents) - 1]))
    count = min(int(table.times.searchsorted(horizon_s, "right")) + 1, len(extents))
    misses = table.miss_maps[:count] @ relative @ _NORMALS[:_HALF].T
    outside = (np.abs(misses) - extents[:count]).max(axis=1)
    # The last row is at or past the horizon, so it counts only as far as that.
    outside[-1] = np.interp(horizon_s, table.times[:count], outside)
    return bool(outside.min() <= 0)


def capture_outline(n: float, contest: Contest, time_to_go: float, velocity: Floats) -> Floats:
    """Corners (N×2) of the outline, for a relative `velocity` (x, y). Empty if there is no zone."""
    at_rest, shift = _outline(n, contest, time_to_go)
    return at_rest + shift @ velocity


@lru_cache(maxsize=4)
def zone_table(n: float) -> _Table:
    """The table holds all that is slow to work out, for every contest at this mean motion."""
    times = sample_times(n)
    phis = transition(n, times)[0]
    directions = np.pad(_NORMALS[:_HALF], ((0, 0), (0, 1)))
    levers = np.linalg.norm(directions @ phis[:, :3, 3:], axis=-1)
    reach, steps = reach_along(n, times, directions), np.diff(times)[:, None]
    best = np.maximum.accumulate(np.diff(reach, axis=0) / steps) * steps
    best_reach = np.vstack((reach[0], best.cumsum(axis=0)))
    return _Table(times, phis[:, :2].copy(), levers, reach, best_reach)


@lru_cache(maxsize=16)
def _extents(n: float, contest: Contest) -> Floats:
    """The sets' extents (time × edge), up to the first time at which a set is empty."""
    table, burn_s = zone_table(n), contest.evader_fuel / max(contest.evader_accel, 1e-300)
    unspent = _rows_at(table.times - burn_s, table.times, table.best_reach)
    dodge = np.minimum(table.reach, table.best_reach - unspent)
    dodge += min(contest.lag_s, burn_s) * table.levers
    extents: Floats = contest.pursuer_accel * table.reach - contest.evader_accel * dodge
    extents += contest.radius
    return extents[np.logical_and.accumulate(extents.min(axis=1) > 0)]


def _rows_at(wanted: Floats, times: Floats, rows: Floats) -> Floats:
    """Interpolate `rows`, which go with `times`, at the `wanted` times."""
    place = np.interp(wanted, times, np.arange(len(times)))
    before = np.minimum(place.astype(np.intp), len(rows) - 2)
    found: Floats = rows[before] + (place - before)[:, None] * (rows[before + 1] - rows[before])
    return found


@lru_cache(maxsize=64)
def _position_maps(n: float, time_to_go: float) -> tuple[Floats, Floats]:
    """The maps from a miss, and from a relative velocity, to the relative position."""
    phi = transition(n, time_to_go)[0]
    back = np.linalg.inv(phi[:2, :2]).astype(float)
    return back, -back @ phi[:2, 3:5]


@lru_cache(maxsize=64)
def _outline(n: float, contest: Contest, time_to_go: float) -> tuple[Floats, Floats]:
    (back, shift), rows = _position_maps(n, time_to_go), _extents(n, contest)
    times = zone_table(n).times[: len(rows)]
    if time_to_go > times[-1]:
        return np.zeros((0, 2)), shift
    extents = np.tile(_rows_at(np.array([time_to_go]), times, rows)[0], 2)
    # Each corner is where one edge meets the next. Against a stronger evader some edges no
    # longer touch the set, so the corners that they make are pulled in to it.
    turn = _ANGLES[1]
    sideways = (np.roll(extents, -1) - extents * np.cos(turn)) / np.sin(turn)
    misses = extents[:, None] * _NORMALS + sideways[:, None] * _NORMALS[:, ::-1] * (-1, 1)
    misses /= (misses @ _NORMALS.T / extents).max(axis=1, keepdims=True)
    return misses @ back.T, shift
