"""The card, icon and colour of each id that a run names, and the medals."""

import math
from functools import lru_cache
from io import BytesIO

import pygame

from orbital_defense.game.run.build import FAMILY
from orbital_defense.resources import asset
from orbital_defense.store.cards import Card, cards
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.palette import BATTERY, FAINT, FUEL, NAMED, OWN, Colour, dimmed

_FAMILY_COLOURS = {"laser": BATTERY, "ordnance": OWN, "engine": NAMED["fire"], "supply": FUEL}
_PICTURE = """<svg xmlns="http://www.w3.org/2000/svg" viewBox="-54 -54 108 108">
<g fill="none" stroke="{tint}" stroke-width="5" stroke-linecap="round" stroke-linejoin="round">
%s</g></svg>"""
_PARTS: dict[str, str] = asset("icons")["parts"]
_UNKNOWN = """<circle r="36"/><circle r="8" fill="{ink}" stroke="none"/>"""


def card_of(name: str) -> Card:
    """A replay from a later version may name one that this version lacks."""
    return cards().get(name) or Card(name, "", name.title(), "")


def tint_of(name: str) -> Colour:
    if card_of(name).kind == "ending":
        return NAMED["gold"]
    return _FAMILY_COLOURS.get(FAMILY.get(name, ""), OWN)


def draw_icon(canvas: Canvas, name: str, at: Point, side: float, alpha: float = 1.0) -> None:
    canvas.picture(icon(name, round(side * canvas.unit)), at, alpha)


@lru_cache(maxsize=160)
def icon(name: str, side: int) -> pygame.Surface:
    """The icon of the card with this id, `side` pixels across."""
    colours = {**NAMED, "tint": tint_of(name)}
    words = {word: f"#{bytes(colour).hex()}" for word, colour in colours.items()}
    words |= {word: part.format_map(words) for word, part in _PARTS.items()}
    source = (_PICTURE % (card_of(name).icon or _UNKNOWN)).format_map(words)
    return pygame.image.load_sized_svg(BytesIO(source.encode()), (max(side, 1),) * 2)


def draw_medal(canvas: Canvas, name: str, at: Point, radius: float, *, earned: bool = True) -> None:
    if earned:
        canvas.glow(at, radius * 2.4, dimmed(NAMED[name], 0.4))
    canvas.shape(
        name, at, radius, NAMED[name] if earned else FAINT, math.pi / 2, 1 if earned else 0.7
    )
