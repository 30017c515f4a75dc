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

Only a match has bursts, so each of these hunters flies one craft.
"""

from functools import lru_cache

import numpy as np

from orbital_defense.arrays import Floats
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
    """The LQ phase's gains, by time-to-go."""
    return lq.gain(lq.riccati(n, _COSTS, _HORIZON_ORBIT_S, _HORIZON_STEPS), _COSTS.pursuer)


class MimicWraith(Hunter):
    def __init__(self, matchup: Matchup) -> None:
        super().__init__(matchup)
        self.lancer = Lancer(matchup)
        self.strike = np.zeros((1, 3))  # what the saddle-point law asks for
        self.striking, self.distance = False, 0.0
        self._gains, self._observer = _gains(matchup.n), observer_for(matchup.n)
        self._memory, self._jump, self._copying = np.zeros((1, 15)), np.zeros((1, 3)), False
        self._strike_range = STRIKE_RANGE * matchup.accel / matchup.prey_accel

    @property
    def error(self) -> float:
        return float(self._observer.error(self._memory)[0])

    def steer(self, age_ticks: int, relative: Floats, fuel: Floats) -> Floats:
        self.watch(age_ticks, relative, fuel, 2 * self._strike_range)
        return self.applied(relative, self.propose(relative), self._copying)

    def watch(self, age_ticks: int, relative: Floats, fuel: Floats, strike_within: float) -> None:
        """Update the observer, and near `strike_within` metres the Lancer's plan, which is dear."""
        if not age_ticks:
            self._memory = self._observer.start(relative)
        expected = self._observer.expected(self._memory)
        self._jump = expected[:, 3:] - relative[:, 3:]
        self._copying = bool(magnitude(self._jump)[0] > _JUMP)
        # A burst is not thrust, so the observer is shown what it expected.
        self._observer.measure(self._memory, expected if self._copying else relative)
        self.distance = float(magnitude(relative[:, :3])[0])
        self.striking = self.distance < self._strike_range * (2 if self.striking else 1)
        if self.distance < strike_within + _PLANNING_MARGIN:
            self.strike = self.lancer.steer(age_ticks, relative, fuel)

    def propose(self, relative: Floats) -> Floats:
        """The thrust that the Wraith would fly, for a pilot that may yet fly something else."""
        if self._copying:
            return self.matchup.accel * unit(self._jump)
        if self.striking:
            return self.strike
        cruise = np.interp(self.distance, _CRUISE_RANGES, _CRUISE_SPEEDS)
        step = round(min(self.distance / cruise / _HORIZON_ORBIT_S, 1) * _HORIZON_STEPS)
        closing = np.vecdot(self._gains[step], relative[:, None])
        return saturate(closing - self._observer.disturbance(self._memory), self.matchup.accel)

    def applied(self, relative: Floats, accel: Floats, bursting: bool) -> Floats:
        """Tell the observer of the thrust that is flown, and return that thrust."""
        self._copying = self._copying and bursting
        push = unit(accel) * self.matchup.burst / TICK_ORBIT_S if self._copying else accel
        self._observer.expect(self._memory, relative, push)
        return accel

    def bursts(self) -> bool:
        return self._copying

    def mind(self, age_ticks: int, own: Floats, prey: Floats) -> Mind:
        strike = self.lancer.mind(age_ticks, own, prey) if self.striking else None
        return hybrid_mind(strike, prey, -self._observer.disturbance(self._memory)[0])


class MimicWarden(Hunter):
    def __init__(self, matchup: Matchup) -> None:
        super().__init__(matchup)
        self._stalker, self._wraith = Stalker(matchup), MimicWraith(matchup)
        self._flying: Hunter = self._stalker

    def steer(self, age_ticks: int, relative: Floats, fuel: Floats) -> Floats:
        stalker, wraith = self._stalker, self._wraith
        if self._flying is wraith.lancer:
            return wraith.lancer.steer(age_ticks, relative, fuel)
        wraith.watch(age_ticks, relative, fuel, np.inf if self._flying is wraith else WARDEN_RANGE)
        if self._flying is stalker and wraith.distance >= WARDEN_RANGE:
            return wraith.applied(relative, stalker.steer(age_ticks, relative, fuel), False)
        if not wraith.striking and wraith.error > _THROWN_ERROR:
            self._flying = wraith.lancer
            return wraith.applied(relative, wraith.strike, False)
        self._flying = wraith
        return wraith.applied(relative, wraith.propose(relative), True)

    def bursts(self) -> bool:
        return self._wraith.bursts()

    def mind(self, age_ticks: int, own: Floats, prey: Floats) -> Mind:
        return self._flying.mind(age_ticks, own, prey)
