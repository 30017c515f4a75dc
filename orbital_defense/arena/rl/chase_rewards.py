"""What a step of `OrbitalChase-v0` pays, and what it says of an episode that has ended."""

from typing import Any

import numpy as np

from orbital_defense.arena.testbed.contact import dot
from orbital_defense.arena.testbed.encounters import CRAFT, Encounters
from orbital_defense.arena.testbed.terms import SHADE_RANGE, Ending
from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.pilots.batch import Side

FUEL_PRICE = 0.01  # for each m/s
_NAMES = np.array([ending.name.lower() for ending in Ending], object)


class Rewards:
    """Each part of a reward is a running total's change, so its sum depends only on the ends."""

    def __init__(self, batch: Encounters, side: Side) -> None:
        self._batch, self._side = batch, side
        self._sign = 1.0 if side == "attacker" else -1.0
        self._outcomes = (
            np.zeros(len(Ending)) if batch.terms.task == "shade" else -np.ones(len(Ending))
        )
        self._outcomes[[Ending.CAPTURE, Ending.DEFENDER_CRASHED]] = 1
        self._outcomes[Ending.ATTACKER_CRASHED] = -1
        self._outcomes *= self._sign
        self._paid = self._totals(slice(None))
        self._ended: list[tuple[Ints, Floats, Ints]] = []

    def _totals(self, which: Ints | slice) -> Floats:
        """The running totals of approach, fuel and shade, by encounter."""
        batch, terms = self._batch, self._batch.terms
        offsets = batch.motion.craft[:, 1:] if terms.task == "guard" else batch.relative
        offsets = offsets[: terms.axes, :, which]
        if terms.task == "shade":
            offsets = offsets - SHADE_RANGE * batch.motion.sun[: terms.axes, None, which]
        squares = dot(offsets, offsets)
        if terms.pack > 1:  # the nearest that is flying, or was when the encounter ended
            squares = np.where(batch.referee.lasted[:, which], squares, np.inf)
        totals = np.empty((3, squares.shape[1]))
        totals[0] = np.sqrt(squares.min(axis=0)) * (-self._sign / terms.range_m)
        fuel = batch.fuel[CRAFT[self._side], which]
        totals[1] = fuel.sum(axis=0) * (FUEL_PRICE / len(fuel))
        totals[2] = batch.referee.shade[which] * (self._sign / (terms.last_tick * TICK_ORBIT_S))
        return totals

    def end(self, which: Ints) -> None:
        """Note the totals of the encounters that ended on the last tick."""
        ages = np.broadcast_to(self._batch.ages, self._batch.count)[which]
        self._ended.append((which, self._totals(which), ages))

    def restart(self, which: Ints) -> None:
        self._paid[:, which] = self._totals(which)

    def collect(self, waiting: Ints) -> tuple[Floats, Flags, Flags, dict[str, Any]]:
        """A step's reward, `terminated`, `truncated` and `info`. Those `waiting` for a reset
        get nothing."""
        count, totals = self._batch.count, self._totals(slice(None))
        terminated, truncated = np.zeros((2, count), bool)
        outcome, info = np.zeros(count), {}
        if self._ended:
            which, last_totals, ages = (
                np.concatenate(x, axis=-1) for x in zip(*self._ended, strict=True)
            )
            endings, self._ended = self._batch.referee.ending[which], []
            totals[:, which], outcome[which] = last_totals, self._outcomes[endings]
            terminated[which], truncated[which] = (
                endings != Ending.TIME_UP,
                endings == Ending.TIME_UP,
            )
            info = self._results(which, endings, ages, terminated | truncated)
        changes, self._paid = totals - self._paid, totals
        changes[:, waiting] = 0
        every = np.ones(count, bool)
        for name, part in zip(
            ("outcome", "approach", "fuel", "shade"), (outcome, *changes), strict=True
        ):
            info[f"reward_{name}"], info[f"_reward_{name}"] = part, every
        return outcome + changes.sum(axis=0), terminated, truncated, info

    def _results(self, which: Ints, endings: Ints, ages: Ints, over: Flags) -> dict[str, Any]:
        marks = self._batch.referee.marks(which)
        results = {
            "ending": _NAMES[endings],
            "ticks": ages,
            "is_success": self._outcomes[endings] > 0,
        }
        results |= {name: x for name, x in marks._asdict().items() if not np.isnan(x[0])}
        info = {}
        for name, values in results.items():
            info[name], info[f"_{name}"] = np.zeros(len(over), values.dtype), over
            info[name][which] = values
        return info
