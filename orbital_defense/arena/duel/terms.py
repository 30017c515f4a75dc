"""What a duel's chases have in common, where each starts, and how it can end."""

import math
from enum import IntEnum
from random import Random
from typing import NamedTuple

from msgspec import Struct

from orbital_defense.arrays import Floats, Ints
from orbital_defense.orbit import mean_motion

ALTITUDE_KM = 500.0
N = mean_motion(ALTITUDE_KM * 1000)


class Terms(Struct, frozen=True):
    thrust: float  # the attacker's, times the defender's
    fuel: float  # the attacker's, m/s
    defender_fuel: float
    range_m: float  # at the start
    limit_play_s: float


class Start(NamedTuple):
    """The attacker's. The defender starts at rest in its slot."""

    position: tuple[float, float]
    velocity: tuple[float, float]
    seed: int  # for pilots that draw on chance


class Ending(IntEnum):
    CAPTURE = 0
    RUN_DRY = 1  # the attacker's tank is empty
    TIME_UP = 2


class Chases(NamedTuple):
    """How each went, a row each."""

    ending: Ints
    ticks: Ints
    attacker_delta_v: Floats
    defender_delta_v: Floats


def starts(range_m: float, runs: int, seed: int) -> list[Start]:
    """Circular orbits on random bearings. More runs add to the list, and change none of it."""
    chance = Random(f"{seed} duels")
    found = []
    for _ in range(runs):
        bearing = chance.uniform(0, math.tau)
        # Whole metres and a coarse speed pass unchanged through a level's own rounding.
        x, y = (float(round(range_m * part(bearing))) for part in (math.cos, math.sin))
        drift = round(-1.5 * N * x * 2**20) / 2**20
        found.append(Start((x, y), (0.0, drift), chance.getrandbits(63)))
    return found
