"""Screens that ask one thing: a question with a column of answers, or a name."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import pygame
from pygame import FRect

from orbital_defense.store.replay.library import LONGEST_NAME
from orbital_defense.text import plain
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import INK, OWN, QUIET, mix
from orbital_defense.ui.input.signals import Press
from orbital_defense.ui.widgets.buttons import Button, Widget, column, row
from orbital_defense.ui.widgets.menu import Menu

_WIDTH, _TEXT_WIDTH = 380, 620

_LETTERS = ("ABCDEFGHIJ", "KLMNOPQRST", "UVWXYZ-!?#", "0123456789")
_STEERING = (
    "key:up",
    "key:down",
    "key:left",
    "key:right",
    "key:return",
    "key:kp_enter",
    "key:escape",
)
_KEYS_WIDTH = 560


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


class Naming(Menu):
    """A name is typed, or picked letter by letter with a pad or the mouse."""

    heading = "Name it"

    def __init__(self, app: App, text: str, done: Callable[[str], object]) -> None:
        super().__init__(app)
        self.text, self._done = text, done
        pygame.key.start_text_input()

    def close(self) -> None:
        pygame.key.stop_text_input()

    def widgets(self, page: FRect) -> list[Widget]:
        line = FRect(page.centerx - _KEYS_WIDTH / 2, page.centery - 70, _KEYS_WIDTH, 40)
        deeds: dict[str, Callable[[], object]] = {
            "Done": lambda: self._done(self.text),
            "Space": lambda: self.type(" "),
            "Rub out": self._rub_out,
        }
        keys = list(zip(row(line, 3, 6), deeds.items(), strict=True))
        for number, letters in enumerate(_LETTERS, 1):
            cells = row(line.move(0, 46 * number), len(letters), 6)
            keys += [(c, (x, partial(self.type, x))) for c, x in zip(cells, letters, strict=True)]
        return [Button(box, text, does, anchor="centre") for box, (text, does) in keys]

    def press(self, press: Press) -> None:
        if press.signal == "key:backspace":
            self._rub_out()
        elif press.signal in _STEERING or not press.signal.startswith("key:"):
            super().press(press)

    def type(self, text: str) -> None:
        self.text = (self.text + plain(text))[:LONGEST_NAME]

    def _rub_out(self) -> None:
        self.text = self.text[:-1]

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        box = FRect(page.centerx - _KEYS_WIDTH / 2, page.centery - 140, _KEYS_WIDTH, 52)
        canvas.panel(box, OWN)
        wide = canvas.text(self.text, (box.left + 16, box.centery), 20, INK, most=box.width - 40)
        canvas.block(FRect(box.left + 18 + wide, box.top + 13, 2, 26), OWN)
