"""A shield that is closed all round: a sphere of hexagons, lit at its rim."""

import math
from functools import lru_cache

import numpy as np
import pygame

from orbital_defense.ui.draw import sprites
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.palette import Colour

_BAKED = 96  # the radius in pixels, from which the others are scaled
_MARGIN = 1.12


def draw_bubble(canvas: Canvas, at: Point, radius: float, colour: Colour) -> None:
    canvas.light(_bubble(colour, sprites.stepped(radius * canvas.unit)), at)


@lru_cache(maxsize=24)
def _bubble(colour: Colour, radius: int) -> pygame.Surface:
    bubble = pygame.transform.smoothscale(_white(), (round(2 * _MARGIN * radius),) * 2)
    bubble.fill(colour, None, pygame.BLEND_RGB_MULT)
    return bubble


@lru_cache(maxsize=1)
def _white() -> pygame.Surface:
    axis = np.linspace(-_MARGIN, _MARGIN, round(2 * _MARGIN * _BAKED), dtype=np.float32)
    x, y = axis[:, None], axis[None, :]
    out = np.hypot(x, y) + 1e-6
    bulge = 14 * np.arcsin(out.clip(0, 1)) / out
    # Three plane waves, a third of a turn apart, sum to least along the edges of hexagons.
    turns = (0.0, math.tau / 3, -math.tau / 3)
    waves = sum(np.cos(bulge * (x * math.cos(turn) + y * math.sin(turn))) for turn in turns)
    skin = (out < 1) * out**4 * (0.16 + 0.5 * np.clip(-1.6 * waves - 0.9, 0, 1))
    rim = np.exp(-(((out - 1) / 0.028) ** 2)) + 0.3 * np.exp(-(((out - 1) / 0.06) ** 2))
    return sprites.light((255, 255, 255), np.clip(skin + 0.75 * rim, 0, 1))
