"""The Lancer: the saddle-point law, always at full thrust.

It plans against an evader who plays perfectly, and steers a little inside the hit radius. If that
gives no capture that its tank can pay for, it assumes half the evasion, and then none. The game is
solved afresh every few ticks, and in between it flies that solution's exact thrust history.

The soonest capture spends all its margin on haste, so a dodge can leave it a graze, which the table
may not even see. The next root can be most of an orbit away. So whenever its time-to-go jumps, the
Lancer looks closely for an earlier pass within the hit radius itself, and steers for its middle.
"""

import math

import numpy as np

from orbital_defense.arrays import Flags, Floats
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S, WARP
from orbital_defense.guidance.reach import reach_table
from orbital_defense.guidance.saddle import thrust_direction
from orbital_defense.guidance.screening import Capture
from orbital_defense.orbit import transition
from orbital_defense.pilots.hunter import Ages, Hunter, Matchup, Mind, due, planned, renewed

PLAN_TICKS = 4
# Steering for the very edge lets the first root vanish, and the time-to-go then jumps.
AIM_RADIUS = tuning.HIT_RADIUS - 4.0
# The share of the prey's thrust that each rung expects, and the radius that it steers for.
_RUNGS = ((1.0, AIM_RADIUS), (1.0, tuning.HIT_RADIUS), (0.5, AIM_RADIUS), (0.0, AIM_RADIUS))
_GRAZE = 1  # the rung with no margin

_MID_TICKS = (np.arange(PLAN_TICKS) + 0.5) * TICK_ORBIT_S


def _radius(matchup: Matchup, usual: float) -> float:
    """A rung's radius for this target. A small target's margin shrinks in proportion."""
    scale = min(matchup.radius / tuning.HIT_RADIUS, 1.0)
    return matchup.radius - scale * (tuning.HIT_RADIUS - usual)


def _plan_ticks(matchup: Matchup) -> int:
    """How long a plan can be held.

    A prey that reverses is unanswered for that time Δ, and moves the miss by (ρ_P + ρ_E) Δ T. That
    must stay within l + ½ (ρ_P − ρ_E) T² at every T. With no advantage, no Δ is short enough.
    """
    advantage, both = matchup.accel - matchup.prey_accel, matchup.accel + matchup.prey_accel
    if advantage <= 0:
        return PLAN_TICKS
    orbit_s = math.sqrt(2 * advantage * _radius(matchup, AIM_RADIUS)) / both
    return min(max(int(orbit_s / TICK_ORBIT_S), 1), PLAN_TICKS)


def _same_pass(orbit_s: Floats) -> Floats:
    """The latest time-to-go that is not a jump from this one: a few of the table's steps on."""
    return 1.05 * orbit_s + 10.0


def saddle_plan(n: float, capture: Capture) -> Floats:
    """Both players' thrust direction for each of the next ticks (N × PLAN_TICKS × 3)."""
    to_go = np.maximum(capture.time_to_go[:, None] - _MID_TICKS, 1.0)
    return thrust_direction(n, to_go, capture.miss_direction[:, None])


class Lancer(Hunter):
    def __init__(self, matchup: Matchup, count: int = 1) -> None:
        super().__init__(matchup, count)
        # The time to a capture that nothing can prevent and the tank can pay for, or inf.
        self.forced_orbit_s = np.full(count, np.inf)
        advantages = tuple(matchup.accel - share * matchup.prey_accel for share, _ in _RUNGS)
        radii = tuple(_radius(matchup, radius) for _, radius in _RUNGS)
        self._table = reach_table(matchup.n, advantages, radii, matchup.axes)
        self._table.sets(_GRAZE)  # now, and not in a frame
        self._ticks = _plan_ticks(matchup)
        self._plan = np.zeros((count, self._ticks, 3))
        self._capture: Capture | None = None

    def steer(self, age_ticks: Ages, relative: Floats, fuel: Floats) -> Floats:
        if (rows := due(age_ticks, self._ticks)) is not None:
            # Any first plan counts as a jump, since the best pass may be a graze from the start.
            last = np.where(age_ticks, self.forced_orbit_s, 0.0)[rows]
            capture, forced = self._solve(relative[rows], fuel[rows] / self.matchup.accel, last)
            self.forced_orbit_s = renewed(self.forced_orbit_s, rows, forced)
            plan = self.matchup.accel * saddle_plan(self.matchup.n, capture)[:, : self._ticks]
            self._plan, self._capture = renewed(self._plan, rows, plan), capture
        return planned(self._plan, age_ticks)

    def _solve(self, relative: Floats, horizon: Floats, last: Floats) -> tuple[Capture, Floats]:
        """Each craft's capture and its `forced_orbit_s`, which was `last` at its last plan."""
        capture = self._table.solve(relative, horizon)
        forced = np.where(capture.rung, np.inf, capture.time_to_go)
        doubtful = np.where(last < np.inf, forced > _same_pass(last), capture.rung <= _GRAZE)
        if (rows := doubtful.nonzero()[0]).size:
            graze = self._table.first_pass(_GRAZE, relative[rows], horizon[rows])
            sooner = graze.found & (forced[rows] > _same_pass(graze.time_to_go))
            for whole, part in zip((*capture, forced), (*graze, graze.time_to_go), strict=True):
                whole[rows[sooner]] = part[sooner]
        return capture, forced

    def mind(self, age_ticks: int, own: Floats, prey: Floats) -> Mind:
        if self._capture is None or not self._capture.found[0]:
            return Mind("gutman")
        n = self.matchup.n
        to_go = max(float(self._capture.time_to_go[0]) - age_ticks % self._ticks * TICK_ORBIT_S, 0)
        # Its own path under the plan, as a sum of small burns, ends at the impact point.
        burns_at = to_go * (np.arange(12) + 0.5) / 12
        phis = transition(n, np.append(burns_at, to_go))[0][:, :2]
        burns = thrust_direction(n, burns_at, self._capture.miss_direction[0])
        pushed = np.einsum("kij,kj->i", phis[:-1, :, 3:], burns) * self.matchup.accel * to_go / 12
        x, y = (phis[-1] @ own + pushed).tolist()
        return Mind("gutman", countdown_play_s=to_go / WARP, aim=(x, y))

    def keep(self, rows: Flags) -> None:
        super().keep(rows)
        self._plan, self.forced_orbit_s = self._plan[rows], self.forced_orbit_s[rows]
