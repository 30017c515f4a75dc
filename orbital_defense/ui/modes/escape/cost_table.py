"""What an orbit costs each craft, against its tank, and the burns that get it there."""

from pygame import FRect

from orbital_defense.game.escape.chase import Route, RouteBurn
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import DANGER, FAINT, INK, OWN, QUIET, Colour, dimmed, mix

_SLIGHT = 0.05  # m/s: it would be shown as 0.0


def draw_cost_table(
    canvas: Canvas, box: FRect, yours: Route, its: Route, most_tank: float | None = None
) -> None:
    """With `most_tank`, the pursuer's tank is only known to lie between its route's and that."""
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
