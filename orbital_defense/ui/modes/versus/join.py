"""Each player presses a button on their device. One alone chooses a bot to play."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from pygame import FRect

from orbital_defense.match.modes.versus import WINS
from orbital_defense.pilots.registry import DEFENDERS
from orbital_defense.store.levels import Listed
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import BATTERY, EDGE, FAINT, INK, QUIET
from orbital_defense.ui.draw.sky.backdrop import backdrop
from orbital_defense.ui.input.devices import OnePad, SeatDevice, halves, newcomer
from orbital_defense.ui.input.signals import Nav, Press
from orbital_defense.ui.layers.versus import Side
from orbital_defense.ui.modes.versus.contest import (
    EVADER,
    HEIGHT,
    Contestant,
    MatchForm,
    VersusMatch,
    alone,
    card_boxes,
    draw_card,
    draw_craft,
)
from orbital_defense.ui.modes.versus.round import RoundPlay
from orbital_defense.ui.widgets.buttons import OFF_ON, Button, Choice, Widget, column, draw_prompts
from orbital_defense.ui.widgets.menu import Menu

_FORMS = {  # for one player: its name, what it is, and the defender that it starts with
    MatchForm.ATTACK: ("Attack", "You attack in every round.", "novice"),
    MatchForm.RACE: ("Race the Lancer", "Win in less time than the Lancer's law takes.", EVADER),
    MatchForm.SWAP: ("Swap sides", "You attack and defend in turn.", "veteran"),
}
_ABOUT_ARROW = "Shows the attacker where the Lancer's law would thrust. Each can switch it in play."
_ABOUT_LEAVING = "To give up a place, press Esc, or B on its pad."
_LEAN = 16.0
_WIDTH = 480  # of the buttons


class Join(Menu):
    heading = "Versus"

    def __init__(self, app: App, options: RunOptions | None = None) -> None:
        super().__init__(app)
        app.career.look_for_levels()
        self.devices: list[SeatDevice] = []
        self._levels: list[Listed] = [x for x in app.career.levels if x.level.mode == "versus"]
        self._options = options or RunOptions(self._levels[0])
        self._listed = self._options.listed
        if self._listed not in self._levels:
            self._levels.append(self._listed)
        self._form, self._arrow = MatchForm.ATTACK, True
        self._bots = {form: bot for form, (_, _, bot) in _FORMS.items()}
        self._leans = [0j, 0j]
        self._players: tuple[Contestant, ...] = ()  # of the last match

    def widgets(self, page: FRect) -> list[Widget]:
        form, two = self._form, len(self.devices) > 1
        boxes = iter(column((page.centerx - _WIDTH / 2, self._top(page) + HEIGHT + 84), _WIDTH, 5))
        widgets: list[Widget] = [
            Button(next(boxes), "Start the match" if two else "Play alone", self._start)
        ]

        def add(label: str, field: str, values: Sequence[object], hint: str, *words: Any) -> None:
            now, choose = getattr(self, field), partial(setattr, self, field)
            widgets.append(Choice(next(boxes), label, values, now, choose, *words, hint=hint))

        if not two:
            add("Rules", "_form", [*_FORMS], _FORMS[form][1], lambda x: _FORMS[x][0])
            bot, choose = self._bots[form], partial(self._bots.__setitem__, form)
            box, hint = next(boxes), DEFENDERS[bot]
            widgets.append(Choice(box, "Defender", [*DEFENDERS], bot, choose, str, hint=hint))
        add("Saddle-point arrow", "_arrow", OFF_ON, _ABOUT_ARROW)
        if len(self._levels) > 1:
            add("Level", "_listed", self._levels, "", lambda x: x.level.name)
        return widgets

    def press(self, press: Press) -> None:
        device = newcomer(self.app.controls, press, self.devices) if len(self.devices) < 2 else None
        leaving = [x for x in self.devices if x.owns(press) or press.pad is None]
        if device:
            self.devices.append(device)
            self.focus = 0 if len(self.devices) > 1 else self.focus
            self.app.speakers.cue("select")
        elif press.nav is Nav.BACK and leaving:
            self.devices.remove(leaving[-1])
            self.app.speakers.cue("back")
        else:
            super().press(press)

    def update_behind(self, wall_s: float) -> None:
        """Each craft leans the way that its player pushes, to show whose it is."""
        self.devices = [device for device in self.devices if device.present]
        for number, device in enumerate(self.devices):
            up, along = device.command(device.take()).thrust
            self._leans[number] += (complex(along, -up) - self._leans[number]) * min(1, 12 * wall_s)

    def draw_behind(self, canvas: Canvas) -> None:
        backdrop(canvas.surface.size).draw(canvas.surface, 0.0, -1.22, 1.19)
        canvas.shade(0.6)

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        x, top = page.centerx, self._top(page)
        for number, box in enumerate(card_boxes((x, top + HEIGHT / 2), 440)):
            side, lean = Side(f"P{number + 1}", not number), self._leans[number] * _LEAN
            if number < len(self.devices):
                device, heading = self.devices[number], f"{side.name} READY"
                draw_card(canvas, box, side, heading, device.title, device, (lean.real, lean.imag))
            else:
                self._draw_vacancy(canvas, box, side, next_up=number == len(self.devices))
        canvas.text("VS", (x, top + HEIGHT / 2), 34, BATTERY, "centre", bold=True)
        briefing, y = self._listed.level.briefing, top + HEIGHT + 28
        canvas.text(briefing, (x, y), 17, INK, "centre", most=page.width)
        rule = "Sides swap each round." if len(self.devices) > 1 else _FORMS[self._form][1]
        canvas.text(f"{rule} First to {WINS}.", (x, y + 26), 15, QUIET, "centre")

    def draw_foot(self, canvas: Canvas, page: FRect, hint: str) -> None:
        super().draw_foot(canvas, page, hint or _ABOUT_LEAVING * bool(self.devices))

    def select_key(self) -> str:
        """The other half's select key would join a second player."""
        left = [device.id for device in self.devices] == ["left"]
        return "Space" if left else super().select_key()

    def _draw_vacancy(self, canvas: Canvas, box: FRect, side: Side, *, next_up: bool) -> None:
        left, colour = box.left + 152, side.colour if next_up else FAINT
        canvas.panel(box, QUIET if next_up else EDGE)
        draw_craft(canvas, (box.left + 76, box.centery), side, 0.25)
        canvas.text(side.name, (left, box.top + 34), 28, colour, bold=True)
        words = ("Press a button to join", 17, BATTERY) if next_up else ("Joins next", 15, QUIET)
        canvas.text(words[0], (left, box.top + 64), *words[1:], bold=next_up)
        taken = [device.id for device in self.devices]
        ways = [(x.name("lock"), x.title) for x in halves(self.app.controls) if x.id not in taken]
        pad = "Another pad" if any(isinstance(x, OnePad) for x in self.devices) else "Any pad"
        for number, way in enumerate([*ways, ("A", pad)] if next_up else ()):
            draw_prompts(canvas, [way], (left, box.top + 104 + 27 * number))

    def _top(self, page: FRect) -> float:
        return page.top + 62 + max(0.0, page.height - 580) / 2

    def _start(self) -> None:
        """One player alone has all of the usual controls, whichever they joined with."""
        arrow, form = self._arrow, self._form
        players = alone(self.app.controls, self._bots[form], arrow=arrow)
        if len(self.devices) > 1:
            first, second = (
                Contestant(f"P{n}", x, arrow=arrow) for n, x in enumerate(self.devices, 1)
            )
            players, form = (first, second), MatchForm.SWAP
        options = self._options._replace(listed=self._listed)
        self.app.push(RoundPlay(self.app, VersusMatch(options, players, form)))
        self._players = players

    def resume(self) -> None:
        """A player may have rejoined on another device."""
        devices = [x.hands for x in self._players if isinstance(x.hands, SeatDevice)]
        self.devices = devices or self.devices
