"""What the encounters of a batch have in common: their terms, their task, and how one can end."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.clock import ticks
from orbital_defense.orbit import mean_motion
from orbital_defense.pilots.batch import Side

ALTITUDE_KM = 500.0

# If the guard's reach were the ward's radius, sitting on the ward would stop every attacker.
GUARD_REACH = 0.5  # of the radius
GUARD_RANGE = 0.25  # of the attacker's: how far from the ward the guard starts
SHADE_RANGE = 100.0  # m; where shade scores best
_SHADE_FADE = 1e-5  # 1/m²


class Sensing(NamedTuple):
    """How one side sees the other."""

    noise: tuple[float, float]  # the standard deviation on each axis, m and m/s
    delay_ticks: int
    filter: str

    @property
    def clean(self) -> bool:
        return not (any(self.noise) or self.delay_ticks)


class Terms(Struct, frozen=True):
    """The fields are the keys of `terms` in `duel --json`. `options.terms_for` checks them."""

    thrust: float  # an attacker's, times the defender's
    fuel: float  # each attacker's, m/s
    defender_fuel: float
    range_m: float  # at the start
    limit_play_s: float
    task: str = "capture"
    pack: int = 1
    debris: int = 0
    space: str = "plane"
    altitude_km: float = ALTITUDE_KM  # the semi-major axis less the Earth's radius
    radius: float = tuning.HIT_RADIUS
    speed_limit: float | None = None  # m/s, in a rendezvous
    truth: str = "cw"
    eccentricity: float = 0.0
    inclination_deg: float = 0.0
    noise: tuple[float, float] = (0.0, 0.0)
    delay_ticks: int = 0
    filter: str = "none"
    defender_noise: tuple[float, float] = (0.0, 0.0)
    defender_delay_ticks: int = 0
    defender_filter: str = "none"

    @property
    def n(self) -> float:
        return mean_motion(self.altitude_km * 1000)

    @property
    def axes(self) -> int:
        return 2 if self.space == "plane" else 3

    @property
    def last_tick(self) -> int:
        return ticks(self.limit_play_s)

    def accel(self, side: Side) -> float:
        """A side's thrust limit, m/s²."""
        return (self.thrust if side == "attacker" else 1.0) * tuning.DEFENDER_ACCEL

    def craft(self, side: Side) -> int:
        return self.pack if side == "attacker" else 1

    def sensing(self, side: Side) -> Sensing:
        if side == "attacker":
            return Sensing(self.noise, self.delay_ticks, self.filter)
        return Sensing(self.defender_noise, self.defender_delay_ticks, self.defender_filter)

    @property
    def footprint(self) -> int:
        """About how many six-vectors one encounter holds in memory."""
        history = self.delay_ticks + self.defender_delay_ticks
        return 12 + self.pack * (20 + self.pack + history) + self.debris * (3 + self.pack // 3)


class Ending(IntEnum):
    """How an encounter ended. When a whole pack is out, the ending is its last attacker's."""

    CAPTURE = 0  # an attacker reached the defender, or the ward
    RUN_DRY = 1  # the attacker's tank is empty, and it can no longer hit
    TIME_UP = 2
    INTERCEPTED = 3  # the guard reached the attacker
    ATTACKER_CRASHED = 4  # into debris
    DEFENDER_CRASHED = 5


def other(side: Side) -> Side:
    return "defender" if side == "attacker" else "attacker"


class Task(NamedTuple):
    """A task gives who flies it and what they start with, unless an option says otherwise."""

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
