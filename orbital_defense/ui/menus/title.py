"""The title screen. It is drawn before the rest of the game is loaded."""

from functools import partial

from pygame import FRect

from orbital_defense import __version__
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.modes import LESSONS, MAIN, MODES
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import FAINT, INK, OWN, QUIET, dimmed
from orbital_defense.ui.draw.sky.backdrop import backdrop
from orbital_defense.ui.widgets.buttons import Button, Widget, row
from orbital_defense.ui.widgets.menu import Menu

_WIDTH = 372
_PITCH, _GAP = 42, 12  # of the rows, and between their groups
_MODES: list[tuple[str, str, routes.Screen]] = [
    (entry.label, entry.hint, routes.ScreenRoute(entry.menu))
    for mode in MODES.values()
    for entry in (mode, *mode.shortcuts)
]
_OTHERS = [
    ("Field guide", "Each attacker's law, its tell and its counter.", routes.field_guide),
    ("Watch", "Set any bot against any attacker.", routes.watch),
    ("Replays", "Every run is recorded. Watch one, race it or take it over.", routes.replays),
    ("Options", "Controls, sound, display and game speed.", routes.options),
]


class Title(Menu):
    _loaded = False  # the rest of the game, which comes after the first frame

    def widgets(self, page: FRect) -> list[Widget]:
        """The modes go two to a line, after the first if there is an odd number of them."""
        line = FRect(page.left, self._top(page) + 148, _WIDTH, _PITCH - 6)
        buttons = self._ways_in(line)
        line = buttons[-1].box.move(0, _PITCH + _GAP)
        cells = []
        for count in [1] * (len(_MODES) % 2) + [2] * (len(_MODES) // 2):
            cells += row(line, count, 6)
            line = line.move(0, _PITCH)
        line = FRect(line.left, line.top + _GAP, line.width, 32)
        *others, last = row(line, 3, 6) + row(line.move(0, 38), 2, 6)
        for entries, boxes, size in ((_MODES, cells, 18), (_OTHERS, others, 15)):
            for (name, hint, screen), box in zip(entries, boxes, strict=True):
                buttons.append(Button(box, name, partial(self._open, screen), hint=hint, size=size))
        return [*buttons, Button(last, "Quit", self.app.quit, size=15)]

    def _ways_in(self, box: FRect) -> list[Widget]:
        play, learn = partial(self._play, MAIN), partial(self._play, LESSONS)
        if self.app.settings.school_offered:
            note = self.app.career.up_next(MAIN).level.name if self._loaded else ""
            hint = "Fly the first level that you have not yet won."
            return [Button(box, "Play", play, note=note, hint=hint)]
        hint = "New here? Orbits are strange. Six short lessons show you how they work."
        return [
            Button(box, "Learn to fly", learn, hint=hint),
            Button(box.move(0, _PITCH), "Skip the lessons and play", play),
        ]

    def _open(self, screen: routes.Screen) -> None:
        self.app.push(screen(self.app))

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
                x = left - 3 + sum(widths[:place]) + gap * place
                canvas.text(letter, (x, y), 64, colour, bold=True)
        canvas.text(
            "Real orbits. Real guidance laws. Hold your slot.", (left, top + 125), 16, QUIET
        )
        canvas.text(__version__, (canvas.rect.right - 14, 16), 13, FAINT, "right")

    def _top(self, page: FRect) -> float:
        return max(page.top, page.centery - 290)
