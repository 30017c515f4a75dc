"""Parts of rings, and bubbles, baked once and added to what is behind them."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pygame

from orbital_defense.arrays import Floats
from orbital_defense.ui.draw import sprites
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.palette import INK, Colour, mix

_WHITE = (255, 255, 255)
_TURNS = 48
_LEVELS = 20  # of a gauge
_EMPTY = 0.2  # the brightness of a gauge's empty part
_CRESCENT = math.radians(80)  # from its middle to each tip
_BAKED = 96  # a bubble's radius in pixels, from which the others are scaled
_BUBBLE_MARGIN = 1.12


class _RingPart(NamedTuple):
    """A sprite cut down to what is lit. `left` and `top` are in pixels from the ring's centre."""

    sprite: pygame.Surface
    left: int
    top: int

    def draw(self, canvas: Canvas, at: Point) -> None:
        corner = at[0] * canvas.unit + self.left, at[1] * canvas.unit + self.top
        canvas.surface.blit(self.sprite, corner, None, pygame.BLEND_RGB_ADD)

    def tinted(self, colour: Colour) -> "_RingPart":
        sprite = self.sprite.copy()
        sprite.fill(colour, None, pygame.BLEND_RGB_MULT)
        return _RingPart(sprite, self.left, self.top)


def gauge(
    canvas: Canvas,
    at: Point,
    radius: float,
    degrees: tuple[int, int],
    share: float,
    colour: Colour,
) -> None:
    """A gauge fills from the first angle to the second, both anticlockwise from the right."""
    level = math.ceil(share * _LEVELS - 1e-6)
    _gauge(colour, _pixels(canvas, radius), _stroke(canvas), degrees, level).draw(canvas, at)


def dashed_ring(canvas: Canvas, at: Point, radius: float, dashes: int, colour: Colour) -> None:
    """A ring with no dashes is whole."""
    _ring(colour, _pixels(canvas, radius), _stroke(canvas) * 0.7, dashes).draw(canvas, at)


def crescent(
    canvas: Canvas, at: Point, radius: float, angle: float, colour: Colour, *, broken: bool
) -> None:
    """A crescent is thickest towards `angle`. A broken one has only crumbs of its tips left."""
    turn = round(angle / math.tau * _TURNS) % _TURNS
    _crescent(colour, _pixels(canvas, radius), turn, broken).draw(canvas, at)


def baking_crescents(unit: float, radius: float) -> Iterator[object]:
    """Make each crescent of this size, one at each step."""
    for turn in range(_TURNS):
        for broken in (False, True):
            yield _white_crescent(sprites.stepped(radius * unit), turn, broken)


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


def _part(colour: Colour, strength: Floats) -> _RingPart:
    lit = strength > 1 / 255
    lit[0, 0] |= not lit.any()
    xs, ys, half = np.flatnonzero(lit.any(axis=1)), np.flatnonzero(lit.any(axis=0)), len(lit) // 2
    sprite = sprites.light(colour, strength[xs[0] : xs[-1] + 1, ys[0] : ys[-1] + 1])
    return _RingPart(sprite, int(xs[0]) - half, int(ys[0]) - half)


@lru_cache(maxsize=240)
def _gauge(
    colour: Colour, radius: int, stroke: float, degrees: tuple[int, int], level: int
) -> _RingPart:
    band, along, length = _track(radius, stroke, degrees)
    full, whole = ((length * share - along).clip(0, 1) for share in (level / _LEVELS, 1))
    return _part(colour, band * np.maximum(full, _EMPTY * whole))


@lru_cache(maxsize=12)
def _track(radius: int, stroke: float, degrees: tuple[int, int]) -> tuple[Floats, Floats, float]:
    """How much of each pixel is on a gauge's ring, how far along it is, and the gauge's length."""
    outside, angles = _polar(radius, math.ceil(stroke))
    start, end = map(math.radians, degrees)
    length = abs(end - start) * radius
    along = _apart(angles, (start + end) / 2) * math.copysign(radius, end - start) + length / 2
    return (stroke / 2 + 0.5 - np.abs(outside)).clip(0, 1) * (along + 0.5).clip(0, 1), along, length


@lru_cache(maxsize=48)
def _ring(colour: Colour, radius: int, stroke: float, dashes: int) -> _RingPart:
    outside, angles = _polar(radius, math.ceil(stroke))
    band = (stroke / 2 + 0.5 - np.abs(outside)).clip(0, 1)
    return _part(colour, band * (1.4 + 3 * np.cos(angles * dashes)).clip(0, 1))


@lru_cache(maxsize=128)
def _crescent(colour: Colour, radius: int, turn: int, broken: bool) -> _RingPart:
    return _white_crescent(radius, turn, broken).tinted(mix(colour, INK, 0.12))


@lru_cache(maxsize=6 * _TURNS)
def _white_crescent(radius: int, turn: int, broken: bool) -> _RingPart:
    """A crescent can be large, so only a quarter of the turns are worked out, near the ring."""
    if turn >= _TURNS // 4:
        sprite, left, top = _white_crescent(radius, turn - _TURNS // 4, broken)
        return _RingPart(pygame.transform.rotate(sprite, 90), top, 1 - left - sprite.width)
    outside, angles = _polar(radius, radius // 3 + 1)
    near = np.abs(outside) < (1.2 if broken else radius / 3 + 1)
    off, strength = np.abs(outside[near]), np.zeros_like(outside)
    out = np.abs(_apart(angles[near], turn * math.tau / _TURNS)) / _CRESCENT  # 1 at each tip
    if broken:
        crumbs = (out > 0.6) & (out < 1) & (np.cos(out * 40) > 0)
        strength[near] = 0.5 * crumbs * (1.2 - off).clip(0, 1)
    else:
        taper = (1 - out * out).clip(0)
        core = (radius * 0.085 * taper + 0.6 - off).clip(0, 1) * (taper * 6).clip(0, 1)
        strength[near] = np.maximum(core, 0.4 * taper * (1 - off * 3 / radius).clip(0) ** 2)
    return _part(_WHITE, strength)


def bubble(canvas: Canvas, at: Point, radius: float, colour: Colour) -> None:
    """A shield that is closed all round is a sphere of hexagons, lit at its rim."""
    canvas.light(_bubble(colour, _pixels(canvas, radius)), at)


@lru_cache(maxsize=24)
def _bubble(colour: Colour, radius: int) -> pygame.Surface:
    sprite = pygame.transform.smoothscale(
        _white_bubble(), (round(2 * _BUBBLE_MARGIN * radius),) * 2
    )
    sprite.fill(colour, None, pygame.BLEND_RGB_MULT)
    return sprite


@lru_cache(maxsize=1)
def _white_bubble() -> pygame.Surface:
    axis = np.linspace(
        -_BUBBLE_MARGIN, _BUBBLE_MARGIN, round(2 * _BUBBLE_MARGIN * _BAKED), dtype=np.float32
    )
    x, y = axis[:, None], axis[None, :]
    out = np.hypot(x, y) + 1e-6
    bulge = 14 * np.arcsin(out.clip(0, 1)) / out
    # Three plane waves, a third of a turn apart, sum to least along the edges of hexagons.
    turns = (0.0, math.tau / 3, -math.tau / 3)
    waves = sum(np.cos(bulge * (x * math.cos(turn) + y * math.sin(turn))) for turn in turns)
    skin = (out < 1) * out**4 * (0.16 + 0.5 * np.clip(-1.6 * waves - 0.9, 0, 1))
    rim = np.exp(-(((out - 1) / 0.028) ** 2)) + 0.3 * np.exp(-(((out - 1) / 0.06) ** 2))
    return sprites.light((255, 255, 255), np.clip(skin + 0.75 * rim, 0, 1))
