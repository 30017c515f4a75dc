"""Each craft's reach at one tilt, as a picture with sharp edges.

Costs are worked out on a coarse grid and turned into distances from each edge. Those scale up
smoothly, and one look-up a pixel then gives the fills, the stripes and the outlines.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pygame
from numpy.typing import NDArray

from orbital_defense.arrays import Floats
from orbital_defense.game.escape.scenario import Scenario
from orbital_defense.game.level import AIR_KM
from orbital_defense.ui.draw.palette import DANGER, FUEL, OWN, PANEL

_NODES, _NODES_WITH_TILT = 180, 60  # a side; with tilt, it is worked out again as the dial turns
_DEPTH = 0.04  # of the map's width: the greatest distance from an edge that a byte holds
_STRIPE_PITCH = 11  # layout units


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
    """`tank` is the pursuer's, once it is known. Until then its least is shown."""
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
