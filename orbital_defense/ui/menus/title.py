"""The title screen. It is drawn before the rest of the game is loaded."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from pygame import FRect

from orbital_defense import __version__
from orbital_defense.ui.app import routes
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import FAINT, INK, OWN, QUIET, dimmed
from orbital_defense.ui.draw.sky.backdrop import backdrop
from orbital_defense.ui.widgets.buttons import Button, Widget, column, row
from orbital_defense.ui.widgets.menu import Menu

if TYPE_CHECKING:
    from orbital_defense.ui.app.loop import App

_WIDTH = 372
_SCREENS = (
    *((mode.label, mode.menu, mode.hint) for mode in routes.MODES.values()),
    ("Field guide", routes.field_guide, "Each attacker's law, its tell and its counter."),
    ("Watch", routes.watch, "Set any bot against any attacker."),
    ("Replays", routes.replays, "Every run is recorded. Watch one, race it or take it over."),
    ("Options", routes.options, "Controls, sound, display and game speed."),
)


class Title(Menu):
    def __init__(self, app: "App") -> None:
        super().__init__(app)
        self._loaded = False

    def widgets(self, page: FRect) -> list[Widget]:
        app = self.app
        boxes = iter(column((page.left, self._top(page) + 148), _WIDTH, 9, 42))
        if app.settings.school_offered:
            note = app.career.up_next("campaign").level.name if self._loaded else ""
            hint = "Fly the first level that you have not yet won."
            first = [
                Button(next(boxes), "Play", lambda: self._play("campaign"), note=note, hint=hint)
            ]
        else:
            hint = "New here? Orbits are strange. Six short lessons show you how they work."
            first = [
                Button(next(boxes), "Learn to fly", lambda: self._play("school"), hint=hint),
                Button(next(boxes), "Skip the lessons and play", lambda: self._play("campaign")),
            ]
        entries = [(name, self._opener(screen), hint) for name, screen, hint in _SCREENS]
        entries.append(("Quit", app.quit, ""))
        # The modes have a line each, and the rest go two to a line.
        wide = len(entries) - 6
        cells = [next(boxes) for _ in range(wide)]
        cells += [cell for _ in range(3) for cell in row(next(boxes), 2, 6)]
        buttons: list[Widget] = [*first]
        for number, (name, does, hint) in enumerate(entries):
            size = 18 if number < wide else 16
            buttons.append(Button(cells[number], name, does, hint=hint, size=size))
        return buttons

    def _opener(self, screen: routes.Screen) -> Callable[[], object]:
        return lambda: self.app.push(screen(self.app))

    def _play(self, mode: str) -> None:

        self.focus = 0
        routes.start(self.app, self.app.career.up_next(mode), None)

    def back(self) -> None:
        self.focus = len(self.laid_out()) - 1

    def update_behind(self, wall_s: float) -> None:
        self._loaded = True
        super().update_behind(wall_s)

    def draw_behind(self, canvas: Canvas) -> None:
        if self._loaded:
            self.app.attract.draw(canvas)
        else:  # the sky as the title's match begins
            backdrop(canvas.surface.size).draw(canvas.surface, 0.0, -1.22, 1.19)

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        left, top = page.left, self._top(page)
        canvas.glow((left + 150, top + 60), 190, dimmed(OWN, 0.2))
        for word, y, colour in (("ORBITAL", top + 26, INK), ("DEFENSE", top + 82, OWN)):
            widths = [canvas.width(letter, 64, bold=True) for letter in word]
            gap = (_WIDTH + 6 - sum(widths)) / (len(word) - 1)
            for place, letter in enumerate(word):
                canvas.text(
                    letter, (left - 3 + sum(widths[:place]) + gap * place, y), 64, colour, bold=True
                )
        canvas.text(
            "Real orbits. Real guidance laws. Hold your slot.", (left, top + 125), 16, QUIET
        )
        canvas.text(__version__, (canvas.rect.right - 14, 16), 13, FAINT, "right")

    def _top(self, page: FRect) -> float:
        return max(page.top, page.centery - 290)
