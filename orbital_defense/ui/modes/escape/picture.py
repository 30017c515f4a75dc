"""The real orbits round the Earth.

Each is a true ellipse. Heights above the ground and differences of tilt are then multiplied, so
that they can be seen, and the caption says by how much. All have their low points on one side,
since the far game turns an orbit's axis for free.
"""

import math
from collections.abc import Sequence

import numpy as np
import pygame
from numpy.typing import ArrayLike
from pygame import FRect

from orbital_defense.arrays import Flags, Floats
from orbital_defense.game.escape.chase import Place, Route, Window
from orbital_defense.orbit.earth import EARTH_RADIUS
from orbital_defense.text import grouped
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import NIGHT, PLAN, QUIET, Colour, dimmed
from orbital_defense.ui.draw.sky.globe import GLOBE_WITH_AIR, globe
from orbital_defense.ui.modes.escape.layout import is_felt

LOW_POINT, HIGH_POINT = 0.0, math.pi  # as angles round an orbit

_RADIUS_KM = EARTH_RADIUS / 1e3
_ROOM = 1.5  # Earth radii that the highest orbit is stretched to
_ROOM_DEG = 14.0  # and likewise the greatest difference of tilt
_FACTORS = (1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 50, 100)
_SWING, _ELEVATION, _ROLL = np.radians((200.0, 25.0, 9.0))
_ROUND = np.linspace(0, math.tau, 97)


class Picture:
    def __init__(self, box: FRect, window: Window, own: Place, pursuer: Place) -> None:
        self.box, self._level_deg = box, own.tilt_deg
        top_km = max(window.most.high_km, pursuer.high_km)
        tilts = (window.least.tilt_deg, window.most.tilt_deg, pursuer.tilt_deg)
        spread_deg = max(abs(tilt - own.tilt_deg) for tilt in tilts)
        self.stretch = _factor(_ROOM * _RADIUS_KM / top_km)
        self.lean = _factor(_ROOM_DEG / spread_deg) if spread_deg else 1

        low_km = min(window.most.low_km, top_km)
        widest = [Place(low_km, top_km, tilt) for tilt in tilts]
        seen = np.hstack([self._space(place, _ROUND)[:2] for place in (*widest, pursuer)])
        least = np.minimum(seen.min(axis=1), -GLOBE_WITH_AIR)
        most = np.maximum(seen.max(axis=1), GLOBE_WITH_AIR)
        self._scale = float((np.array(box.inflate(-36, -22).size) / (most - least)).min())
        self._centre = np.array(box.center) - (0, 4) - self._scale * (least + most) / 2
        self._labels = Labels()

    def draw_earth(self, canvas: Canvas) -> None:
        x, y = self._centre.tolist()
        canvas.circle((x, y), self._scale, (0, 0, 48), 0)  # hides the stars
        earth = globe(round(2 * GLOBE_WITH_AIR * self._scale * canvas.unit))
        corner = earth.get_rect(center=(round(x * canvas.unit), round(y * canvas.unit)))
        canvas.surface.blit(earth, corner, special_flags=pygame.BLEND_RGB_MAX)

    def draw_orbit(self, canvas: Canvas, place: Place, colour: Colour, width: float = 1.0) -> None:
        points, depth, seen = self._project(place, _ROUND)
        shades = (0.72 + 0.28 * np.tanh(2 * depth)).tolist()
        ends = points.tolist()
        for at in np.flatnonzero(seen[:-1] & seen[1:]).tolist():
            canvas.line(ends[at], ends[at + 1], dimmed(colour, shades[at]), width)

    def draw_dashed(self, canvas: Canvas, place: Place, colour: Colour) -> None:
        points, _, seen = self._project(place, _ROUND)
        ends = points.tolist()
        for at in (2 * np.flatnonzero(seen[:-1:2] & seen[1::2])).tolist():
            canvas.line(ends[at], ends[at + 1], colour, 1.5)

    def draw_route(self, canvas: Canvas, route: Route, colour: Colour) -> None:
        """Draws the half orbit between the burns, and each burn that does anything."""
        first = first_burn_angle(route)
        points, _, seen = self._project(route.between, first + np.linspace(0, math.pi, 46))
        if is_felt(route.first) and is_felt(route.second):
            canvas.dots(points[seen], colour, 1.1)
        for number, burn, at in ((1, route.first, 0), (2, route.second, -1)):
            if is_felt(burn):
                x, y = points[at].tolist()
                canvas.circle((x, y), 8, colour, 0)
                canvas.text(str(number), (x, y), 12, NIGHT, "centre", bold=True)

    def draw_craft(
        self, canvas: Canvas, shape: str, place: Place, angle: float, colour: Colour
    ) -> Point | None:
        """Draws a craft with a fading wake. Returns where it is, unless the Earth hides it."""
        points, _, seen = self._project(place, angle - 0.014 * np.arange(40))
        wake = [dimmed(colour, 0.7 - step / 12) for step in range(8)]
        canvas.sparks(points[seen], wake, np.flatnonzero(seen) // 5, 1.5)
        if not seen[0]:
            return None
        (x, y), (back_x, back_y) = points[:2].tolist()
        canvas.glow((x, y), 22, dimmed(colour, 0.5))
        canvas.shape(shape, (x, y), 10, colour, math.atan2(back_y - y, x - back_x))
        return x, y

    def name_points(self, canvas: Canvas, place: Place) -> None:
        """Draws plumb lines from the ground to the orbit's low point and to its high point."""
        ground = Place(0.0, 0.0, place.tilt_deg)
        for name, angle, km in (("low", LOW_POINT, place[0]), ("high", HIGH_POINT, place[1])):
            (x, y), (foot_x, foot_y) = (self._project(p, [angle])[0][0] for p in (place, ground))
            canvas.line((foot_x, foot_y), (x, y), dimmed(PLAN, 0.45))
            canvas.circle((x, y), 3, PLAN, 0)
            self.label(name, (x, y), [f"{name} point", f"{grouped(round(km))} km"], PLAN)

    def label(self, key: str, at: Point, lines: Sequence[str], colour: Colour) -> None:
        self._labels.add(key, at, 12, lines, colour, vital=True)

    def draw_captions(self, canvas: Canvas) -> None:
        self._labels.draw(canvas, self.box, [])
        drawn = [f"heights ×{self.stretch}"] * (self.stretch > 1)
        drawn += [f"differences of tilt ×{self.lean}"] * (self.lean > 1)
        caption = f"drawn with {' and '.join(drawn)}" if drawn else "drawn to scale"
        canvas.text(caption, (self.box.right - 4, self.box.bottom - 8), 12, QUIET, "right")

    def _project(self, place: Place, angles: ArrayLike) -> tuple[Floats, Floats, Flags]:
        """Returns screen points (N×2), how near each is to the viewer, and which can be seen."""
        x, y, depth = self._space(place, angles)
        seen = (depth > 0) | (x * x + y * y > 1)
        return self._centre + self._scale * np.stack((x, y), axis=1), depth, seen

    def _space(self, place: Place, angles: ArrayLike) -> Floats:
        """Returns (right, down, towards the viewer) in Earth radii, at these true anomalies."""
        low, high = _RADIUS_KM + place.low_km, _RADIUS_KM + place.high_km
        cos, sin = np.cos(angles), np.sin(angles)
        radius = 2 * low * high / (high + low + (high - low) * cos)
        drawn = 1 + self.stretch * (radius / _RADIUS_KM - 1)
        tilt = math.radians(self.lean * (place.tilt_deg - self._level_deg))
        flat = drawn * (cos + 1j * sin * math.cos(tilt)) * np.exp(1j * _SWING)
        side = (flat.imag + 1j * drawn * sin * math.sin(tilt)) * np.exp(1j * _ELEVATION)
        screen = (flat.real + 1j * side.imag) * np.exp(1j * _ROLL)
        return np.stack((screen.real, -screen.imag, -side.real))


def first_burn_angle(route: Route) -> float:
    return HIGH_POINT if route.first.at_high_point else LOW_POINT


def _factor(most: float) -> int:
    return max((factor for factor in _FACTORS if factor <= most), default=1)
