"""A player's card: who they are, which side they fly, and what to press."""

import math

from pygame import FRect

from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.palette import EDGE, INK, QUIET, dimmed, mix
from orbital_defense.ui.input.hands import Hands
from orbital_defense.ui.layers.versus.hud import Side
from orbital_defense.ui.widgets.buttons import draw_prompts

HEIGHT = 190
_PITCH = 27


def prompts_for(hands: Hands, *, attacks: bool) -> list[tuple[str, str]]:
    deeds = {"burst": "lunge", "guide": "arrow"} if attacks else {"burst": "burst", "lock": "laser"}
    return [(hands.name(action), does) for action, does in {"thrust": "thrust", **deeds}.items()]


def draw_card(
    canvas: Canvas,
    box: FRect,
    side: Side,
    heading: str,
    under: str,
    hands: Hands | None = None,
    lean: Point = (0.0, 0.0),
) -> None:
    """`lean` moves the card's craft."""
    canvas.panel(box, mix(EDGE, side.colour, 0.6))
    at = box.left + 76 + lean[0], box.centery + lean[1]
    canvas.glow(at, 84, dimmed(side.colour, 0.5))
    draw_craft(canvas, at, side)
    left, room = box.left + 152, box.width - 166
    canvas.text(heading, (left, box.top + 34), 28, side.colour, bold=True, most=room)
    canvas.text(under, (left, box.top + 64), 15, mix(QUIET, INK, 0.4), most=room)
    for number, prompt in enumerate(prompts_for(hands, attacks=side.attacks) if hands else ()):
        draw_prompts(canvas, [prompt], (left, box.top + 104 + _PITCH * number))


def draw_craft(canvas: Canvas, at: Point, side: Side, alpha: float = 1.0) -> None:
    canvas.shape(side.shape, at, 38 if side.attacks else 48, side.colour, math.pi / 2, alpha)


def card_boxes(middle: Point, width: float = 400) -> list[FRect]:
    """The boxes of the left and the right card, with room for a word between them."""
    box = FRect(0, 0, width, HEIGHT)
    return [box.move_to(center=(middle[0] + way * (width / 2 + 44), middle[1])) for way in (-1, 1)]
