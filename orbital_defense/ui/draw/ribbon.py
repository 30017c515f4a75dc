"""A glowing line that thins and fades along its length, made of short baked strokes.

Strokes keep the brighter of themselves and what is behind, so that their overlaps do not band.
A point here is a complex number in layout units: across + down × i.
"""

import math
from functools import lru_cache

import numpy as np
import pygame

from orbital_defense.arrays import Floats, Points
from orbital_defense.ui.draw import sprites
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.palette import Colour

_STROKE = 11.0  # its length
_HALO = 6.5
_TURNS, _PHASES, _AGES = 32, 2, 12  # a phase is a place within a pixel
_MOST_STROKES = 450
_MOST_KEPT = 550  # of one colour


class Ribbon:
    """A ribbon's strokes are chosen once, so it can be drawn again wherever the view has moved."""

    def __init__(
        self, path: Points, ages: Floats, colour: Colour, unit: float, start: float = 0.0
    ) -> None:
        """`ages` has each point's age, from 0 where the ribbon is brightest to 1 where it ends.

        `start` is the length already cut from the path's front. It keeps the strokes in place.
        """
        along = np.zeros(len(path))
        np.add.accumulate(np.abs(path[1:] - path[:-1]), out=along[1:])
        along += start
        last = math.ceil(along[-1] / _STROKE)
        steps = np.arange(max(start // _STROKE, last - _MOST_STROKES), last + 1) * _STROKE
        ends, strokes = np.interp(steps, along, path) * unit, _strokes(colour, round(unit, 2))
        ways = ends[1:] - ends[:-1]
        turns = np.rint(np.arctan2(ways.imag, ways.real) * (_TURNS / math.pi)).astype(np.intp)
        age = (np.interp(steps[1:], along, ages) * (_AGES - 0.01)).astype(np.intp)
        middles = np.rint((ends[1:] + ends[:-1]).view(np.float64) * (_PHASES / 2)).astype(np.int64)
        pixels, phases = np.divmod(middles, _PHASES)
        keys = ((age * _TURNS + turns % _TURNS) * _PHASES + phases[::2]) * _PHASES + phases[1::2]
        places = (pixels - strokes.half).tolist()
        chosen = map(strokes.__getitem__, keys.tolist())
        self._strokes = list(zip(chosen, places[::2], places[1::2], strict=True))

    def draw(self, canvas: Canvas, origin: Point = (0.0, 0.0)) -> None:
        left, top = round(origin[0] * canvas.unit), round(origin[1] * canvas.unit)
        placed = [(stroke, (left + x, top + y)) for stroke, x, y in self._strokes]
        canvas.surface.fblits(placed, pygame.BLEND_RGB_MAX)


class _Strokes(dict[int, pygame.Surface]):
    """The strokes of one colour. Each is tinted when it is first wanted."""

    def __init__(self, colour: Colour, unit: float) -> None:
        super().__init__()
        self._colour, self._unit, self.half = colour, unit, _half(unit)

    def __missing__(self, key: int) -> pygame.Surface:
        sprites.make_room(self, _MOST_KEPT)
        glow, core = _sheets(self._unit)
        box = pygame.Rect(0, key * glow.width, glow.width, glow.width)
        stroke = self[key] = glow.subsurface(box).copy()
        stroke.fill(self._colour, None, pygame.BLEND_RGB_MULT)
        stroke.blit(core, (0, 0), box, pygame.BLEND_RGB_ADD)
        return stroke


@lru_cache(maxsize=10)
def _strokes(colour: Colour, unit: float) -> _Strokes:
    return _Strokes(colour, unit)


def _half(unit: float) -> int:
    return math.ceil((_HALO + _STROKE / 4 - 0.3) * unit)


@lru_cache(maxsize=1)
def _sheets(unit: float) -> tuple[pygame.Surface, pygame.Surface]:
    """Every stroke's glow, and its white core, in a column: by age, turn and two phases."""
    axis = np.arange(-_half(unit), _half(unit) + 1) - np.arange(_PHASES)[:, None] / _PHASES
    pixels = axis[:, None, None, :] + 1j * axis[None, :, :, None]
    turned = np.exp(-1j * math.pi * np.arange(_TURNS) / _TURNS).reshape(-1, 1, 1, 1, 1) * pixels
    beyond = (np.abs(turned.real) / unit - _STROKE / 2).clip(0)
    # Brightness depends only on the distance from the stroke, so it is looked up.
    reach = np.linspace(0, _HALO, 128)
    rows = reach[:-1].searchsorted(np.hypot(beyond, turned.imag / unit))
    left = 1 - np.arange(_AGES)[:, None] / _AGES
    line = np.exp(-((reach / np.maximum(0.6 + 1.5 * left**2, 0.75 / unit)) ** 2))
    halo = 0.42 * left * (1 - reach / _HALO) ** 2
    sheets = []
    for table in ((line + halo).clip(0, 1) * left**1.1, 0.55 * line**3 * left**5):
        grey = ((table * 255).astype(np.uint32) * 0x010101).take(rows, axis=1)
        side = grey.shape[-1]
        sheets.append(pygame.Surface((side, grey.size // side), 0, 32))
        pygame.surfarray.blit_array(sheets[-1], grey.reshape(-1, side).T)
    return sheets[0], sheets[1]
