"""The defenders that only steer: `idle`, `hold`, `random`, `lq` and `evade`.

Like a hunter, a runner flies any number of craft at once. Each row faces at most one threat,
and `tick` may be an array, with each chase's own.
"""

from abc import ABC, abstractmethod
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.game import tuning
from orbital_defense.game.clock import WARP, ticks
from orbital_defense.guidance import lq
from orbital_defense.guidance.reach import ReachTable, reach_table
from orbital_defense.guidance.thrust import magnitude, saturate
from orbital_defense.pilots.attackers.lancer import PLAN_TICKS, saddle_plan
from orbital_defense.pilots.guide import guide_thrust
from orbital_defense.pilots.hunter import Ages, Matchup, due, planned, renewed

# The game has a solution only if the evader's thrust is the dearer.
_LQ_COSTS = lq.Costs(final=1.0, running=0.0, pursuer=1e4, evader=1.25e4)
_LQ_HORIZON_ORBIT_S = 2.0 * WARP

# At each degree of danger, an attacker could force its way within this many metres of a hit, if
# `evade` used this share of its thrust. The metres keep a margin in a pass that is too near for
# thrust to matter.
_DANGERS = ((0.0, 1.0), (2.0, 0.9), (10.0, 0.5))
_FORCED, _PRESSED, _THREATENED, _SAFE = range(4)
# `evade` looks this far past the end of the attacker's tank. Its margin would otherwise shrink to
# nothing with that tank, and it would turn for the slot with the attacker at its heels.
_DRIFT_ORBIT_S = 1.0 * WARP


class Threat(NamedTuple):
    matchup: Matchup
    relative: Floats  # the attacker's state less the defender's (N×6)
    fuel: Floats  # the attacker's
    accel: Floats  # the attacker's thrust over the last tick (N×3), m/s²


class Runner(ABC):
    watches = False  # whether it needs to be told of threats

    def __init__(self, n: float, seeds: list[int]) -> None:
        """A runner flies one craft for each seed."""
        self.n = n

    @abstractmethod
    def steer(self, tick: Ages, own: Floats, threat: Threat | None) -> Floats:
        """Thrust (N×3) as a share of the limit, from states relative to the slot (N×6)."""

    def prepare(self, matchup: Matchup) -> None:  # noqa: B027 - most have nothing to prepare
        """Build any table that facing this airframe needs, before play starts."""

    def reseed(self, rows: Ints, seeds: list[int]) -> None:  # noqa: B027 - most draw nothing
        """The craft in these rows start new chases."""

    def keep(self, rows: Flags) -> None:  # noqa: B027 - most remember nothing
        """Forget the craft whose chase is over."""


class Idle(Runner):
    def steer(self, tick: Ages, own: Floats, threat: Threat | None) -> Floats:
        return np.zeros((len(own), 3))


class Hold(Runner):
    """`hold` flies the guide arrow."""

    def steer(self, tick: Ages, own: Floats, threat: Threat | None) -> Floats:
        return guide_thrust(self.n, own)


class Tumble(Runner):
    """`random` flies at full thrust, in a new random direction four times a second."""

    _TURN_TICKS = ticks(0.25)

    def __init__(self, n: float, seeds: list[int]) -> None:
        super().__init__(n, seeds)
        self._streams = _streams(seeds)
        self._thrust, self._axes = np.zeros((len(seeds), 3)), 2

    def prepare(self, matchup: Matchup) -> None:
        self._axes = matchup.axes

    def steer(self, tick: Ages, own: Floats, threat: Threat | None) -> Floats:
        if (rows := due(tick, self._TURN_TICKS)) is not None:
            streams = [self._streams[row] for row in np.arange(len(own))[rows].tolist()]
            heading = 2 * np.pi * np.array([stream.random() for stream in streams])
            thrust = np.stack((np.cos(heading), np.sin(heading), 0 * heading), axis=1)
            if self._axes == 3:
                across = np.array([2 * stream.random() - 1 for stream in streams])
                thrust *= np.sqrt(1 - across**2)[:, None]
                thrust[:, 2] = across
            self._thrust = renewed(self._thrust, rows, thrust)
        return self._thrust

    def reseed(self, rows: Ints, seeds: list[int]) -> None:
        for row, stream in zip(rows.tolist(), _streams(seeds), strict=True):
            self._streams[row] = stream

    def keep(self, rows: Flags) -> None:
        self._streams = [stream for stream, kept in zip(self._streams, rows, strict=True) if kept]
        self._thrust = self._thrust[rows]


def _streams(seeds: list[int]) -> list[np.random.Generator]:
    return [np.random.default_rng([seed, 1]) for seed in seeds]


def or_home(n: float, own: Floats, running: Floats, safe: Flags) -> Floats:
    """The thrust `running`, or for safe craft the guide arrow, which is dear to work out."""
    if safe.all():
        return guide_thrust(n, own)
    if (rows := np.flatnonzero(safe)).size:
        running[rows] = guide_thrust(n, own[rows])
    return running


class LQEvade(Runner):
    """The evader's side of the LQ game, whose end it takes to be the attacker's arrival.

    That law pushes harder the farther off the attacker is, so it is flown only against one that
    is near. Otherwise it holds the slot.
    """

    watches = True
    _NEAR = 700.0  # m

    def __init__(self, n: float, seeds: list[int]) -> None:
        super().__init__(n, seeds)
        self._gains = _lq_gains(n)

    def steer(self, tick: Ages, own: Floats, threat: Threat | None) -> Floats:
        if threat is None:
            return guide_thrust(self.n, own)
        position, velocity = threat.relative[:, :3], threat.relative[:, 3:]
        distance = magnitude(position)
        to_go = distance**2 / np.maximum(-np.vecdot(position, velocity), 1e-9)
        steps = len(self._gains) - 1
        step = np.ceil(np.minimum(to_go / _LQ_HORIZON_ORBIT_S, 1) * steps).astype(np.intp)
        accel = np.vecdot(self._gains[step], threat.relative[:, None])
        running = saturate(accel / tuning.DEFENDER_ACCEL, 1.0)
        return or_home(self.n, own, running, distance >= self._NEAR)


@lru_cache(maxsize=8)
def _lq_gains(n: float) -> Floats:
    return lq.gain(lq.riccati(n, _LQ_COSTS, _LQ_HORIZON_ORBIT_S), _LQ_COSTS.evader)


class Evade(Runner):
    """The saddle-point evader, which holds any attacker to the game's value.

    It asks how much of its thrust it needs to escape. If under half will do, it holds the slot.
    If under nine tenths will, it runs along the saddle point's direction.

    Otherwise that direction is not enough. It guards only the first capture time, and an attacker
    can steer for another. So the evader copies the attacker's last thrust, scaled to its own
    limit. That leaves the attacker only the difference of the two limits, for every capture time
    at once. Any thrust that is left over goes along the saddle point's direction.
    """

    watches = True

    def __init__(self, n: float, seeds: list[int]) -> None:
        super().__init__(n, seeds)
        self._plan = np.zeros((len(seeds), PLAN_TICKS, 3))
        self._danger = np.full(len(seeds), _SAFE)

    def prepare(self, matchup: Matchup) -> None:
        _dangers(matchup)

    def steer(self, tick: Ages, own: Floats, threat: Threat | None) -> Floats:
        if threat is None:
            return guide_thrust(self.n, own)
        matchup = threat.matchup
        if (rows := due(tick, PLAN_TICKS)) is not None:
            horizon = threat.fuel[rows] / matchup.accel + _DRIFT_ORBIT_S
            capture = _dangers(matchup).solve(threat.relative[rows], horizon)
            in_time = capture.found & (capture.time_to_go <= horizon)
            self._danger = renewed(self._danger, rows, np.where(in_time, capture.rung, _SAFE))
            self._plan = renewed(self._plan, rows, saddle_plan(self.n, capture))
        away = planned(self._plan, tick)
        # With no capture to put off, following an attacker that turns away would waste a lead.
        chased = np.vecdot(threat.accel, away) > 0
        copying = (self._danger == _FORCED) | ((self._danger == _PRESSED) & chased)
        limit = max(matchup.accel, matchup.prey_accel)  # a burst is longer than either
        copied = saturate(threat.accel, limit) * (copying / limit)[:, None]
        running = copied + (1 - magnitude(copied))[:, None] * away
        return or_home(self.n, own, running, self._danger == _SAFE)

    def keep(self, rows: Flags) -> None:
        self._plan, self._danger = self._plan[rows], self._danger[rows]


def _dangers(matchup: Matchup) -> ReachTable:
    advantages = tuple(matchup.accel - share * matchup.prey_accel for _, share in _DANGERS)
    radii = tuple(matchup.radius + gap for gap, _ in _DANGERS)
    return reach_table(matchup.n, advantages, radii, matchup.axes)
