"""The sky: a still nebula with faint stars, nearer stars that shift a little, and the Sun."""

import math
from typing import TypeAlias

import numpy as np
import pygame

from orbital_defense.arrays import Floats, Ints
from orbital_defense.resources import shipped

_Stamps: TypeAlias = list[tuple[pygame.Surface, list[int]]]

# The nebula's image is this many times too bright, so that it can be dithered after scaling.
NEBULA_GAIN = 4

_SEED = 11
# Counts are for a 1280 × 720 window.
_FAR_STARS = 860
_NEAR_STARS = 90
_PARALLAX_PX_PER_M = 0.02
_TINTS = ((255, 255, 255), (176, 204, 255), (208, 222, 255), (255, 216, 176))
# (peak brightness, radius in pixels at 720p), faintest first.
_MAGNITUDES = ((0.13, 0.6), (0.22, 0.6), (0.34, 0.65), (0.46, 0.75), (0.6, 0.9), (0.72, 1.2))
_FAR_SHARES = (0.52, 0.34, 0.14, 0.0, 0.0, 0.0)
_NEAR_SHARES = (0.0, 0.0, 0.4, 0.34, 0.19, 0.07)
# Each star is drawn at this many offsets within a pixel, so that it glides rather than hops.
_PHASES = 3
_SHIFTS = 6  # within a pixel, at which the nearer stars are placed afresh

# Radians of orbit for which the flare shows, before and after the Sun clears the limb.
_FLARE_HIDDEN = 0.14
_FLARE_RISEN = 0.36


class StarField:
    def __init__(self, size: tuple[int, int]) -> None:
        rng = np.random.default_rng(_SEED)
        self._scale = max(0.75, min(size[0] / 1280, size[1] / 720))
        self._margin = math.ceil(4 * self._scale)
        self._sprites = _star_sprites(self._scale, self._margin)
        # Stars wrap round outside the window, so that none pops into view.
        self._span = np.array(size) + 2 * self._margin
        screens = size[0] * size[1] / (1280 * 720 * self._scale**2)

        self._still = _nebula(size, rng)
        self._hidden: tuple[pygame.Surface, pygame.Rect] | None = None
        far = self._stamps(*self._scatter(rng, _FAR_STARS * screens, _FAR_SHARES))
        self._still.fblits(far, pygame.BLEND_RGB_ADD)
        self._near: tuple[object, _Stamps] = None, []
        self._kinds, self._places = self._scatter(rng, _NEAR_STARS * screens, _NEAR_SHARES)
        self._nearness = rng.uniform(0.25, 1.0, (len(self._kinds), 1))

    def hide(self, band: pygame.Rect, silhouette: pygame.Surface) -> None:
        """Black out what the Earth covers, and no more. The nearer stars keep above its band."""
        if self._hidden:
            self._still.blit(*self._hidden)
        shown = band.clip(self._still.get_rect())
        self._hidden = self._still.subsurface(shown).copy(), shown
        self._still.blit(silhouette, band, special_flags=pygame.BLEND_RGB_MULT)
        self._span = np.array([self._span[0], max(band.top, 1)])
        self._near = None, []

    def draw(self, target: pygame.Surface, camera_m: tuple[float, float]) -> None:
        radial_m, along_m = camera_m
        rate = _PARALLAX_PX_PER_M * self._scale * _SHIFTS
        shift = round(-along_m * rate) / _SHIFTS, round(radial_m * rate) / _SHIFTS
        target.blit(self._still, (0, 0))
        if self._near[0] != shift:
            places = (self._places + self._nearness * shift) % self._span
            self._near = shift, self._stamps(self._kinds, places)
        target.fblits(self._near[1], pygame.BLEND_RGB_ADD)

    def _scatter(
        self, rng: np.random.Generator, count: float, shares: tuple[float, ...]
    ) -> tuple[Ints, Floats]:
        stars = round(count)
        magnitudes = rng.choice(len(shares), stars, p=shares)
        kinds = magnitudes * len(_TINTS) + rng.integers(len(_TINTS), size=stars)
        return kinds, rng.random((stars, 2)) * self._span

    def _stamps(self, kinds: Ints, places: Floats) -> _Stamps:
        pixels, phases = np.divmod((places * _PHASES).astype(np.intp), _PHASES)
        chosen = (kinds * _PHASES + phases[:, 0]) * _PHASES + phases[:, 1]
        sprites = [self._sprites[index] for index in chosen.tolist()]
        corners = (pixels - 2 * self._margin).tolist()
        return list(zip(sprites, corners, strict=True))


class Flare:
    """The glare of the Sun on the limb, at the pixels given for `sunset` and `sunrise`."""

    def __init__(
        self, sunset: tuple[float, float], sunrise: tuple[float, float], scale: float
    ) -> None:
        self._places = ((-1, sunset), (1, sunrise))
        half_width, half_height = math.ceil(190 * scale), math.ceil(70 * scale)
        x = np.linspace(0, 190, half_width + 1, dtype=np.float32)[:, None]
        y = np.linspace(0, 70, half_height + 1, dtype=np.float32)
        distance = np.hypot(x, y)
        core = np.exp(-((distance / 6.5) ** 2))
        spikes = np.cos(3 * np.arctan2(y, x)) ** 8 * np.exp(-distance / 13)
        bloom = np.exp(-distance / 13) + 0.35 * spikes + 0.55 * np.exp(-x / 70 - y / 1.6)
        glow = np.exp(-np.hypot(x / 2.2, y) / 30)
        fade = (1 - (x / 190) ** 2 - (y / 70) ** 2).clip(0) ** 2
        colours = np.array([(255, 255, 255), (255, 196, 120), (130, 56, 16)], np.float32)
        layers = np.stack([core, bloom * fade, glow * fade])
        quarter = np.einsum("lxy,lc->cxy", layers, colours).clip(0, 255).transpose(1, 2, 0)
        pixels = np.pad(
            quarter.astype(np.uint8), ((half_width, 0), (half_height, 0), (0, 0)), "reflect"
        )
        self._sprite = pygame.Surface(pixels.shape[:2], 0, 32)
        pygame.surfarray.blit_array(self._sprite, pixels)

    def draw(self, target: pygame.Surface, sun_angle: float, shadow_half_angle: float) -> None:
        past_midnight = sun_angle % math.tau - math.pi
        for side, place in self._places:
            risen = side * past_midnight - shadow_half_angle
            if not -_FLARE_HIDDEN < risen < _FLARE_RISEN:
                continue
            reach = _FLARE_RISEN if risen > 0 else _FLARE_HIDDEN
            strength = math.cos(math.pi / 2 * risen / reach) ** 2
            # Blue fades first, so the Sun reddens as it sinks.
            reddening = 1.0 if risen > 0 else 1.8
            tint = [round(255 * strength ** (reddening**channel)) for channel in range(3)]
            sprite = self._sprite.copy()
            sprite.fill(tint, special_flags=pygame.BLEND_RGB_MULT)
            target.blit(sprite, sprite.get_rect(center=place), special_flags=pygame.BLEND_RGB_ADD)


def _nebula(size: tuple[int, int], rng: np.random.Generator) -> pygame.Surface:
    image = pygame.image.load(shipped("assets") / "nebula.jpg")
    crop = pygame.Rect((0, 0), size).fit(image.get_rect())
    source = pygame.Surface((max(1, crop.width), max(1, crop.height)), 0, 32)
    source.blit(image, (-crop.x, -crop.y))
    nebula = pygame.transform.smoothscale(source, size)

    side = 128
    dither = pygame.Surface((side, side), 0, 32)
    pygame.surfarray.blit_array(dither, rng.integers(NEBULA_GAIN, size=(side, side, 3)))
    tiles = [(dither, (x, y)) for x in range(0, size[0], side) for y in range(0, size[1], side)]
    nebula.fblits(tiles, pygame.BLEND_RGB_SUB)
    nebula.fill([256 // NEBULA_GAIN] * 3, special_flags=pygame.BLEND_RGB_MULT)
    return nebula


def _star_sprites(scale: float, margin: int) -> list[pygame.Surface]:
    """One sprite for each magnitude, tint, x phase and y phase, nested in that order."""
    side = 2 * margin + 1
    offsets = np.arange(side) - margin - np.arange(_PHASES)[:, None] / _PHASES
    squared = offsets[:, None, :, None] ** 2 + offsets[None, :, None, :] ** 2
    shapes = []
    for peak, radius in _MAGNITUDES:
        # Stars grow more slowly than the window, to stay pinpoints on a sharp display.
        spread = squared / (radius * scale**0.75) ** 2
        shapes.append(peak * (0.93 * np.exp(-spread) + 0.07 * np.exp(-spread / 5)))
    pixels = np.einsum("mpqxy,tc->mtpqxyc", np.array(shapes), np.array(_TINTS))
    sheet = pygame.Surface((pixels.size // (3 * side), side), 0, 32)
    pygame.surfarray.blit_array(sheet, pixels.astype(np.uint8).reshape(-1, side, 3))
    return [sheet.subsurface(x, 0, side, side) for x in range(0, sheet.width, side)]
