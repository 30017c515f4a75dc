"""The debrief's two plots: the path about the slot, and fuel over time."""

import numpy as np
from pygame import FRect

from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.events import Happening
from orbital_defense.game.view import View
from orbital_defense.text import clock
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.moment import distance_text
from orbital_defense.ui.draw.fight.paths import cross
from orbital_defense.ui.draw.palette import BATTERY, DANGER, EDGE, FUEL, OWN, QUIET, RING, dimmed
from orbital_defense.ui.play.trace import Trace

_KEY = ((Happening.HIT, "hit"), (Happening.KILL, "kill"), (Happening.REFUEL, "fuel"))


def draw_mark(canvas: Canvas, what: Happening, at: Point) -> None:
    if what is Happening.HIT:
        cross(canvas, at, 4.5, DANGER)
    elif what in (Happening.REFUEL, Happening.DOCK):
        canvas.shape("depot", at, 5, FUEL)
    else:
        canvas.shape("silver", at, 4, BATTERY, np.pi / 2)


def draw_key(canvas: Canvas, right: float, y: float) -> None:
    for what, word in reversed(_KEY):
        right -= canvas.text(word, (right, y), 13, QUIET, "right") + 9
        draw_mark(canvas, what, (right, y))
        right -= 16


def draw_path(canvas: Canvas, box: FRect, trace: Trace, view: View) -> None:
    ticks, up, along, _ = np.array(trace.samples).T
    canvas.panel(box)
    canvas.text("YOUR PATH", (box.left + 14, box.top + 17), 13, QUIET, bold=True)
    draw_key(canvas, box.right - 14, box.top + 17)
    plot, rings = (
        FRect(box.left + 12, box.top + 32, box.width - 24, box.height - 42),
        view.conditions.rings,
    )
    least = rings[min(1, len(rings) - 1)]
    (west, east), (south, north) = (
        (min(a.min(), -least), max(a.max(), least)) for a in (along, up)
    )
    scale = min(plot.width / (east - west), plot.height / (north - south)) * 0.96
    slot = plot.centerx - (east + west) / 2 * scale, plot.centery + (north + south) / 2 * scale
    x, y = slot[0] + along * scale, slot[1] - up * scale
    with canvas.clipped(plot):
        for ring in rings:
            canvas.circle(slot, ring * scale, dimmed(RING, 0.7))
        canvas.curve(np.stack((x, y), axis=1), OWN)
        for tick, what in trace.marks:
            draw_mark(
                canvas, what, (float(np.interp(tick, ticks, x)), float(np.interp(tick, ticks, y)))
            )
    farthest = f"farthest {distance_text(np.hypot(up, along).max())}"
    canvas.text(farthest, (box.left + 14, box.bottom - 15), 13, QUIET)


def draw_fuel(canvas: Canvas, box: FRect, trace: Trace, view: View) -> None:
    ticks, _, _, fuel = np.array(trace.samples).T
    canvas.panel(box)
    canvas.text("FUEL, m/s", (box.left + 14, box.top + 17), 13, QUIET, bold=True)
    plot = FRect(box.left + 44, box.top + 36, box.width - 62, box.height - 60)
    tank = max(view.defender.tank, 0.1)
    for level, y in ((0, plot.bottom), (tank, plot.top)):
        canvas.block(FRect(plot.left, y, plot.width, 1), dimmed(EDGE, 0.8))
        canvas.text(f"{level:.0f}", (plot.left - 8, y), 13, QUIET, "right")
    canvas.text("0:00", (plot.left, plot.bottom + 12), 13, QUIET)
    end = clock(view.tick / TICKS_PER_PLAY_S)
    canvas.text(end, (plot.right, plot.bottom + 12), 13, QUIET, "right")
    x, y = (
        plot.left + plot.width * ticks / max(view.tick, 1),
        plot.bottom - plot.height * fuel / tank,
    )
    canvas.curve(np.stack((x, y), axis=1), FUEL)
    for tick, what in trace.marks:
        draw_mark(
            canvas, what, (float(np.interp(tick, ticks, x)), float(np.interp(tick, ticks, y)))
        )
