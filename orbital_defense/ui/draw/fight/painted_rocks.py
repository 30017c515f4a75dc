"""A world's painted debris. Its picture has a row for each form, and a column for each turn."""

import math
from functools import lru_cache

import numpy as np
import pygame

from orbital_defense.arrays import Floats, Ints
from orbital_defense.ui.draw.sky.look import look_of, picture_of

FORMS, TURNS = 4, 48
CELL_MARGIN = 1.2  # half the side of a cell, in radii

_SMALL = 13  # pixels of radius, under which every other turn will do
_LARGEST = 400  # likewise, to bound the size of a sprite
_MOST_PIXELS = 18_000_000  # in the sprites baked at once, which is enough for 1080p
_SPARE = 1.4  # times as many are kept, for other zooms


class PaintedRocks(dict[int, pygame.Surface]):
    """The sprites for the usual sizes are baked at once, and any other when it is first wanted.

    Their alpha is premultiplied, which takes a third off the time to draw them.
    """

    def __init__(self, body: str, least: float, most: float) -> None:
        super().__init__()
        image = picture_of(body, "debris.png")
        self._sheet = pygame.Surface(image.size, pygame.SRCALPHA, 32)
        self._sheet.blit(image, (0, 0))
        self._pixels, self._room = 0, math.inf
        radii, forms, turns = np.meshgrid(
            np.arange(math.floor(least), most + 1), np.arange(FORMS), np.arange(TURNS)
        )
        for key in np.unique(_keys(forms, radii, turns * (math.tau / TURNS))).tolist():
            if self._pixels < _MOST_PIXELS:
                self.__missing__(key)
        self._room = _SPARE * self._pixels

    def sprites(self, ids: Ints, radii: Floats, angles: Floats) -> list[pygame.Surface]:
        """Radii are in pixels."""
        return list(map(self.__getitem__, _keys(ids, radii, angles).tolist()))

    def __missing__(self, key: int) -> pygame.Surface:
        while self._pixels > self._room:
            self._pixels -= self.pop(next(iter(self))).width ** 2
        radius, cell = divmod(key, FORMS * TURNS)
        side, wanted = self._sheet.height // FORMS, 2 * round(radius * CELL_MARGIN)
        source = self._sheet.subsurface(cell % TURNS * side, cell // TURNS * side, side, side)
        sprite = self[key] = pygame.transform.smoothscale(source, (wanted, wanted)).premul_alpha()
        self._pixels += wanted * wanted
        return sprite


def _keys(ids: Ints, radii: Floats, angles: Floats) -> Ints:
    """Larger sizes come in coarser steps, as other sprites do."""
    steps, every = 1 + radii // 16, 1 + (radii < _SMALL)
    sizes = np.minimum(np.rint(radii / steps) * steps, _LARGEST).astype(np.intp)
    turns = np.rint(angles * (TURNS / math.tau) / every).astype(np.intp) * every % TURNS
    keys: Ints = (sizes * FORMS + ids % FORMS) * TURNS + turns
    return keys


@lru_cache(maxsize=1)
def painted_rocks(body: str, pixels_per_m: float) -> PaintedRocks | None:
    """Only the world that was last asked for is kept."""
    radii_m = look_of(body).debris.radii_m
    return PaintedRocks(body, *(max(x * pixels_per_m, 2) for x in radii_m)) if radii_m else None
