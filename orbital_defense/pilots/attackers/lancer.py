"""The Lancer: the saddle-point law, always at full thrust.

It first plans against an evader who plays perfectly. If that gives no capture, or none that its
tank can pay for, it settles for a graze. Failing that it assumes half the evasion, and then none.
The game is solved afresh every few ticks, and in between it flies that solution's exact thrust
history.
"""

import numpy as np

from orbital_defense.arrays import Flags, Floats
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S, WARP
from orbital_defense.guidance.reach import Capture, ReachTable, reach_table
from orbital_defense.guidance.saddle import thrust_direction
from orbital_defense.orbit import transition
from orbital_defense.pilots.hunter import Ages, Hunter, Matchup, Mind, due, planned, renewed

PLAN_TICKS = 4
# Steering for the very edge lets the first root vanish, and the time-to-go then jumps.
AIM_RADIUS = tuning.HIT_RADIUS - 4.0
# The share of the prey's thrust that each rung expects, and the radius that it steers for.
# A dodge between two plans can cost a metre or two, so the radius gives way in two steps.
_RUNGS = (
    (1.0, AIM_RADIUS),
    (1.0, tuning.HIT_RADIUS - 2.0),
    (1.0, tuning.HIT_RADIUS - 0.5),
    (0.5, AIM_RADIUS),
    (0.0, AIM_RADIUS),
)

_MID_TICKS = (np.arange(PLAN_TICKS) + 0.5) * TICK_ORBIT_S


def ladder(matchup: Matchup) -> ReachTable:
    advantages = tuple(matchup.accel - share * matchup.prey_accel for share, _ in _RUNGS)
    # A smaller target has its margins in proportion, and a larger one needs no more.
    scale = min(matchup.radius / tuning.HIT_RADIUS, 1.0)
    radii = tuple(matchup.radius - scale * (tuning.HIT_RADIUS - radius) for _, radius in _RUNGS)
    return reach_table(matchup.n, advantages, radii, matchup.axes)


def forced_orbit_s(capture: Capture) -> Floats:
    """The time to a capture that nothing can prevent and the tank can pay for, or inf."""
    return np.where(capture.found & (capture.rung == 0), capture.time_to_go, np.inf)


def saddle_plan(n: float, capture: Capture) -> Floats:
    """Both players' thrust direction for each of the next ticks (N × PLAN_TICKS × 3)."""
    to_go = np.maximum(capture.time_to_go[:, None] - _MID_TICKS, 1.0)
    return thrust_direction(n, to_go, capture.miss_direction[:, None])


class Lancer(Hunter):
    def __init__(self, matchup: Matchup, count: int = 1) -> None:
        super().__init__(matchup, count)
        self.forced_orbit_s = np.full(count, np.inf)
        self._table = ladder(matchup)
        self._plan = np.zeros((count, PLAN_TICKS, 3))
        self._capture: Capture | None = None

    def steer(self, age_ticks: Ages, relative: Floats, fuel: Floats) -> Floats:
        if (rows := due(age_ticks, PLAN_TICKS)) is not None:
            self._capture = self._table.solve(relative[rows], fuel[rows] / self.matchup.accel)
            self.forced_orbit_s = renewed(self.forced_orbit_s, rows, forced_orbit_s(self._capture))
            plan = self.matchup.accel * saddle_plan(self.matchup.n, self._capture)
            self._plan = renewed(self._plan, rows, plan)
        return planned(self._plan, age_ticks)

    def mind(self, age_ticks: int, own: Floats, prey: Floats) -> Mind:
        if self._capture is None or not self._capture.found[0]:
            return Mind("gutman")
        n = self.matchup.n
        to_go = max(float(self._capture.time_to_go[0]) - age_ticks % PLAN_TICKS * TICK_ORBIT_S, 0)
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
