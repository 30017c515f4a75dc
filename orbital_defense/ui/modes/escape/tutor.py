"""The line over the map: a scenario's steps one at a time, or else its briefing."""

from orbital_defense.game.escape.chase import Place, Route
from orbital_defense.game.escape.scenario import Scenario
from orbital_defense.ui.input.controls import Controls
from orbital_defense.ui.play.coach import spoken

_READING_S = 1.5  # no step is over before its line can be read
_DONE_S = 0.5  # nor before its result has been seen
_A_MOVE = 0.05  # of the map
_BRIEFING = "Find an orbit that you can pay for, and the pursuer cannot."
_REFUSAL = "Your tank cannot pay for that orbit. Choose one inside your outline."


class Tutor:
    def __init__(self, scenario: Scenario, briefing: str) -> None:
        self._scenario, self._briefing = scenario, briefing or _BRIEFING
        self.refused = False  # it says why, for as long as the cursor is out of reach
        self.passed = 0
        self._from, self._age_s, self._done_s = scenario.start, 0.0, 0.0

    def line(self, controls: Controls) -> str:
        steps = self._scenario.steps
        if self.refused:
            return _REFUSAL
        if self.passed == len(steps):
            return self._briefing
        say = steps[self.passed].say.replace("{select}", f"[{controls.name('select')}]")
        return spoken(say, controls)

    def watch(self, place: Place, yours: Route, its: Route, wall_s: float) -> bool:
        """Returns whether a step has just been passed. `its` has the pursuer's least tank."""
        scenario = self._scenario
        self.refused &= yours.left < 0
        if self.passed == len(scenario.steps):
            return False
        moves = zip(("low", "high", "tilt"), place, self._from, *scenario.window, strict=True)
        done = {name: abs(now - then) >= _A_MOVE * (b - a) for name, now, then, a, b in moves}
        done["too_far"] = yours.left < 0
        done["safe"] = yours.left >= 0 and its.cost > scenario.most_pursuer_tank
        self._age_s += wall_s
        self._done_s = self._done_s + wall_s if done.get(scenario.steps[self.passed].until) else 0.0
        if self._done_s < _DONE_S or self._age_s < _READING_S:
            return False
        self.passed += 1
        self._from, self._age_s, self._done_s = place, 0.0, 0.0
        return True
