"""The Stalker: the sampled-data Nash law, flown to an appointment with the defender."""

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.guidance.nash import Player
from orbital_defense.pilots.appointment import Appointment, Terms
from orbital_defense.pilots.hunter import Ages, due, planned, renewed


class Stalker(Appointment):
    """Wants only to be where the defender is, at any speed. The defender will not help, so
    this is the least-effort intercept of a coasting target, flown a third harder."""

    terms = Terms(
        (Player(1.0, 0.0, effort=4e3 / 3), Player(0.0, 0.0, effort=np.inf)),
        ping_ticks=48,
        shortest_pings=7,
        overdrive=4 / 3,
    )

    def steer(self, age_ticks: Ages, relative: Floats, fuel: Floats) -> Floats:
        if not isinstance(age_ticks, np.ndarray):
            return super().steer(age_ticks, relative, fuel)
        if (rows := due(age_ticks, self.terms.ping_ticks)) is not None:
            pings_left, plan = self._pings_left, self._plan
            self._pings_left = np.where(age_ticks[rows], pings_left[rows], 0)
            self._ping(relative[rows])
            self._pings_left = renewed(pings_left, rows, self._pings_left)
            self._plan = renewed(plan, rows, self._plan)
        return planned(self._plan, age_ticks)
