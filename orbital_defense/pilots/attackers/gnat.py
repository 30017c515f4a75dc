"""The Gnat: one of a flock, with the prey as its leader.

It takes no notice of rocks, so a flock can be led into them. It does shy from the exhaust of a
burst, and the flock splits round that.
"""

from collections.abc import Iterable

import numpy as np

from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.game import tuning
from orbital_defense.guidance.flock import Flock, Gains, Obstacle
from orbital_defense.guidance.thrust import saturate
from orbital_defense.pilots.hunter import Ages, Hunter, Matchup, Mind

CRUISE = 1.6  # m/s: how fast a flock closes on its prey
_MOST_PULL = 1.2 * tuning.DEFENDER_ACCEL  # any thrust beyond this is kept for swerving


def gains_for(accel: float) -> Gains:
    """An obstacle comes before the lattice, and both come before the prey."""
    pull = min(accel, _MOST_PULL)
    return Gains((0.5 * pull, 0.014), (0.7 * accel, 0.001), (pull, pull / CRUISE))


class Gnat(Hunter):
    def __init__(self, matchup: Matchup, count: int = 1) -> None:
        super().__init__(matchup, count)
        self._law = Flock(matchup.n, tuning.SWARM_SPACING, gains_for(matchup.accel))

    def steer(self, age_ticks: Ages, relative: Floats, fuel: Floats) -> Floats:
        return self._steer(relative, np.arange(len(relative)))

    def steer_packs(
        self,
        age_ticks: Ages,
        relative: Floats,
        fuel: Floats,
        flying: Flags,
        obstacles: Iterable[Obstacle] = (),
    ) -> Floats:
        if flying.shape[1] == 1 and flying.all():
            return self._steer(relative, None, obstacles)
        alone = np.arange(flying.size).reshape(flying.shape)
        return self._steer(relative, np.where(flying, alone[0], ~alone).ravel(), obstacles)

    def _steer(
        self, relative: Floats, groups: Ints | None, obstacles: Iterable[Obstacle] = ()
    ) -> Floats:
        return saturate(self._law.accel(relative, groups, obstacles), self.matchup.accel)

    def mind(self, age_ticks: int, own: Floats, prey: Floats) -> Mind:
        return Mind("flock")
