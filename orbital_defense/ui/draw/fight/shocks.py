"""Rings that spread from a place or close on the defender, and motes that fly to it."""

from dataclasses import dataclass

import numpy as np

from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.palette import Colour, dimmed

_RING_PLAY_S, _MOTES_PLAY_S = 0.55, 0.8
_MOST = 6
_MOTES = np.linspace(0, 0.35, 7)  # how late each sets out, as a share of the time


@dataclass
class _Shock:
    place: complex | None
    radius: float  # m
    colour: Colour
    age_play_s: float = 0.0

    @property
    def gone(self) -> float:
        return self.age_play_s / (_RING_PLAY_S if self.radius else _MOTES_PLAY_S)


class Shocks:
    def __init__(self) -> None:
        self._shocks: list[_Shock] = []

    def add(self, place: complex | None, radius: float, colour: Colour) -> None:
        """A ring with no place closes on the defender. With no radius, motes fly to it instead."""
        self._shocks.append(_Shock(place, radius, colour))

    def advance(self, play_s: float) -> None:
        for shock in self._shocks:
            shock.age_play_s += play_s
        self._shocks = [shock for shock in self._shocks if shock.gone < 1][-_MOST:]

    def draw(self, canvas: Canvas, moment: Moment) -> None:
        camera, own = moment.camera, moment.own_place
        for shock in self._shocks:
            left, place = 1 - shock.gone, own if shock.place is None else shock.place
            if not shock.radius:
                along = ((shock.gone - _MOTES) / (1 - _MOTES[-1])).clip(0, 1)
                places = place + (own - place) * (along**2 + 0.5j * along * (1 - along))
                canvas.dots(camera.spots(places).view(np.float64).reshape(-1, 2), shock.colour, 2.2)
                continue
            spread = left**2 if shock.place is None else 1 - left**4
            radius = shock.radius * camera.scale * (1.0 if moment.still else spread) + 3
            colour = dimmed(shock.colour, left * (0.6 if moment.calm else 1.2))
            canvas.circle(camera.point_of(place), radius, colour, 1 + 2 * left)
