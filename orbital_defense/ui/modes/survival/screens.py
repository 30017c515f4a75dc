"""The run at the window's seam. A level of this mode with no run in it is a plain fight."""

from pygame import FRect

from orbital_defense.game.rules.run import RunTable
from orbital_defense.match.rerun import TakeOver
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.app.scene import AppScene
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import INK, QUIET
from orbital_defense.ui.layers.run.track import run_in
from orbital_defense.ui.modes.survival.debrief import RunDebrief
from orbital_defense.ui.modes.survival.offer import held_row
from orbital_defense.ui.modes.survival.play import RunPlay, continue_or_start, find_saved
from orbital_defense.ui.play.live import Play
from orbital_defense.ui.play.mode_screens import ModeScreens
from orbital_defense.ui.play.pause import Pause
from orbital_defense.ui.widgets.buttons import Widget


class RunScreens(ModeScreens):
    def first_screen(self, app: App, options: RunOptions) -> AppScene:
        own = RunTable.of(options.listed.level) and not (options.bot or options.rival)
        if own and (saved := find_saved(app, options.listed, options.daily)):
            return continue_or_start(app, options, saved)
        return self.play(app, options)

    def play(self, app: App, options: RunOptions, taken: TakeOver | None = None) -> Play:
        if not RunTable.of(options.listed.level):
            return super().play(app, options, taken)
        if options.ghost and find_saved(app, options.listed, options.daily):
            app.say("This race replaces your saved run at its first pick.")
        return RunPlay(app, options, taken)

    def pause(self, app: App, play: Play, why: str) -> AppScene:
        if isinstance(play, RunPlay):
            return RunPause(app, play, why)
        return super().pause(app, play, why)

    def debrief(self, app: App, play: Play) -> AppScene:
        return RunDebrief(app, play) if isinstance(play, RunPlay) else super().debrief(app, play)


class RunPause(Pause):
    """The pause screen also shows the build, and where the run is saved."""

    def __init__(self, app: App, play: RunPlay, why: str) -> None:
        super().__init__(app, play, why)
        view = play.match.view
        run = run_in(view)
        self._build, self._saving = view.defender.build, ""
        if play.run.saves and run.hits:
            wave = run.wave - (not view.offers)
            self._saving = f"The run is saved as it stood after wave {wave}."

    def widgets(self, page: FRect) -> list[Widget]:
        shelf = FRect(page.centerx - 370, page.centery + 202, 740, 38)
        return [*super().widgets(page), *held_row(self._build, shelf)]

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        super().draw_page(canvas, page)
        canvas.paragraph(
            self._saving, FRect(page.centerx - 370, page.centery + 104, 320, 44), 14, QUIET
        )
        if self._build:
            canvas.text("YOUR BUILD", (page.centerx - 370, page.centery + 188), 13, QUIET)

    def draw_foot(self, canvas: Canvas, page: FRect, hint: str) -> None:
        at = page.centerx - 370, page.centery + 258
        canvas.text(hint, at, 14, INK, most=canvas.rect.right - at[0] - 12)
