"""The Warden: chooses among the other four laws as it flies.

Its observer runs all the time. At each of the Stalker's pings it takes the first that applies:

1. Capture is guaranteed within its tank, and is either near or slipping away because the
   defender is running: the Lancer's law. It does not wait for a ping to take this one.
2. It is close and slow, with the defender nearly still: the Hound's, which cannot overshoot.
3. It is low on fuel, or far off: the Stalker's, the cheapest way to close.
4. Otherwise: the Wraith's, to match the defender's thrust while it looks for an opening.
"""

import numpy as np

from orbital_defense.arrays import Flags, Floats
from orbital_defense.game.clock import WARP
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.pilots.attackers.hound import Hound
from orbital_defense.pilots.attackers.stalker import Stalker
from orbital_defense.pilots.attackers.wraith import Wraith
from orbital_defense.pilots.hunter import Ages, Hunter, Matchup, Mind, Rows, due, renewed

_HOUND, _STALKER, _LANCER, _WRAITH = range(4)
_STRIKE_ORBIT_S = 3.0 * WARP
_CLOSE, _FAR = 200.0, 900.0  # m
_SLOW = 0.6  # m/s
_STILL = 0.3  # of the defender's thrust
_LOW_FUEL = 4.0  # m/s


class Warden(Hunter):
    def __init__(self, matchup: Matchup, count: int = 1) -> None:
        super().__init__(matchup, count)
        self._hound = Hound(matchup, count)
        self._stalker = Stalker(matchup, count)
        self._wraith = Wraith(matchup, count)
        self._choice = np.full(count, _STALKER)

    def steer(self, age_ticks: Ages, relative: Floats, fuel: Floats) -> Floats:
        hybrid = self._wraith.propose(age_ticks, relative, fuel)
        still = magnitude(self._wraith.prey_accel) < _STILL * self.matchup.prey_accel
        if (rows := due(age_ticks, Stalker.terms.ping_ticks)) is not None:
            self._choose(rows, relative, fuel, still)
        patience = np.where(still, _STRIKE_ORBIT_S, np.inf)
        self._choice[self._wraith.lancer.forced_orbit_s < patience] = _LANCER
        offers = (
            self._hound.steer(age_ticks, relative, fuel),
            self._stalker.steer(age_ticks, relative, fuel),
            self._wraith.strike,
            hybrid,
        )
        accel: Floats = np.array(offers)[self._choice, np.arange(self.count)]
        self._wraith.applied(relative, accel)
        return accel

    def _choose(self, rows: Rows, relative: Floats, fuel: Floats, still: Flags) -> None:
        distance, speed = magnitude(relative[:, :3]), magnitude(relative[:, 3:])
        self._stalker.cancel(self._choice != _STALKER)
        choice = np.select(
            [(distance < _CLOSE) & (speed < _SLOW) & still, (fuel < _LOW_FUEL) | (distance > _FAR)],
            [_HOUND, _STALKER],
            _WRAITH,
        )
        self._choice = renewed(self._choice, rows, choice[rows])

    def mind(self, age_ticks: int, own: Floats, prey: Floats) -> Mind:
        flying = (self._hound, self._stalker, self._wraith.lancer, self._wraith)[self._choice[0]]
        up, along, _ = self._wraith.prey_accel[0].tolist()
        mind: Mind = flying.mind(age_ticks, own, prey)
        return mind._replace(estimate=(up, along))

    def keep(self, rows: Flags) -> None:
        super().keep(rows)
        for hunter in (self._hound, self._stalker, self._wraith):
            hunter.keep(rows)
        self._choice = self._choice[rows]
