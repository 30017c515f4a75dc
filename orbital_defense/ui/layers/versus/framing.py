"""The view of a round. It is pinned to the slot, and widens to hold both craft.

A chase can run for kilometres, so the view goes with a defender that is far from the slot.
"""

import math
from collections.abc import Sequence

from pygame import FRect

from orbital_defense.game.clock import WARP
from orbital_defense.game.view import View
from orbital_defense.ui.draw.fight.camera import Camera

_NEAREST, _FARTHEST, _STEADY = 1.0, 0.35, 0.65  # zooms; the last is for reduced motion
_PINNED_M, _LOOSE_M = 700.0, 1900.0  # of the defender from the slot
_ROOM = 1.3, 1.12  # up and along: the instruments are at the top
_AHEAD_ORBIT_S = 0.5 * WARP
_WIDENING, _CLOSING, _SWINGING = 3.0, 0.6, 2.5  # a second
_SLACK = 1.15  # the view closes in only when it could by this much


class Framing:
    """The framing leaves the zoom alone once the player has changed that."""

    def __init__(self, camera: Camera) -> None:
        self._camera = camera
        self._zoom: float | None = None  # the last that was set here
        self._half_way = 0j  # from the defender to the attacker
        self._wall_s = 0.0  # since the last frame

    def advance(self, wall_s: float) -> None:
        self._wall_s += wall_s

    def middle(
        self, frame: FRect, view: View, slot: complex, places: Sequence[complex], *, still: bool
    ) -> complex:
        """Sets the zoom, and returns the place to look at."""
        camera, own = self._camera, places[view.seat]
        if self._zoom is None:
            self._zoom, self._wall_s = camera.wanted_zoom, math.inf
        wall_s, self._wall_s = self._wall_s, 0.0
        others = [places[row] for row in view.roster.attackers]
        others += [complex(*warning.position) for warning in view.inbound]
        far = min(max((abs(own - slot) - _PINNED_M) / (_LOOSE_M - _PINNED_M), 0.0), 1.0)
        loose = far * far * (3 - 2 * far)
        half_way = (others[0] - own) / 2 if others else 0j
        self._half_way = half_way + (self._half_way - half_way) * math.exp(-_SWINGING * wall_s)
        middle = slot + loose * (own + self._half_way - slot)
        if camera.wanted_zoom == self._zoom:
            rows = [view.seat, *view.roster.attackers]
            speeds = [complex(*speed) for speed in view.states[rows, 3:5].tolist()]
            ahead = [
                places[row] + (speed - loose * speeds[0]) * _AHEAD_ORBIT_S
                for row, speed in zip(rows, speeds, strict=True)
            ]
            fit = self._fit(frame, [place - middle for place in (own, *others, *ahead)])
            self._zoom = _STEADY if still else _eased(self._zoom, fit, wall_s)
            camera.zoom = camera.wanted_zoom = self._zoom
        return middle

    def _fit(self, frame: FRect, offsets: list[complex]) -> float:
        up, along = max(abs(x.real) for x in offsets), max(abs(x.imag) for x in offsets)
        zoom = self._camera.zoom_to_fit(frame, up * _ROOM[0], along * _ROOM[1])
        return min(max(zoom, _FARTHEST), _NEAREST)


def _eased(zoom: float, fit: float, wall_s: float) -> float:
    if zoom <= fit < min(zoom * _SLACK, _NEAREST):
        return zoom
    return fit + (zoom - fit) * math.exp(-(_WIDENING if fit < zoom else _CLOSING) * wall_s)
