"""Live play: the player's hands, or a bot, flying a match."""

import math
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial

from orbital_defense.arena.hosting.program import Forfeit
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.match.rerun import TakeOver
from orbital_defense.match.run import Result, Run
from orbital_defense.store.levels import Listed
from orbital_defense.text import grouped
from orbital_defense.ui.app.career import under_first_rules
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.pace import HELD_SPEED, Pace
from orbital_defense.ui.app.routes import ScreenRoute
from orbital_defense.ui.app.run_options import RunOptions, as_chosen
from orbital_defense.ui.app.scene import AppScene
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight import overlays
from orbital_defense.ui.draw.fight.hud import Hud
from orbital_defense.ui.draw.fight.prediction import prepare_captions
from orbital_defense.ui.draw.fight.stage import Overlay, Stage
from orbital_defense.ui.input.signals import Press, zoomed
from orbital_defense.ui.play.coach import draw_coaching, draw_line
from orbital_defense.ui.play.ghost import find_ghost
from orbital_defense.ui.play.helm import Helm
from orbital_defense.ui.play.trace import Story, Trace
from orbital_defense.ui.widgets.wording import FIRST_RULES, flown_by, next_medal, terms

_LINGER_S = 1.3  # between the end and the debrief
_COUNTDOWN_S = 3.0  # to take in a moment of a replay before flying on from it

# These lead back to a fight, so their routes are here.
_fight: "Callable[[App, RunOptions], Play]" = ScreenRoute("play.mode_screens:fight")
_forfeit: "Callable[[App, Play, Forfeit], AppScene]" = ScreenRoute("play.pause:Forfeited")


class Play(AppScene):
    """A mode whose fight differs subclasses this, and names the screens that open over it."""

    pause: Callable[..., AppScene] = ScreenRoute("play.pause:Pause")  # given (app, play, why)
    debrief: Callable[..., AppScene] = ScreenRoute("play.debrief:Debrief")  # given (app, play)
    setting = ""  # under a level's name, in place of the difficulty

    def __init__(self, app: App, options: RunOptions, taken: TakeOver | None = None) -> None:
        self.app, self.options = app, options
        self.filing: Future[Result] | None = None
        self._prize = options.mode.prize
        self._ghost = None if taken else find_ghost(app, options)
        self.match, self.run = (taken.match, taken.run) if taken else self._begin()
        self.first_rules = under_first_rules(self.run.header)
        prepare_captions(self.match)
        self.bot = self.match.defender(options.bot, app.solver) if options.bot else None
        self.aims = self.bot is None
        self._helm = Helm(app, self.match.world)
        self.take_over_again: Callable[[], None] | None = None  # what a retry means then
        self._wait_s = _COUNTDOWN_S if taken else 0.0
        self._pace, self._ended_s = Pace(), 0.0
        self._zone = False
        level = options.listed.level
        self.stage = Stage(self.match.view, Hud(level.name, ""))
        for layer in self.stage.layers:
            layer.read_level(level)
        self.trace = Trace([story(level) for story in Story.in_force(self.match.view)])
        self._take_in(self.match.view)

    def _begin(self) -> tuple[Match, Run]:
        options = self.options
        seed = self._ghost.header.seed if self._ghost and options.seed is None else options.seed
        match = Match(options._replace(seed=seed).setup(), options.rival)
        return match, Run(
            match,
            self.app.career.scores,
            pilot=options.pilot,
            speed=self.speed,
            daily=options.daily,
            prologue=options.prologue,
            opponent=options.opponent,
        )

    @property
    def speed(self) -> float:
        return self.app.settings.game_speed / 100

    def again(self) -> "Play":
        return _fight(self.app, self.options)

    def retry(self, scenes_to_leave: int = 1) -> None:
        """The new run keeps the player's view."""
        if self.take_over_again:
            self.app.pop(scenes_to_leave)
            self.take_over_again()
            return
        again = self.again()
        camera = again.stage.camera
        camera.zoom = camera.wanted_zoom = self.stage.camera.wanted_zoom
        camera.pinned, again._zone = self.stage.camera.pinned, self._zone
        self.app.replace(again, scenes_to_leave)

    def go_on(self, following: Listed, scenes_to_leave: int = 1) -> None:
        """Go to the next level on the same terms, or in another mode on the chosen ones."""
        app, options = self.app, self.options._replace(listed=following, seed=None, ghost=None)
        if following.level.mode != self.options.listed.level.mode:
            options = as_chosen(following, app.settings)._replace(bot=options.bot)
        if not options.bot:
            app.change(level=following.id)
        app.replace(_fight(app, options), scenes_to_leave)

    def press(self, press: Press) -> None:
        if press.repeat or zoomed(self.stage.camera.step_zoom, press):
            return
        if press.action == "pause" or press.signal == "key:escape":
            self.interrupt("")
        elif press.action == "retry":
            self.retry()
        elif press.action == "pin":
            self.stage.camera.pinned = not self.stage.camera.pinned
        elif press.action == "zone":
            self._zone = not self._zone

    def interrupt(self, why: str) -> None:
        if not self.match.view.outcome:
            self.app.speakers.hush()
            self.app.push(self.pause(self.app, self, why))

    def update(self, wall_s: float) -> None:
        self._wait_s -= wall_s
        if self._wait_s > 0:
            self.app.controls.forget_taps()  # or a burst would be saved up for the first tick
        try:
            for _ in range(self._pace.ticks(wall_s, self.speed) if self._wait_s < 0 else 0):
                if not self.match.view.outcome:
                    self._tick()
        except Forfeit as forfeit:
            self.close()
            self.app.speakers.hush()
            self.app.replace(_forfeit(self.app, self, forfeit))
            return
        self.stage.advance(wall_s * self.speed * (HELD_SPEED if self._pace.held else 1), wall_s)
        if notice := self.run.take_notice():
            self.app.say_once(notice)
        if self.match.view.outcome:
            self._ended_s += wall_s
            self.close()
            if self._ended_s > _LINGER_S:
                self.app.replace(self.debrief(self.app, self))

    def close(self) -> None:
        if self.filing is None:
            self.filing = self.app.career.file(self.run)
            self.match.close()

    def draw(self, canvas: Canvas) -> None:
        self.draw_match(canvas)
        stage, world, flying = self.stage, self.match.world, self.bot is None
        if self._wait_s > 0:
            line = f"You have control in {math.ceil(self._wait_s)}. This run sets no record."
            stage.reserved = [draw_line(canvas, line, stage.drop)]
        else:
            stage.reserved = draw_coaching(canvas, stage, world, self.app.controls, flying=flying)

    def draw_match(self, canvas: Canvas) -> None:
        view, stage = self.match.view, self.stage
        stage.suit(self.app.settings)
        stage.captions = self.app.settings.captions or bool(self.options.listed.level.steps)
        aids: list[Overlay] = [overlays.draw_zone] if self._zone else []
        if self._ghost and view.tick <= self._ghost.ticks:
            aids.append(partial(overlays.draw_ghost, ghost=self._ghost.view_at(view.tick)))
        if stage.hud:
            stage.hud.subtitle, stage.hud.goal = self._subtitle(), self._goal(view)
        stage.draw(canvas, 1.0 if view.outcome else self._pace.blend, [*aids, *self._aids()])

    def _aids(self) -> list[Overlay]:
        return [self._helm.draw]

    def _step(self) -> View:
        command = (
            self.bot.command(self.match.view) if self.bot else self._helm.command(self.stage.camera)
        )
        return self.match.step(command)

    def _tick(self) -> None:
        view = self._step()
        self.run.set_speed(self.speed)
        self._take_in(view)
        self.run.add(self.match, self.stage.minds)
        if not self.app.settings.reduced_motion:
            self._pace.hold(self.stage.hit_stop_s)

    def _take_in(self, view: View) -> None:
        self.trace.add(view)
        self.stage.see(view, self.stage.minds_in(self.match))
        self.app.speakers.hear(self._as_heard(view), self.stage.minds)
        for rumble in () if self.bot else self.stage.rumbles:
            self._helm.hands.rumble(*rumble)

    def _as_heard(self, view: View) -> View:
        return view

    def _subtitle(self) -> str:
        options, rules = self.options, FIRST_RULES * self.first_rules
        notes = [rules, flown_by(options.pilot), "daily" * options.daily]
        notes.append("taken over" * (self.run.header.taken_over_at is not None))
        return terms(self.setting or options.difficulty, options.attacker, self.speed, *notes)

    def _goal(self, view: View) -> str:
        if self._prize is not None:
            return f"+{grouped(self._prize)} IF YOU WIN"
        level = self.options.listed.level
        return next_medal(level, view.score).upper() or "GOLD IF YOU HOLD OUT" * bool(level.medals)
