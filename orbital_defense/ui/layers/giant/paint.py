"""A giant's sections as pictures: painted once from their plates, then turned a few at a time.

A point here is a complex number. On a hull it is forward + side × i, in metres.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from io import BytesIO
from random import Random

import pygame

from orbital_defense.game.giants.rig import Pin
from orbital_defense.store.giant_assets import Drawing, GiantLook, Plate, giant
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import DANGER, INK, NAMED, NIGHT, Colour, mix

_PIXELS_A_METRE = 0.6  # at a unit of 1: a third finer than the usual zoom shows
_MARGIN = 12.0  # m
_DARK, _LAMP = (16, 18, 30), (150, 214, 255)
_FRESH_RAD, _STALE_RAD = 0.004, 0.09
_WRECK_TURNS = 48


@dataclass
class _Turned:
    picture: pygame.Surface
    rad: float
    zoom: float


class Pictures:
    """Turning a large picture is dear. So a frame turns only the section that is most out of true,
    and puts each of the others in its true place, a degree or so behind."""

    def __init__(self, name: str, unit: float) -> None:
        self._scale, look = _PIXELS_A_METRE * unit, giant(name)[1]
        self._flat = [_painted(drawing, look, self._scale) for drawing in look.drawings]
        self._turned: dict[int, _Turned] = {}
        self._wreck = lru_cache(maxsize=32)(self._cut)
        self._tumbled = lru_cache(maxsize=400)(self._tumble)

    def __len__(self) -> int:
        return len(self._flat)

    def draw(
        self, canvas: Canvas, sections: list[int], keel: complex, ahead: complex, scale: float
    ) -> None:
        """`keel` is in layout units, and `ahead` is the hull's forward direction on the screen."""
        rad, zoom = cmath.phase(ahead), scale * canvas.unit / self._scale

        def astray(section: int) -> float:
            last = self._turned.get(section)
            if not last:
                return math.inf
            return abs(math.remainder(rad - last.rad, math.tau)) + abs(zoom / last.zoom - 1)

        shown = []
        for section in sections:
            flat, middle = self._flat[section]
            at, reach = keel + middle * ahead * scale, max(flat.size) * zoom / canvas.unit
            if canvas.rect.inflate(1.5 * reach, 1.5 * reach).collidepoint(at.real, at.imag):
                shown.append((section, flat, at))
        worst = max((section for section, _, _ in shown), key=astray, default=None)
        for section, flat, at in shown:
            if astray(section) > (_FRESH_RAD if section == worst else _STALE_RAD):
                self._turned[section] = _Turned(_turn(flat, rad, zoom).premul_alpha(), rad, zoom)
            canvas.premultiplied(self._turned[section].picture, (at.real, at.imag))

    def wreck(self, pin: Pin, radius: float, rad: float, pixels_a_metre: float) -> pygame.Surface:
        turn = round(rad / math.tau * _WRECK_TURNS) % _WRECK_TURNS
        return self._tumbled(pin, radius, turn, round(pixels_a_metre / self._scale, 2))

    def _tumble(self, pin: Pin, radius: float, turn: int, zoom: float) -> pygame.Surface:
        return _turn(self._wreck(pin, radius), math.tau * turn / _WRECK_TURNS, zoom)

    def _cut(self, pin: Pin, radius: float) -> pygame.Surface:
        """A wreck is the piece of its section's picture round its pin, with a torn, hot edge."""
        (flat, middle), chance = self._flat[pin.section], Random(pin.id)
        half = math.ceil(1.2 * radius * self._scale) + 2
        torn = [
            cmath.rect(radius * self._scale * chance.uniform(0.75, 1.2), math.tau * corner / 11)
            for corner in range(11)
        ]
        corners = [(half + x.real, half + x.imag) for x in torn]
        piece, mask = (pygame.Surface((2 * half,) * 2, pygame.SRCALPHA) for _ in range(2))
        piece.fill(_DARK)
        at = (middle - complex(pin.forward, pin.side)) * self._scale
        piece.blit(flat, flat.get_rect(center=(half + at.real, half + at.imag)))
        pygame.draw.polygon(mask, (215, 215, 215, 255), corners)
        piece.blit(mask, (0, 0), None, pygame.BLEND_RGBA_MULT)
        pygame.draw.lines(piece, NAMED["fire"], True, corners, max(2, round(3 * self._scale)))
        return piece


@lru_cache(maxsize=2)
def pictures(name: str, unit: float) -> Pictures:
    return Pictures(name, unit)


def _turn(flat: pygame.Surface, rad: float, zoom: float) -> pygame.Surface:
    return pygame.transform.rotozoom(flat, -math.degrees(rad), zoom)


def _painted(drawing: Drawing, look: GiantLook, scale: float) -> tuple[pygame.Surface, complex]:
    """A section's picture, with forward to the right, and the place on the hull of its middle."""
    paints = {**look.paints, "dark": _DARK, "glow": DANGER, "lamp": _LAMP}
    shapes, corners = [], []
    for plate in drawing.plates:
        for outline, shaded in _outlines(plate):
            points = [complex(*drawing.laid(x.real, x.imag)) for x in outline]
            corners += points
            shapes.append(_svg_of(points, plate.paint, paints[plate.paint], shaded=shaded))
    left, top = min(x.real for x in corners) - _MARGIN, min(x.imag for x in corners) - _MARGIN
    right, foot = max(x.real for x in corners) + _MARGIN, max(x.imag for x in corners) + _MARGIN
    wide, high = math.ceil((right - left) * scale), math.ceil((foot - top) * scale)
    sheens = "".join(
        f'<linearGradient id="{name}" gradientUnits="userSpaceOnUse" x1="{right}" y1="{top}" '
        f'x2="{left}" y2="{foot}"><stop offset="0" stop-color="{_hex(mix(colour, INK, 0.2))}"/>'
        f'<stop offset="1" stop-color="{_hex(mix(colour, NIGHT, 0.35))}"/></linearGradient>'
        for name, colour in look.paints.items()
    )
    source = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{wide}" height="{high}">'
        f'<defs>{sheens}</defs><g stroke-linejoin="round" '
        f'transform="scale({scale}) translate({-left} {-top})">{"".join(shapes)}</g></svg>'
    )
    picture = pygame.image.load(BytesIO(source.encode()), "section.svg")
    # In the order of colours that it is loaded in, it would take many times as long to draw.
    picture = picture.convert(pygame.Surface((1, 1), pygame.SRCALPHA))
    return picture, complex(left + wide / scale / 2, top + high / scale / 2)


def _outlines(plate: Plate) -> Iterator[tuple[list[complex], bool]]:
    """Each polygon of a plate, and whether it is only the shade on one side of a ridge."""
    given = [complex(*point) for point in plate.points]
    if plate.radius:
        given = [given[0] + cmath.rect(plate.radius, math.tau * x / 32) for x in range(32)]
    count, *step = plate.repeat
    for number in range(count):
        points = [x + number * complex(*step) for x in given]
        other = [x.conjugate() for x in reversed(points)]
        yield (points + other if plate.whole else points), False
        if plate.whole and plate.paint != "glow":
            yield [complex(points[0].real), *points, complex(points[-1].real)], True
        if plate.twin:
            yield other, False


def _svg_of(points: list[complex], paint: str, colour: Colour, *, shaded: bool) -> str:
    def polygon(style: str) -> str:
        corners = " ".join(f"{x.real:.1f},{x.imag:.1f}" for x in points)
        return f'<polygon points="{corners}" {style}/>'

    def halo(tint: Colour, width: int, opacity: float) -> str:
        stroke = f'stroke="{_hex(tint)}" stroke-width="{width}" stroke-opacity="{opacity}"'
        return polygon(f'fill="none" {stroke}')

    if shaded:
        return polygon('fill="#000" fill-opacity="0.24"')
    if paint in ("glow", "lamp"):
        lit = polygon(f'fill="{_hex(mix(colour, INK, 0.15))}"')
        return halo(colour, 18, 0.12 * (paint == "glow")) + halo(colour, 8, 0.3) + lit
    if paint == "dark":
        return polygon(f'fill="{_hex(colour)}"') + halo(INK, 2, 0.16)
    return (
        halo(NIGHT, 11, 0.5)
        + polygon(f'fill="url(#{paint})"')
        + halo(mix(colour, INK, 0.55), 3, 0.9)
    )


def _hex(colour: Colour) -> str:
    return f"#{bytes(colour).hex()}"
