"""Drawing in layout units, which are pixels at 1280×720 and scale with the window.

Whatever the window and the interface scale, there are at least 1024×576 of them.
"""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Literal, TypeAlias

import numpy as np
import pygame
from pygame import FRect

from orbital_defense.arrays import Floats, Ints
from orbital_defense.ui.draw import lettering, sprites
from orbital_defense.ui.draw.palette import EDGE, FAINT, INK, PANEL, Colour
from orbital_defense.ui.draw.sharp_text import Line, SharpText

Point: TypeAlias = tuple[float, float]
Snapshot: TypeAlias = tuple[pygame.Surface, list[Line]]
Anchor: TypeAlias = Literal["left", "centre", "right"]

_SHIFT = {"left": 0.0, "centre": 0.5, "right": 1.0}
_WIDTH = pygame.Surface.get_width
_DARKEST = 48  # a ring dimmer than this would show black against the sky


class Canvas:
    def __init__(
        self,
        surface: pygame.Surface,
        interface_scale: float = 1.0,
        enlargement: float = 1.0,
        dust: float = 1.0,
    ) -> None:
        """The surface will be shown `enlargement` times its size. `dust` is the share to draw."""
        self.surface, self.dust = surface, dust
        self.unit = interface_scale * min(surface.width / 1280, surface.height / 720)  # pixels
        self.rect = FRect(0, 0, surface.width / self.unit, surface.height / self.unit)
        self.sharp_text = SharpText(surface, enlargement) if enlargement > 1 else None
        self._text_unit = self.unit * enlargement

    @property
    def scales(self) -> Hashable:
        """A snapshot suits any canvas for which this is the same."""
        return self.surface.size, self.unit, self._text_unit

    def text(
        self,
        text: str,
        at: Point,
        size: float = 16,
        colour: Colour = INK,
        anchor: Anchor = "left",
        *,
        bold: bool = False,
        alpha: float = 1.0,
        most: float | None = None,
    ) -> float:
        """Draw a line, centred on `at` in height and no wider than `most`. Returns its width."""
        unit = self._text_unit
        pixels = round(size * unit)
        if most is not None:
            text = lettering.shortened(text, pixels, bold, max(0, round(most * unit)))
        line = lettering.lettered(text, pixels, colour, bold)
        wide, high = line.size
        put = self.sharp_text.add if self.sharp_text else self._blit
        put(line, (at[0] * unit - _SHIFT[anchor] * wide, at[1] * unit - high / 2), alpha)
        return wide / unit

    def counter(
        self, text: str, at: Point, size: float, colour: Colour = INK, anchor: Anchor = "left"
    ) -> float:
        """Draw text with its digits in fixed cells, so that a changing number keeps still."""
        unit = self._text_unit
        letters, wide = _in_cells(text, round(size * unit), colour, unit)
        left, middle = (at[0] - _SHIFT[anchor] * wide) * unit, at[1] * unit
        put = self.sharp_text.add if self.sharp_text else self._blit
        for letter, shift in letters:
            put(letter, (left + shift, middle - letter.height / 2), 1.0)
        return wide

    def paragraph(
        self, text: str, box: FRect, size: float = 16, colour: Colour = INK, anchor: Anchor = "left"
    ) -> float:
        """Wrap text from the top of `box`, cut it short at the foot, and return the height used."""
        lines, pitch = self.lines(text, size, box.width), size * 1.35
        room = max(1, int(box.height / pitch + 0.01))
        if len(lines) > room:
            lines = (*lines[: room - 1], " ".join(lines[room - 1 : room + 1]))
        for number, line in enumerate(lines):
            at = box.left + _SHIFT[anchor] * box.width, box.top + (number + 0.5) * pitch
            self.text(line, at, size, colour, anchor, most=box.width)
        return len(lines) * pitch

    def lines(self, text: str, size: float, most: float) -> tuple[str, ...]:
        return lettering.wrapped(text, round(size * self._text_unit), round(most * self._text_unit))

    def width(self, text: str, size: float, *, bold: bool = False) -> float:
        return lettering.width(text, round(size * self._text_unit), bold) / self._text_unit

    def panel(
        self, box: FRect, edge: Colour = EDGE, fill: Colour = PANEL, alpha: float = 1.0
    ) -> None:
        pixels = self._pixels(box)
        if self.sharp_text:
            self.sharp_text.merge(pixels)
        plate = _plate(pixels.size, round(6 * self.unit), max(1, round(self.unit)), edge, fill)
        self._blit(plate, pixels.topleft, alpha)

    def block(self, box: FRect, colour: Colour) -> None:
        self.surface.fill(colour, self._pixels(box).clip(self.surface.get_rect()))

    def meter(self, box: FRect, share: float, colour: Colour) -> None:
        """A faint bar, with `share` of it coloured from the left."""
        self.block(box, FAINT)
        self.block(FRect(box.topleft, (box.width * share, box.height)), colour)

    def line(self, start: Point, end: Point, colour: Colour, width: float = 1.0) -> None:
        unit = self.unit
        ends = (start[0] * unit, start[1] * unit), (end[0] * unit, end[1] * unit)
        pygame.draw.aaline(self.surface, colour, *ends, max(1, round(width * unit)))

    def curve(self, points: Floats, colour: Colour) -> None:
        if len(points) > 1:
            pygame.draw.aalines(self.surface, colour, False, (points * self.unit).tolist())

    def circle(self, at: Point, radius: float, colour: Colour, width: float = 1.0) -> None:
        """A width of 0 fills the circle."""
        faded_out = max(colour) < _DARKEST
        if not faded_out and self.rect.inflate(2 * radius, 2 * radius).collidepoint(at):
            centre = at[0] * self.unit, at[1] * self.unit
            stroke = max(math.ceil(width * self.unit - 0.5), 1) if width else 0
            pygame.draw.aacircle(self.surface, colour, centre, radius * self.unit, stroke)

    def arc(self, at: Point, radius: float, share: float, colour: Colour) -> None:
        """A gauge: `share` of a ring, clockwise from the top."""
        angles = np.arange(0, math.tau * share, 1.6 / radius)
        self.dots(at + radius * np.stack((np.sin(angles), -np.cos(angles)), axis=1), colour, 0.9)

    def shape(
        self,
        name: str,
        at: Point,
        radius: float,
        colour: Colour,
        angle: float = 0.0,
        alpha: float = 1.0,
    ) -> None:
        self.picture(sprites.shape(name, colour, radius * self.unit, angle), at, alpha)

    def picture(self, sprite: pygame.Surface, at: Point, alpha: float = 1.0) -> None:
        """The sprite is centred on `at`."""
        box = sprite.get_rect(center=(at[0] * self.unit, at[1] * self.unit))
        self._blit(sprite, box.topleft, alpha)

    def premultiplied(self, sprite: pygame.Surface, at: Point, alpha: float = 1.0) -> None:
        """Draw as `picture` does, but faster, a sprite whose alpha is premultiplied."""
        if alpha < 1:
            sprite = sprite.copy()
            sprite.fill((max(0, round(255 * alpha)),) * 4, None, pygame.BLEND_RGBA_MULT)
        box = sprite.get_rect(center=(at[0] * self.unit, at[1] * self.unit))
        self.surface.blit(sprite, box, None, pygame.BLEND_PREMULTIPLIED)

    def stamp(self, pictures: Sequence[pygame.Surface], points: Floats, blend: int = 0) -> None:
        """Draw many pictures at once, each centred on its point."""
        if pictures:
            halves = np.fromiter(map(_WIDTH, pictures), float, len(pictures))[:, None] / 2
            corners = np.rint(points * self.unit - halves).astype(int)
            self.surface.fblits(zip(pictures, _pairs(corners), strict=True), blend)

    def kept(self, box: FRect, paint: "Callable[[Canvas], None]", key: Hashable) -> None:
        """Draw what `paint` draws in a box of its own, calling it only when `key` is new."""
        pixels = self._pixels(box)
        picture = _kept_picture(key, pixels.size, self.unit)
        if picture.get_alpha() != 255:
            picture.set_alpha(255)
            easel = Canvas(picture)
            easel.unit, easel.rect = self.unit, FRect((0, 0), box.size)
            paint(easel)
        self.surface.blit(picture, pixels)

    def glow(self, at: Point, radius: float, colour: Colour) -> None:
        self.light(sprites.glow(colour, radius * self.unit), at)

    def light(self, sprite: pygame.Surface, at: Point) -> None:
        """Add a sprite to what is behind it."""
        box = sprite.get_rect(center=(at[0] * self.unit, at[1] * self.unit))
        self.surface.blit(sprite, box, None, pygame.BLEND_RGB_ADD)

    def dots(self, points: Floats, colour: Colour, radius: float = 1.0) -> None:
        self.sparks(points, [colour], np.zeros(len(points), np.intp), radius)

    def sparks(self, points: Floats, colours: Sequence[Colour], which: Ints, radius: float) -> None:
        """A dot at each point (N×2), in the colour that `which` picks for it."""
        lights = sprites.dots(tuple(colours), round(radius * self.unit, 1))
        if len(points):
            places = points * self.unit - lights[0].width / 2 + 0.5
            corners = np.minimum(np.maximum(places, -999), 1e5).astype(int)  # faster than clip
            chosen = map(lights.__getitem__, which.tolist())
            self.surface.fblits(zip(chosen, _pairs(corners), strict=True), pygame.BLEND_RGB_ADD)

    def shade(self, brightness: float) -> None:
        """Darken everything drawn so far."""
        if self.sharp_text:
            self.sharp_text.merge(self.surface.get_rect())
        self.surface.fill((round(255 * brightness),) * 3, special_flags=pygame.BLEND_RGB_MULT)

    def veil(self, picture: pygame.Surface, alpha: float) -> None:
        """Lay a whole picture over everything drawn so far."""
        self._blit(picture, (0, 0), min(alpha, 0.99))
        if self.sharp_text:
            self.sharp_text.fade(1 - alpha)

    def flattened(self) -> pygame.Surface:
        """A copy of everything drawn so far, at the surface's resolution."""
        picture = self.surface.copy()
        if self.sharp_text:
            for line in self.sharp_text.lines:
                self.sharp_text.paint(picture, line)
        return picture

    def snapshot(self) -> Snapshot:
        return self.surface.copy(), list(self.sharp_text.lines if self.sharp_text else ())

    def restore(self, snapshot: Snapshot) -> None:
        self.surface.blit(snapshot[0], (0, 0))
        if self.sharp_text:
            self.sharp_text.lines = list(snapshot[1])

    @contextmanager
    def clipped(self, box: FRect) -> Iterator[None]:
        before = self.surface.get_clip()
        self.surface.set_clip(self._pixels(box).clip(before))
        try:
            yield
        finally:
            self.surface.set_clip(before)

    def _blit(self, sprite: pygame.Surface, corner: Point, alpha: float) -> None:
        """Sprites are shared, so each is left opaque."""
        if alpha >= 1:
            self.surface.blit(sprite, corner)
        elif alpha > 0:
            sprite.set_alpha(round(255 * alpha))
            self.surface.blit(sprite, corner)
            sprite.set_alpha(255)

    def _pixels(self, box: FRect) -> pygame.Rect:
        return _in_pixels(box.left, box.top, box.width, box.height, self.unit)


def _pairs(corners: Ints) -> Iterator[tuple[int, int]]:
    """Two flat lists are much cheaper to make than a list for each point."""
    xs, ys = corners.T.tolist()
    return zip(xs, ys, strict=True)


@lru_cache(maxsize=256)
def _in_pixels(left: float, top: float, wide: float, high: float, unit: float) -> pygame.Rect:
    """Most boxes are where they were in the last frame. The result is shared."""
    size = max(1, round(wide * unit)), max(1, round(high * unit))
    return pygame.Rect((round(left * unit), round(top * unit)), size)


@lru_cache(maxsize=16)
def _in_cells(
    text: str, size: int, colour: Colour, unit: float
) -> tuple[list[tuple[pygame.Surface, float]], float]:
    """Each letter with its place in pixels, and their width in layout units."""
    letters, left = [], 0
    for letter in text:
        cell = lettering.width("0" if letter.isdigit() else letter, size, True)
        picture = lettering.lettered(letter, size, colour, True)
        letters.append((picture, left + (cell - picture.width) / 2))
        left += cell
    return letters, left / unit


@lru_cache(maxsize=96)
def _kept_picture(key: Hashable, size: tuple[int, int], unit: float) -> pygame.Surface:
    """An alpha of 0 marks a picture as not yet painted."""
    picture = pygame.Surface(size, pygame.SRCALPHA)
    picture.set_alpha(0)
    return picture


@lru_cache(maxsize=64)
def _plate(
    size: tuple[int, int], cut: int, stroke: int, edge: Colour, fill: Colour
) -> pygame.Surface:
    """A plate is smoked glass, with two corners cut like the font's."""
    surface = pygame.Surface(size, pygame.SRCALPHA)
    for inset, colour in ((0, (*edge, 255)), (stroke, (*fill, 230))):
        fill_plate(surface, colour, cut, inset)
    return surface


def fill_plate(surface: pygame.Surface, colour: tuple[int, ...], cut: int, inset: int) -> None:
    near, right, foot = inset, surface.width - 1 - inset, surface.height - 1 - inset
    corners = [(near + cut, near), (right, near), (right, foot - cut)]
    corners += [(right - cut, foot), (near, foot), (near, near + cut)]
    pygame.draw.polygon(surface, colour, corners)
