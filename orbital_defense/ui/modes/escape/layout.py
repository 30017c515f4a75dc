"""Where the parts of the escape screens go, and what all of them draw first."""

from functools import lru_cache
from typing import NamedTuple

import pygame
from pygame import FRect

from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import INK, QUIET, Colour
from orbital_defense.ui.draw.sky.space import StarField

_GAP = 6


class EscapeLayout(NamedTuple):
    heading: FRect
    line: FRect  # one sentence at a time
    chart: FRect
    picture: FRect
    dials: FRect
    cost_table: FRect
    actions: FRect
    foot: FRect


def layout(whole: FRect) -> EscapeLayout:
    size = min(whole.width - 32, 1400), min(whole.height, 800)
    page = FRect((0, 0), size).move_to(center=whole.center)
    heading = FRect(page.left, page.top + 8, page.width, 34)
    line = FRect(page.left, heading.bottom + _GAP, page.width, 46)
    foot = FRect(page.left, page.bottom - 36, page.width, 36)
    top, high = line.bottom + _GAP, foot.top - line.bottom - _GAP
    chart = FRect(page.left, top, min(high + 60, page.width * 0.49), high)
    left, wide = chart.right + _GAP, page.right - chart.right - _GAP
    actions = FRect(left, chart.bottom - 40, wide, 40)
    cost_table = FRect(left, actions.top - _GAP - 104, wide, 104)
    dials = FRect(left, cost_table.top - _GAP - 52, wide, 52)
    picture = FRect(left, top, wide, dials.top - _GAP - top)
    return EscapeLayout(heading, line, chart, picture, dials, cost_table, actions, foot)


def draw_frame(
    canvas: Canvas, title: str, under: str, line: str, colour: Colour = INK
) -> EscapeLayout:
    """Draws the sky, the heading and the sentence."""
    parts = layout(canvas.rect)
    canvas.surface.blit(_still_sky(canvas.surface.size), (0, 0))
    box, room = parts.heading, parts.heading.width - 160
    wide = canvas.text(title.upper(), box.midleft, 26, colour, bold=True, most=room)
    at = box.left + wide + 16, box.centery + 4
    canvas.text(under.upper(), at, 13, QUIET, most=room - wide)

    canvas.panel(parts.line)
    room = parts.line.width - 32
    size = 18 if canvas.width(line, 18) <= room else 15
    high = 1.35 * size * min(2, len(canvas.lines(line, size, room)))
    box = FRect(0, 0, room, high).move_to(center=parts.line.center)
    canvas.paragraph(line, box, size, INK, "centre")
    return parts


@lru_cache(maxsize=1)
def _still_sky(size: tuple[int, int]) -> pygame.Surface:
    surface = pygame.Surface(size, depth=32)
    StarField(size).draw(surface, (0.0, 0.0))
    return surface
