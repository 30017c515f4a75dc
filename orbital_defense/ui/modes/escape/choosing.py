"""Choosing an orbit on the map, by keys, mouse or pad, with a tutor's line over it."""

import random
from collections.abc import Callable

from pygame import FRect

from orbital_defense.errors import BadInput
from orbital_defense.game.escape.chase import Chase, Place, Route
from orbital_defense.game.escape.rules import resolve
from orbital_defense.game.escape.scenario import Scenario
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.routes import ScreenRoute
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.app.scene import AppScene
from orbital_defense.ui.draw.canvas import Canvas, Point, Snapshot
from orbital_defense.ui.draw.palette import FAINT, QUIET
from orbital_defense.ui.input.controls import Controls
from orbital_defense.ui.input.signals import Nav, Press
from orbital_defense.ui.modes.escape.boards import MapBoard
from orbital_defense.ui.modes.escape.cursor import HIGH, LOW, TILT, Cursor, Dials
from orbital_defense.ui.modes.escape.layout import EscapeLayout, draw_frame, layout
from orbital_defense.ui.play.coach import draw_steps, spoken
from orbital_defense.ui.widgets.buttons import Button, draw_prompts
from orbital_defense.ui.widgets.wording import terms

# The player's own bindings come first, and then the keys that work in every menu.
_MOVES: dict[str | Nav | None, tuple[int, int]] = {
    **dict.fromkeys(("left", Nav.LEFT), (LOW, -1)),
    **dict.fromkeys(("right", Nav.RIGHT), (LOW, 1)),
    **dict.fromkeys(("down", Nav.DOWN), (HIGH, -1)),
    **dict.fromkeys(("up", Nav.UP), (HIGH, 1)),
    "zoom_out": (TILT, -1),
    "zoom_in": (TILT, 1),
}
_WHEEL_STEPS = {"wheel:up": 10, "wheel:down": -10}
_TURN_RATE = 0.35  # rad/s, of the craft in the picture
# That screen leads back to this one, so it is opened by a route.
_committed: "Callable[[App, RunOptions, int, Chase], AppScene]" = ScreenRoute(
    "modes.escape.transfers:Committed"
)

_READING_S = 1.5  # no step is over before its line can be read
_DONE_S = 0.5  # nor before its result has been seen
_A_MOVE = 0.05  # of the map
_BRIEFING = "Find an orbit that you can pay for, and the pursuer cannot."
_REFUSAL = "Your tank cannot pay for that orbit. Choose one inside your outline."


class Choosing(AppScene):
    def __init__(self, app: App, options: RunOptions, place: Place | None = None) -> None:
        """`place` is where the cursor starts, for another try."""
        self.app = app
        self.options, level = options._replace(prologue=None, ghost=None), options.listed.level
        self.scenario = scenario = Scenario(level)
        self.cursor, self.tutor = Cursor(scenario), Tutor(scenario, level.briefing)
        self.board = MapBoard(scenario, options.attacker or scenario.law)
        self.dials = Dials(self.cursor, scenario.may_tilt)
        self._still: tuple[object, Snapshot] | None = None  # and all that it depends on
        self._held: dict[str, tuple[int, int, float]] = {}  # axis, way and seconds, by signal
        self._dragging, self._angle = False, 0.0
        if place:
            self.cursor.put(*place)

    @property
    def parts(self) -> EscapeLayout:
        return layout(self.app.canvas.rect)

    def laid_out(self) -> list[Button]:
        parts, name = self.parts, self.app.controls.name
        commit = FRect(0, 0, 150, parts.actions.height).move_to(topright=parts.actions.topright)
        back = FRect(0, 0, 132, 34).move_to(topright=parts.heading.topright)
        return [
            Button(commit, "Commit", self._commit, note=name("select")),
            Button(back, "Back", self._back, note=name("back"), size=16),
        ]

    def press(self, press: Press) -> None:
        if press.repeat or press.signal.startswith("stick:"):  # `update` follows both
            return
        if press.signal == "mouse:1":
            self._click()
        elif press.signal in _WHEEL_STEPS:
            self.cursor.step(TILT, _WHEEL_STEPS[press.signal])
        elif press.nav is Nav.BACK:
            self._back()
        elif move := _MOVES.get(press.action) or _MOVES.get(press.nav):
            self._nudge(press.signal, *move)
        elif press.nav is Nav.SELECT:
            self._commit()
        elif press.action == "retry":
            self.cursor.put(*self.scenario.start)

    def point(self, at: Point) -> None:
        self._dragging &= self.app.controls.holds("mouse:1")
        if self._dragging:
            chart, _ = self.board.views(self.parts)
            self.cursor.put(*chart.heights(at), self.cursor.place.tilt_deg)

    def update(self, wall_s: float) -> None:
        controls, cursor, board = self.app.controls, self.cursor, self.board
        self._held = {
            signal: (axis, way, held_s + wall_s)
            for signal, (axis, way, held_s) in self._held.items()
            if controls.holds(signal)
        }
        for axis, way, held_s in self._held.values():
            cursor.hold(axis, way, held_s, wall_s)
        (up, right), (tilt, _) = controls.stick(), controls.stick(aiming=True)
        for axis, push in ((LOW, right), (HIGH, up), (TILT, tilt)):
            cursor.lean(axis, push, wall_s)
        board.look_at(cursor.place)
        if self.tutor.watch(cursor.place, board.yours, board.its, wall_s):
            self.app.speakers.cue("step")
        if not self.app.settings.reduced_motion:
            self._angle += _TURN_RATE * wall_s

    def draw(self, canvas: Canvas) -> None:
        parts, line = layout(canvas.rect), self.tutor.line(self.app.controls)
        key = canvas.scales, parts, line, self.tutor.passed, self._prompts()
        if self._still and self._still[0] == key:
            canvas.restore(self._still[1])
        else:
            self._draw_still(canvas, line)
            self._still = key, canvas.snapshot()
        self.board.draw(canvas, parts, self.cursor.place, self._angle)
        self.dials.draw_readings(canvas, parts.dials, self.app.pointer)
        self._draw_actions(canvas, parts.actions)

    def _draw_still(self, canvas: Canvas, line: str) -> None:
        options = self.options
        under = terms(options.difficulty, options.attacker, 1.0, "choose an orbit")
        parts = draw_frame(canvas, options.listed.level.name, under, line)
        self.board.draw_still(canvas, parts)
        strip = FRect(parts.line.left, parts.line.bottom - 3, parts.line.width, 3)
        draw_steps(canvas, strip, len(self.scenario.steps), self.tutor.passed, 1.0)
        self.dials.draw_faces(canvas, parts.dials)
        draw_prompts(canvas, self._prompts(), parts.foot.midleft)

    def _prompts(self) -> list[tuple[str, str]]:
        name, on_pad = self.app.controls.name, self.app.controls.device == "pad"
        prompts = [(name("thrust"), "move"), ("D-pad", "step") if on_pad else ("Drag", "to move")]
        prompts += [(f"{name('zoom_out')} / {name('zoom_in')}", "tilt")] * self.scenario.may_tilt
        return [*prompts, (name("retry"), "back to your own orbit")]

    def _draw_actions(self, canvas: Canvas, box: FRect) -> None:
        (commit, back), pointer = self.laid_out(), self.app.pointer
        verdict, detail, colour = self.board.verdict()
        box = FRect(box.topleft, (box.width - commit.box.width - 6, box.height))
        canvas.panel(box, colour)
        wide = canvas.text(verdict, (box.left + 14, box.centery), 17, colour, bold=True)
        canvas.text(detail, (box.left + wide + 24, box.centery), 14, most=box.width - wide - 28)
        back.draw(canvas, float(bool(pointer and back.box.collidepoint(pointer))))
        if self.board.yours.left >= 0:
            commit.draw(canvas, 1.0)
        else:
            canvas.panel(commit.box, FAINT)
            canvas.text("Cannot commit", commit.box.center, 16, QUIET, "centre")

    def _click(self) -> None:
        if (pointer := self.app.pointer) is None:
            return
        self._dragging = self.board.views(self.parts)[0].plot.collidepoint(pointer)
        self.point(pointer)
        for move, box in self.dials.ends(self.parts.dials).items():
            if box.collidepoint(pointer):
                self._nudge("mouse:1", *move)
        for button in self.laid_out():
            if button.box.collidepoint(pointer):
                button.select()

    def _nudge(self, signal: str, axis: int, way: int) -> None:
        self.cursor.step(axis, way)
        self._held[signal] = axis, way, 0.0

    def _back(self) -> None:
        self.app.speakers.cue("back")
        self.app.pop()

    def _commit(self) -> None:
        options, seed = self.options, self.options.seed
        if seed is None:  # a hidden tank is drawn afresh, so that it cannot be learnt
            seed = random.randrange(1_000_000) if self.scenario.hidden else 0
        try:
            chase = resolve(options.listed.level, seed, self.cursor.place)
        except BadInput:  # the cursor is always on an orbit, so it can only be too costly
            self.app.speakers.cue("deny")
            self.tutor.refused = True
            return
        self.app.speakers.cue("select")
        self.app.replace(_committed(self.app, options, seed, chase))


class Tutor:
    """The tutor says a scenario's steps one at a time, or else its briefing."""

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
