"""Flight school's screens: a lesson can be skipped, and leads on to the next."""

from collections.abc import Callable

from orbital_defense.game import tuning
from orbital_defense.game.events import Outcome
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.scene import AppScene
from orbital_defense.ui.menus.levels import LevelList
from orbital_defense.ui.play.debrief import Debrief
from orbital_defense.ui.play.live import Play
from orbital_defense.ui.play.mode_screens import ModeScreens
from orbital_defense.ui.play.pause import Pause
from orbital_defense.ui.widgets.dialog import Answer, Dialog


class School(LevelList):
    heading, mode = "Flight school", "school"


class LessonPause(Pause):
    def extras(self) -> dict[str, Callable[[], object]]:
        following = self.app.career.after(self._play.options.listed)
        return {"Skip this lesson": lambda: self._play.go_on(following, 2)} if following else {}


def _after_a_lesson(app: App, play: Play) -> AppScene:
    following = app.career.after(play.options.listed)
    if not (following and play.match.view.outcome is Outcome.WON):
        return Debrief(app, play)
    level, last = following.level, following.level.mode != "school"
    onward = "Start the campaign" if last else "Next lesson"
    answers = [Answer(onward, lambda: play.go_on(following))]
    answers += [Answer("Again", play.retry), Answer("Leave", app.pop)]
    title = "FLIGHT SCHOOL PASSED" if last else "LESSON PASSED"
    return Dialog(app, title, f"Next: {level.name}. {level.briefing}", answers)


class LessonPlay(Play):
    pause, debrief, setting = LessonPause, staticmethod(_after_a_lesson), "flight school"

    def update(self, wall_s: float) -> None:
        """A lesson never strands its learner, and no tanker would catch one this far out soon."""
        super().update(wall_s)
        app, view = self.app, self.match.view
        if view.outcome or view.own_fuel or view.slot_range <= tuning.LINK_RANGE:
            return
        ours = self.options.listed in app.career.of_mode("school")
        if ours and not (self.bot or self.take_over_again or self.filing):
            app.say("You ran dry a long way out, so the lesson starts again. Try short taps.")
            self.retry()


class SchoolScreens(ModeScreens):
    play = LessonPlay
