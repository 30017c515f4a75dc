"""The form of a world's look, in `assets/worlds/`. Sizes are pixels at 1280×720."""

from functools import cache
from typing import TypeAlias

import pygame
from msgspec import Struct

from orbital_defense.store.world_assets import known_world, of_world, world_file
from orbital_defense.ui.draw.palette import Colour

# Colours by the Sun's elevation in radians, lowest first.
Gradient: TypeAlias = tuple[tuple[float, Colour], ...]

BLACK: Gradient = ((0.0, (0, 0, 0)),)


class LimbLook(Struct, frozen=True, forbid_unknown_fields=True):
    direct: Gradient  # lights the `day` picture
    lights: Gradient = ()  # lights the `lights` picture: cities, or what a low Sun picks out
    haze: Gradient = BLACK  # over the ground
    halo: Gradient = BLACK  # above the limb
    rim: Gradient = BLACK  # along it
    airglow: Gradient = BLACK
    veil: float = 0.0  # the share of the ground that the air hides at the limb
    lean: float = 0.0  # of the terminator, in radians from the limb to the foot of the window
    feathered: bool = False  # its edge is blended with the sky, which a bright sky needs
    lag: float = 0.0  # how far slow ground may fall behind, in seconds of the Earth's slide
    size: float = 1.0  # from its usual orbit, beside the Earth from the Earth's


class SkyLook(Struct, frozen=True, forbid_unknown_fields=True):
    gain: int  # its picture is this many times too bright, so that it can be dithered
    stars: float = 1.0  # times the usual number
    eclipse: Colour | None = None  # multiplies the sky in the planet's shadow
    earth: tuple[float, float, float] | None = None  # across and down as shares, and its radius


class SunLook(Struct, frozen=True, forbid_unknown_fields=True):
    colours: tuple[Colour, Colour, Colour]  # of its core, its rays and its glow
    size: float = 1.0
    reddening: float = 1.0  # as it sinks: above 1 blue fades first, and below 1 red does
    aloft: bool = False  # it is seen all day, and not only on the limb


class DustLook(Struct, frozen=True, forbid_unknown_fields=True):
    colour: Colour
    share: float = 1.0  # of the motes


class DebrisLook(Struct, frozen=True, forbid_unknown_fields=True):
    colour: Colour  # of its glow and its tail
    radii_m: tuple[float, float] | None = None  # to bake from its picture; with none it has none


class WorldLook(Struct, frozen=True):
    name: str
    dial: tuple[Colour, Colour]  # the planet on the orbit's dial, by night and by day
    limb: LimbLook
    sky: SkyLook
    sun: SunLook
    dust: DustLook
    debris: DebrisLook


@cache
def look_of(body: str) -> WorldLook:
    return of_world(body, WorldLook)


def picture_of(body: str, name: str) -> pygame.Surface:
    return pygame.image.load(world_file(f"{known_world(body)}_{name}"))
