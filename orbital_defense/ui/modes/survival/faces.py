"""The pictures on the pick screen's cards. Each is painted once, and has no words."""

import math
from functools import lru_cache
from random import Random

import numpy as np
import pygame
from pygame import FRect

from orbital_defense.game.craft import SENTINEL
from orbital_defense.game.run.orbits import ORBITS, Destination
from orbital_defense.orbit.earth import shadow_half_angle
from orbital_defense.ui.draw import sprites
from orbital_defense.ui.draw.canvas import Canvas, fill_plate
from orbital_defense.ui.draw.icons import icon, tint_of
from orbital_defense.ui.draw.palette import EDGE, INK, NIGHT, OWN, PANEL, ROCK, Colour, dimmed, mix
from orbital_defense.ui.draw.sky.globe import GLOBE_WITH_AIR, globe

_CUT = 16  # off two corners, as on a panel
_FOCAL_LENGTH = 0.46  # of the camera that looks down at the Earth, in heights of the picture
_ROCKS = 9  # in an orbit with the usual debris


@lru_cache(maxsize=6)
def face(
    name: str, size: tuple[float, float], art_height: float, unit: float, lit: bool
) -> pygame.Surface:
    """Sizes are in layout units."""
    easel = Canvas(pygame.Surface((round(size[0] * unit), round(size[1] * unit)), depth=32))
    easel.unit, easel.rect = unit, FRect((0, 0), size)
    tint, art = tint_of(name), FRect(0, 0, size[0], art_height)
    easel.surface.fill(mix(PANEL, EDGE, 0.22 * lit))
    easel.block(art, NIGHT)
    with easel.clipped(art):
        chance = Random(name)
        stars = np.array([(chance.random(), chance.random()) for _ in range(70)]) * art.size
        easel.dots(stars[:55], dimmed(INK, 0.3), 0.6)
        easel.dots(stars[55:], dimmed(INK, 0.6), 0.8)
        if name in ORBITS:
            _paint_orbit(easel, art, ORBITS[name], chance)
        else:
            _paint_emblem(easel, art, name, lit)
    if not lit:
        easel.surface.fill((222,) * 3, None, pygame.BLEND_RGB_MULT)
    edge = tint if lit else mix(PANEL, tint, 0.35)
    easel.block(FRect(0, art.bottom, art.width, 2), edge)
    return _framed(easel.surface, round(_CUT * unit), max(1, round((1 + lit) * unit)), edge)


def _paint_emblem(easel: Canvas, art: FRect, name: str, lit: bool) -> None:
    """The card's icon glows in the middle of ellipses like those that depots fly."""
    tint, middle = tint_of(name), (art.centerx, art.centery + 6)
    easel.glow(middle, art.width * 0.72, dimmed(tint, 0.42 if lit else 0.24))
    turn = np.linspace(0, math.tau, 260)
    for reach, light in ((0.44, 0.3), (0.6, 0.2), (0.78, 0.13)):
        ellipse = np.stack((2 * np.cos(turn), np.sin(turn)), axis=1) * reach * art.height * 0.72
        easel.dots(middle + ellipse, dimmed(tint, light), 0.7)
    emblem = icon(name, round(min(art.height * 0.72, 176) * easel.unit))
    halo = pygame.Surface((48, 48), depth=32)
    halo.blit(pygame.transform.smoothscale(emblem, (32, 32)), (8, 8))
    halo = pygame.transform.gaussian_blur(halo, 3)
    halo.fill(dimmed(tint, 0.8 if lit else 0.4), None, pygame.BLEND_RGB_MULT)
    easel.light(pygame.transform.smoothscale(halo, (emblem.width * 3 // 2,) * 2), middle)
    easel.picture(emblem, middle)


def _paint_orbit(easel: Canvas, art: FRect, orbit: Destination, chance: Random) -> None:
    """The Earth as one camera would see it from each altitude, and that orbit's share of rocks."""
    radius = _FOCAL_LENGTH * art.height * math.tan(shadow_half_angle(orbit.altitude_km * 1000))
    centre = art.centerx, art.height * 0.52 + radius
    easel.circle(centre, radius, PANEL, 0)
    easel.surface.blit(
        earth := globe(round(2 * GLOBE_WITH_AIR * radius * easel.unit)),
        earth.get_rect(center=(centre[0] * easel.unit, centre[1] * easel.unit)),
        None,
        pygame.BLEND_RGB_MAX,
    )
    own = art.centerx, art.height * 0.28
    for number in range(round(_ROCKS * orbit.debris)):
        side = (-1) ** number * chance.uniform(34, art.width / 2 - 8)
        at = own[0] + side, art.height * chance.uniform(0.24, 0.62)
        easel.shape(sprites.rock_name(number), at, chance.uniform(2.5, 8), ROCK, number)
    easel.glow(own, 44, dimmed(OWN, 0.45))
    easel.shape(SENTINEL, own, 22, OWN, math.pi / 2)


def _framed(picture: pygame.Surface, cut: int, stroke: int, edge: Colour) -> pygame.Surface:
    framed, mask = (pygame.Surface(picture.size, pygame.SRCALPHA) for _ in range(2))
    fill_plate(framed, edge, cut, 0)
    fill_plate(mask, (255, 255, 255), cut, stroke)
    mask.blit(picture, (0, 0), None, pygame.BLEND_RGB_MULT)
    framed.blit(mask)
    return framed
