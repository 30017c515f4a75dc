"""What a pilot that steers many craft at once is shown. docs/pilots.md lists the fields."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from orbital_defense.arena.testbed.pilots import from_goal
from orbital_defense.arena.testbed.terms import Terms, other
from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.pilots.batch import BatchSight


class BatchView:
    """Each array has a row for each craft. States are six-vectors in SI units, in the frame of the
    slot. It is a copy, so it can be kept."""

    def __init__(self, terms: Terms, sight: BatchSight, runs: Ints, size: int, craft: int) -> None:
        """The rows are the first `craft` of this side, in each encounter of `size` that is left."""
        self._terms, self._runs, self._craft = terms, runs, craft
        self.sight = sight  # the engine's own form of all this, which may change
        self._attacking = sight.side == "attacker"
        self.side, self.task, self.axes, self.radius = (
            sight.side,
            terms.task,
            terms.axes,
            terms.radius,
        )
        self.n, self.tick_orbit_s = terms.n, TICK_ORBIT_S
        self.max_accel, self.foe_max_accel = terms.accel(sight.side), terms.accel(other(sight.side))
        self.size = size * craft  # every id is below this

    @cached_property
    def ids(self) -> Ints:
        """Rows are dropped as encounters end, so index what you remember by these ids."""
        return (self._runs * self._craft + np.arange(self._craft)[:, None]).ravel()

    @cached_property
    def tick(self) -> Ints:
        return self._for_each(np.broadcast_to(self.sight.ages, self._runs.shape))

    @cached_property
    def flying(self) -> Flags:
        """The thrust of a row that is not flying is ignored."""
        flying = self.sight.flying
        return self._rows(
            flying if self._attacking else np.logical_or.reduce(flying, keepdims=True)
        )

    @cached_property
    def me(self) -> Floats:
        return self._rows(self.sight.own)

    @cached_property
    def fuel(self) -> Floats:
        return self._rows(self.sight.fuel)

    @cached_property
    def foe(self) -> Floats:
        """The defender, or the nearest attacker, as this side believes it to be."""
        relative = self._of_foe(self.sight.relative)
        foe: Floats = self.me - relative if self._attacking else self.me + relative
        return foe

    @cached_property
    def foe_fuel(self) -> Floats:
        fuel = self.sight.foe_fuel
        return self._for_each(fuel[0]) if self._attacking else self._of_foe(fuel)

    @cached_property
    def foe_accel(self) -> Floats:
        return self._of_foe(self.sight.foe_accel)

    @cached_property
    def from_goal(self) -> Floats:
        """The attacker's state less that of where its task wants it. A defender gets its foe's."""
        return self._of_foe(from_goal(self._terms, self.sight))

    @cached_property
    def attackers(self) -> Floats:
        """The states of the whole pack: row × attacker × 6."""
        sight = self.sight
        return self._for_each(sight.own if self._attacking else sight.own + sight.relative)

    @cached_property
    def attackers_flying(self) -> Flags:
        return self._for_each(self.sight.flying)

    @cached_property
    def debris(self) -> Floats:
        """The states of the debris: row × piece × 6."""
        return self._for_each(self.sight.debris)

    @cached_property
    def sun(self) -> Floats:
        return self._for_each(self.sight.sun)

    def _rows(self, by_craft: NDArray[Any]) -> NDArray[Any]:
        return by_craft[..., : self._craft, :].reshape(*by_craft.shape[:-2], -1).T

    def _for_each(self, by_encounter: NDArray[Any]) -> NDArray[Any]:
        return np.tile(by_encounter, self._craft).T

    def _of_foe(self, by_attacker: NDArray[Any]) -> NDArray[Any]:
        if self._attacking or len(self.sight.flying) == 1:
            return self._rows(by_attacker)
        squares = (self.sight.relative[:3] ** 2).sum(axis=0)
        nearest = np.where(self.sight.flying, squares, np.inf).argmin(axis=0)
        return by_attacker[..., nearest, np.arange(len(nearest))].T
