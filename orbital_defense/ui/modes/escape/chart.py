"""The map, on which every orbit is a spot with its low point across and its high point up."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pygame
from numpy.typing import NDArray
from pygame import FRect

from orbital_defense.arrays import Floats
from orbital_defense.game.craft import SENTINEL
from orbital_defense.game.escape.chase import Place, Route, Window
from orbital_defense.game.escape.scenario import Scenario
from orbital_defense.game.level import AIR_KM
from orbital_defense.text import grouped
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import (
    DANGER,
    EDGE,
    FAINT,
    FUEL,
    INK,
    NIGHT,
    OWN,
    PANEL,
    PLAN,
    QUIET,
    Colour,
    dimmed,
)

_NODES, _NODES_WITH_TILT = 180, 60  # a side; with tilt, it is worked out again as the dial turns
_DEPTH = 0.04  # of the map's width: the greatest distance from an edge that a byte holds
_STRIPE_PITCH = 11  # layout units

_AIR, _AIR_EDGE = (20, 40, 84), (110, 160, 255)
_ITS = (255, 170, 176)
_ROOMY = 0.035  # of the map: a region this deep holds its label
_MOST_TICKS = 7


class Heart(NamedTuple):
    """A heart is a region's deepest spot, in shares of the map from its top left corner."""

    across: float
    down: float
    depth: float  # at most 0 if the region is not on the map


class Shading(NamedTuple):
    image: pygame.Surface
    sure: bool  # that the pursuer can go no farther than its stripes
    yours: Heart
    shared: Heart
    its: Heart


@lru_cache(maxsize=2)
def shading(
    scenario: Scenario, tilt_deg: float, tank: float | None, size: tuple[int, int], unit: float
) -> Shading:
    """Shades each craft's reach at one tilt. `tank` is the pursuer's, or None for its least.

    Costs are worked out on a coarse grid and turned into distances from each edge. Those scale up
    smoothly, and one look-up a pixel then gives the fills, the stripes and the sharp outlines.
    """
    sure = tank is not None or not scenario.hidden
    pursuer_tank = scenario.least_pursuer_tank if tank is None else tank
    (least, most), nodes = scenario.window, _NODES_WITH_TILT if scenario.may_tilt else _NODES
    low = np.linspace(least.low_km, most.low_km, nodes)[:, None]
    high = np.linspace(most.high_km, least.high_km, nodes)
    # What is no orbit takes the cost of the nearest that is, and the chart covers it up.
    real = (low >= AIR_KM) & (low <= high)
    high = high.clip(AIR_KM)
    costs = scenario.costs(np.minimum(low.clip(AIR_KM), high), high, tilt_deg)
    yours, its = _depth(scenario.tank - costs[0]), _depth(pursuer_tank - costs[1])

    coarse = pygame.Surface((nodes, nodes), depth=32)
    pygame.surfarray.pixels2d(coarse)[:] = _byte(yours) << 8 | _byte(its)
    image = pygame.transform.smoothscale(coarse, size)
    pixels = np.asarray(image.get_view("2")).T
    entries = pixels & 0xFFFF
    entries |= _stripes(size, round(_STRIPE_PITCH * unit))
    _colours(round(size[0] * _DEPTH), unit, sure).take(entries, out=pixels, mode="wrap")
    del pixels  # which unlocks the image

    inset = np.minimum(np.linspace(0, 1, nodes), np.linspace(1, 0, nodes))
    room = np.where(real, np.minimum(inset[:, None] - 0.05, inset), -1)
    room = np.minimum(room, (high - low) / (most.low_km - least.low_km) / 2)
    # Labels keep off the row of your own orbit, where its marker and its arrows are.
    room = np.minimum(room, np.abs(high - scenario.start.high_km) / (most.high_km - least.high_km))
    regions = np.minimum(yours, -its), np.minimum(yours, its), np.minimum(-yours, its)
    return Shading(image, sure, *(_heart(np.minimum(region, room)) for region in regions))


def _depth(spare: Floats) -> Floats:
    """Returns how far inside the edge of a reach each node is, as a share of the map."""
    slope = np.hypot(*np.gradient(spare)) * len(spare)
    depth: Floats = spare / np.maximum(slope, max(0.7 * slope.mean(), 1e-9))
    return depth


def _byte(depth: Floats) -> NDArray[np.uint32]:
    return np.asarray(128.5 + 127 * (depth / _DEPTH).clip(-1, 1), np.uint32)


def _heart(depth: Floats) -> Heart:
    across, down = divmod(int(depth.argmax()), len(depth))
    return Heart(across / (len(depth) - 1), down / (len(depth) - 1), float(depth.max()))


@lru_cache(maxsize=2)
def _stripes(size: tuple[int, int], pitch: int) -> NDArray[np.uint32]:
    diagonal = (np.arange(size[0]) - np.arange(size[1])[:, None]) % max(pitch, 4)
    return np.asarray(diagonal < max(pitch // 6, 1), np.uint32) << np.uint32(16)


@lru_cache(maxsize=4)
def _colours(depth_px: int, unit: float, sure: bool) -> NDArray[np.uint32]:
    """The table is indexed by stripe or gap, then by your reach's byte, then the pursuer's."""
    pixels = (np.arange(256, dtype=np.float32) - 127.5) / 127 * max(depth_px, 3)
    inside, edge = (pixels + 0.5).clip(0, 1), (unit + 0.4 - np.abs(pixels)).clip(0, 1)
    stripe = np.array([0.09, 0.36], np.float32)[:, None, None]
    colour = np.broadcast_to(np.array(PANEL, np.float32), (2, 256, 256, 3))
    for tint, cover in (
        (OWN, 0.15 * inside[:, None]),
        (FUEL, 0.24 * sure * inside[:, None] * (1 - inside)),
        (DANGER, stripe * inside),
        (DANGER, 0.9 * edge),
        (OWN, edge[:, None]),
    ):
        colour = colour + (np.array(tint, np.float32) - colour) * cover[..., None]
    red, green, blue = colour.astype(np.uint32).reshape(-1, 3).T
    return np.asarray(red << 16 | green << 8 | blue, np.uint32)


def round_step(least: float) -> float:
    """Returns the smallest of 1, 2 or 5 times a power of ten that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * times for times in (1, 2, 5, 10) if power * times >= least)


class OrbitChart:
    def __init__(self, box: FRect, window: Window) -> None:
        self.box, self.window = box, window
        self.plot = FRect(box.left + 56, box.top + 30, box.width - 68, box.height - 76)
        self._labels = Labels()
        self._taken: list[FRect] = []

    def point(self, place: Place) -> Point:
        (least, most), plot = self.window, self.plot
        across = (place.low_km - least.low_km) / (most.low_km - least.low_km)
        up = (place.high_km - least.high_km) / (most.high_km - least.high_km)
        return plot.left + across * plot.width, plot.bottom - up * plot.height

    def heights(self, at: Point) -> tuple[float, float]:
        """Returns the low point and the high point at a spot on the screen."""
        (least, most), plot = self.window, self.plot
        across, up = (at[0] - plot.left) / plot.width, (plot.bottom - at[1]) / plot.height
        return (
            least.low_km + across * (most.low_km - least.low_km),
            least.high_km + up * (most.high_km - least.high_km),
        )

    def pixels(self, canvas: Canvas) -> tuple[int, int]:
        """Returns the size of the shading that fills the plot."""
        wide, high = (max(round(side * canvas.unit), 1) for side in self.plot.size)
        return wide, high

    def draw_axes(self, canvas: Canvas) -> None:
        (least, most), plot = self.window, self.plot
        canvas.panel(self.box)
        canvas.line(plot.topleft, plot.bottomleft, EDGE)
        canvas.line(plot.bottomleft, plot.bottomright, EDGE)
        for km in _ticks(least.low_km, most.low_km):
            x = self.point(Place(km, least.high_km))[0]
            canvas.line((x, plot.bottom), (x, plot.bottom + 4), FAINT)
            if x < plot.right - 10:
                canvas.text(grouped(km), (x, plot.bottom + 13), 12, QUIET, "centre")
        for km in _ticks(least.high_km, most.high_km):
            y = self.point(Place(least.low_km, km))[1]
            canvas.line((plot.left - 4, y), (plot.left, y), FAINT)
            canvas.text(grouped(km), (plot.left - 7, y), 12, QUIET, "right")
        for at, words, term in (
            ((self.box.left + 12, self.box.top + 16), "↑ HIGH POINT", "apoapsis, km"),
            ((plot.centerx - 90, plot.bottom + 32), "LOW POINT →", "periapsis, km"),
        ):
            wide = canvas.text(words, at, 14, INK, bold=True)
            canvas.text(term, (at[0] + wide + 8, at[1]), 13, QUIET)

    def draw_ground(self, canvas: Canvas, shading: Shading | None, tilt_deg: float) -> None:
        plot = self.plot
        if shading:
            canvas.surface.blit(shading.image, [round(side * canvas.unit) for side in plot.topleft])
        with canvas.clipped(plot):
            self._draw_limits(canvas)
        at = self.box.right - 12, self.box.top + 16
        canvas.text(f"all at a tilt of {tilt_deg:.2f}°", at, 13, QUIET, "right")

    def name_regions(self, shading: Shading) -> None:
        """A label goes in its region if it fits, and otherwise beside it."""
        sure, plot = shading.sure, self.plot
        opening = (["ESCAPE"], FUEL) if sure else (["YOUR REACH", "it may follow"], OWN)
        for key, heart, lines, colour in (
            ("yours", shading.yours, *opening),
            ("shared", shading.shared, ["YOUR REACH", "but it can follow"], OWN),
            ("its", shading.its, ["ITS REACH", *["at the least"] * (not sure)], _ITS),
        ):
            vital = heart is shading.yours
            if heart.depth > (0 if vital else _ROOMY):
                at = plot.left + heart.across * plot.width, plot.top + heart.down * plot.height
                clearance = -7.5 * len(lines) if heart.depth > _ROOMY else 16
                self._labels.add(key, at, clearance, lines, colour, vital=vital)

    def draw_marker(
        self, canvas: Canvas, shape: str, place: Place, lines: Sequence[str], colour: Colour
    ) -> None:
        """A marker that is off the map waits at the edge, and says where it is."""
        (x, y), inner = self.point(place), self.plot.inflate(-24, -70)
        at = min(max(x, inner.left), inner.right), min(max(y, inner.top), inner.bottom)
        if self.plot.collidepoint(x, y):
            at = x, y
        else:
            heights = f"{grouped(round(place.low_km))} by {grouped(round(place.high_km))} km"
            lines = [*lines, "off the map, at", heights]
        canvas.glow(at, 22, dimmed(colour, 0.4))
        canvas.shape(shape, at, 10, colour, 0.0 if shape == SENTINEL else math.pi / 2)
        self._taken.append(FRect(0, 0, 22, 22).move_to(center=at))
        self._labels.add(shape, at, 13, lines, colour, vital=True)

    def draw_route(self, canvas: Canvas, route: Route, end: Place, colour: Colour) -> None:
        """Each burn moves one of the two heights, so a route turns one corner."""
        corners = np.array([self.point(place) for place in (route.start, route.between, end)])
        with canvas.clipped(self.plot):
            canvas.circle(self.point(route.start), 3, colour, 0)
            for start, stop in pairwise(corners):
                many = min(int(np.hypot(*(stop - start)) / 6) + 2, 400)
                canvas.dots(np.linspace(start, stop, many), colour, 1.1)

    def draw_arrow(self, canvas: Canvas, start: Place, end: Place, *, limited: bool) -> None:
        """An arrow shows a direction that loses nothing. A bar marks the limit that ends it."""
        (x, y), inner = self.point(start), self.plot.inflate(-16, -16)
        end_x, end_y = self.point(end)
        tip = min(max(end_x, inner.left), inner.right), min(max(end_y, inner.top), inner.bottom)
        if math.dist((x, y), tip) < 14:
            return
        angle = math.atan2(y - tip[1], tip[0] - x)
        across, down = math.cos(angle), -math.sin(angle)
        neck = tip[0] - 7 * across, tip[1] - 7 * down
        canvas.line((x, y), neck, INK, 2)
        self._taken.append(FRect(x, y, 1, 1).union(FRect(neck, (1, 1))))
        canvas.shape("pointer", neck, 7, INK, angle)
        if limited and tip == (end_x, end_y):
            bar = [(tip[0] + side * down, tip[1] - side * across) for side in (-7, 7)]
            canvas.line(bar[0], bar[1], DANGER, 3)
        self._labels.add(("arrow", round(angle, 1)), neck, 10, ["no loss"], INK)

    def draw_cursor(self, canvas: Canvas, place: Place, lines: Sequence[str]) -> None:
        x, y = self.point(place)
        canvas.line((x, self.plot.bottom), (x, self.plot.bottom - 8), PLAN, 2)
        canvas.line((self.plot.left, y), (self.plot.left + 8, y), PLAN, 2)
        canvas.circle((x, y), 8, PLAN, 1.5)
        for across, down in ((1, 0), (-1, 0), (0, 1), (0, -1)):
            canvas.line((x + 4 * across, y + 4 * down), (x + 13 * across, y + 13 * down), PLAN)
        self._taken.append(FRect(0, 0, 24, 24).move_to(center=(x, y)))
        if lines:
            self._labels.add("cursor", (x, y), 15, lines, PLAN, vital=True)

    def draw_labels(self, canvas: Canvas) -> None:
        taken, self._taken = self._taken, []
        self._labels.draw(canvas, self.plot, taken)

    def _draw_limits(self, canvas: Canvas) -> None:
        (least, most), plot = self.window, self.plot
        first, last = max(least.low_km, least.high_km), min(most.low_km, most.high_km)
        if first < last:
            start, end = self.point(Place(first, first)), self.point(Place(last, last))
            corners = [start, end, (plot.right, end[1]), plot.bottomright, (start[0], plot.bottom)]
            pygame.draw.polygon(canvas.surface, NIGHT, (np.array(corners) * canvas.unit).tolist())
            canvas.line(start, end, QUIET, 1.5)
            on_it = 0.25 * start[0] + 0.75 * end[0], 0.25 * start[1] + 0.75 * end[1]
            self._labels.add("circles", (on_it[0] + 26, on_it[1] + 12), -7, ["circles"], QUIET)
            if min(plot.right - start[0], plot.bottom - end[1]) > 190:
                at = plot.right - 70, plot.bottom - 24
                self._labels.add("none", at, -15, ["NO ORBITS", "low is above high"], QUIET)
        air = self.point(Place(AIR_KM, AIR_KM))[0]
        if air > plot.left:
            canvas.block(FRect(plot.topleft, (air - plot.left, plot.height)), _AIR)
            canvas.line((air, plot.top), (air, plot.bottom), _AIR_EDGE, 1.5)
            at = max((plot.left + air) / 2, plot.left + 14), plot.centery
            self._labels.add("air", at, -7, ["AIR"], _AIR_EDGE, vital=True)


def _ticks(least: float, most: float) -> range:
    step = max(1, round(round_step((most - least) / _MOST_TICKS)))
    return range(math.ceil(least / step) * step, math.floor(most) + 1, step)
