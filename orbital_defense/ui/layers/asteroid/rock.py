"""The asteroid's picture. It has no spin of its own, so in this frame it turns as the Sun does."""

import math

import pygame

from orbital_defense.store.world_assets import world_file
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.palette import mix

MARGIN = 1.04  # half the side of its picture, in radii; its outline strays less than this

_LARGEST = 270  # in pixels of radius; a larger one is stretched
_ECLIPSED, _SHADES = (112, 124, 156), 12


class Rock:
    def __init__(self) -> None:
        image = pygame.image.load(world_file("asteroid.png"))
        self._painted = pygame.Surface(image.size, pygame.SRCALPHA, 32)
        self._painted.blit(image, (0, 0))
        self._sized = self._turned = self._painted
        self._key: tuple[float, ...] = ()

    def draw(self, canvas: Canvas, at: Point, radius: float, angle: float, light: float) -> None:
        """`angle` is the Sun's, anticlockwise from overhead. `light` is 0 in eclipse, up to 1."""
        pixels = max(radius * canvas.unit, 2.0)
        side = 2 * round(MARGIN * min(pixels, _LARGEST))
        step = 2 / side  # its edge moves a pixel at a time
        key = side, round(angle / step) * step, round(light * _SHADES) / _SHADES
        if key != self._key:
            self._key = key
            self._turn(*key)
        if pixels <= _LARGEST:
            canvas.picture(self._turned, at)
        else:
            self._draw_stretched(canvas, at, 2 * MARGIN * pixels / side)

    def _turn(self, side: int, angle: float, light: float) -> None:
        if self._sized.width != side:
            self._sized = pygame.transform.smoothscale(self._painted, (side, side))
        turned = pygame.transform.rotozoom(self._sized, math.degrees(angle), 1)
        box = pygame.Rect(0, 0, side, side).move_to(center=turned.get_rect().center)
        self._turned = turned.subsurface(box.clip(turned.get_rect()))
        if light < 1:
            self._turned.fill(mix(_ECLIPSED, (255, 255, 255), light), None, pygame.BLEND_RGB_MULT)

    def _draw_stretched(self, canvas: Canvas, at: Point, stretch: float) -> None:
        """Only the part in view is stretched, since the whole may be many screens wide."""
        clip, whole = canvas.surface.get_clip(), self._turned.get_rect()
        left, top = (x * canvas.unit - stretch * whole.width / 2 for x in at)
        corner = (clip.left - left) / stretch - 1, (clip.top - top) / stretch - 1
        part = whole.clip(corner, (clip.width / stretch + 3, clip.height / stretch + 3))
        if part:
            shown = pygame.transform.scale_by(self._turned.subsurface(part), stretch)
            canvas.surface.blit(shown, (left + part.left * stretch, top + part.top * stretch))
