"""Shapes and glows, baked once and cached. Sizes here are pixels."""

import math
from functools import cache, lru_cache
from itertools import repeat
from random import Random

import msgspec
import numpy as np
import pygame

from orbital_defense.arrays import Floats, Ints
from orbital_defense.game.craft import SENTINEL
from orbital_defense.resources import asset, shipped
from orbital_defense.store.attacker_assets import by_law
from orbital_defense.ui.draw.palette import INK, NAMED, NIGHT, ROCK, Colour, dimmed, mix

_ROCKS = tuple(f"rock{number}" for number in range(6))
_TURNS = 72
_SUPERSAMPLE = 4
_MARGIN = 1.35
_FLARE_STEPS = 6


class _Part(msgspec.Struct):
    points: list[tuple[float, float]]
    fill: float = 0.0
    colour: str | None = None
    mirror: bool = False
    twin: bool = False
    outlined: bool = True

    def outlines(self) -> list[list[tuple[float, float]]]:
        other = [(x, -y) for x, y in reversed(self.points)]
        if self.twin:
            return [self.points, other]
        return [self.points + other if self.mirror else self.points]


def shape(name: str, colour: Colour, radius: float, angle: float = 0.0) -> pygame.Surface:
    """`angle` is radians anticlockwise from pointing right."""
    return _turned(name, colour, stepped(radius), round(angle / math.tau * _TURNS) % _TURNS)


def glow(colour: Colour, radius: float) -> pygame.Surface:
    """A soft light, to be added to what is behind it."""
    return _glow(colour, stepped(radius))


def flare(colour: Colour, radius: float, strength: float) -> pygame.Surface:
    """A star of rays with a white heart, to be added to what is behind it."""
    return _flare(colour, stepped(radius), math.ceil(strength * _FLARE_STEPS))


def rocks(ids: Ints, radii: Floats, angles: Floats) -> list[pygame.Surface]:
    turns = np.rint(angles / math.tau * _TURNS).astype(int) % _TURNS
    sizes = map(stepped, radii.tolist())
    names = map(_ROCKS.__getitem__, (ids % len(_ROCKS)).tolist())
    return list(map(_turned, names, repeat(ROCK), sizes, turns.tolist()))


def rock_name(key: int) -> str:
    return _ROCKS[key % len(_ROCKS)]


@lru_cache(maxsize=1024)
def _dot(colour: Colour, radius: float) -> pygame.Surface:
    return light(colour, np.clip(radius + 0.5 - _distances(math.ceil(radius + 0.5)), 0, 1))


@lru_cache(maxsize=128)
def dots(colours: tuple[Colour, ...], radius: float) -> list[pygame.Surface]:
    """Small discs with soft edges, to be added to what is behind them."""
    return [_dot(colour, radius) for colour in colours]


@lru_cache(maxsize=256)
def stepped(radius: float) -> int:
    """Larger sizes come in coarser steps, so that zooming does not bake every one."""
    step = 1 + int(radius) // 16
    return max(2, round(radius / step) * step)


@lru_cache(maxsize=96)
def _glow(colour: Colour, radius: int) -> pygame.Surface:
    if radius > 40:
        return pygame.transform.smoothscale(_glow(colour, 40), (2 * radius + 1,) * 2)
    return light(colour, np.clip(1 - _distances(radius) / radius, 0, 1) ** 2.4)


@lru_cache(maxsize=48)
def _flare(colour: Colour, radius: int, step: int) -> pygame.Surface:
    rays, heart = (layer.copy() for layer in _flare_layers(radius))
    strength = step / _FLARE_STEPS
    rays.fill(dimmed(colour, strength), None, pygame.BLEND_RGB_MULT)
    heart.fill(dimmed(INK, strength**2), None, pygame.BLEND_RGB_MULT)
    rays.blit(heart, (0, 0), None, pygame.BLEND_RGB_ADD)
    return rays


@lru_cache(maxsize=12)
def _flare_layers(radius: int) -> list[pygame.Surface]:
    if radius != 48:
        return [pygame.transform.smoothscale(x, (2 * radius + 1,) * 2) for x in _flare_layers(48)]
    axis = np.arange(-radius, radius + 1)
    far, angle = _distances(radius) / radius, np.arctan2(axis[:, None], axis)
    spokes = (np.cos(7 * angle) ** 2 * (0.7 + 0.3 * np.cos(5 * angle + 1))) ** 2
    rays = (1 - far).clip(0) ** 2 * (0.55 + 0.9 * spokes)
    return [light(INK, rays.clip(0, 1)), light(INK, np.exp(-((far / 0.16) ** 2)))]


def make_room(kept: dict[int, pygame.Surface], most: int) -> None:
    """If the cache is full, drop its oldest eighth."""
    if len(kept) >= most:
        for old in list(kept)[: most // 8]:
            del kept[old]


def _distances(radius: int) -> Floats:
    axis = np.arange(-radius, radius + 1)
    distances: Floats = np.hypot(axis[:, None], axis)
    return distances


def light(colour: Colour, strength: Floats) -> pygame.Surface:
    surface = pygame.Surface(strength.shape, depth=32)
    pygame.surfarray.blit_array(surface, (strength[..., None] * colour).astype(np.uint8))
    return surface


@lru_cache(maxsize=1000)
def _turned(name: str, colour: Colour, radius: int, turn: int) -> pygame.Surface:
    return pygame.transform.rotozoom(_baked(name, colour, radius), turn * 360 / _TURNS, 0.5)


@lru_cache(maxsize=128)
def _baked(name: str, colour: Colour, radius: int) -> pygame.Surface:
    """A shape is baked at twice its size, so that turning it loses nothing."""
    half = math.ceil(radius * _MARGIN + 1) * _SUPERSAMPLE
    surface = pygame.Surface((2 * half, 2 * half), pygame.SRCALPHA)
    surface.fill((*colour, 0))
    stroke = round(_SUPERSAMPLE * (0.9 + radius / 30))
    for part in _shapes().get(name) or _shapes()["rival"]:
        tint = NAMED[part.colour] if part.colour else colour
        for outline in part.outlines():
            corners = (half + np.array(outline) * radius * _SUPERSAMPLE).tolist()
            if part.fill:
                pygame.draw.polygon(surface, mix(NIGHT, tint, part.fill), corners)
            if part.outlined:
                for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
                    pygame.draw.line(surface, mix(tint, INK, 0.25), start, end, stroke)
                    pygame.draw.circle(surface, mix(tint, INK, 0.25), start, stroke / 2)
    return pygame.transform.smoothscale_by(surface, 2 / _SUPERSAMPLE)


@cache
def _shapes() -> dict[str, list[_Part]]:
    rocks = {name: _rock(Random(number)) for number, name in enumerate(_ROCKS)}
    shapes = msgspec.convert(asset("shapes") | _craft(), dict[str, list[_Part]])
    return shapes | by_law("shape", list[_Part]) | rocks


@cache
def _craft() -> dict[str, object]:
    files = (shipped("assets") / "craft").glob("*.toml")
    return {file.stem: asset(f"craft/{file.stem}")["shape"] for file in files}


def craft_shape(craft: str) -> str:
    """A replay from a later version may name a craft that this one lacks."""
    return craft if craft in _craft() else SENTINEL


def _rock(chance: Random) -> list[_Part]:
    """Facets of differing shade round an off-centre peak."""
    sides = chance.randint(7, 9)
    corners = []
    for side in range(sides):
        angle, reach = (
            math.tau * (side + chance.uniform(-0.3, 0.3)) / sides,
            chance.uniform(0.8, 1.1),
        )
        corners.append((reach * math.cos(angle), reach * math.sin(angle)))
    peak = (chance.uniform(-0.3, 0.3), chance.uniform(-0.3, 0.3))
    facets = [
        _Part([peak, corners[side - 1], corner], 0.36 + 0.16 * corner[0], outlined=False)
        for side, corner in enumerate(corners)
    ]
    return [*facets, _Part(corners)]
