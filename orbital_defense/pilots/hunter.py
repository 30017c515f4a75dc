"""What every attacker's pilot has in common.

A hunter is told the relative state, its own fuel and both thrust limits, and nothing else: never
the player's input or the schedule. One hunter flies any number of craft of the same age and
airframe, a row each, so that a match and a batch of duels run the same code.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

from orbital_defense.arrays import Flags, Floats
from orbital_defense.game import tuning
from orbital_defense.game.command import Vector


class Matchup(NamedTuple):
    n: float  # mean motion, rad/s
    accel: float  # the hunter's limit, m/s²
    prey_accel: float = tuning.DEFENDER_ACCEL
    burst: float = 0.0  # m/s, for a hunter that can copy its prey's


class Mind(NamedTuple):
    """What an attacker is thinking: the source of its tell."""

    law: str  # the one it flies now
    striking: bool = False  # a Wraith that has switched, or a Hound that is braking
    countdown_play_s: float | None = None  # to its planned impact
    ping_play_s: float | None = None  # to its next look
    aim: Vector | None = None  # where it means to meet the defender
    estimate: Vector | None = None  # of the defender's thrust, m/s²


class Hunter(ABC):
    def __init__(self, matchup: Matchup, count: int = 1) -> None:
        self.matchup = matchup
        self.count = count

    @abstractmethod
    def steer(self, age_ticks: int, relative: Floats, fuel: Floats) -> Floats:
        """Thrust (N×3) within the limit, from each craft's state less its prey's (N×6)."""

    @abstractmethod
    def mind(self, age_ticks: int, own: Floats, prey: Floats) -> Mind:
        """The first craft's thinking at its last `steer`, given its state and its prey's."""

    def bursts(self) -> bool:
        """Whether the first craft's last `steer` is the direction of a burst, and not thrust."""
        return False

    def keep(self, rows: Flags) -> None:
        """Forget the craft whose chase is over."""
        self.count = int(rows.sum())
