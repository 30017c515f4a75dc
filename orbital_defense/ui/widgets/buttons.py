"""The pieces that menus are made of. A scene builds them afresh each frame, from its state."""

import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from pygame import FRect

from orbital_defense.ui.draw.canvas import Anchor, Canvas
from orbital_defense.ui.draw.palette import EDGE, FAINT, INK, OWN, PANEL, QUIET, Colour, mix

OFF_ON = False, True


@dataclass
class Widget:
    box: FRect
    label: str
    _: KW_ONLY
    hint: str = ""  # shown at the foot of the screen while it has the focus
    scrolls: bool = False

    def select(self) -> bool:
        """`select`, `adjust` and `click` return whether they did anything."""
        return False

    def adjust(self, step: int) -> bool:
        return False

    def click(self, x: float) -> bool:
        return self.select()

    def draw(self, canvas: Canvas, lit: float) -> None:
        """`lit` eases from 0 to 1 as the widget takes the focus."""
        lit = round(lit * 4) / 4
        canvas.panel(self.box, mix(EDGE, OWN, lit), mix(PANEL, (16, 52, 76), lit))
        if lit:
            canvas.block(FRect(self.box.left, self.box.top + 6, 4 * lit, self.box.height - 6), OWN)


@dataclass
class Button(Widget):
    does: Callable[[], object]
    _: KW_ONLY
    note: str = ""  # at its right, such as a shortcut
    anchor: Anchor = "left"
    size: float = 18

    def select(self) -> bool:
        self.does()
        return True

    def draw(self, canvas: Canvas, lit: float) -> None:
        super().draw(canvas, lit)
        box = self.box
        note = canvas.text(
            self.note, (box.right - 14, box.centery), 14, QUIET, "right", most=box.width * 0.55
        )
        x = box.centerx if self.anchor == "centre" else box.left + 16 + 4 * lit
        colour = INK if lit > 0.5 else mix(QUIET, INK, 0.6)
        room = box.width - note - (40 if self.note else 12)
        canvas.text(
            self.label, (x, box.centery), self.size, colour, self.anchor, bold=True, most=room
        )


@dataclass
class Choice(Widget):
    """A choice holds one of several values, and is changed with left and right."""

    values: Sequence[Any]
    now: object
    choose: Callable[[Any], object]
    words: Callable[[Any], str] = lambda on: "On" if on else "Off"
    _: KW_ONLY
    colour: Colour = INK
    gauge: bool = False  # the values are an amount, which has ends

    def select(self) -> bool:
        self.choose(self.values[(self.values.index(self.now) + 1) % len(self.values)])
        return True

    def adjust(self, step: int) -> bool:
        index, count = self.values.index(self.now) + step, len(self.values)
        self.choose(self.values[min(max(index, 0), count - 1) if self.gauge else index % count])
        return True

    def click(self, x: float) -> bool:
        return self.adjust(-1 if self._field.left - 12 <= x < self._field.centerx else 1)

    @property
    def _field(self) -> FRect:
        wide = min(self.box.width * 0.5, 220)
        return FRect(self.box.right - 18 - wide, self.box.top, wide, self.box.height)

    def draw(self, canvas: Canvas, lit: float) -> None:
        super().draw(canvas, lit)
        field, y = self._field, self.box.centery
        room = field.left - self.box.left - 26
        canvas.text(self.label, (self.box.left + 16, y), 16, INK if lit > 0.5 else QUIET, most=room)
        for x, turn in ((field.left, math.pi), (field.right, 0.0)):
            canvas.shape("pointer", (x, y), 5, OWN if lit > 0.5 else FAINT, turn)
        value, at = self.words(self.now), (field.centerx, y - 2 * self.gauge)
        canvas.text(value, at, 16, self.colour, "centre", bold=True, most=field.width - 24)
        if self.gauge:
            bar = FRect(field.left + 18, y + 9, field.width - 36, 2)
            canvas.meter(bar, self.values.index(self.now) / (len(self.values) - 1), OWN)


def column(
    top_left: tuple[float, float], width: float, count: int, pitch: float = 42
) -> list[FRect]:
    return [FRect(top_left[0], top_left[1] + pitch * i, width, pitch - 6) for i in range(count)]


def row(box: FRect, count: int, gap: float = 8) -> list[FRect]:
    pitch = (box.width + gap) / count
    return [FRect(box.left + pitch * i, box.top, pitch - gap, box.height) for i in range(count)]


def draw_prompts(
    canvas: Canvas,
    prompts: Sequence[tuple[str, str]],
    at: tuple[float, float],
    anchor: Anchor = "left",
    alpha: float = 1.0,
    *,
    backed: bool = False,
) -> None:
    """Draws a line of keycaps with what each does. A backing keeps it legible over the Earth."""
    sizes = [
        (canvas.width(key, 13, bold=True) + 14, canvas.width(does, 14)) for key, does in prompts
    ]
    total = sum(cap + words + 24 for cap, words in sizes) - 18
    x = at[0] - {"left": 0, "centre": total / 2, "right": total}[anchor]
    if backed:
        canvas.panel(FRect(x - 8, at[1] - 16, total + 20, 32), PANEL, alpha=alpha)
    for (key, does), (cap, words) in zip(prompts, sizes, strict=True):
        canvas.panel(FRect(x, at[1] - 11, cap, 22), mix(EDGE, QUIET, 0.4), alpha=alpha)
        canvas.text(key, (x + cap / 2, at[1]), 13, INK, "centre", bold=True, alpha=alpha)
        canvas.text(does, (x + cap + 6, at[1]), 14, mix(QUIET, INK, 0.5), alpha=alpha)
        x += cap + words + 24
