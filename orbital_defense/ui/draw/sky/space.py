"""The sky: a still picture with faint stars, and nearer stars that shift a little."""

import math
from typing import TypeAlias

import numpy as np
import pygame

from orbital_defense.arrays import Floats, Ints
from orbital_defense.game.planets import EARTH
from orbital_defense.ui.draw.sky.globe import GLOBE_WITH_AIR, globe
from orbital_defense.ui.draw.sky.look import look_of, picture_of

_Stamps: TypeAlias = list[tuple[pygame.Surface, list[int]]]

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


class StarField:
    def __init__(self, size: tuple[int, int], body: str = EARTH) -> None:
        rng, look = np.random.default_rng(_SEED), look_of(body).sky
        self._scale = max(0.75, min(size[0] / 1280, size[1] / 720))
        self._margin = math.ceil(4 * self._scale)
        self._sprites = _star_sprites(self._scale, self._margin)
        # Stars wrap round outside the window, so that none pops into view.
        self._span = np.array(size) + 2 * self._margin
        screens = look.stars * size[0] * size[1] / (1280 * 720 * self._scale**2)

        self._still = _still_sky(picture_of(body, "sky.jpg"), look.gain, size, rng)
        self._hidden: tuple[pygame.Surface, pygame.Rect] | None = None
        far = self._stamps(*self._scatter(rng, _FAR_STARS * screens, _FAR_SHARES))
        self._still.fblits(far, pygame.BLEND_RGB_ADD)
        if look.earth:
            self._hang_earth(*look.earth)
        self._near: tuple[object, _Stamps] = None, []
        self._kinds, self._places = self._scatter(rng, _NEAR_STARS * screens, _NEAR_SHARES)
        self._nearness = rng.uniform(0.25, 1.0, (len(self._kinds), 1))

    def _hang_earth(self, across: float, down: float, radius: float) -> None:
        at, radius = (across * self._still.width, down * self._still.height), radius * self._scale
        earth = globe(round(2 * GLOBE_WITH_AIR * radius))
        pygame.draw.circle(self._still, (0, 0, 0), at, radius)
        self._still.blit(earth, earth.get_rect(center=at), special_flags=pygame.BLEND_RGB_ADD)

    def hide(self, band: pygame.Rect, silhouette: pygame.Surface) -> None:
        """Black out what the planet covers, and no more. The nearer stars keep above its band."""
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
        _cover(target, self._still)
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


def _cover(target: pygame.Surface, picture: pygame.Surface) -> None:
    """SDL's copy goes past the processor's cache, which slows all that is then drawn over it."""
    alike = target.get_masks() == picture.get_masks() and target.get_pitch() == picture.get_pitch()
    if alike and target.get_clip() == picture.get_rect() == target.get_rect():
        np.copyto(np.asarray(target.get_view("2")), np.asarray(picture.get_view("2")))
    else:
        target.blit(picture, (0, 0))


def _still_sky(
    image: pygame.Surface, gain: int, size: tuple[int, int], rng: np.random.Generator
) -> pygame.Surface:
    crop = pygame.Rect((0, 0), size).fit(image.get_rect())
    source = pygame.Surface((max(1, crop.width), max(1, crop.height)), 0, 32)
    source.blit(image, (-crop.x, -crop.y))
    sky = pygame.transform.smoothscale(source, size)
    if gain == 1:
        return sky

    side = 128
    dither = pygame.Surface((side, side), 0, 32)
    pygame.surfarray.blit_array(dither, rng.integers(gain, size=(side, side, 3)))
    tiles = [(dither, (x, y)) for x in range(0, size[0], side) for y in range(0, size[1], side)]
    sky.fblits(tiles, pygame.BLEND_RGB_SUB)
    sky.fill([256 // gain] * 3, special_flags=pygame.BLEND_RGB_MULT)
    return sky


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
