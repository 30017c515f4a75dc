"""Large words across the top of a fight, which announce what is to come."""

from typing import NamedTuple

from pygame import FRect

from orbital_defense.game.clock import ticks
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import INK, Colour

BANNER_TICKS = ticks(2.8)  # a banner has gone by the time that the first attacker is near

_FADE_TICKS = ticks(0.35)
_TOP = 162  # under a level's briefing


class Banner(NamedTuple):
    headline: str
    line: str
    colour: Colour
    from_tick: int
    life_ticks: int = BANNER_TICKS

    def draw(self, canvas: Canvas, tick: int, drop: float) -> None:
        alpha = presence(tick - self.from_tick, self.life_ticks)
        if alpha <= 0:
            return
        x, y, colour = canvas.rect.centerx, _TOP + drop, self.colour
        wide = canvas.text(self.headline, (x, y), 34, colour, "centre", bold=True, alpha=alpha)
        for left in (x - wide / 2 - 18 - 90 * alpha, x + wide / 2 + 18):
            canvas.block(FRect(left, y, 90 * alpha, 2), colour)
        canvas.text(self.line, (x, y + 32), 18, INK, "centre", alpha=alpha, most=940)


def presence(age_ticks: int, life_ticks: int) -> float:
    return min(1.0, (age_ticks + 6) / _FADE_TICKS * 2, (life_ticks - age_ticks) / _FADE_TICKS)
