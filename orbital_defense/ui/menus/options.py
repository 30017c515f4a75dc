"""The options and the list of pads. Each setting is saved as it is changed."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from pygame import FRect

from orbital_defense.resources import asset
from orbital_defense.store.settings import MOST_PADS_OFF
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import QUIET
from orbital_defense.ui.widgets.buttons import OFF_ON, Button, Choice, Widget, column, row
from orbital_defense.ui.widgets.menu import Menu

_PADS_HINT = "Turn off a device that moves the craft or the menus by itself."
_TABLES = asset("options")
ACTIONS: dict[str, str] = _TABLES["controls"]


def setting(
    app: App, box: FRect, key: str, values: Sequence[object], words: Callable[[Any], str]
) -> Choice:
    """Makes the choice of one setting, with its label and its hint from `assets/options.toml`."""

    def change(value: object) -> None:
        app.change(**{key: value})

    about, now = (_TABLES["settings"] | _TABLES["terms"])[key], getattr(app.settings, key)
    hint, gauge = about.get("hint", ""), "percents" in about
    return Choice(box, about["label"], values, now, change, words, hint=hint, gauge=gauge)


class Options(Menu):
    heading, list_width = "Options", 560

    def widgets(self, page: FRect) -> list[Widget]:
        app, box, keys = self.app, self.scroll_box(page), _TABLES["settings"]
        pitch = min(44, (box.height + 5) / 13)
        first, *boxes = column(box.topleft, box.width, len(keys) + 1, pitch)
        hint = "Choose your own keys, mouse buttons and pad buttons."
        left, right = row(first, 2, 6)
        controls = Button(
            left, "Controls…", lambda: app.push(routes.bindings(app)), hint=hint, size=16
        )
        hint = "Turn each pad on or off."
        pads = Button(right, "Pads…", lambda: app.push(PadList(app)), hint=hint, size=16)
        return [controls, pads, *map(self._choice, boxes, keys)]

    def _choice(self, box: FRect, key: str) -> Choice:
        if not (percents := _TABLES["settings"][key].get("percents")):
            return setting(self.app, box, key, OFF_ON, Choice.words)
        least, most, step = percents
        values = sorted({*range(least, most + 1, step), getattr(self.app.settings, key)})
        return setting(self.app, box, key, values, "{}%".format)


class PadList(Menu):
    heading, list_width = "Pads", 760

    def widgets(self, page: FRect) -> list[Widget]:
        names, off = self.app.controls.pads.names(), self.app.settings.pads_off
        boxes = column(self.scroll_box(page).topleft, self.list_width, len(names), 44)
        choices: list[Widget] = []
        for box, (model, name) in zip(boxes, names.items(), strict=True):
            on, turn = model not in off, partial(self._turn, model)
            choices.append(Choice(box, name, OFF_ON, on, turn, hint=_PADS_HINT, scrolls=True))
        return choices

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        if not self.app.controls.pads.names():
            canvas.text("No pad is plugged in.", (page.left, page.top + 90), 18, QUIET)

    def _turn(self, model: str, on: bool) -> None:
        app = self.app
        if not on and app.controls.device == "pad" and app.controls.pads.last_model == model:
            app.say("A pad cannot turn itself off. Use the keyboard, the mouse or another pad.")
            return
        others = [x for x in app.settings.pads_off if x != model]
        app.change(pads_off=tuple(others if on else [*others, model])[-MOST_PADS_OFF:])
