"""The options and the list of pads. Each setting is saved as it is changed."""

from functools import partial
from typing import NamedTuple

from pygame import FRect

from orbital_defense.store.settings import MOST_PADS_OFF
from orbital_defense.ui.app import routes
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import QUIET
from orbital_defense.ui.widgets.buttons import Button, Choice, Widget, column, row
from orbital_defense.ui.widgets.menu import Menu

_PADS_HINT = "Turn off a device that moves the craft or the menus by itself."


class _Option(NamedTuple):
    key: str
    label: str
    hint: str = ""
    percents: range | None = None  # with none, it is on or off


_VOLUMES = range(0, 101, 10)
_OPTIONS = (
    _Option(
        "game_speed", "Game speed", "Slower play is marked on your scores.", range(50, 101, 10)
    ),
    _Option("dead_zone", "Stick dead zone", "Raise it if the craft creeps.", range(0, 61, 5)),
    _Option("swap_sticks", "Swap sticks", "Thrust on the right stick, and aim on the left."),
    _Option("rumble", "Rumble"),
    _Option("master_volume", "Volume", "", _VOLUMES),
    _Option("effects_volume", "Effects", "", _VOLUMES),
    _Option("music_volume", "Music", "", _VOLUMES),
    _Option("fullscreen", "Fullscreen", "F11 or Alt+Enter does this anywhere."),
    _Option(
        "interface_scale", "Interface scale", "The size of text and panels.", range(75, 126, 5)
    ),
    _Option("captions", "Captions", "Names and tells in words beside each craft, and gauges."),
    _Option("reduced_motion", "Reduced motion", "No shake, hit-stop or dust. The sky keeps still."),
    _Option("reduced_flashing", "Reduced flashing", "No flares or red edge, and nothing flickers."),
)


class Options(Menu):
    heading, list_width = "Options", 560

    def widgets(self, page: FRect) -> list[Widget]:
        app, box = self.app, self.scroll_box(page)
        first, *boxes = column(
            box.topleft, box.width, len(_OPTIONS) + 1, min(44, (box.height + 5) / 13)
        )
        hint = "Choose your own keys, mouse buttons and pad buttons."
        left, right = row(first, 2, 6)
        controls = Button(
            left, "Controls…", lambda: app.push(routes.bindings(app)), hint=hint, size=16
        )
        hint = "Turn each pad on or off."
        pads = Button(right, "Pads…", lambda: app.push(PadList(app)), hint=hint, size=16)
        return [controls, pads, *map(self._choice, boxes, _OPTIONS)]

    def _choice(self, box: FRect, option: _Option) -> Choice:
        now = getattr(self.app.settings, option.key)
        values = sorted({*option.percents, now}) if option.percents else [False, True]
        return Choice(
            box,
            option.label,
            [f"{value}%" for value in values] if option.percents else ["Off", "On"],
            values.index(now),
            lambda index: self.app.change(**{option.key: values[index]}),
            gauge=option.percents is not None,
            hint=option.hint,
        )


class PadList(Menu):
    heading, list_width = "Pads", 760

    def widgets(self, page: FRect) -> list[Widget]:
        names, off = self.app.controls.pads.names(), self.app.settings.pads_off
        boxes = column(self.scroll_box(page).topleft, self.list_width, len(names), 44)
        return [
            Choice(
                box,
                name,
                ["Off", "On"],
                int(model not in off),
                partial(self._turn, model),
                hint=_PADS_HINT,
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
