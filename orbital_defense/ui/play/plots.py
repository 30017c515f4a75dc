"""The debrief's two plots: the path about the slot, and fuel over time."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pygame
from pygame import FRect

from orbital_defense.arrays import Floats, Points
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.events import Happening
from orbital_defense.game.view import Conditions, View
from orbital_defense.text import clock
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.moment import distance_text
from orbital_defense.ui.draw.fight.paths import cross
from orbital_defense.ui.draw.palette import (
    BATTERY,
    DANGER,
    EDGE,
    FUEL,
    NIGHT,
    OWN,
    PANEL,
    QUIET,
    RING,
    Colour,
    dimmed,
    mix,
)
from orbital_defense.ui.draw.ribbon import Ribbon
from orbital_defense.ui.draw.sprites import craft_shape
from orbital_defense.ui.play.trace import Symbols, Trace, symbols_of

_KEY = ((Happening.HIT, "hit"), (Happening.KILL, "kill"), (Happening.REFUEL, "fuel"))
_PIECES = 24  # of a ribbon, which appear one after another
_OLDEST = 0.55  # as a ribbon's age, at the start of a path
_LONGEST = 12_000.0  # layout units; only this much of the end of a path is a ribbon
_LEAST_M = 200.0  # the plot shows at least this much each side of the slot
_MOST_ECLIPSES = 40


class OtherPath(NamedTuple):
    """Another craft's path, to be drawn with the defender's."""

    places: Sequence[complex]  # from the slot: radial + along-track × i
    colour: Colour
    shape: str


def draw_mark(canvas: Canvas, what: Happening, at: Point, symbols: Symbols) -> None:
    if what in symbols:
        symbols[what].draw(canvas, at)
    elif what is Happening.HIT:
        canvas.glow(at, 13, dimmed(DANGER, 0.7))
        cross(canvas, at, 4.5, DANGER)
    elif what in (Happening.REFUEL, Happening.DOCK):
        canvas.shape("depot", at, 5, FUEL)
    else:
        canvas.glow(at, 11, dimmed(BATTERY, 0.5))
        canvas.shape("silver", at, 4, BATTERY, np.pi / 2)


def draw_key(canvas: Canvas, right: float, y: float, symbols: Symbols) -> float:
    """Draw the key leftwards from `right`, and return where it starts."""
    for what, word in reversed([*((what, x.word) for what, x in symbols.items()), *_KEY]):
        right -= canvas.text(word, (right, y), 13, QUIET, "right") + 10
        draw_mark(canvas, what, (right, y), symbols)
        right -= 16
    return right


def draw_path(
    canvas: Canvas,
    box: FRect,
    trace: Trace,
    view: View,
    shown: float = 1.0,
    others: Sequence[OtherPath] = (),
) -> None:
    """`shown` is the share of each path that has appeared."""
    ticks, up, along, _ = np.array(trace.samples).T
    canvas.panel(box)
    heading = "THE PATHS FLOWN" if others else "YOUR PATH"
    canvas.text(heading, (box.left + 14, box.top + 17), 13, QUIET, bold=True)
    symbols = symbols_of(view)
    draw_key(canvas, box.right - 14, box.top + 17, symbols)
    plot = FRect(box.left + 12, box.top + 32, box.width - 24, box.height - 42)
    rings, own = view.conditions.rings, up + 1j * along
    followed = [np.array(story.path, complex) for story in trace.stories]
    paths = [np.array(x.places, complex) for x in others]
    whole = np.concatenate((own, *followed, *paths, [_LEAST_M * (1 + 1j), _LEAST_M * (-1 - 1j)]))
    low, high = (complex(end(whole.real), end(whole.imag)) for end in (np.min, np.max))
    scale = min((plot.width - 24) / (high - low).imag, (plot.height - 24) / (high - low).real)
    turn = -1j * scale
    slot = complex(*plot.center) - (low + high) / 2 * turn
    with canvas.clipped(plot):
        canvas.glow(_point(slot), min(rings[0] * scale, 150), dimmed(RING, 0.36))
        for ring in rings:
            canvas.circle(_point(slot), ring * scale, dimmed(RING, 0.6))
        for story in trace.stories:
            story.draw_under_path(canvas, slot, turn)
        for other, path in zip(others, paths, strict=True):
            _draw_flown(canvas, slot + path * turn, other.colour, other.shape, shown, upright=False)
        path = slot + own * turn
        _draw_flown(canvas, path, OWN, craft_shape(view.defender.craft.id), shown, upright=True)
        for tick, what in trace.marks:
            if tick <= shown * view.tick and what not in symbols:
                draw_mark(canvas, what, _point(complex(np.interp(tick, ticks, path))), {})
        for story in trace.stories if shown == 1 else ():
            story.draw_over_path(canvas, slot, turn)
    farthest = f"farthest {distance_text(np.abs(own).max())}"
    canvas.text(farthest, (box.left + 14, box.bottom - 15), 13, QUIET)


def draw_fuel(canvas: Canvas, box: FRect, trace: Trace, view: View) -> None:
    ticks, _, _, fuel = np.array(trace.samples).T
    canvas.panel(box)
    canvas.text("FUEL, m/s", (box.left + 14, box.top + 17), 13, QUIET, bold=True)
    plot = FRect(box.left + 44, box.top + 36, box.width - 62, box.height - 60)
    tank = max(view.own_body.tank, 0.1)
    if draw_eclipses(canvas, plot, view.conditions, view.tick):
        canvas.text("shaded in eclipse", (plot.right, box.top + 17), 13, QUIET, "right")
    x, y = draw_area(canvas, plot, ticks / max(view.tick, 1), fuel / tank).T
    for level, height in ((0, plot.bottom), (tank, plot.top)):
        canvas.block(FRect(plot.left, height, plot.width, 1), dimmed(EDGE, 0.8))
        canvas.text(f"{level:.0f}", (plot.left - 8, height), 13, QUIET, "right")
    canvas.text("0:00", (plot.left, plot.bottom + 12), 13, QUIET)
    end = clock(view.tick / TICKS_PER_PLAY_S)
    canvas.text(end, (plot.right, plot.bottom + 12), 13, QUIET, "right")
    for ribbon in _ribbons((x + 1j * y).tobytes(), FUEL, canvas.unit, 0.35, 0.35):
        ribbon.draw(canvas)
    symbols = symbols_of(view)
    for tick, what in trace.marks:
        at = float(np.interp(tick, ticks, x)), float(np.interp(tick, ticks, y))
        draw_mark(canvas, what, at, symbols)


def draw_area(canvas: Canvas, plot: FRect, times: Floats, levels: Floats) -> Floats:
    """Shades what is under a line of fuel, and returns that line. Both are shares of the plot."""
    heights = plot.bottom - plot.height * levels.clip(0, 1)
    line = np.stack((plot.left + plot.width * times.clip(0, 1), heights), axis=1)
    outline = np.vstack(((line[0, 0], plot.bottom), line, (line[-1, 0], plot.bottom)))
    pygame.draw.polygon(canvas.surface, mix(PANEL, FUEL, 0.14), (outline * canvas.unit).tolist())
    return line


def draw_eclipses(canvas: Canvas, plot: FRect, conditions: Conditions, last_tick: int) -> bool:
    """Draw eclipses as bands across a run's whole time, and return whether there were any."""
    spans = _eclipses(conditions, last_tick)
    for start, end in spans:
        band = FRect(plot.left + plot.width * start, plot.top, plot.width * (end - start), 0)
        band.height = plot.height
        canvas.block(band, mix(NIGHT, (90, 80, 190), 0.2))
    return bool(spans)


@lru_cache(maxsize=2)
def _eclipses(conditions: Conditions, last_tick: int) -> list[tuple[float, float]]:
    """Each eclipse's start and end, as shares of the run. Too many to tell apart give none."""
    spans, tick = [], 0.0
    while tick < last_tick and conditions.shadow_half_angle:
        change = tick + 1 + conditions.play_s_until_light_changes(tick) * TICKS_PER_PLAY_S
        if not conditions.sunlit(tick):
            spans.append((tick / last_tick, min(change / last_tick, 1.0)))
        if len(spans) > _MOST_ECLIPSES:
            return []
        tick = change
    return spans


def _draw_flown(
    canvas: Canvas, path: Points, colour: Colour, shape: str, shown: float, *, upright: bool
) -> None:
    pieces = _ribbons(path.tobytes(), colour, canvas.unit, _OLDEST, 0.12)
    for piece in pieces[: round(shown * len(pieces))]:
        piece.draw(canvas)
    last = round(shown * (len(path) - 1))
    way = path[last] - path[max(last - 1, 0)]
    angle = np.pi / 2 if upright else float(-np.angle(way))
    canvas.glow(_point(path[last]), 24, dimmed(colour, 0.5))
    canvas.shape(shape, _point(path[last]), 13 if upright else 9, colour, angle)


@lru_cache(maxsize=32)
def _ribbons(
    points: bytes, colour: Colour, unit: float, oldest: float, newest: float
) -> list[Ribbon]:
    path = np.frombuffer(points, complex)
    along = np.concatenate(([0.0], np.abs(np.diff(path)).cumsum()))
    ages, first = np.linspace(oldest, newest, len(path)), along.searchsorted(along[-1] - _LONGEST)
    cuts = np.unique(np.linspace(first, len(path) - 1, _PIECES + 1).astype(int)).tolist()
    return [
        Ribbon(path[start : end + 1], ages[start : end + 1], colour, unit, along[start])
        for start, end in pairwise(cuts)
        if along[end] > along[start]
    ]


def _point(spot: complex) -> Point:
    return spot.real, spot.imag
