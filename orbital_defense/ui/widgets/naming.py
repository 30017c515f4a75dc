"""Entering a name: typed, or picked letter by letter with a pad or the mouse."""

from collections.abc import Callable
from functools import partial

import pygame
from pygame import FRect

from orbital_defense.store.replay.library import LONGEST_NAME
from orbital_defense.text import plain
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import INK, OWN
from orbital_defense.ui.input.signals import Press
from orbital_defense.ui.widgets.buttons import Button, Widget, row
from orbital_defense.ui.widgets.menu import Menu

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
_WIDTH = 560


class Naming(Menu):
    heading = "Name it"

    def __init__(self, app: App, text: str, done: Callable[[str], object]) -> None:
        super().__init__(app)
        self.text, self._done = text, done
        pygame.key.start_text_input()

    def close(self) -> None:
        pygame.key.stop_text_input()

    def widgets(self, page: FRect) -> list[Widget]:
        line = FRect(page.centerx - _WIDTH / 2, page.centery - 70, _WIDTH, 40)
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
        box = FRect(page.centerx - _WIDTH / 2, page.centery - 140, _WIDTH, 52)
        canvas.panel(box, OWN)
        wide = canvas.text(self.text, (box.left + 16, box.centery), 20, INK, most=box.width - 40)
        canvas.block(FRect(box.left + 18 + wide, box.top + 13, 2, 26), OWN)
