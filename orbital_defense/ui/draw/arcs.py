"""Parts of rings, baked once and added to what is behind them."""

import math
from functools import lru_cache

import numpy as np
import pygame

from orbital_defense.arrays import Floats
from orbital_defense.ui.draw import sprites
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.palette import INK, Colour, mix

_TURNS = 48
_LEVELS = 20  # of a gauge
_EMPTY = 0.2  # the brightness of a gauge's empty part
_CRESCENT = math.radians(80)  # from its middle to each tip


def gauge(
    canvas: Canvas,
    at: Point,
    radius: float,
    degrees: tuple[int, int],
    share: float,
    colour: Colour,
) -> None:
    """Fills from the first angle to the second. They are anticlockwise from the right."""
    level = math.ceil(share * _LEVELS - 1e-6)
    canvas.light(_gauge(colour, _pixels(canvas, radius), _stroke(canvas), degrees, level), at)


def dashed_ring(canvas: Canvas, at: Point, radius: float, dashes: int, colour: Colour) -> None:
    """With no dashes, it is whole."""
    canvas.light(_ring(colour, _pixels(canvas, radius), _stroke(canvas) * 0.7, dashes), at)


def crescent(
    canvas: Canvas, at: Point, radius: float, angle: float, colour: Colour, *, broken: bool
) -> None:
    """Thickest towards `angle`. Of a broken one, only crumbs of its tips are left."""
    turn = round(angle / math.tau * _TURNS) % _TURNS
    canvas.light(_crescent(colour, _pixels(canvas, radius), turn, broken), at)


def _pixels(canvas: Canvas, radius: float) -> int:
    return sprites.stepped(radius * canvas.unit)


def _stroke(canvas: Canvas) -> float:
    return round(max(2.8 * canvas.unit, 1.5), 1)


@lru_cache(maxsize=16)
def _polar(radius: int, margin: int) -> tuple[Floats, Floats]:
    """Each pixel's distance outside the ring, and its angle."""
    axis = np.arange(-radius - margin, radius + margin + 1.0)
    return np.hypot(axis[:, None], axis) - radius, np.arctan2(-axis, axis[:, None])


def _apart(angles: Floats, middle: float) -> Floats:
    return (angles - middle + math.pi) % math.tau - math.pi


@lru_cache(maxsize=160)
def _gauge(
    colour: Colour, radius: int, stroke: float, degrees: tuple[int, int], level: int
) -> pygame.Surface:
    outside, angles = _polar(radius, math.ceil(stroke))
    start, end = map(math.radians, degrees)
    length = abs(end - start) * radius
    along = _apart(angles, (start + end) / 2) * math.copysign(radius, end - start) + length / 2
    band = (stroke / 2 + 0.5 - np.abs(outside)).clip(0, 1) * (along + 0.5).clip(0, 1)
    full, whole = ((length * share - along).clip(0, 1) for share in (level / _LEVELS, 1))
    return sprites.light(colour, band * np.maximum(full, _EMPTY * whole))


@lru_cache(maxsize=48)
def _ring(colour: Colour, radius: int, stroke: float, dashes: int) -> pygame.Surface:
    outside, angles = _polar(radius, math.ceil(stroke))
    band = (stroke / 2 + 0.5 - np.abs(outside)).clip(0, 1)
    return sprites.light(colour, band * (1.4 + 3 * np.cos(angles * dashes)).clip(0, 1))


@lru_cache(maxsize=400)
def _crescent(colour: Colour, radius: int, turn: int, broken: bool) -> pygame.Surface:
    outside, angles = _polar(radius, radius // 3 + 1)
    out = np.abs(_apart(angles, turn * math.tau / _TURNS)) / _CRESCENT  # 1 at each tip
    if broken:
        crumbs = (out > 0.6) & (out < 1) & (np.cos(out * 40) > 0)
        return sprites.light(colour, 0.5 * crumbs * (1.2 - np.abs(outside)).clip(0, 1))
    taper = (1 - out * out).clip(0)
    core = (radius * 0.085 * taper + 0.6 - np.abs(outside)).clip(0, 1) * (taper * 6).clip(0, 1)
    halo = 0.4 * taper * (1 - np.abs(outside) * 3 / radius).clip(0) ** 2
    return sprites.light(mix(colour, INK, 0.12), np.maximum(core, halo))
