"""The Wraith and the Warden in a fight with bursts, where they carry one to copy the defender's.

Both fly the hybrid law, whose first phase cancels the defender's thrust by repeating it. A jump in
the relative velocity that no thrust could explain is a burst, and they repeat that too, a tick
later. So nothing shakes them off, but a defender who thrusts at one makes it thrust away, which
opens its shield.

The LQ phase takes its time-to-go from the range and a speed that rises as it nears. So it does not
brake of its own accord, and it is well inside the laser's reach before it strikes.

- The Wraith trusts its observer whatever it sees, and switches only to strike.
- The Warden closes as the Stalker and then flies as the Wraith. If a new burn throws its observer
  before it strikes, it gives copying up and is a Lancer from then on.
"""

from functools import lru_cache

import numpy as np

from orbital_defense.arrays import Flags, Floats
from orbital_defense.game.clock import TICK_ORBIT_S, WARP
from orbital_defense.guidance import lq
from orbital_defense.guidance.thrust import magnitude, saturate, unit
from orbital_defense.pilots.attackers.lancer import Lancer
from orbital_defense.pilots.attackers.stalker import Stalker
from orbital_defense.pilots.attackers.wraith import hybrid_mind, observer_for
from orbital_defense.pilots.hunter import Hunter, Matchup, Mind

_CRUISE_RANGES, _CRUISE_SPEEDS = (680.0, 900.0), (1.9, 0.5)  # m and m/s: it creeps, then hurries
STRIKE_RANGE = 195.0  # m, times its thrust over the defender's: the strong strike sooner
WARDEN_RANGE = 800.0  # m; farther off, the Warden is a Stalker
_COSTS = lq.Costs(final=1.0, running=0.0, pursuer=1e3)
_HORIZON_ORBIT_S, _HORIZON_STEPS = 8.0 * WARP, 400
_THROWN_ERROR = 3.0  # m; the start of a full burn leaves about 5
_PLANNING_MARGIN = 150.0  # m; more than it can close between two of the Lancer's plans
_JUMP = 0.1  # m/s in a tick; both thrusters together make under 0.07


@lru_cache(maxsize=8)
def _gains(n: float) -> Floats:
    """By time-to-go."""
    return lq.gain(lq.riccati(n, _COSTS, _HORIZON_ORBIT_S, _HORIZON_STEPS), _COSTS.pursuer)


class MimicWraith(Hunter):
    def __init__(self, matchup: Matchup, count: int = 1) -> None:
        super().__init__(matchup, count)
        self.lancer = Lancer(matchup, count)
        self.strike = np.zeros((count, 3))  # what the saddle-point law asks for
        self.striking, self.distance = np.zeros(count, dtype=bool), np.zeros(count)
        self._gains, self._observer = _gains(matchup.n), observer_for(matchup.n)
        self._memory = np.zeros((count, 15))
        self._copying, self._jump = np.zeros(count, dtype=bool), np.zeros((count, 3))
        self._strike_range = STRIKE_RANGE * matchup.accel / matchup.prey_accel

    @property
    def error(self) -> Floats:
        return self._observer.error(self._memory)

    def steer(self, age_ticks: int, relative: Floats, fuel: Floats) -> Floats:
        self.watch(age_ticks, relative, fuel, 2 * self._strike_range)
        accel = self.propose(relative)
        self.applied(relative, accel, self._copying)
        return accel

    def watch(self, age_ticks: int, relative: Floats, fuel: Floats, strike_within: float) -> None:
        """Update the observer, and near `strike_within` metres the Lancer's plan, which is dear."""
        if not age_ticks:
            self._memory = self._observer.start(relative)
        self._jump = self._observer.expected(self._memory)[:, 3:] - relative[:, 3:]
        self._copying = magnitude(self._jump) > _JUMP
        # A burst is not thrust, so the observer is shown what it expected.
        seen = np.where(self._copying[:, None], self._observer.expected(self._memory), relative)
        self._observer.measure(self._memory, seen)
        self.distance = magnitude(relative[:, :3])
        self.striking = self.distance < self._strike_range * np.where(self.striking, 2, 1)
        if self.distance.min() < strike_within + _PLANNING_MARGIN:
            self.strike = self.lancer.steer(age_ticks, relative, fuel)

    def propose(self, relative: Floats) -> Floats:
        """What it would fly, for a pilot that may yet fly something else."""
        distance = self.distance
        cruise = np.interp(distance, _CRUISE_RANGES, _CRUISE_SPEEDS)
        step = np.minimum(distance / cruise / _HORIZON_ORBIT_S, 1) * _HORIZON_STEPS
        closing = np.vecdot(self._gains[np.rint(step).astype(np.intp)], relative[:, None])
        study = saturate(closing - self._observer.disturbance(self._memory), self.matchup.accel)
        accel = np.where(self.striking[:, None], self.strike, study)
        if self._copying.any():
            accel[self._copying] = self.matchup.accel * unit(self._jump[self._copying])
        return accel

    def applied(self, relative: Floats, accel: Floats, bursting: Flags) -> None:
        self._copying = self._copying & bursting
        if self._copying.any():
            burst = unit(accel) * self.matchup.burst / TICK_ORBIT_S
            accel = np.where(self._copying[:, None], burst, accel)
        self._observer.expect(self._memory, relative, accel)

    def bursts(self) -> bool:
        return bool(self._copying[0])

    def mind(self, age_ticks: int, own: Floats, prey: Floats) -> Mind:
        strike = self.lancer.mind(age_ticks, own, prey) if self.striking[0] else None
        return hybrid_mind(strike, prey, -self._observer.disturbance(self._memory)[0])

    def keep(self, rows: Flags) -> None:
        super().keep(rows)
        self.lancer.keep(rows)
        self._memory, self.striking = self._memory[rows], self.striking[rows]
        self.strike = self.strike[rows]


_STALKER, _WRAITH, _LANCER = range(3)


class MimicWarden(Hunter):
    def __init__(self, matchup: Matchup, count: int = 1) -> None:
        super().__init__(matchup, count)
        self._stalker, self._wraith = Stalker(matchup, count), MimicWraith(matchup, count)
        self._choice = np.full(count, _STALKER)

    def steer(self, age_ticks: int, relative: Floats, fuel: Floats) -> Floats:
        wraith, choice = self._wraith, self._choice
        if choice.min() == _LANCER:
            return wraith.lancer.steer(age_ticks, relative, fuel)
        wraith.watch(age_ticks, relative, fuel, np.inf if choice.any() else WARDEN_RANGE)
        choice[(choice == _STALKER) & (wraith.distance < WARDEN_RANGE)] = _WRAITH
        choice[(choice == _WRAITH) & ~wraith.striking & (wraith.error > _THROWN_ERROR)] = _LANCER
        accel = wraith.strike.copy()
        if (rows := choice == _STALKER).any():
            accel[rows] = self._stalker.steer(age_ticks, relative, fuel)[rows]
        if (rows := choice == _WRAITH).any():
            accel[rows] = wraith.propose(relative)[rows]
        wraith.applied(relative, accel, choice == _WRAITH)
        return accel

    def bursts(self) -> bool:
        return self._wraith.bursts()

    def mind(self, age_ticks: int, own: Floats, prey: Floats) -> Mind:
        flying = (self._stalker, self._wraith, self._wraith.lancer)[self._choice[0]]
        mind: Mind = flying.mind(age_ticks, own, prey)
        return mind

    def keep(self, rows: Flags) -> None:
        super().keep(rows)
        self._stalker.keep(rows)
        self._wraith.keep(rows)
        self._choice = self._choice[rows]
