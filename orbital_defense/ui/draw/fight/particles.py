"""Sparks and exhaust. They live in the match's own frame, in metres and seconds of play."""

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.palette import INK, Colour, dimmed, mix

_MOST = 900
_DRAG = 2.2  # per second, on a particle's own speed and not on its source's
_SHADES = 6
_POSITION, _CARRIED, _THROWN = slice(0, 2), slice(2, 4), slice(4, 6)
_AGE, _LIFE, _COLOUR = 6, 7, 8


class Particles:
    def __init__(self) -> None:
        self._rows = np.zeros((0, 9))
        self._born: list[Floats] = []
        self._chance = np.random.default_rng(0)
        self._colours: dict[Colour, int] = {}
        self._shades: list[Colour] = []

    def clear(self) -> None:
        self._rows, self._born = self._rows[:0], []

    def emit(
        self,
        source: tuple[float, float, float, float],
        colour: Colour,
        count: int,
        speed: float,
        life_play_s: float,
        jet: tuple[float, float] = (0.0, 0.0),
    ) -> None:
        """From a position and velocity, scattered at up to `speed` about the velocity `jet`."""
        if colour not in self._colours:  # white hot, then its own colour, then fading
            self._colours[colour] = len(self._shades)
            self._shades.append(mix(colour, INK, 0.6))
            self._shades += [dimmed(colour, 1 - step / 5.5) for step in range(_SHADES - 1)]
        rows = np.empty((count, 9))
        angle, pace, life, head_start = self._chance.random((4, count))
        rows[:, :4], rows[:, _AGE], rows[:, _COLOUR] = source, 0, self._colours[colour]
        thrown = complex(*jet) + speed * pace * np.exp(angle * (2j * np.pi))
        rows[:, _THROWN] = thrown.view(np.float64).reshape(count, 2)
        rows[:, _POSITION] += rows[:, _THROWN] * (head_start[:, None] / 60)
        rows[:, _LIFE] = life_play_s * (0.45 + 0.55 * life)
        self._born.append(rows)

    def advance(self, play_s: float) -> None:
        rows = np.concatenate((self._rows, *self._born))[-_MOST:] if self._born else self._rows
        rows[:, _POSITION] += (rows[:, _CARRIED] + rows[:, _THROWN]) * play_s
        rows[:, _THROWN] *= np.exp(-_DRAG * play_s)
        rows[:, _AGE] += play_s
        self._rows, self._born = rows[rows[:, _AGE] < rows[:, _LIFE]], []

    def draw(self, canvas: Canvas, camera: Camera) -> None:
        rows = self._rows
        which = (rows[:, _COLOUR] + rows[:, _AGE] / rows[:, _LIFE] * _SHADES).astype(np.intp)
        canvas.sparks(camera.points(rows), self._shades, which, 1.25)
