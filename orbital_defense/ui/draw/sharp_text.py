"""Text that is kept apart from a picture, to be drawn at the window's own resolution.

A large window is drawn small and then enlarged, which would blur its text. Text that a panel or a
shade covers need not be sharp, so it is merged into the picture first.
"""

from functools import lru_cache
from typing import NamedTuple

import pygame


class Line(NamedTuple):
    """A line of text in the window's pixels. `part` is what shows of it, and `box` is where."""

    sprite: pygame.Surface
    part: pygame.Rect
    box: pygame.Rect
    alpha: float


class SharpText:
    def __init__(self, picture: pygame.Surface, enlargement: float) -> None:
        self.lines: list[Line] = []
        self._picture, self._enlargement = picture, enlargement

    def add(self, sprite: pygame.Surface, corner: tuple[float, float], alpha: float) -> None:
        """The line keeps to the picture's present clip."""
        whole = sprite.get_rect(topleft=corner)
        if alpha > 0 and (box := whole.clip(self._enlarged(self._picture.get_clip()))):
            self.lines.append(Line(sprite, box.move(-whole.x, -whole.y), box, min(alpha, 1.0)))

    def merge(self, covered: pygame.Rect) -> None:
        """Draw into the picture the lines that touch this part of it."""
        covered, lines, self.lines = self._enlarged(covered), self.lines, []
        for line in lines:
            if line.box.colliderect(covered):
                self.paint(self._picture, line)
            else:
                self.lines.append(line)

    def paint(self, picture: pygame.Surface, line: Line) -> None:
        """Draw a line at the picture's resolution."""
        scale = 1 / self._enlargement
        small = _shrunk(line.sprite, scale)
        small.set_alpha(round(255 * line.alpha))
        corner = round(line.box.x * scale), round(line.box.y * scale)
        picture.blit(small, corner, [round(side * scale) for side in line.part])

    def fade(self, share: float) -> None:
        self.lines = [line._replace(alpha=line.alpha * share) for line in self.lines]

    def _enlarged(self, box: pygame.Rect) -> pygame.Rect:
        return pygame.Rect([round(side * self._enlargement) for side in box])


@lru_cache(maxsize=128)
def _shrunk(sprite: pygame.Surface, scale: float) -> pygame.Surface:
    return pygame.transform.smoothscale_by(sprite, scale)
