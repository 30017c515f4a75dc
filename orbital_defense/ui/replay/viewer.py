"""Watching a replay, with a timeline and a row of keys."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from pygame import FRect

from orbital_defense.errors import BadInput
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.match.run import Result
from orbital_defense.store.replay.reader import Replay
from orbital_defense.text import clock
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.draw import streaks
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight import overlays
from orbital_defense.ui.draw.fight.stage import Overlay
from orbital_defense.ui.draw.palette import BATTERY, EDGE, FUEL, INK, OWN, PANEL, QUIET, dimmed, mix
from orbital_defense.ui.input.signals import Nav, Press, label, zoomed
from orbital_defense.ui.play import plots
from orbital_defense.ui.play.ghost import ViewerGhost
from orbital_defense.ui.play.mode_screens import screens_of_replay
from orbital_defense.ui.replay.playback import SPEEDS, Playback
from orbital_defense.ui.widgets.buttons import Button, Widget
from orbital_defense.ui.widgets.menu import Menu

_PANEL_HEIGHT = 104
_ABOUT_MINDS = "Each attacker's law, thrust, aim point and estimate of your thrust"
_ABOUT_GHOST = "Show another run of this sky"
_ABOUT_TAKING = "Fly on from here yourself. It sets no record"

_SEEK_TICKS = ticks(2.0)
_MOST_MARKS, _MOST_SAMPLES = 160, 400


def open_replay(app: App, path: Path) -> None:
    try:
        show_replay(app, Replay(path))
    except BadInput as error:
        app.say(str(error))


def open_run(app: App, filing: Future[Result] | None) -> None:
    """Open the replay of a run that has just ended."""
    if filing and (path := filing.result().replay):
        open_replay(app, path)
    else:
        app.say("This run could not be saved, so there is no replay to watch.")


def show_replay(app: App, replay: Replay, at_play_s: float = 0.0) -> None:
    screens = screens_of_replay(replay)
    app.push(screens.replay_screen(app, replay, at_play_s, lambda: Viewer(app, replay, at_play_s)))


class _Control(NamedTuple):
    label: str
    share: float  # of the row's width
    does: Callable[[], object]
    key: str
    button: str
    about: str = ""
    on: bool = False

    @property
    def signals(self) -> tuple[str, str]:
        return f"key:{self.key}", f"pad:{self.button}"


@dataclass
class _Key(Button):
    """A key is bare words until it has the focus, so that the row does not outshine the fight."""

    on: bool

    def draw(self, canvas: Canvas, lit: float) -> None:
        if lit:
            Widget.draw(self, canvas, lit)
        colour = BATTERY if self.on else INK if lit > 0.5 else mix(QUIET, INK, 0.6)
        box = self.box
        canvas.text(self.label, box.center, 15, colour, "centre", bold=True, most=box.width - 4)


class Viewer(Menu):
    def __init__(self, app: App, replay: Replay, at_play_s: float = 0.0) -> None:
        super().__init__(app)
        self.playback = Playback(replay, ticks(at_play_s))
        self.ghost = ViewerGhost(replay, app.say)
        self.minds = False
        self._zone = self._dragging = False
        self._damage_said: str | None = None

    @property
    def page(self) -> FRect:
        whole = self.app.canvas.rect
        return FRect(20, whole.bottom - _PANEL_HEIGHT, whole.width - 40, _PANEL_HEIGHT)

    def _controls(self) -> list[_Control]:
        app, playback, ghost = self.app, self.playback, self.ghost
        replay, step, shift = playback.replay, playback.step, playback.shift
        way, speed = "Forward" if playback.backwards else "Rewind", f"{SPEEDS[playback.gear]:g}×"
        minds = "Hide minds" if self.minds else "Show minds"
        take_over = partial(screens_of_replay(replay).take_over, app, replay, playback.tick)
        race = partial(routes.race, app, replay)
        return [
            _Control("Pause" if playback.playing else "Play", 5, playback.toggle, "p", "start"),
            _Control(way, 6, playback.reverse, "b", "back"),
            _Control("◀", 2.6, lambda: step(-1), "comma", "", "One tick back"),
            _Control("▶", 2.6, lambda: step(1), "period", "", "One tick on"),
            _Control("−", 2.6, lambda: shift(-1), "leftbracket", "leftshoulder", "Slower"),
            _Control(speed, 4, playback.normal_speed, "1", "", "Normal speed"),
            _Control("+", 2.6, lambda: shift(1), "rightbracket", "rightshoulder", "Faster"),
            _Control(f"Follow: {self._followed()}", 10, self._follow_next, "c", "triggerleft"),
            _Control(minds, 7, self._show_minds, "m", "triggerright", _ABOUT_MINDS, self.minds),
            _Control(ghost.label, 7, ghost.show_next, "h", "", ghost.caption or _ABOUT_GHOST),
            _Control("Take over", 7, take_over, "t", "", _ABOUT_TAKING),
            _Control("Race it", 5.5, race, "g", "", "Race this run's ghost"),
            _Control("Back", 4.5, app.pop, "", ""),
        ]

    def widgets(self, page: FRect) -> list[Widget]:
        hint = "Left and right seek, or step while paused."
        bar = ScrubBar(FRect(page.left, page.top + 2, page.width, 38), "", self.playback, hint=hint)
        widgets: list[Widget] = [bar]
        controls, left = self._controls(), page.left
        unit = (page.width + 5) / sum(control.share for control in controls)
        for control in controls:
            shortcut = label(control.signals[self.app.controls.device == "pad"])
            hint = (control.about or control.label) + (f"  [{shortcut}]" if shortcut else "")
            box = FRect(left, page.top + 45, control.share * unit - 5, 32)
            widgets.append(_Key(box, control.label, control.does, control.on, hint=hint))
            left += control.share * unit
        return widgets

    def press(self, press: Press) -> None:
        deeds = [control.does for control in self._controls() if press.signal in control.signals]
        if deeds:
            deeds[0]()
        elif press.action == "zone" and not press.nav:
            self._zone = not self._zone
        elif press.nav or not zoomed(self.playback.stage.camera.step_zoom, press):
            if press.nav is Nav.DOWN and self.focus == 0:
                self.focus = 1
                return
            super().press(press)
            pointer, bar = self.app.pointer, self.laid_out()[0]
            self._dragging = press.signal == "mouse:1" and bool(
                pointer and bar.box.collidepoint(pointer)
            )

    def point(self, at: Point) -> None:
        self._dragging &= self.app.controls.holds("mouse:1")
        if self._dragging:
            self.laid_out()[0].click(at[0])
        else:
            super().point(at)

    def update_behind(self, wall_s: float) -> None:
        self._dragging &= self.app.controls.holds("mouse:1")
        if not self._dragging:
            self.playback.advance(wall_s, self.app.speakers.hear)
        self.still = not self.playback.playing and self.playback.tick < self.playback.replay.ticks
        if (damage := self.playback.replay.damage) != self._damage_said and damage:
            self._damage_said = damage
            self.app.say(damage)

    def draw_behind(self, canvas: Canvas) -> None:
        stage, panel = self.playback.stage, self.page.inflate(64, 12).move(0, 2)
        stage.suit(self.app.settings)
        stage.reserved, stage.camera.place = [panel], (0.5, 0.44)
        if stage.hud:
            stage.hud.foot = _PANEL_HEIGHT - 6
        aids: list[Overlay] = [overlays.draw_zone] * self._zone
        aids += self.ghost.overlays(self.playback.tick)
        stage.draw(canvas, self.playback.blend, [*aids, *[overlays.draw_minds] * self.minds])
        canvas.panel(panel, EDGE)

    def draw_foot(self, canvas: Canvas, page: FRect, hint: str) -> None:
        y = page.bottom - 14
        left = plots.draw_key(canvas, page.right, y, self.playback.symbols) - 80
        canvas.text(f"tick {self.playback.tick}", (left, y), 13, QUIET)
        canvas.text(hint, (page.left, y), 14, QUIET, most=left - page.left - 16)

    def _show_minds(self) -> None:
        self.minds = not self.minds

    def _followed(self) -> str:
        camera, view = self.playback.stage.camera, self.playback.stage.view
        body = view.roster.bodies[camera.followed_row(view)]
        if camera.pinned:
            return "slot"
        return tuning.breed(body.law).name if body.law else str(body.kind)

    def _follow_next(self) -> None:
        """The camera goes from the defender to each other craft in turn, and then to the slot."""
        camera, view = self.playback.stage.camera, self.playback.stage.view
        rows = *view.roster.fighters.tolist(), *view.roster.rows_of(Kind.TANKER)
        bodies, followed = view.roster.bodies, camera.followed_row(view)
        now = -1 if followed == view.seat else bodies[followed].id
        craft = (bodies[row].id for row in rows if row != view.seat)
        later = [] if camera.pinned else [key for key in craft if key > now]
        camera.follows = min(later, default=None)
        camera.pinned = not (later or camera.pinned)


@dataclass
class ScrubBar(Widget):
    """The timeline, to click, drag or step along, has the run's fuel, eclipses and marks."""

    playback: Playback

    @property
    def track(self) -> FRect:
        return FRect(self.box.left + 66, self.box.bottom - 9, self.box.width - 132, 3)

    def select(self) -> bool:
        self.playback.toggle()
        return True

    def adjust(self, step: int) -> bool:
        playback = self.playback
        playback.seek(playback.tick + step * (_SEEK_TICKS if playback.playing else 1))
        return True

    def click(self, x: float) -> bool:
        share = (x - self.track.left) / self.track.width
        self.playback.seek(round(share * self.playback.replay.ticks))
        return True

    def draw(self, canvas: Canvas, lit: float) -> None:
        track, replay, tick = self.track, self.playback.replay, self.playback.tick
        y, colour = track.centery - 4, OWN if lit > 0.5 else INK
        canvas.counter(clock(tick / TICKS_PER_PLAY_S), (track.left - 12, y), 18, colour, "right")
        canvas.text(clock(replay.ticks / TICKS_PER_PLAY_S), (track.right + 12, y), 15, QUIET)
        story = FRect(track.left, self.box.top + 2, track.width, track.top - self.box.top - 2)
        canvas.kept(story, self._paint_story, ("story", replay.header, replay.ticks))
        share = tick / max(replay.ticks, 1)
        canvas.meter(track, share, dimmed(OWN, 0.6 + 0.4 * lit))
        head = track.left + track.width * share, track.centery
        if track.width * share > 68:
            streaks.draw_one(canvas, head, 68, 1.0, OWN, 6)
        canvas.block(FRect(head[0] - 0.5, story.top, 1, story.height), colour)
        canvas.glow(head, 22, dimmed(OWN, 0.4 + 0.6 * lit))
        canvas.circle(head, 4 + 2 * lit, INK, 0)

    def _paint_story(self, easel: Canvas) -> None:
        replay, box = self.playback.replay, easel.rect
        track, last = replay.track, max(replay.ticks, 1)
        easel.block(box, PANEL)
        plots.draw_eclipses(easel, box, replay.header.conditions, replay.ticks)
        if len(track.ticks) > 1:
            some = slice(None, None, len(track.ticks) // _MOST_SAMPLES + 1)
            levels = track.fuel[some] / np.maximum(track.fuel.max(), 0.1)
            line = plots.draw_area(easel, box.inflate(0, -2), track.ticks[some] / last, levels)
            easel.curve(line, dimmed(FUEL, 0.45))
        for mark in replay.marks[:: len(replay.marks) // _MOST_MARKS + 1]:
            x = min(max(box.width * mark.tick / last, 6), box.width - 6)
            plots.draw_mark(easel, mark.what, (x, box.centery + 3), self.playback.symbols)
