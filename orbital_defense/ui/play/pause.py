"""Play, held still: paused with the controls to hand, or stopped by a user's pilot failing."""

from collections.abc import Callable

from pygame import FRect

from orbital_defense.arena.hosting.program import Forfeit
from orbital_defense.text import plain
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import BATTERY, INK, QUIET
from orbital_defense.ui.input.signals import Press
from orbital_defense.ui.menus.options import ACTIONS
from orbital_defense.ui.play.live import Play
from orbital_defense.ui.widgets.buttons import Button, Widget, column, draw_prompts
from orbital_defense.ui.widgets.dialog import Answer, Dialog
from orbital_defense.ui.widgets.menu import Menu

_SHOWN = ("lock", "fire", "guide", "plan", "zone", "pin", "zoom_in", "zoom_out")
_PITCH = 27.5


class Pause(Menu):
    still = True

    def __init__(self, app: App, play: Play, why: str) -> None:
        super().__init__(app)
        self._play, self._why = play, why

    def extras(self) -> dict[str, Callable[[], object]]:
        """A mode's own button, if it has one."""
        return {}

    def widgets(self, page: FRect) -> list[Widget]:
        app, play = self.app, self._play
        boxes = iter(column((page.centerx - 370, page.centery - 130), 320, 6, 46))
        buttons: list[Widget] = [
            Button(next(boxes), "Resume", app.pop, note=app.controls.name("pause")),
            Button(next(boxes), "Retry", lambda: play.retry(2), note=app.controls.name("retry")),
        ]
        buttons += [Button(next(boxes), name, does) for name, does in self.extras().items()]
        return [
            *buttons,
            Button(next(boxes), "Field guide", lambda: app.push(routes.field_guide(app))),
            Button(next(boxes), "Options", lambda: app.push(routes.options(app))),
            Button(next(boxes), "Leave the level", lambda: app.pop(2)),
        ]

    def press(self, press: Press) -> None:
        if press.action == "pause" and not press.nav:
            self.back()
        elif press.action == "retry" and not press.nav:
            self._play.retry(2)
        else:
            super().press(press)

    def draw_behind(self, canvas: Canvas) -> None:
        self._play.draw_match(canvas)
        canvas.shade(0.3)

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        left, top = page.centerx - 370, page.centery - 130
        wide = canvas.text("PAUSED", (left, top - 44), 36, INK, bold=True)
        canvas.text(self._why, (left + wide + 20, top - 39), 17, BATTERY)
        shown = ("burst", *_SHOWN) if self._play.match.view.own_body.burst else _SHOWN
        rows = [("thrust", "Thrust"), *((action, ACTIONS[action]) for action in shown)]
        box = FRect(page.centerx - 20, top, 390, 46.5 + _PITCH * len(rows))
        canvas.panel(box)
        canvas.text("CONTROLS", (box.left + 18, top + 20), 13, QUIET, bold=True)
        for number, (action, does) in enumerate(rows):
            y, key = top + 50 + _PITCH * number, self.app.controls.name(action)
            canvas.text(does, (box.left + 18, y), 15)
            draw_prompts(canvas, [(key, "")], (box.right - 10, y), "right")

    def draw_foot(self, canvas: Canvas, page: FRect, hint: str) -> None:
        """The fight's instruments take the foot's place."""


class Forfeited(Dialog):
    still = True

    def __init__(self, app: App, play: Play, forfeit: Forfeit) -> None:
        answers = [Answer("Retry", play.retry, "loads its file again")]
        if play.match.view.tick:
            answers.append(Answer("Watch", lambda: routes.open_run(app, play.filing)))
        title, why = f"THE {forfeit.bot.side.upper()} FORFEITS", forfeit.reason
        text = plain(f"{forfeit.bot.name[-80:]}, {why}")
        super().__init__(app, title, text, [*answers, Answer("Leave", app.pop)])
        self._play = play

    def draw_behind(self, canvas: Canvas) -> None:
        self._play.draw_match(canvas)
        canvas.shade(0.4)
