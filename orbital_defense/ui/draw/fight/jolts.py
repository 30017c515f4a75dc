"""What a blow does to the whole view: a shake, a kick and a red edge."""

import math
from functools import lru_cache

import numpy as np
import pygame

from orbital_defense.game.events import Happening
from orbital_defense.game.view import View
from orbital_defense.ui.draw import sprites
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.reactions import Reactions, reaction_to
from orbital_defense.ui.draw.palette import DANGER, dimmed

_SETTLING = 2.4  # of a full shake, in a second
_KICK, _KICK_WALL_S = 16.0, 0.45
_EDGE_WALL_S = 0.5  # and the least time between two, so that they cannot strobe
_EDGE_DEPTH, _EDGE_SHADES = 70, 5


class Jolts:
    def __init__(self) -> None:
        self._shake = 0.0
        self._kick, self._kick_wall_s = 0j, math.inf
        self._edge_wall_s = math.inf

    def see(self, view: View, reactions: Reactions) -> None:
        for event in view.events:
            self._shake = max(self._shake, reaction_to(event, reactions).shake)
            hit = event.what is Happening.HIT and event.seat == view.seat
            if hit and self._edge_wall_s > _EDGE_WALL_S:
                self._edge_wall_s = 0.0
        up, along = view.bursts.get(view.seat, (0, 0))
        if up or along:
            self._kick, self._kick_wall_s = complex(along, -up) / math.hypot(up, along), 0.0

    def advance(self, wall_s: float) -> None:
        self._shake = max(0.0, self._shake - _SETTLING * wall_s)
        self._kick_wall_s += wall_s
        self._edge_wall_s += wall_s

    @property
    def offset(self) -> Point:
        """The view lags behind a burst, so that the craft is seen to leap."""
        size, gone = 11 * self._shake**2, min(self._kick_wall_s / _KICK_WALL_S, 1.0)
        kick = self._kick * _KICK * math.sin(math.pi * math.sqrt(gone)) * (gone < 1)
        return (
            size * math.sin(self._shake * 47) + kick.real,
            size * math.cos(self._shake * 31) + kick.imag,
        )

    def draw_edge(self, canvas: Canvas) -> None:
        if self._edge_wall_s >= _EDGE_WALL_S:
            return
        shade = math.ceil(_EDGE_SHADES * (1 - self._edge_wall_s / _EDGE_WALL_S))
        frame = canvas.surface.get_clip()
        left, top, right, foot = _edges(shade, round(_EDGE_DEPTH * canvas.unit))
        tiles = []
        for y in range(frame.top, frame.bottom, left.height):
            tiles += [(left, (frame.left, y)), (right, (frame.right - right.width, y))]
        for x in range(frame.left, frame.right, top.width):
            tiles += [(top, (x, frame.top)), (foot, (x, frame.bottom - foot.height))]
        canvas.surface.fblits(tiles, pygame.BLEND_RGB_ADD)


@lru_cache(maxsize=_EDGE_SHADES)
def _edges(shade: int, depth: int) -> list[pygame.Surface]:
    """A tile for the left, the top, the right and the foot."""
    colour = dimmed(DANGER, 0.5 * shade / _EDGE_SHADES)
    left = sprites.light(colour, np.linspace(1, 0, depth)[:, None] ** 2.2 * np.ones(128))
    return [pygame.transform.rotate(left, -90 * turn) for turn in range(4)]
