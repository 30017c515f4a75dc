"""A goal in the debrief: how it ended, what to try, and what it paid."""

from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.goals.goal import GoalState
from orbital_defense.game.rules.goal import GOALS, goal_of
from orbital_defense.game.tally import BONUSES, STATION, Summary
from orbital_defense.game.tuning import HULL_BONUS
from orbital_defense.game.view import View
from orbital_defense.ui.draw.goal_words import Setback, words_of
from orbital_defense.ui.draw.palette import BATTERY, FUEL, Colour
from orbital_defense.ui.input.controls import Controls
from orbital_defense.ui.layers.goal.layer import filled
from orbital_defense.ui.play.trace import Story

_FASTER = "The bonus for speed falls with every second, and holding the slot pays nothing here."
_UNHURT = f"Finish sooner for a larger bonus. Each point of hull left is worth {HULL_BONUS} too."


class GoalStory(Story):
    rank = 3

    def verdict(self, view: View) -> tuple[str, Colour] | None:
        verdict = _ending(view).verdict
        return (verdict, FUEL if view.outcome is Outcome.WON else BATTERY) if verdict else None

    def cause(self, view: View) -> str | None:
        goal = GoalState.of(view)
        return filled(_ending(view).cause, goal, view) if goal else None

    def tip(self, view: View, summary: Summary, controls: Controls) -> str | None:
        goal = GoalState.of(view)
        if view.outcome is not Outcome.WON:
            dry = words_of(goal.kind).dry if goal and not view.own_fuel else ""
            return dry or _ending(view).tip
        if not view.conditions.race:
            return None
        return _UNHURT if summary.hits else _FASTER

    def sources(self) -> dict[str, str]:
        return dict(words_of(goal_of(self.level) or "").sources)

    def unpaid(self) -> set[str]:
        goal = GOALS[goal_of(self.level) or ""]
        return {STATION, *BONUSES} - set(goal.paid) if "par_s" in goal.keys else set()

    def bonuses(self) -> dict[str, str]:
        speed: dict[str, str] = {Happening.GOAL_MET: "Speed"} if self.unpaid() else {}
        return speed | ({Happening.THRIFT: "Fuel spared"} if self.sources() else {})


def _ending(view: View) -> Setback:
    """The words are empty where another story, or the usual one, has more to say."""
    if goal := GoalState.of(view):
        words = words_of(goal.kind)
        if view.outcome is Outcome.WON:
            return Setback(words.won, words.cause)
        if view.outcome is Outcome.FAILED:
            failure = words.failures[goal.failure]
            return Setback(failure.verdict, failure.cause, failure.tip or words.tip)
    return Setback("", "")
