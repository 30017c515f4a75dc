"""The defenders that only steer: `idle`, `hold`, `random` and `evade`.

Like a hunter, a runner flies any number of craft at once. Each row faces at most one threat.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Flags, Floats
from orbital_defense.game import tuning
from orbital_defense.game.clock import ticks
from orbital_defense.guidance.reach import Capture
from orbital_defense.pilots.guide import guide_thrust
from orbital_defense.pilots.hunter import Matchup
from orbital_defense.pilots.lancer import PLAN_TICKS, ladder, saddle_plan


class Threat(NamedTuple):
    matchup: Matchup
    relative: Floats  # the attacker's state less the defender's (N×6)
    fuel: Floats  # the attacker's


class Runner(ABC):
    watches = False  # whether it needs to be told of threats

    def __init__(self, n: float, seeds: list[int]) -> None:
        """One craft for each seed."""
        self.n = n

    @abstractmethod
    def steer(self, tick: int, own: Floats, threat: Threat | None) -> Floats:
        """Thrust (N×3) as a share of the limit, from states relative to the slot (N×6)."""

    def prepare(self, matchup: Matchup) -> None:  # noqa: B027 - most have nothing to prepare
        """Build any table that facing this airframe needs, before play starts."""

    def keep(self, rows: Flags) -> None:  # noqa: B027 - most remember nothing
        """Forget the craft whose chase is over."""


class Idle(Runner):
    def steer(self, tick: int, own: Floats, threat: Threat | None) -> Floats:
        return np.zeros((len(own), 3))


class Hold(Runner):
    """Flies the guide arrow."""

    def steer(self, tick: int, own: Floats, threat: Threat | None) -> Floats:
        return guide_thrust(self.n, own)


class Tumble(Runner):
    """Out of control: full thrust, in a new random direction four times a second."""

    _TURN_TICKS = ticks(0.25)

    def __init__(self, n: float, seeds: list[int]) -> None:
        super().__init__(n, seeds)
        self._streams = [np.random.default_rng([seed, 1]) for seed in seeds]
        self._thrust = np.zeros((len(seeds), 3))

    def steer(self, tick: int, own: Floats, threat: Threat | None) -> Floats:
        if tick % self._TURN_TICKS == 0:
            heading = 2 * np.pi * np.array([stream.random() for stream in self._streams])
            self._thrust = np.stack((np.cos(heading), np.sin(heading), 0 * heading), axis=1)
        return self._thrust

    def keep(self, rows: Flags) -> None:
        self._streams = [stream for stream, kept in zip(self._streams, rows, strict=True) if kept]
        self._thrust = self._thrust[rows]


class Evade(Runner):
    """The saddle-point evader.

    It runs while the attacker could force a hit on a defender with half its thrust, which keeps
    a margin in hand. Otherwise it holds the slot.
    """

    watches = True
    _RADIUS = tuning.HIT_RADIUS

    def __init__(self, n: float, seeds: list[int]) -> None:
        super().__init__(n, seeds)
        self._plan = np.zeros((len(seeds), PLAN_TICKS, 3))
        self._running = np.zeros(len(seeds), dtype=bool)

    def prepare(self, matchup: Matchup) -> None:
        ladder(matchup, self._RADIUS)

    def steer(self, tick: int, own: Floats, threat: Threat | None) -> Floats:
        if threat is None:
            return guide_thrust(self.n, own)
        if tick % PLAN_TICKS == 0:
            capture = self.assess(threat)
            self._running = capture.found & (capture.rung < 2)
            self._plan = saddle_plan(self.n, capture)
        running = self._running[:, None]
        return np.where(running, self._plan[:, tick % PLAN_TICKS], guide_thrust(self.n, own))

    def assess(self, threat: Threat) -> Capture:
        table = ladder(threat.matchup, self._RADIUS)
        return table.solve(threat.relative, threat.fuel / threat.matchup.accel)

    def keep(self, rows: Flags) -> None:
        self._plan, self._running = self._plan[rows], self._running[rows]
