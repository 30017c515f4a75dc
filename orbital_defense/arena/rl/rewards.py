"""What a step pays, in named parts. docs/training.md gives the reasons.

The functions are for `OrbitalDefense`. `Rewards` is for `OrbitalChase-v0`, and also has what a step
says of an episode that has ended.
"""

import math
from typing import Any

import numpy as np

from orbital_defense.arena.rl.episodes import Stride
from orbital_defense.arena.testbed.contact import dot
from orbital_defense.arena.testbed.encounters import CRAFT, Encounters
from orbital_defense.arena.testbed.terms import SHADE_RANGE, Ending
from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.tuning import LINK_RANGE
from orbital_defense.game.view import View
from orbital_defense.pilots.batch import Side

Parts = dict[str, float]

_POINTS_PER_REWARD = 1000
_PER_PLAY_S, _LOSS = 0.05, -5.0
_CRAFT_LOST, _PER_METRE = -0.25, 1e-4
_HITS = (Happening.HIT, Happening.WARD_HIT)
_LOSSES = (Happening.KILL, Happening.LURE, Happening.RUN_DRY, Happening.RAM)

FUEL_PRICE = 0.01  # for each m/s
_NAMES = np.array([ending.name.lower() for ending in Ending], object)


def released(step: Stride) -> float:
    """The defender's reward in v0. A hit costs as much as a thousand points earn."""
    before, after, _ = step
    return (
        (after.score - before.score) / _POINTS_PER_REWARD
        + after.defender.hull
        - before.defender.hull
    )


def defender_parts(step: Stride) -> Parts:
    """Playing on earns no less than nothing, and can cost no more than the hull, the link and the
    nearness to the slot that are left. A loss costs all of those at once, and more. So it is worse
    at any discount."""
    before, after, _ = step
    # A run that has been won keeps that outcome, however its endless part ends.
    ruined = after.defender.hull <= 0 or after.defender.link <= 0
    lost = bool(after.outcome) and (ruined or after.outcome is not Outcome.WON)
    return {
        "reward_score": (after.score - before.score) / _POINTS_PER_REWARD,
        "reward_time": _PER_PLAY_S * (after.tick - before.tick) / TICKS_PER_PLAY_S,
        "reward_hull": (0 if lost else _hulls(after)) - _hulls(before),
        "reward_link": (0 if lost else after.defender.link) - before.defender.link,
        "reward_slot": (0 if lost else _nearness(after)) - _nearness(before),
        "reward_loss": _LOSS * lost,
    }


def attacker_parts(step: Stride, craft: int | None) -> Parts:
    """An attacker is paid for what its own craft did, and never for what another did."""
    parts = {"reward_hit": 0.0, "reward_loss": 0.0, "reward_approach": 0.0}
    if craft is not None:
        own = [event.what for event in step.events if event.body.id == craft]
        parts["reward_hit"] += sum(what in _HITS for what in own)
        parts["reward_loss"] += _CRAFT_LOST * any(what in _LOSSES for what in own)
        if craft in step.after.roster.row:
            closed = _range(step.before, craft) - _range(step.after, craft)
            parts["reward_approach"] += _PER_METRE * closed
    return parts


def _hulls(view: View) -> float:
    """The defender's hull, with that of whatever it guards."""
    wards = (view.roster.bodies[row].hull for row in view.roster.rows_of(Kind.WARD))
    return float(view.defender.hull + sum(wards))


def _nearness(view: View) -> float:
    """Unless nearness pays, a learner drifts out of the link's range before anything warns it."""
    return max(LINK_RANGE - view.slot_range, 0.0) / 1000


def _range(view: View, craft: int) -> float:
    row = view.roster.row[craft]
    return math.dist(view.states[row, :2], view.states[view.roster.prey_of(row), :2])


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
