"""Where the parts of the escape screens go, and the frame and the table of costs that all share."""

from functools import lru_cache
from typing import NamedTuple

import pygame
from pygame import FRect

from orbital_defense.game.escape.chase import Route, RouteBurn
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import DANGER, FAINT, INK, OWN, QUIET, Colour, dimmed, mix
from orbital_defense.ui.draw.sky.space import StarField

_GAP = 6

_SLIGHT = 0.05  # m/s: it would be shown as 0.0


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


def draw_cost_table(
    canvas: Canvas, box: FRect, yours: Route, its: Route, most_tank: float | None = None
) -> None:
    """Draws what an orbit costs each craft, against its tank, and the burns that get it there.

    With `most_tank`, the pursuer's tank is only known to lie between its route's and that.
    """
    upper = FRect(box.left + 14, box.top + 2, box.width - 28, box.height / 2 - 2)
    _draw_account(canvas, upper, "YOU", yours, yours.tank, OWN)
    _draw_account(
        canvas, upper.move(0, upper.height), "PURSUER", its, most_tank or its.tank, DANGER
    )


def is_felt(burn: RouteBurn) -> bool:
    return burn.delta_v >= _SLIGHT


def burn_in_words(burn: RouteBurn, unit: str = "") -> str:
    if not is_felt(burn):
        return "no burn"
    deeds = ["speed up" if burn.speed_change > 0 else "brake"] * (abs(burn.speed_change) >= _SLIGHT)
    deeds += ["tilt"] * (abs(burn.turn_deg) > 1e-4 or not deeds)
    where = "high" if burn.at_high_point else "low"
    return f"{' + '.join(deeds)} {burn.delta_v:.1f}{unit} at the {where} point"


def _draw_account(
    canvas: Canvas, box: FRect, name: str, route: Route, most_tank: float, colour: Colour
) -> None:
    y = box.top + 16
    canvas.text(name, (box.left, y), 14, colour, bold=True)
    tank = f"{route.tank:.1f}" if most_tank == route.tank else f"{route.tank:g} to {most_tank:g}"
    wide = canvas.text(f"of {tank} m/s", (box.right, y + 1), 14, QUIET, "right")
    canvas.counter(f"{route.cost:.1f}", (box.right - wide - 6, y), 18, INK, "right")

    bar = FRect(box.left + 76, y - 4, box.width - 76 - max(wide, 90) - 84, 8)
    pitch = bar.width / max(most_tank * 1.1, 1e-9)
    canvas.block(FRect(bar.topleft, (most_tank * pitch, bar.height)), dimmed(FAINT, 0.8))
    if route.cost >= _SLIGHT:
        canvas.block(FRect(bar.topleft, (min(route.cost * pitch, bar.width), bar.height)), colour)
    for end in {route.tank, most_tank}:
        canvas.block(FRect(bar.left + end * pitch - 1, bar.top - 4, 2, bar.height + 8), INK)

    for number, burn in enumerate((route.first, route.second)):
        x, words = box.left + number * box.width / 2, mix(QUIET, INK, 0.4)
        canvas.text(str(number + 1), (x, y + 21), 13, colour, bold=True)
        canvas.text(burn_in_words(burn), (x + 13, y + 21), 13, words, most=box.width / 2 - 14)
