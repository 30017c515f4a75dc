"""The screen that plays a chase's transfers, live or from a replay."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from pygame import FRect

from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import OWN, Colour
from orbital_defense.ui.input.signals import Press
from orbital_defense.ui.modes.escape.layout import draw_frame, layout
from orbital_defense.ui.modes.escape.pursuit import Pursuit
from orbital_defense.ui.widgets.buttons import Button, Widget, draw_prompts, row
from orbital_defense.ui.widgets.menu import Menu

if TYPE_CHECKING:
    from orbital_defense.ui.app.loop import App

_SETTLING_S = 0.4  # hands may still be flying


class Transfers(Menu):
    """With reduced motion it opens on the last frame, and stays there."""

    def __init__(self, app: "App", pursuit: Pursuit, title: str) -> None:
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
        """The buttons, once it is over."""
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
