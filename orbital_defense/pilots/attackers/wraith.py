"""The Wraith: the hybrid law.

It closes gently on the LQ law while it learns the defender's thrust, and saves its tank for a
short strike that cannot miss. Thrust that it cannot predict makes it switch at once, however
far off it is, and a strike from afar can be outlasted.
"""

from functools import lru_cache

import numpy as np

from orbital_defense.arrays import Flags, Floats
from orbital_defense.game.clock import TICK_ORBIT_S, WARP
from orbital_defense.guidance import lq
from orbital_defense.guidance.hybrid import Observer, Switch, compensated
from orbital_defense.guidance.thrust import saturate
from orbital_defense.pilots.attackers.lancer import PLAN_TICKS, Lancer
from orbital_defense.pilots.hunter import Ages, Hunter, Matchup, Mind, due, renewed

COSTS = lq.Costs(final=1e4, running=1.0, pursuer=1e11)
HORIZON_ORBIT_S = 7.0 * WARP  # it recedes, so the gain is constant
_ONLY_AT_ZERO = 2**30  # a period that no age reaches
_OBSERVER_RATE = 1 / (0.15 * WARP)
_ERROR_FADE_ORBIT_S = 0.4 * WARP
# The defender's full thrust leaves an error of about 5 m as it starts, and more as it reverses.
# So a feint trips the switch and a steady burn does not. The error fades fast, so the hysteresis
# is wide: a feint commits the Wraith for about four seconds.
SWITCH = Switch(error_bound=6.0, strike_s=2.5 * WARP, hysteresis=1e4)


@lru_cache(maxsize=8)
def _gain(n: float) -> Floats:
    return lq.gain(lq.riccati(n, COSTS, HORIZON_ORBIT_S)[-1], COSTS.pursuer)


@lru_cache(maxsize=8)
def observer_for(n: float) -> Observer:
    return Observer(n, TICK_ORBIT_S, _OBSERVER_RATE, _ERROR_FADE_ORBIT_S)


def hybrid_mind(strike: Mind | None, prey: Floats, prey_accel: Floats) -> Mind:
    """The hybrid law's mind. `strike` is the Lancer's, once the law has switched to it."""
    up, along, _ = prey_accel.tolist()
    mind = strike or Mind("hybrid", aim=(float(prey[0]), float(prey[1])))
    return mind._replace(law="hybrid", striking=strike is not None, estimate=(up, along))


class Wraith(Hunter):
    def __init__(self, matchup: Matchup, count: int = 1) -> None:
        super().__init__(matchup, count)
        self.lancer = Lancer(matchup, count)
        self.strike = np.zeros((count, 3))  # what the saddle-point law asks for
        self._gain, self._observer = _gain(matchup.n), observer_for(matchup.n)
        self._memory = np.zeros((count, 15))
        self._committed = np.zeros(count, dtype=bool)

    @property
    def prey_accel(self) -> Floats:
        """The observer's estimate of the prey's thrust."""
        return -self._observer.disturbance(self._memory)

    def steer(self, age_ticks: Ages, relative: Floats, fuel: Floats) -> Floats:
        accel = self.propose(age_ticks, relative, fuel)
        self.applied(relative, accel)
        return accel

    def propose(self, age_ticks: Ages, relative: Floats, fuel: Floats) -> Floats:
        """The thrust that the Wraith would fly, for a pilot that may yet fly something else."""
        self._observer.measure(self._memory, relative)
        if (new := due(age_ticks, _ONLY_AT_ZERO)) is not None:
            self._memory[new], self._committed[new] = self._observer.start(relative[new]), False
        self.strike = self.lancer.steer(age_ticks, relative, fuel)
        if (rows := due(age_ticks, PLAN_TICKS)) is not None:
            error = self._observer.error(self._memory)
            committed = SWITCH.committed(self._committed, error, self.lancer.forced_orbit_s)
            self._committed = renewed(self._committed, rows, committed[rows])
        study = compensated(self._gain, relative, self._observer.disturbance(self._memory))
        return np.where(self._committed[:, None], self.strike, saturate(study, self.matchup.accel))

    def applied(self, relative: Floats, accel: Floats) -> None:
        self._observer.expect(self._memory, relative, accel)

    def mind(self, age_ticks: int, own: Floats, prey: Floats) -> Mind:
        strike = self.lancer.mind(age_ticks, own, prey) if self._committed[0] else None
        return hybrid_mind(strike, prey, self.prey_accel[0])

    def keep(self, rows: Flags) -> None:
        super().keep(rows)
        self.lancer.keep(rows)
        self._memory, self._committed = self._memory[rows], self._committed[rows]
