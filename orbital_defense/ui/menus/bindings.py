"""Rebinding keys, mouse buttons and pad buttons."""

import math
from functools import partial

from pygame import FRect

from orbital_defense.store.settings import Bindings
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import INK, QUIET
from orbital_defense.ui.input.signals import Press, label
from orbital_defense.ui.menus.options import ACTIONS
from orbital_defense.ui.widgets.buttons import Button, Widget, row
from orbital_defense.ui.widgets.dialog import Answer, Dialog, closing
from orbital_defense.ui.widgets.menu import Menu

_SLOTS = ("KEY OR MOUSE", "ANOTHER", "PAD")
_PAD_SLOT = 2
_WAIT_S = 5.0  # a pad has no button to spare for cancelling
_NAMES_WIDTH, _PITCH = 260, 34


class Rebinding(Menu):
    heading = "Controls"
    _listening: tuple[str, int] | None = None  # for this action's slot
    _wait_s = 0.0

    def scroll_box(self, page: FRect) -> FRect:
        return FRect(page.left, page.top + 84, page.width - 14, page.height - 130)

    def widgets(self, page: FRect) -> list[Widget]:
        box, bound = self.scroll_box(page), self.app.controls.bindings()
        widgets: list[Widget] = []
        for number, action in enumerate(ACTIONS):
            for slot, cell in enumerate(self._cells(box, box.top + _PITCH * number)):
                signal = bound[action][slot]
                text, hint = label(signal) if signal else "—", "The sticks always thrust and aim."
                if self._listening == (action, slot):
                    wanted = "a button" if slot == _PAD_SLOT else "a key"
                    text = f"Press {wanted}… {math.ceil(self._wait_s)}"
                    hint = "Wait, or press Esc, to cancel. Delete leaves it unbound."
                    hint = "Wait to cancel." if self.app.controls.device == "pad" else hint
                listen = partial(self._listen, action, slot)
                widgets.append(
                    Button(cell, text, listen, anchor="centre", size=15, scrolls=True, hint=hint)
                )
        reset = FRect(page.right - 322, page.top + 12, 180, 34)
        return [*widgets, Button(reset, "Reset all", self._confirm_reset, size=16, anchor="centre")]

    def press(self, press: Press) -> None:
        if self._listening is None:
            super().press(press)
            return
        (action, slot), signal = self._listening, press.signal
        fits = signal.startswith("pad:" if slot == _PAD_SLOT else ("key:", "mouse:"))
        cancels = signal == "key:escape" or (signal == "pad:b" and not fits)
        if press.repeat or not (fits or cancels or signal == "key:delete"):
            return
        self._listening = None
        self.app.controls.forget_taps()
        if not cancels:
            self._offer(action, slot, "" if signal == "key:delete" else signal)

    def point(self, at: tuple[float, float]) -> None:
        if self._listening is None:
            super().point(at)

    def update(self, wall_s: float) -> None:
        super().update(wall_s)
        self._wait_s -= wall_s
        if self._wait_s <= 0:
            self._listening = None

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        box = self.scroll_box(page)
        for name, cell in zip(_SLOTS, self._cells(box, box.top - 28), strict=True):
            canvas.text(name, cell.center, 13, QUIET, "centre", bold=True)
        with canvas.clipped(box):
            for does, first in zip(ACTIONS.values(), self.laid_out()[:: len(_SLOTS)], strict=False):
                canvas.text(does, (box.left, first.box.centery), 16, INK)

    def _cells(self, box: FRect, top: float) -> list[FRect]:
        return row(
            FRect(box.left + _NAMES_WIDTH, top, box.width - _NAMES_WIDTH, _PITCH - 5), len(_SLOTS)
        )

    def _listen(self, action: str, slot: int) -> None:
        self._listening, self._wait_s = (action, slot), _WAIT_S

    def _offer(self, action: str, slot: int, signal: str) -> None:
        app, bound = self.app, self.app.controls.bindings()
        other = app.controls.action_of(signal) if signal else None
        if other in (None, action):
            self._bind(action, slot, signal)
            return
        old = bound[action][slot]
        outcome = f"becomes {label(old)}" if old else "loses it"
        text = f"{label(signal)} is in use. If you take it, “{ACTIONS[other]}” {outcome}."
        take = Answer("Take it", closing(app, partial(self._bind, action, slot, signal)))
        app.push(Dialog(app, "ALREADY IN USE", text, [take, Answer("Cancel", app.pop)]))

    def _bind(self, action: str, slot: int, signal: str) -> None:
        """Whatever had the signal gets this slot's old one, so no signal does two things."""
        bound = {name: list(signals) for name, signals in self.app.controls.bindings().items()}
        for signals in bound.values():
            if signal and signal in signals:
                signals[signals.index(signal)] = bound[action][slot]
        bound[action][slot] = signal
        self.app.change(bindings=Bindings(**{name: (a, b, c) for name, (a, b, c) in bound.items()}))

    def _confirm_reset(self) -> None:
        app = self.app
        reset = closing(app, lambda: app.change(bindings=Bindings()))
        answers = [Answer("Cancel", app.pop), Answer("Reset them", reset)]
        app.push(Dialog(app, "RESET ALL CONTROLS?", "Your own choices will be lost.", answers))
