"""The pads that are plugged in, each of which can be turned off."""

from functools import partial

from pygame import FRect

from orbital_defense.store.settings import MOST_PADS_OFF
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import QUIET
from orbital_defense.ui.widgets.buttons import Choice, Widget, column
from orbital_defense.ui.widgets.menu import Menu

_WIDTH = 760
_HINT = "Turn off a device that moves the craft or the menus by itself."


class PadList(Menu):
    heading = "Pads"

    def scroll_box(self, page: FRect) -> FRect:
        box = super().scroll_box(page)
        return FRect(box.topleft, (_WIDTH, box.height))

    def widgets(self, page: FRect) -> list[Widget]:
        names, off = self.app.controls.pads.names(), self.app.settings.pads_off
        boxes = column(self.scroll_box(page).topleft, _WIDTH, len(names), 44)
        return [
            Choice(
                box,
                name,
                ["Off", "On"],
                int(model not in off),
                partial(self._turn, model),
                hint=_HINT,
                scrolls=True,
            )
            for box, (model, name) in zip(boxes, names.items(), strict=True)
        ]

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        if not self.app.controls.pads.names():
            canvas.text("No pad is plugged in.", (page.left, page.top + 90), 18, QUIET)

    def _turn(self, model: str, on: int) -> None:
        app = self.app
        if not on and app.controls.device == "pad" and app.controls.pads.last_model == model:
            app.say("A pad cannot turn itself off. Use the keyboard, the mouse or another pad.")
            return
        others = [x for x in app.settings.pads_off if x != model]
        app.change(pads_off=tuple(others if on else [*others, model])[-MOST_PADS_OFF:])
