"""Random numbers that depend only on an encounter's seed and on what they are for.

Each is a hash of the seed and a counter, by Steele, Lea and Flood's SplitMix64. So an encounter
meets the same debris and noise in any batch, on any worker and against any pilot.
"""

from enum import IntEnum
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from orbital_defense.arrays import Floats, Ints

Seeds: TypeAlias = NDArray[np.uint64]

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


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
