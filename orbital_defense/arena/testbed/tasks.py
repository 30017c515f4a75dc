"""The four tasks: what each starts with, who flies it, and how it is scored."""

from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Floats

# If the guard's reach were the ward's radius, sitting on the ward would stop every attacker.
GUARD_REACH = 0.5  # of the radius
GUARD_RANGE = 0.25  # of the attacker's: how far from the ward the guard starts
SHADE_RANGE = 100.0  # m; where shade scores best
_SHADE_FADE = 1e-5  # 1/m²


class Task(NamedTuple):
    attacker: str  # the built-in pilots that were made for it
    defender: str
    thrust: float | None  # None for the attacker's own breed's
    fuel: float | None
    defender_fuel: float
    range_m: float
    limit_play_s: float


TASKS = {
    "capture": Task("gutman", "evade", None, None, 30, 1200, 30),
    "rendezvous": Task("dock", "evade", 1.3, 20, 10, 1200, 30),
    "guard": Task("raid", "block", 1.1, 15, 30, 1200, 30),
    "shade": Task("shadow", "slip", 1.3, 15, 10, 400, 15),
}


def guard_score(ward_m: Floats, guard_m: Floats) -> Floats:
    """KSPDG's guard score, from the two closest approaches. Lower is better for the attacker."""
    return ward_m**2 + 1e6 / (guard_m + 0.1)


def shade_rate(offset: Floats, sun: Floats) -> Floats:
    """KSPDG's reward for each second, from −1 to 1, for attackers at this offset from the
    defender (3 × attacker × encounter), with the sun along `sun` (3 × encounter)."""
    distance = np.sqrt((offset * offset).sum(axis=0))
    alignment = (offset * sun[:, None]).sum(axis=0) / np.maximum(distance, 1e-9)
    rate: Floats = alignment * np.exp(-_SHADE_FADE * (distance - SHADE_RANGE) ** 2)
    return rate
