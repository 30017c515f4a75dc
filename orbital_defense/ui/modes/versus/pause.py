"""A round held still, where a player whose pad came out can rejoin on any free device."""

from pygame import FRect

from orbital_defense.ui.app import routes
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import BATTERY, INK
from orbital_defense.ui.input.devices import newcomer
from orbital_defense.ui.input.signals import Press
from orbital_defense.ui.modes.versus.contest import Contestant
from orbital_defense.ui.modes.versus.round import RoundPlay
from orbital_defense.ui.play.pause import Pause
from orbital_defense.ui.widgets.buttons import Button, Widget, row


class RoundPause(Pause):
    def __init__(self, app: App, play: RoundPlay, why: str) -> None:
        super().__init__(app, play, why)
        self._round = play

    @property
    def _waited_for(self) -> Contestant | None:
        return next((x for x in self._round.contest.players if x.unplugged), None)

    def widgets(self, page: FRect) -> list[Widget]:
        app = self.app
        deeds = {
            "Resume": self.back,
            "Restart the round": lambda: self._round.retry(2),
            "Options": lambda: app.push(routes.options(app)),
            "Leave the match": lambda: app.pop(2),
        }
        boxes = row(FRect(page.centerx - 444, page.centery + 120, 888, 42), len(deeds), 12)
        return [Button(box, *deed) for box, deed in zip(boxes, deeds.items(), strict=True)]

    def back(self) -> None:
        if self._waited_for:
            self.app.speakers.cue("deny")
        else:
            super().back()

    def press(self, press: Press) -> None:
        player, taken = self._waited_for, self._round.contest.hands
        if player and (device := newcomer(self.app.controls, press, taken)):
            player.hands, self._why, self.focus = device, f"{player.name} is back.", 0
            self.app.speakers.cue("select")
        elif press.action != "retry":
            super().press(press)

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        heading, why, x = "PAUSED", self._why, page.centerx
        if player := self._waited_for:
            heading = f"{player.name}'S PAD IS UNPLUGGED"
            why = "To rejoin, press a button on any free pad, or on a free half of the keyboard."
        canvas.text(heading, (x, page.centery - 166), 36, INK, "centre", bold=True)
        canvas.text(why, (x, page.centery - 126), 17, BATTERY, "centre")
        canvas.text("VS", page.center, 34, BATTERY, "centre", bold=True)
        self._round.draw_cards(canvas, page.centery)
