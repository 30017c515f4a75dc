"""Where the view is, and how far it sees. Radial is up and along-track is right."""

import math

import numpy as np
from pygame import FRect

from orbital_defense.arrays import Floats, Points
from orbital_defense.game.command import Vector
from orbital_defense.game.view import View
from orbital_defense.ui.draw.canvas import Point

ZOOMS = (0.25, 0.35, 0.5, 0.7, 1.0, 1.4, 2.0)
_HEIGHT_M, _LEAST_WIDTH_M = 1600.0, 2100.0
_GLIDE = 9.0  # per second


def _usual_scale(frame: FRect) -> float:
    return min(frame.height / _HEIGHT_M, frame.width / _LEAST_WIDTH_M)


class Camera:
    def __init__(self, zoom: float = 1.0) -> None:
        self.wanted_zoom = self.zoom = zoom
        self.pinned = False  # to the slot
        self.follows: int | None = None  # a body's id, or else the view's own defender
        self.place = (0.5, 0.48)  # of what it follows, as shares of the frame
        self.at = 0j  # radial + along-track × i
        self.scale = 1.0  # layout units a metre
        self.craft_size = 1.0  # craft are symbols: they grow less than the space between them
        self.frame = FRect(0, 0, 1, 1)
        self._origin_spot = 0j  # where the origin is seen
        self._subject: int | None = None
        self._lag = 0j

    def followed_row(self, view: View) -> int:
        return view.seat if self.follows is None else view.roster.row.get(self.follows, view.seat)

    @property
    def usual_scale(self) -> float:
        return _usual_scale(self.frame)

    def step_zoom(self, steps: int) -> None:
        nearest = min(range(len(ZOOMS)), key=lambda i: abs(ZOOMS[i] - self.wanted_zoom))
        self.wanted_zoom = ZOOMS[min(max(nearest + steps, 0), len(ZOOMS) - 1)]

    def ease(self, wall_s: float) -> None:
        left = math.exp(-_GLIDE * wall_s)
        self._lag *= left
        self.zoom = self.wanted_zoom + (self.zoom - self.wanted_zoom) * left

    def aim(self, frame: FRect, subject: int, position: complex, shake: Point) -> None:
        """Look at `position`. When the subject changes, glide to it."""
        if self._subject not in (None, subject):
            self._lag = self.at - position
        self._subject, self.at, self.frame = subject, position + self._lag, frame
        self.scale = self.zoom * _usual_scale(frame)
        self.craft_size = math.pow(self.scale / 0.45, 0.6)
        centre = complex(
            frame.left + frame.width * self.place[0] + shake[0],
            frame.top + frame.height * self.place[1] + shake[1],
        )
        self._origin_spot = centre + 1j * self.scale * self.at

    def zoom_to_fit(self, frame: FRect, up_m: float, along_m: float) -> float:
        """The zoom at which the camera would see this far each way."""
        scale = min(frame.height / max(2 * up_m, 1), frame.width / max(2 * along_m, 1))
        return scale / _usual_scale(frame)

    def points(self, positions: Floats) -> Floats:
        """Layout points (…×2) of positions or states."""
        places = np.ascontiguousarray(positions[..., :2], np.float64).view(np.complex128)
        return self.spots(places).view(np.float64)

    def point(self, position: Vector | Floats) -> Point:
        return self.point_of(complex(position[0], position[1]))

    # These take places as radial + along-track × i, and give layout units as across + down × i.
    def spots(self, places: Points) -> Points:
        return places * (-1j * self.scale) + self._origin_spot

    def vectors(self, changes: Points) -> Points:
        return changes * (-1j * self.scale)

    def point_of(self, place: complex) -> Point:
        spot = place * (-1j * self.scale) + self._origin_spot
        return spot.real, spot.imag

    @property
    def middle(self) -> complex:
        """The place in the middle of the frame."""
        return (complex(*self.frame.center) - self._origin_spot) / (-1j * self.scale)
