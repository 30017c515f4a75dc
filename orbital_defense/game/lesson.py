"""A level's steps. Each waits until the player has done one thing, and the last one wins it."""

import math

from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S
from orbital_defense.game.events import Happening
from orbital_defense.game.level import LessonStep
from orbital_defense.game.view import View

_DEEDS = {
    "refuel": (Happening.REFUEL, Happening.DOCK),
    "dock": (Happening.DOCK,),
    "shoot": (Happening.SHOT,),
    "beat": (Happening.KILL, Happening.LURE, Happening.RUN_DRY),
}
_READING_TICKS = TICKS_PER_PLAY_S  # no step is over before its line can be seen
_COASTING_TICKS = TICKS_PER_PLAY_S  # with no thrust, before a depot counts as coasted into


class Lesson:
    def __init__(self, steps: tuple[LessonStep, ...]) -> None:
        self.steps = steps
        self.passed = 0
        self._done = 0.0  # of the present step's amount
        self._since_tick = self._thrust_tick = 0

    @property
    def step(self) -> LessonStep | None:
        return self.steps[self.passed] if self.passed < len(self.steps) else None

    @property
    def finished(self) -> bool:
        return 0 < self.passed == len(self.steps)

    @property
    def progress(self) -> float:
        """How much of the present step is done, from 0 to 1."""
        return min(1.0, self._done / self.step.amount) if self.step else 1.0

    def watch(self, view: View) -> bool:
        """Returns whether this tick completed a step."""
        step = self.steps[self.passed]
        if view.accels[view.seat].any():
            self._thrust_tick = view.tick
        if step.until != "coast_in" or view.tick >= self._thrust_tick + _COASTING_TICKS:
            self._done += _credit(step, view)
        if self._done < step.amount or view.tick < self._since_tick + _READING_TICKS:
            return False
        self.passed, self._done, self._since_tick = self.passed + 1, 0.0, view.tick
        return True


def _credit(step: LessonStep, view: View) -> float:
    """What this tick adds: m/s for a burn, a count for a deed, and otherwise seconds of play."""
    up, along, _ = view.accels[view.seat].tolist()
    if step.until in _DEEDS:
        return sum(event.what in _DEEDS[step.until] for event in view.events)
    if step.until == "coast_in":  # a tanker does the flying itself
        return sum(x.what in _DEEDS["refuel"] and x.body.kind is Kind.DEPOT for x in view.events)
    if step.until == "burst":
        return view.seat in view.bursts
    if step.until == "burn":
        return math.sqrt(up * up + along * along) * TICK_ORBIT_S
    if step.until == "burn_forward":
        return float(max(along, 0.0)) * TICK_ORBIT_S
    conditions = view.conditions
    doing = {
        "coast": not (up or along),
        "hold": view.slot_range <= conditions.rings[0],
        "fall_behind": view.from_slot[1] < 0,
        "charge": view.defender.beam is None and conditions.sunlit(view.tick),
        "meet": bool(view.roster.attackers),
    }
    return bool(doing[step.until]) / TICKS_PER_PLAY_S
