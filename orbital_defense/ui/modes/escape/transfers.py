"""The screen that plays a chase's transfers, and its form for a replay."""

from collections.abc import Callable

from pygame import FRect

from orbital_defense.store.replay.reader import Replay
from orbital_defense.text import grouped
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.scene import AppScene
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import OWN, QUIET, Colour
from orbital_defense.ui.input.signals import Press
from orbital_defense.ui.modes.escape.layout import draw_frame, layout
from orbital_defense.ui.modes.escape.pursuit import FlownPursuit
from orbital_defense.ui.widgets.buttons import Button, Widget, draw_prompts, row
from orbital_defense.ui.widgets.menu import Menu
from orbital_defense.ui.widgets.wording import flown_by, terms

_SETTLING_S = 0.4  # hands may still be flying
_LAST_LOOK_S = 2.0  # before the fight starts by itself


class Transfers(Menu):
    """With reduced motion this screen opens on the last frame, and stays there."""

    def __init__(self, app: App, pursuit: FlownPursuit, title: str) -> None:
        super().__init__(app)
        self.pursuit, self._title = pursuit, title
        self._open_s = 0.0
        self.rewind()

    @property
    def over(self) -> bool:
        return self.age_s >= self.pursuit.length_s

    def rewind(self) -> None:
        self.age_s = self.pursuit.length_s if self.app.settings.reduced_motion else 0.0

    def answers(self) -> dict[str, Callable[[], object]]:
        """Returns the buttons that are shown once the transfers are over."""
        raise NotImplementedError

    def draw_score(self, canvas: Canvas, box: FRect) -> None:
        raise NotImplementedError

    def verdict(self) -> tuple[str, Colour]:
        return self.pursuit.heading(self.age_s)

    def line(self) -> str:
        return self.pursuit.line(self.age_s)

    def widgets(self, page: FRect) -> list[Widget]:
        answers = self.answers() if self.over else {"Skip": self._skip}
        boxes = row(layout(self.app.canvas.rect).actions, len(answers), 6)
        return [
            Button(box, name, does, anchor="centre", size=17)
            for box, (name, does) in zip(boxes, answers.items(), strict=True)
        ]

    def press(self, press: Press) -> None:
        if self._open_s > _SETTLING_S or press.action is None or press.signal == "mouse:1":
            super().press(press)

    def update_behind(self, wall_s: float) -> None:
        self._open_s += wall_s
        if not self.app.settings.reduced_motion:
            before, self.age_s = self.age_s, self.age_s + wall_s
            if self.pursuit.burning(self.age_s) and not self.pursuit.burning(before):
                self.app.speakers.cue("burn")

    def draw_behind(self, canvas: Canvas) -> None:
        heading, colour = self.verdict()
        parts = draw_frame(canvas, heading, self._title, self.line(), colour)
        self.pursuit.draw(canvas, parts, self.age_s)
        canvas.panel(parts.dials)
        if self.over:
            self.draw_score(canvas, parts.dials)
        else:
            bar = FRect(0, 0, parts.dials.width - 28, 4).move_to(center=parts.dials.center)
            canvas.meter(bar, self.age_s / self.pursuit.length_s, OWN)

    def draw_foot(self, canvas: Canvas, page: FRect, hint: str) -> None:
        name = self.app.controls.name
        prompts = [(name("select"), "Select"), (name("back"), "Leave")]
        draw_prompts(canvas, prompts, layout(canvas.rect).foot.midright, "right")

    def _skip(self) -> None:
        self.age_s = self.pursuit.length_s


class Recap(Transfers):
    """A replay's transfers lead on to its fight, if there was one."""

    def __init__(
        self, app: App, replay: Replay, pursuit: FlownPursuit, viewer: Callable[[], AppScene]
    ) -> None:
        header = replay.header
        flown = flown_by(header.pilot) * replay.has_fight
        notes = terms(header.difficulty, header.attacker, 1.0, flown, "replay")
        super().__init__(app, pursuit, f"{header.level_name}  ·  {notes}")
        self._replay, self._viewer = replay, viewer

    def answers(self) -> dict[str, Callable[[], object]]:
        answers: dict[str, Callable[[], object]] = {"Again": self.rewind, "Back": self.app.pop}
        return {"The fight": self._go_on, **answers} if self._replay.has_fight else answers

    def update(self, wall_s: float) -> None:
        super().update(wall_s)
        waited = self.age_s > self.pursuit.length_s + _LAST_LOOK_S
        if waited and self._replay.has_fight and not self.focus:
            self._go_on()

    def draw_score(self, canvas: Canvas, box: FRect) -> None:
        chase, score = self.pursuit.chase, self._replay.summary.score
        best = "escape" if chase.best_escapes else "arrival"
        canvas.counter(grouped(score), (box.left + 14, box.centery), 32)
        words = f"{int(chase.merit * 100)}% of the best {best}"
        canvas.text(words, (box.right - 14, box.centery), 15, QUIET, "right")

    def _go_on(self) -> None:
        self.app.replace(self._viewer())
