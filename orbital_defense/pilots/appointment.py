"""Flying the sampled-data Nash law to an appointment: the Stalker, and the tanker.

The craft looks only when it pings, and flies open loop until the next ping. At each one it
checks that its thrust can still keep the appointment. If it cannot, or the time has passed, it
books the earliest new one that it can keep.

Neither game has a disturbance player: between pings this far apart, only a very dear disturbance
has a worst case. Each craft flies its equilibrium thrust times a fixed `overdrive` instead, which
corrects a miss early and leaves thrust in hand for the end.
"""

from functools import lru_cache
from typing import ClassVar, NamedTuple

import numpy as np

from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S
from orbital_defense.guidance.nash import Player, SampledNash
from orbital_defense.guidance.thrust import magnitude, saturate
from orbital_defense.orbit import transition
from orbital_defense.pilots.hunter import Ages, Hunter, Matchup, Mind, Rows, due, planned, renewed

_MOST_PINGS = 24
_BOOKING_LOAD = 0.8  # the share of its thrust that a new appointment may need
_GIVE_UP_LOAD = 1.6  # the demand at which it gives an appointment up


class Booking(NamedTuple):
    players: tuple[Player, Player]
    ping_ticks: int
    shortest_pings: int  # to a new appointment
    overdrive: float  # times the equilibrium's thrust


@lru_cache(maxsize=16)
def _gains(n: float, terms: Booking) -> Floats:
    """The gains (pings left × tick since the ping × 3 × 6), at the middle of each tick."""
    game = SampledNash(n, terms.players, terms.ping_ticks * TICK_ORBIT_S, _MOST_PINGS)
    return terms.overdrive * game.gains(0, (np.arange(terms.ping_ticks) + 0.5) * TICK_ORBIT_S)


class Appointment(Hunter):
    terms: ClassVar[Booking]

    def __init__(self, matchup: Matchup, count: int = 1) -> None:
        super().__init__(matchup, count)
        self._gains = _gains(matchup.n, self.terms)
        self._pings_left = np.zeros(count, dtype=np.intp)
        self._plan = np.zeros((count, self.terms.ping_ticks, 3))
        self._aim: tuple[float, float] | None = None

    def steer(self, age_ticks: Ages, relative: Floats, fuel: Floats) -> Floats:
        if (rows := due(age_ticks, self.terms.ping_ticks)) is not None:
            self._ping(rows, relative[rows], np.where(age_ticks, self._pings_left, 0)[rows])
        return planned(self._plan, age_ticks)

    def _ping(self, rows: Rows, relative: Floats, pings_left: Ints) -> None:
        demands = (self._gains[:, 0] @ relative.T).transpose(2, 0, 1)
        load = magnitude(demands) / self.matchup.accel  # craft × pings left
        left = np.maximum(pings_left - 1, 0)
        standing = (left > 0) & (load[np.arange(len(left)), left] <= _GIVE_UP_LOAD)
        first = self.terms.shortest_pings
        booked = first + np.maximum(load[:, first:], _BOOKING_LOAD).argmin(axis=1)
        self._pings_left[rows] = left = np.where(standing, left, booked)
        plan = saturate(np.einsum("ntij,nj->nti", self._gains[left], relative), self.matchup.accel)
        self._plan, self._aim = renewed(self._plan, rows, plan), None

    def cancel(self, rows: Flags) -> None:
        """Drop these craft's appointments."""
        self._pings_left = np.where(rows, 0, self._pings_left)

    def mind(self, age_ticks: int, own: Floats, prey: Floats) -> Mind:
        to_ping = self.terms.ping_ticks - age_ticks % self.terms.ping_ticks
        to_go = to_ping + (int(self._pings_left[0]) - 1) * self.terms.ping_ticks
        if self._aim is None:  # it holds until the next ping
            x, y = transition(self.matchup.n, to_go * TICK_ORBIT_S)[0][:2] @ prey
            self._aim = float(x), float(y)
        return Mind(
            "nash",
            countdown_play_s=to_go / TICKS_PER_PLAY_S,
            ping_play_s=to_ping / TICKS_PER_PLAY_S,
            aim=self._aim,
        )

    def keep(self, rows: Flags) -> None:
        super().keep(rows)
        self._pings_left, self._plan = self._pings_left[rows], self._plan[rows]


class Tanker(Appointment):
    """The tanker plays the paper's game: both want to meet at rest, and the defender, whose fuel is
    dearer, does a small share. If it does none, the next ping takes up the slack."""

    terms = Booking(
        (Player(1.0, 1e5, effort=2e4 / 19), Player(1.0, 1e5, effort=8e3)),
        ping_ticks=16,
        shortest_pings=12,
        overdrive=20 / 19,
    )
