"""A card on the pick screen with its picture, and the small icon of an upgrade that is held."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from random import Random

import numpy as np
import pygame
from pygame import FRect

from orbital_defense.game.craft import SENTINEL
from orbital_defense.game.run.build import FAMILY
from orbital_defense.game.run.waves import ORBITS, Destination
from orbital_defense.game.view import View
from orbital_defense.orbit.earth import mean_motion, shadow_half_angle
from orbital_defense.resources import asset
from orbital_defense.ui.draw import sprites
from orbital_defense.ui.draw.canvas import Canvas, fill_plate
from orbital_defense.ui.draw.icons import card_of, draw_icon, icon, tint_of
from orbital_defense.ui.draw.palette import (
    DANGER,
    EDGE,
    INK,
    NIGHT,
    OWN,
    PANEL,
    QUIET,
    ROCK,
    Colour,
    dimmed,
    mix,
)
from orbital_defense.ui.draw.sky.globe import GLOBE_WITH_AIR, globe
from orbital_defense.ui.widgets.buttons import Widget

_TEXT_HEIGHT, _MARGIN = 204, 18
_LIFT = 8  # of the one with the focus
_GROUPS: list[list[list[str]]] = asset("pairings")["groups"]

_CUT = 16  # off two corners, as on a panel
_FOCAL_LENGTH = 0.46  # of the camera that looks down at the Earth, in heights of the picture
_ROCKS = 9  # in an orbit with the usual debris


@dataclass
class Offer(Widget):
    """A card that can be picked."""

    id: str
    view: View
    take: Callable[[], bool]
    key: str = ""  # that takes it
    presence: float = 1.0  # from 0 as it is dealt, and back to 0 if another is taken
    still: bool = False

    def select(self) -> bool:
        return self.take()

    def draw(self, canvas: Canvas, lit: float) -> None:
        card, tint, alpha = card_of(self.id), tint_of(self.id), self.presence
        box = self.box.move(0, 0 if self.still else 40 * (1 - alpha) ** 2 - _LIFT * lit)
        art_height = box.height - _TEXT_HEIGHT + 70 * (card.kind == "ending")  # which has no foot
        if lit:
            canvas.glow((box.centerx, box.top + 120), 260, dimmed(tint, 0.5 * round(lit * alpha)))
        for bright, share in ((False, float(lit < 1)), (True, lit)):
            picture = face(self.id, self.box.size, art_height, canvas.unit, bright)
            canvas.picture(picture, box.center, share * alpha)
        left, wide = box.left + _MARGIN, box.width - 2 * _MARGIN
        family = FAMILY.get(self.id, "").upper()
        canvas.text(family, (left, box.top + 21), 13, tint, bold=True, alpha=alpha)
        at = box.right - _MARGIN, box.top + 21
        canvas.text(self.key, at, 14, QUIET, "right", bold=True, alpha=alpha)

        y = box.top + art_height + 29
        canvas.text(card.name, (left, y), 25, INK, bold=True, alpha=alpha, most=wide)
        y += 10
        price = card.price and f"Price: {card.price[0].lower()}{card.price[1:]}"
        for words, size, colour in ((card.line, 16, mix(QUIET, INK, 0.75)), (price, 15, DANGER)):
            for line in canvas.lines(words, size, wide) if words else ():
                y += 1.25 * size
                canvas.text(line, (left, y), size, colour, alpha=alpha)
            y += 5
        self._draw_foot(canvas, FRect(left, box.bottom - 54, wide, 46))

    def _draw_foot(self, canvas: Canvas, box: FRect) -> None:
        held = self.view.defender.build
        if self.id in ORBITS:
            self._draw_orbit(canvas, box, ORBITS[self.id].altitude_km * 1000)
        elif others := partners(self.id, held):
            own = [other for other in others if other in held]
            heading = ("WORKS WITH YOUR", tint_of(self.id)) if own else ("WORKS WITH", QUIET)
            self._draw_partners(canvas, box, *heading, own or others, INK if own else QUIET)

    def _draw_partners(
        self, canvas: Canvas, box: FRect, heading: str, tint: Colour, names: list[str], ink: Colour
    ) -> None:
        alpha, x = self.presence, box.left
        canvas.text(heading, (x, box.top + 8), 13, tint, bold=True, alpha=alpha)
        for name in names:
            words, y = card_of(name).name, box.top + 31
            if x + 28 + canvas.width(words, 14) <= box.right:
                draw_icon(canvas, name, (x + 12, y), 24, alpha * (1.0 if ink == INK else 0.7))
                x += 40 + canvas.text(words, (x + 28, y), 14, ink, alpha=alpha)

    def _draw_orbit(self, canvas: Canvas, box: FRect, altitude_m: float) -> None:
        drift = mean_motion(altitude_m) / self.view.conditions.n
        night = shadow_half_angle(altitude_m) / math.pi
        facts = (("DRIFT", f"{drift:.0%} of this orbit's"), ("NIGHT", f"{night:.0%} of the time"))
        for number, (name, fact) in enumerate(facts):
            y = box.top + 12 + 20 * number
            canvas.text(name, (box.left, y), 13, QUIET, bold=True, alpha=self.presence)
            canvas.text(fact, (box.left + 56, y), 14, INK, alpha=self.presence)


@dataclass
class Held(Widget):
    """A held upgrade's icon. When it has the focus, its hint says what the upgrade does."""

    id: str

    def draw(self, canvas: Canvas, lit: float) -> None:
        canvas.panel(self.box, mix(EDGE, tint_of(self.id), round(lit * 4) / 4))
        draw_icon(canvas, self.id, self.box.center, self.box.height - 8)


def held_row(build: Sequence[str], box: FRect) -> list[Widget]:
    """The icons start from the left of `box`, and shrink if they would not all fit."""
    pitch = min(box.height + 4, box.width / max(len(build), 1))
    widgets: list[Widget] = []
    for place, name in enumerate(build):
        card, cell = card_of(name), FRect(box.left + pitch * place, box.top, pitch - 4, pitch - 4)
        hint = f"{card.name}: {card.line} {card.price}".strip()
        widgets.append(Held(cell.move_to(centery=box.centery), card.name, name, hint=hint))
    return widgets


def partners(upgrade: str, held: Collection[str]) -> list[str]:
    """The upgrades that work with this one. Those that are held come first."""
    found = [
        other
        for group in _GROUPS
        for own, others in (group, group[::-1])
        if upgrade in own
        for other in others
    ]
    return sorted(found, key=lambda other: other not in held)


@lru_cache(maxsize=6)
def face(
    name: str, size: tuple[float, float], art_height: float, unit: float, lit: bool
) -> pygame.Surface:
    """A card's picture is painted once, and has no words. Sizes are in layout units."""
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
