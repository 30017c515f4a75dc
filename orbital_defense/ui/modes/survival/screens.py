"""The run at the window's seam. A level of this mode with no run in it is a plain fight."""

from typing import TYPE_CHECKING

from orbital_defense.game.rules.run import RunTable
from orbital_defense.match.rerun import TakeOver
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.app.scene import Scene
from orbital_defense.ui.modes.survival.debrief import RunDebrief
from orbital_defense.ui.modes.survival.pause import RunPause
from orbital_defense.ui.modes.survival.play import RunPlay
from orbital_defense.ui.modes.survival.saved import continue_or_start, find_saved
from orbital_defense.ui.play.live import Play
from orbital_defense.ui.play.mode_screens import ModeScreens

if TYPE_CHECKING:
    from orbital_defense.ui.app.loop import App


class RunScreens(ModeScreens):
    def first_screen(self, app: "App", options: RunOptions) -> Scene:
        own = RunTable.of(options.listed.level) and not (options.bot or options.rival)
        if own and (saved := find_saved(app, options.listed, options.daily)):
            return continue_or_start(app, options, saved)
        return self.play(app, options)

    def play(self, app: "App", options: RunOptions, taken: TakeOver | None = None) -> Play:
        if not RunTable.of(options.listed.level):
            return super().play(app, options, taken)
        if options.ghost and find_saved(app, options.listed, options.daily):
            app.say("This race replaces your saved run at its first pick.")
        return RunPlay(app, options, taken)

    def pause(self, app: "App", play: Play, why: str) -> Scene:
        if isinstance(play, RunPlay):
            return RunPause(app, play, why)
        return super().pause(app, play, why)

    def debrief(self, app: "App", play: Play) -> Scene:
        return RunDebrief(app, play) if isinstance(play, RunPlay) else super().debrief(app, play)
