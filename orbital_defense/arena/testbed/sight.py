"""What one side knows at one tick, for a whole batch. Pilots and observations work from this."""

from typing import NamedTuple

from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.match.bots.naming import Side


class Sight(NamedTuple):
    """The last axis of each array is the encounter. States are six-vectors in the frame of the
    slot, which is also where a ward is. It is good until the batch next moves: copy what you keep.

    Only `relative` and `foe_accel` are subject to noise and delay.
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

    def take(self, which: Ints) -> "Sight":
        ages = self.ages if isinstance(self.ages, int) else self.ages[which]
        return Sight._make((self.side, ages, *(part[..., which] for part in self[2:])))
