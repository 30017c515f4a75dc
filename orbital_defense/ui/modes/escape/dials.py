"""The cursor's three elements in figures, with ends to click for fine steps."""

import math

from pygame import FRect

from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.palette import INK, OWN, PLAN, QUIET
from orbital_defense.ui.modes.escape.cursor import TILT, Cursor
from orbital_defense.ui.widgets.buttons import row

_END = 34


class Dials:
    def __init__(self, cursor: Cursor, may_tilt: bool) -> None:
        self._cursor, self._may_tilt = cursor, may_tilt

    def ends(self, box: FRect) -> dict[tuple[int, int], FRect]:
        """Of each dial that turns, by axis and way."""
        return {
            (axis, way): FRect(x, cell.top, _END, cell.height)
            for axis, cell in enumerate(row(box, 3, 6)[: 2 + self._may_tilt])
            for way, x in ((-1, cell.left), (1, cell.right - _END))
        }

    def draw_faces(self, canvas: Canvas, box: FRect) -> None:
        names = "LOW POINT", "HIGH POINT", "TILT" if self._may_tilt else "TILT IS FIXED"
        for name, cell in zip(names, row(box, 3, 6), strict=True):
            canvas.panel(cell)
            canvas.text(name, (cell.centerx, cell.top + 14), 12, QUIET, "centre")

    def draw_readings(self, canvas: Canvas, box: FRect, pointer: Point | None) -> None:
        cursor = self._cursor
        for axis, cell in enumerate(row(box, 3, 6)):
            fixed = axis == TILT and not self._may_tilt
            digits = 1 if fixed else max(0, math.ceil(-math.log10(cursor.steps[axis]) - 1e-9))
            reading = f"{cursor.place[axis]:.{digits}f}{'°' if axis == TILT else ' km'}"
            at = cell.centerx, cell.top + 34
            canvas.counter(reading, at, 18, QUIET if fixed else PLAN, "centre")
        for (_, way), end in self.ends(box).items():
            colour = INK if pointer and end.collidepoint(pointer) else OWN
            canvas.text("+" if way > 0 else "−", end.center, 24, colour, "centre", bold=True)
