"""A question or a notice over another screen, with a column of answers."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from pygame import FRect

from orbital_defense.ui.app.loop import App
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import INK, QUIET, mix
from orbital_defense.ui.widgets.buttons import Button, Widget, column
from orbital_defense.ui.widgets.menu import Menu

_WIDTH, _TEXT_WIDTH = 380, 620


class Answer(NamedTuple):
    label: str
    does: Callable[[], object]
    note: str = ""


def closing(app: App, does: Callable[[], object]) -> Callable[[], None]:
    """Makes an answer's deed close the dialog first."""

    def close_and_do() -> None:
        app.pop()
        does()

    return close_and_do


class Dialog(Menu):
    def __init__(self, app: App, title: str, text: str, answers: Sequence[Answer]) -> None:
        super().__init__(app)
        self.title, self.text, self.answers = title, text, answers

    def widgets(self, page: FRect) -> list[Widget]:
        top = self._top(page) + self._heading_height()
        boxes = column((page.centerx - _WIDTH / 2, top), _WIDTH, len(self.answers), 46)
        return [
            Button(box, answer.label, answer.does, note=answer.note)
            for box, answer in zip(boxes, self.answers, strict=True)
        ]

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        top = self._top(page)
        high = self._heading_height() + 46 * len(self.answers) + 44
        canvas.panel(FRect(page.centerx - _TEXT_WIDTH / 2 - 30, top - 20, _TEXT_WIDTH + 60, high))
        canvas.text(
            self.title, (page.centerx, top + 20), 30, INK, "centre", bold=True, most=_TEXT_WIDTH
        )
        box = FRect(page.centerx - _TEXT_WIDTH / 2, top + 50, _TEXT_WIDTH, 120)
        canvas.paragraph(self.text, box, 17, mix(QUIET, INK, 0.4), "centre")

    def _heading_height(self) -> float:
        lines = self.app.canvas.lines(self.text, 17, _TEXT_WIDTH)[:5] if self.text else ()
        return 66 + 23 * len(lines)

    def _top(self, page: FRect) -> float:
        return page.centery - (self._heading_height() + 46 * len(self.answers)) / 2 - 20
