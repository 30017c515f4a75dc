"""Streaks: lines that are bright at the head and fade along the tail. Hundreds go in one batch.

A point or a vector here is a complex number in layout units: across + down × i.
"""

import math
from bisect import bisect
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pygame

from orbital_defense.arrays import Floats, Ints, Points
from orbital_defense.ui.draw import sprites
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.palette import INK, Colour

_TURNS, _SHADES = 48, 6
_LENGTHS = np.array([1.5, 4, 7, 11, 16, 22, 30, 40, 52, 68])
_BETWEEN = (_LENGTHS[1:] + _LENGTHS[:-1]) / 2
_VECTORS = (_LENGTHS[:, None] * np.exp(1j * math.tau * np.arange(_TURNS) / _TURNS)).ravel()
# A short streak looks the same at neighbouring turns, so they share a form.
_FORMS = np.concatenate(
    [
        np.rint(np.arange(_TURNS) / step).astype(np.intp) * step % _TURNS + row * _TURNS
        for row, step in enumerate((12, 4, 3, 2, 2, 1, 1, 1, 1, 1))
    ]
)
_MOST_SPRITES = 500  # of one colour and width


class StreakBatch(NamedTuple):
    """Streaks whose sprites are chosen, so that they can be drawn again somewhere else."""

    sprites: list[pygame.Surface]
    corners: Points  # from each head, in pixels

    def draw(self, canvas: Canvas, heads: Points) -> None:
        places = (heads * canvas.unit + self.corners).view(np.float64).astype(np.int64).tolist()
        corners = zip(places[::2], places[1::2], strict=True)
        canvas.surface.fblits(zip(self.sprites, corners, strict=True), pygame.BLEND_RGB_ADD)


def batch(
    unit: float, vectors: Points, brightness: Floats, colour: Colour, width: float = 1.0
) -> StreakBatch:
    """Each vector runs from tail to head. Brightness is from 0 to 1."""
    bank = _bank(colour, round(width * unit, 1), round(unit, 2))
    angles = np.arctan2(vectors.imag, vectors.real)
    turns = np.rint(angles * (_TURNS / math.tau)).astype(np.intp) % _TURNS
    forms = _FORMS[_BETWEEN.searchsorted(np.abs(vectors)) * _TURNS + turns]
    keys: Ints = forms * _SHADES + (brightness * (_SHADES - 0.01)).astype(np.intp)
    return StreakBatch(list(map(bank.__getitem__, keys.tolist())), bank.corners[forms])


def draw(
    canvas: Canvas,
    heads: Points,
    vectors: Points,
    brightness: Floats,
    colour: Colour,
    width: float = 1.0,
) -> None:
    batch(canvas.unit, vectors, brightness, colour, width).draw(canvas, heads)


def draw_one(
    canvas: Canvas, head: Point, vector: complex, brightness: float, colour: Colour, width: float
) -> None:
    """The same picture as `draw`, without numpy's overhead."""
    unit = canvas.unit
    bank = _bank(colour, round(width * unit, 1), round(unit, 2))
    turn = round(math.atan2(vector.imag, vector.real) * (_TURNS / math.tau)) % _TURNS
    form = int(_FORMS[bisect(_BETWEEN, abs(vector)) * _TURNS + turn])
    sprite, corner = bank[form * _SHADES + int(brightness * (_SHADES - 0.01))], bank.corners[form]
    at = head[0] * unit + corner.real, head[1] * unit + corner.imag
    canvas.surface.blit(sprite, at, None, pygame.BLEND_RGB_ADD)


def baking(unit: float, width: float) -> Iterator[object]:
    """Make each form of this width, one at each step."""
    for form in np.unique(_FORMS).tolist():
        yield _white(form, round(width * unit, 1), round(unit, 2))


class _Bank(dict[int, pygame.Surface]):
    """The streaks of one colour and width. Each sprite is made when it is first wanted."""

    def __init__(self, colour: Colour, width: float, unit: float) -> None:
        super().__init__()
        self._colour, self._width, self._unit = colour, width, unit
        tails = -_VECTORS * unit
        margin = _margin(width) - 0.5  # the half rounds the corner that is cut off later
        self.corners: Points = np.floor(np.minimum(tails.real, 0) + 1e-9) - margin + 0j
        self.corners.imag = np.floor(np.minimum(tails.imag, 0) + 1e-9) - margin

    def __missing__(self, key: int) -> pygame.Surface:
        sprites.make_room(self, _MOST_SPRITES)
        form, shade = divmod(key, _SHADES)
        light = ((shade + 1) / _SHADES) ** 1.5
        sprite = self[key] = _white(form, self._width, self._unit).copy()
        sprite.fill([round(part * light) for part in self._colour], None, pygame.BLEND_RGB_MULT)
        return sprite


@lru_cache(maxsize=24)
def _bank(colour: Colour, width: float, unit: float) -> _Bank:
    return _Bank(colour, width, unit)


def _margin(width: float) -> int:
    return math.ceil(width * 1.1 - 0.2)


@lru_cache(maxsize=2000)
def _white(form: int, width: float, unit: float) -> pygame.Surface:
    tail, margin = complex(-_VECTORS[form] * unit), _margin(width)
    xs, ys = (
        np.arange(
            math.floor(min(end, 0) + 1e-9) - margin, math.ceil(max(end, 0) - 1e-9) + margin + 1
        )
        for end in (tail.real, tail.imag)
    )
    seen = (xs[:, None] + 1j * ys) * (abs(tail) / tail)  # along the tail, and across it
    share = (seen.real / abs(tail)).clip(0, 1)
    apart = np.abs(seen - share * abs(tail))
    spread = np.maximum(width * 0.6 * (1 - 0.6 * share), 0.6)
    return sprites.light(INK, np.exp(-((apart / spread) ** 2)) * (1 - share) ** 0.9)
