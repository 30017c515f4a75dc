"""The Sun, and the shadow that the planet casts on a sky of dust or ice."""

import math

import numpy as np
import pygame

from orbital_defense.ui.draw.palette import Colour
from orbital_defense.ui.draw.sky.limb import HALF_SPAN
from orbital_defense.ui.draw.sky.look import SunLook

# Radians of orbit for which the flare shows, before and after the Sun clears the limb.
_FLARE_HIDDEN = 0.14
_FLARE_RISEN = 0.36
_NOON_HEIGHT = 0.76  # as a share of the way from the limb to the top of the window
_PENUMBRA = 0.3  # radians of orbit


class Flare:
    """The glare of the Sun on the limb, at the pixels given for `sunset` and `sunrise`."""

    def __init__(
        self, look: SunLook, sunset: tuple[float, float], sunrise: tuple[float, float], scale: float
    ) -> None:
        self._look, self._places = look, ((-1, sunset), (1, sunrise))
        scale *= look.size
        half_width, half_height = math.ceil(190 * scale), math.ceil(70 * scale)
        x = np.linspace(0, 190, half_width + 1, dtype=np.float32)[:, None]
        y = np.linspace(0, 70, half_height + 1, dtype=np.float32)
        distance = np.hypot(x, y)
        core = np.exp(-((distance / 6.5) ** 2))
        spikes = np.cos(3 * np.arctan2(y, x)) ** 8 * np.exp(-distance / 13)
        bloom = np.exp(-distance / 13) + 0.35 * spikes + 0.55 * np.exp(-x / 70 - y / 1.6)
        glow = np.exp(-np.hypot(x / 2.2, y) / 30)
        fade = (1 - (x / 190) ** 2 - (y / 70) ** 2).clip(0) ** 2
        colours = np.array(look.colours, np.float32)
        layers = np.stack([core, bloom * fade, glow * fade])
        quarter = np.einsum("lxy,lc->cxy", layers, colours).clip(0, 255).transpose(1, 2, 0)
        pixels = np.pad(
            quarter.astype(np.uint8), ((half_width, 0), (half_height, 0), (0, 0)), "reflect"
        )
        self._sprite = pygame.Surface(pixels.shape[:2], 0, 32)
        pygame.surfarray.blit_array(self._sprite, pixels)

    def draw(self, target: pygame.Surface, sun_angle: float, shadow_half_angle: float) -> None:
        past_midnight = sun_angle % math.tau - math.pi
        if self._look.aloft and abs(past_midnight) > shadow_half_angle:
            day = (sun_angle + math.pi) % math.tau - math.pi
            self._draw_aloft(target, day / (math.pi - shadow_half_angle))
            return
        for side, place in self._places:
            risen = side * past_midnight - shadow_half_angle
            if not -_FLARE_HIDDEN < risen < _FLARE_RISEN:
                continue
            reach = _FLARE_RISEN if risen > 0 else _FLARE_HIDDEN
            strength = math.cos(math.pi / 2 * risen / reach) ** 2
            reddening = 1.0 if risen > 0 else self._look.reddening
            tint = [round(255 * strength ** (reddening**channel)) for channel in range(3)]
            sprite = self._sprite.copy()
            sprite.fill(tint, special_flags=pygame.BLEND_RGB_MULT)
            target.blit(sprite, sprite.get_rect(center=place), special_flags=pygame.BLEND_RGB_ADD)

    def _draw_aloft(self, target: pygame.Surface, day: float) -> None:
        """`day` runs from -1 at sunrise to 1 at sunset."""
        (_, (left, foot)), (_, (right, _)) = self._places
        turn = 0.75 * math.pi * day  # it follows three quarters of a loop
        across = math.sin(turn) / math.sin(0.75 * math.pi)
        up = (math.cos(turn) + math.sqrt(0.5)) / (1 + math.sqrt(0.5))
        place = (left + right - across * (right - left)) / 2, foot * (1 - _NOON_HEIGHT * up)
        target.blit(self._sprite, self._sprite.get_rect(center=place), None, pygame.BLEND_RGB_ADD)


class Shadow:
    """The planet's shadow comes in from ahead, and crosses the middle as eclipse begins."""

    def __init__(self, size: tuple[int, int], colour: Colour) -> None:
        self._colour, self._pixels_per_rad = colour, size[0] / (2 * HALF_SPAN)
        depth = np.linspace(0, 1, math.ceil(_PENUMBRA * self._pixels_per_rad))[:, None, None]
        shades = 255 + (np.array(colour) - 255) * depth * depth * (3 - 2 * depth)
        row = pygame.Surface((len(depth), 1), 0, 32)
        pygame.surfarray.blit_array(row, shades.round().astype(np.uint8))
        self._dusk = pygame.transform.scale(row, (row.width, size[1]))
        self._dawn = pygame.transform.flip(self._dusk, True, False)

    def draw(self, target: pygame.Surface, sun_angle: float, shadow_half_angle: float) -> None:
        midnight = target.width / 2 - (sun_angle % math.tau - math.pi) * self._pixels_per_rad
        half = max(shadow_half_angle - _PENUMBRA / 2, 0) * self._pixels_per_rad
        night = pygame.Rect(round(midnight - half), 0, round(2 * half), target.height)
        target.blit(self._dusk, (night.left - self._dusk.width, 0), None, pygame.BLEND_RGB_MULT)
        target.blit(self._dawn, night.topright, None, pygame.BLEND_RGB_MULT)
        if night := night.clip(target.get_rect()):
            target.fill(self._colour, night, pygame.BLEND_RGB_MULT)
