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

_NODES, _NODES_WITH_TILT = 180, 72  # a side; with tilt, it is worked out again as the dial turns
_DEPTH = 0.04  # of the map's width: the greatest distance from an edge that a byte holds
_STRIPE_PITCH = 11  # layout units


class Shading(NamedTuple):
    image: pygame.Surface
    # The heart of each region that has any room, as shares of the map from its top left corner.
    open_at: tuple[float, float] | None  # yours alone
    striped_at: tuple[float, float] | None


@lru_cache(maxsize=2)
def shading(
    scenario: Scenario, tilt_deg: float, pursuer_tank: float, size: tuple[int, int], unit: float
) -> Shading:
    """What is yours alone is green only if `pursuer_tank` is all that the pursuer can have."""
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
    sure = pursuer_tank >= scenario.most_pursuer_tank or not scenario.hidden
    entries = pixels & 0xFFFF
    entries |= _stripes(size, round(_STRIPE_PITCH * unit))
    _colours(round(size[0] * _DEPTH), unit, sure).take(entries, out=pixels, mode="wrap")
    del pixels  # which unlocks the image

    inset = np.minimum(np.linspace(0, 1, nodes), np.linspace(1, 0, nodes))
    room = np.where(real, np.minimum(inset[:, None] - 0.08, inset), -1)
    room = np.minimum(room, (high - low) / (most.low_km - least.low_km) / 2)
    open_, striped = np.minimum(yours, -its), np.minimum(its, np.abs(yours))
    return Shading(image, _heart(np.minimum(open_, room)), _heart(np.minimum(striped, room)))


def _depth(spare: Floats) -> Floats:
    """How far inside the edge of a reach each node is, as a share of the map."""
    slope = np.hypot(*np.gradient(spare)) * len(spare)
    depth: Floats = spare / np.maximum(slope, max(0.7 * slope.mean(), 1e-9))
    return depth


def _byte(depth: Floats) -> NDArray[np.uint32]:
    return np.asarray(128.5 + 127 * (depth / _DEPTH).clip(-1, 1), np.uint32)


def _heart(depth: Floats) -> tuple[float, float] | None:
    across, down = divmod(int(depth.argmax()), len(depth))
    return (across / (len(depth) - 1), down / (len(depth) - 1)) if depth.max() > 0 else None


@lru_cache(maxsize=2)
def _stripes(size: tuple[int, int], pitch: int) -> NDArray[np.uint32]:
    diagonal = (np.arange(size[0]) - np.arange(size[1])[:, None]) % max(pitch, 4)
    return np.asarray(diagonal < max(pitch // 6, 1), np.uint32) << np.uint32(16)


@lru_cache(maxsize=4)
def _colours(depth_px: int, unit: float, sure: bool) -> NDArray[np.uint32]:
    """By stripe or gap, then by the byte for your reach, then by the pursuer's."""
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
