"""An encounter's chance, and where it starts. A seed gives one endless list, numbered by run.

A random number depends only on an encounter's seed and on what it is for. It is a hash of the seed
and a counter, by Steele, Lea and Flood's SplitMix64. So an encounter meets the same debris and
noise in any batch, on any worker and against any pilot.
"""

import math
from enum import IntEnum
from random import Random
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from orbital_defense.arena.testbed.terms import GUARD_RANGE, Terms
from orbital_defense.arrays import Floats, Ints
from orbital_defense.game import tuning

Seeds: TypeAlias = NDArray[np.uint64]

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)

Draws: TypeAlias = NDArray[np.uint32]  # run × 4: all the chance in a run, whatever the terms

_SUN_TILT = math.radians(30)  # on three axes, the most that the sun is out of the plane
_CLEARANCE = 100.0  # m from a craft's centre, within which no debris starts


class Stream(IntEnum):
    SKY = 1
    PACK = 2
    DEBRIS = 3
    ATTACKER_NOISE = 4
    DEFENDER_NOISE = 5


def uniform(seeds: Seeds, stream: Stream, count: int) -> Floats:
    """Draws from 0 to 1 (count × encounter). A larger count adds rows, and changes none."""
    return (_bits(seeds, stream, count, 0) >> np.uint64(11)) * 2.0**-53


def normal(seeds: Seeds, stream: Stream, pairs: int, ticks: int | Ints) -> Floats:
    """Normal draws (2 × pairs × encounter), fresh each tick, by Box and Muller's method."""
    bits = _bits(seeds, stream, pairs, ticks)
    size = np.sqrt(-2 * np.log(((bits >> np.uint64(24)) + 0.5) * 2.0**-40))
    angle = (bits & np.uint64(2**24 - 1)).astype(np.float32) * np.float32(2 * np.pi / 2**24)
    return np.array((size * np.cos(angle), size * np.sin(angle)))


def _bits(seeds: Seeds, stream: Stream, count: int, ticks: int | Ints) -> Seeds:
    keys = _mixed(seeds + np.atleast_1d(ticks * 16 + stream.value).astype(np.uint64) * _GOLDEN)
    return _mixed(keys + np.arange(1, count + 1, dtype=np.uint64)[:, None] * _GOLDEN)


def _mixed(bits: Seeds) -> Seeds:
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        bits ^= bits >> np.uint64(shift)
        bits *= np.uint64(factor)
    return bits ^ (bits >> np.uint64(31))


class Starts(NamedTuple):
    """How a batch begins. The last axis of each array is the encounter."""

    craft: Floats  # 6 × (the defender, then each attacker)
    debris: Floats  # 6 × piece
    sun: Floats  # its direction
    anomaly: Floats  # the reference orbit's true anomaly, rad
    seeds: Seeds  # for noise, and for pilots that draw on chance

    def take(self, which: Ints | slice) -> "Starts":
        return Starts._make(part[..., which] for part in self)


class Runs:
    """A seed's runs, in order. More runs add to the list, and change none of it."""

    def __init__(self, seed: int) -> None:
        self._chance = Random(f"{seed} duels")

    def draw(self, count: int) -> Draws:
        return np.frombuffer(self._chance.randbytes(16 * count), "<u4").reshape(count, 4)


def starts_from(terms: Terms, draws: Draws) -> Starts:
    # The four words are read as `Random.random()` and `Random.getrandbits(63)` would read them.
    words = draws.T.astype(np.uint64)
    bearing = math.tau * (((words[0] >> 5 << 26) + (words[1] >> 6)) * 2.0**-53)
    seeds = words[2] + (words[3] >> 1 << 32)
    anomaly, noon, sun_tilt, guard_bearing, guard_height = uniform(seeds, Stream.SKY, 5)
    tilted = terms.axes == 3

    # A pack surrounds its prey, each in its own sector. The first is where a lone attacker is.
    shifts, heights = (
        uniform(seeds, Stream.PACK, 2 * terms.pack).reshape(-1, 2, len(seeds)).swapaxes(0, 1)
    )
    sectors = np.arange(terms.pack)[:, None] + (shifts - 0.5) / 2
    sectors[0] = 0
    craft = np.zeros((6, 1 + terms.pack, len(seeds)))
    bearings = bearing + math.tau / terms.pack * sectors
    craft[:, 1:] = _circling(terms.n, terms.range_m, bearings, tilted * (2 * heights - 1))
    if terms.task == "guard":
        place = math.tau * guard_bearing, tilted * (2 * guard_height - 1)
        craft[:, 0] = _circling(terms.n, GUARD_RANGE * terms.range_m, *place)

    sun = _direction(math.tau * noon, tilted * math.sin(_SUN_TILT) * (2 * sun_tilt - 1))
    return Starts(craft, _debris(terms, seeds, craft), sun, math.tau * anomaly, seeds)


def _direction(bearing: Floats, height: Floats) -> Floats:
    flat = np.sqrt(1 - height * height)
    return np.array((flat * np.cos(bearing), flat * np.sin(bearing), height))


def _circling(n: float, range_m: float, bearing: Floats, height: Floats) -> Floats:
    """States on circular orbits. Whole metres and a coarse speed pass unchanged through a
    level's own rounding."""
    states = np.zeros((6, *bearing.shape))
    states[:3] = np.rint(range_m * _direction(bearing, height)) + 0.0
    states[4] = np.rint(-1.5 * n * states[0] * 2**20) / 2**20 + 0.0
    return states


def _debris(terms: Terms, seeds: Seeds, craft: Floats) -> Floats:
    """Closed ellipses about points ahead of and behind the slot, so that the field stays put."""
    if not terms.debris:
        return np.zeros((6, 0, len(seeds)))
    chance = uniform(seeds, Stream.DEBRIS, 5 * terms.debris).reshape(-1, 5, len(seeds))
    centre, size, phase, swing, swing_phase = chance.swapaxes(0, 1)
    extent = max(terms.range_m, 4 * _CLEARANCE)
    height, swing = extent * np.sqrt(size) / 2, (terms.axes == 3) * extent * swing / 2
    up, ahead = height * np.cos(math.tau * phase), height * np.sin(math.tau * phase)
    across, rising = swing * np.cos(math.tau * swing_phase), swing * np.sin(math.tau * swing_phase)
    n, centre = terms.n, extent * (centre - 0.5)
    states = np.array((up, centre - 2 * ahead, across, -n * ahead, -2 * n * up, -n * rising))

    # Moving a piece along the track leaves its orbit closed.
    clearance = _CLEARANCE + tuning.SMALL_DEBRIS_RADIUS
    pieces, worlds = (index.ravel() for index in np.indices(up.shape))
    while pieces.size:
        spots, close = states[:3, pieces, worlds], np.zeros(len(pieces), bool)
        for body in craft[:3].swapaxes(0, 1):
            close |= ((spots - body[:, worlds]) ** 2).sum(axis=0) < clearance**2
        pieces, worlds = pieces[close], worlds[close]
        states[1, pieces, worlds] += np.copysign(clearance, centre[pieces, worlds])
    return states
