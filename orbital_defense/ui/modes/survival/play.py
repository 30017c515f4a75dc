"""Live play of a run: it stops at each offer for the player's pick, and goes on from a save."""

from functools import partial

from pygame import FRect

from orbital_defense.game.rules.run import RunState, RunTable
from orbital_defense.match.match import Match
from orbital_defense.match.rerun import Saved, TakeOver, saved_run
from orbital_defense.match.run import Run
from orbital_defense.pilots.pilot import choice
from orbital_defense.store.levels import Listed
from orbital_defense.text import grouped
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.app.scene import AppScene
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.prediction import prepare_captions
from orbital_defense.ui.draw.palette import INK, QUIET
from orbital_defense.ui.layers.run.track import run_in
from orbital_defense.ui.modes.survival.debrief import RunDebrief, day_of
from orbital_defense.ui.modes.survival.offer import held_row
from orbital_defense.ui.modes.survival.picking import Picking
from orbital_defense.ui.play.live import Play
from orbital_defense.ui.play.mode_screens import ModeScreens
from orbital_defense.ui.play.pause import Pause
from orbital_defense.ui.widgets.buttons import Widget
from orbital_defense.ui.widgets.dialog import Answer, Dialog


class RunPause(Pause):
    """The pause screen also shows the build, and where the run is saved."""

    def __init__(self, app: App, play: Play, why: str) -> None:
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


class RunPlay(Play):
    """Given a `saved` run, play goes on from that run's offers."""

    pause, debrief = RunPause, RunDebrief

    def __init__(
        self,
        app: App,
        options: RunOptions,
        taken: TakeOver | None = None,
        saved: Saved | None = None,
    ) -> None:
        self._saved = saved
        self._picked_tick: int | None = None
        super().__init__(app, options, taken)
        if saved and not options.daily:  # a retry is then a new run, on a seed of its own
            self.options = options._replace(seed=None)

    def _begin(self) -> tuple[Match, Run]:
        if self._saved:
            return self._saved.resume(self.app.career.scores, self.speed)
        return super()._begin()

    @property
    def _waiting(self) -> bool:
        view = self.match.view
        return bool(view.offers) and self._picked_tick != view.tick

    def _pick(self, offer: str) -> None:
        self.match.pick(offer)
        self._picked_tick = self.match.view.tick
        prepare_captions(self.match)

    def _tick(self) -> None:
        if self._waiting and self.bot:
            self._pick(choice(self.bot, self.match.view))
        if not self._waiting:
            super()._tick()

    def update(self, wall_s: float) -> None:
        super().update(wall_s)
        if self._waiting and not self.bot:
            self.app.speakers.hush()
            self.app.push(Picking(self.app, self, self._pick))

    def retry(self, scenes_to_leave: int = 1) -> None:
        """A run is long and the key is beside those that fly, so a retry asks first."""
        app, view = self.app, self.match.view
        run = RunState.of(view)
        if view.outcome or self.bot or not (self.run.saves and run and run.hits):
            super().retry(scenes_to_leave)
            return
        again = partial(super().retry, scenes_to_leave + 1)
        text = f"You are at wave {run.wave}. A new run replaces this one at its first pick."
        answers = [Answer("Keep this run", app.pop), Answer("Start a new run", again)]
        app.speakers.hush()
        app.push(Dialog(app, "START AGAIN?", text, answers))


def find_saved(app: App, listed: Listed, daily: bool) -> Saved | None:
    saved, notice = saved_run(listed.id, daily)
    if notice:
        app.say(notice)
    return saved


def resumed(app: App, listed: Listed, saved: Saved) -> RunPlay:
    """A run goes on under the terms that it began on, whatever the player has chosen since."""
    setup, daily = saved.setup, saved.replay.header.daily
    options = RunOptions(listed, setup.difficulty, setup.attacker, setup.seed, daily=daily)
    return RunPlay(app, options, saved=saved)


def in_words(saved: Saved) -> str:
    view, setup, run = saved.view, saved.setup, run_in(saved.view)
    which = f"The daily run of {day_of(setup.seed)}" if saved.replay.header.daily else "Your run"
    score = grouped(view.score)
    return f"{which} is saved after wave {run.wave}, on {setup.difficulty}, with {score} points."


def continue_or_start(app: App, options: RunOptions, saved: Saved) -> Dialog:
    answers = [
        Answer("Continue it", lambda: app.replace(resumed(app, options.listed, saved))),
        Answer("Start a new run", lambda: app.replace(RunPlay(app, options))),
        Answer("Back", app.pop),
    ]
    text = f"{in_words(saved)} A new run replaces it at its first pick."
    return Dialog(app, "A RUN IS WAITING", text, answers)


class RunScreens(ModeScreens):
    """A level of this mode with no run in it is a plain fight."""

    def first_screen(self, app: App, options: RunOptions) -> AppScene:
        own = RunTable.of(options.listed.level) and not (options.bot or options.rival)
        if own and (saved := find_saved(app, options.listed, options.daily)):
            return continue_or_start(app, options, saved)
        return self.play(app, options)

    def play(self, app: App, options: RunOptions, taken: TakeOver | None = None) -> Play:
        if not RunTable.of(options.listed.level):
            return Play(app, options, taken)
        if options.ghost and find_saved(app, options.listed, options.daily):
            app.say("This race replaces your saved run at its first pick.")
        return RunPlay(app, options, taken)
