"""The orbit that the player is looking at, and its dials. A tap is one step, and a hold glides."""

import math

from pygame import FRect

from orbital_defense.game.escape.chase import Place
from orbital_defense.game.escape.scenario import Scenario
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.palette import INK, OWN, PLAN, QUIET
from orbital_defense.ui.modes.escape.chart import round_step
from orbital_defense.ui.widgets.buttons import row

LOW, HIGH, TILT = range(3)

_STEPS = 1200  # at most, across the map
_HOLD_S = 0.22  # before a tap becomes a glide
_GATHER_S = 1.3  # from then to full speed
_SLOWEST, _FASTEST = 0.02, 0.45  # maps a second
_END = 34


class Cursor:
    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._spans = [most - least for least, most in zip(*scenario.window, strict=True)]
        self.steps = [round_step(max(span / _STEPS, 1e-3)) for span in self._spans]
        self.place = scenario.start
        self._exact = list(scenario.start)  # between steps, so that a slow glide adds up

    def step(self, axis: int, steps: int) -> None:
        self._exact = list(self.place)
        self._move(axis, steps * self.steps[axis])

    def hold(self, axis: int, way: int, held_s: float, wall_s: float) -> None:
        if held_s > _HOLD_S:
            gathered = min((held_s - _HOLD_S) / _GATHER_S, 1.0)
            self._glide(axis, way * (_SLOWEST + (_FASTEST - _SLOWEST) * gathered**2), wall_s)

    def lean(self, axis: int, push: float, wall_s: float) -> None:
        """A stick moves the cursor slowly over most of its travel."""
        self._glide(axis, math.copysign(_FASTEST * abs(push) ** 3, push), wall_s)

    def _glide(self, axis: int, maps_a_second: float, wall_s: float) -> None:
        if maps_a_second:
            self._move(axis, maps_a_second * self._spans[axis] * wall_s)

    def _move(self, axis: int, by: float) -> None:
        """Against the line of circles, either height carries the other along."""
        wanted = list(self._exact)
        wanted[axis] += by
        if axis == LOW:
            wanted[HIGH] = max(wanted[HIGH], wanted[LOW])
        self.put(*wanted)

    def put(self, low_km: float, high_km: float, tilt_deg: float) -> None:
        """Steps count from your own orbit, so that each of its elements can be kept exactly."""
        scenario = self._scenario
        self._exact = list(self._allowed([low_km, high_km, tilt_deg]))
        stepped = zip(self._exact, scenario.start, self.steps, strict=True)
        self.place = self._allowed([own + round((x - own) / s) * s for x, own, s in stepped])

    def _allowed(self, elements: list[float]) -> Place:
        least, most = self._scenario.window
        inside = (min(max(x, a), b) for x, a, b in zip(elements, least, most, strict=True))
        return self._scenario.nearest(Place(*inside))


class Dials:
    """The dials give the cursor's three elements in figures, with ends to click for fine steps."""

    def __init__(self, cursor: Cursor, may_tilt: bool) -> None:
        self._cursor, self._may_tilt = cursor, may_tilt

    def ends(self, box: FRect) -> dict[tuple[int, int], FRect]:
        """Returns the ends of each dial that turns, by axis and way."""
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
