"""What every attacker's pilot has in common.

A hunter is told the relative state, its own fuel and both thrust limits, and nothing else: never
the player's input or the schedule. One hunter flies any number of craft of the same airframe, a
row each, so that a match and a batch of duels run the same code.

The laws also take an age for each craft, for a batch whose chases start at different times.
A craft whose age is 0 starts afresh.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.game import tuning
from orbital_defense.game.command import Vector
from orbital_defense.guidance.flock import Obstacle

# In ticks: one int for all craft, or an array with one for each. A pilot that only matches fly
# may narrow it to int.
Ages: TypeAlias = int | Any
Rows: TypeAlias = slice | Ints
_Array = TypeVar("_Array", bound=NDArray[Any])

EVERY_ROW = slice(None)


class Matchup(NamedTuple):
    n: float  # mean motion, rad/s
    accel: float  # the hunter's limit, m/s²
    prey_accel: float = tuning.DEFENDER_ACCEL
    burst: float = 0.0  # m/s, for a hunter that can copy its prey's
    radius: float = tuning.HIT_RADIUS  # of a capture, m
    axes: int = 2  # 3 if craft can leave the orbit plane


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
    def steer(self, age_ticks: Ages, relative: Floats, fuel: Floats) -> Floats:
        """Thrust (N×3) within the limit, from each craft's state less its prey's (N×6)."""

    def steer_packs(
        self,
        age_ticks: Ages,
        relative: Floats,
        fuel: Floats,
        flying: Flags,
        obstacles: Iterable[Obstacle] = (),
    ) -> Floats:
        """`steer`, for craft that hunt together. `flying` is craft × pack, in the rows' order.

        By most laws each craft flies for itself, and is blind to obstacles.
        """
        return self.steer(age_ticks, relative, fuel)

    @abstractmethod
    def mind(self, age_ticks: int, own: Floats, prey: Floats) -> Mind:
        """The first craft's thinking at its last `steer`, given its state and its prey's."""

    def bursts(self) -> bool:
        """Whether the first craft's last `steer` is the direction of a burst, and not thrust."""
        return False

    def keep(self, rows: Flags) -> None:
        """Forget the craft whose chase is over."""
        self.count = int(rows.sum())


def due(age_ticks: Ages, period: int) -> Rows | None:
    """The craft whose age is a multiple of `period`, if there are any."""
    if not isinstance(age_ticks, np.ndarray):
        return None if age_ticks % period else EVERY_ROW
    rows = np.flatnonzero(age_ticks % period == 0)
    return None if not rows.size else EVERY_ROW if rows.size == age_ticks.size else rows


def renewed(memory: _Array, rows: Rows, new: _Array) -> _Array:
    """`memory` with these rows replaced."""
    if rows is EVERY_ROW:
        return new
    memory[rows] = new
    return memory


def planned(plan: Floats, age_ticks: Ages) -> Floats:
    """This tick's thrust, from plans (N × ticks × 3) that are made when they are `due`."""
    rows = np.arange(len(plan)) if isinstance(age_ticks, np.ndarray) else EVERY_ROW
    return plan[rows, age_ticks % plan.shape[1]]
