"""Medals: a triangle, a diamond and a star."""

import math

from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.palette import FAINT, NAMED, dimmed


def draw_medal(canvas: Canvas, name: str, at: Point, radius: float, *, earned: bool = True) -> None:
    if earned:
        canvas.glow(at, radius * 2.4, dimmed(NAMED[name], 0.4))
    canvas.shape(
        name, at, radius, NAMED[name] if earned else FAINT, math.pi / 2, 1 if earned else 0.7
    )
