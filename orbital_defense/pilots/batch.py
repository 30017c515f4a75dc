"""The interface through which anything flies one side of a batch of encounters."""

# ruff: noqa: B027 - most batch pilots need only `steer`

from abc import ABC, abstractmethod
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from orbital_defense.arrays import Flags, Floats, Ints

Side: TypeAlias = Literal["attacker", "defender"]


class BatchSight(NamedTuple):
    """What one side knows at one tick. It holds until the batch next moves: copy what you keep.

    The last axis of each array is the encounter. States are six-vectors in the frame of the slot,
    which is also where a ward is. Only `relative` and `foe_accel` have noise and delay.
    """

    side: Side
    ages: int | Ints  # ticks since each encounter began: one int if they began together
    own: Floats  # 6 × this side's craft
    fuel: Floats  # this side's craft; m/s
    relative: Floats  # 6 × attacker: its state less the defender's, as this side believes
    # 3 × attacker; m/s². The other craft of each pair's thrust: over the last tick with clean
    # sight, the filter's estimate with one, and otherwise zero.
    foe_accel: Floats
    foe_fuel: Floats  # the other side's craft
    flying: Flags  # attacker: whether it is still in the encounter
    debris: Floats  # 6 × piece
    sun: Floats  # 3: its direction, which is followed only in `shade`

    def take(self, which: Ints) -> "BatchSight":
        ages = self.ages if isinstance(self.ages, int) else self.ages[which]
        return BatchSight._make((self.side, ages, *(part[..., which] for part in self[2:])))


class BatchPilot(ABC):
    """A batch pilot flies every craft of one side, in every encounter of a batch."""

    @abstractmethod
    def steer(self, sight: BatchSight) -> Floats:
        """Thrust (axis × craft × encounter) as a share of the limit, for this tick."""

    def restart(self, which: Ints, seeds: NDArray[np.uint64]) -> None:
        """New encounters begin in these places."""

    def keep(self, kept: Flags) -> None:
        """The encounters that are not `kept` are dropped."""

    def finish(self, sight: BatchSight, which: Ints, endings: Ints) -> None:
        """The encounters in `which` have ended. `endings` covers the whole batch."""

    def close(self) -> None:
        """The batch is over."""
