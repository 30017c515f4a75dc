"""The orbits that are offered after a boss."""

import math
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from msgspec.structs import replace

from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.planets import PLANETS
from orbital_defense.game.view import Conditions


class Destination(NamedTuple):
    altitude_km: float
    debris: float = 1.0  # times the rocks of a wave
    ration: float = 1.0  # times what a depot gives
    attackers: float = 1.0  # times those of a wave
    repair: int = 0  # points of hull on arrival, beyond those for the boss


ORBITS = {
    "low": Destination(250.0, debris=0.25, ration=1.2),
    "belt": Destination(850.0, debris=2.5, repair=2),
    "high": Destination(3000.0, debris=0.6, ration=0.8),
    "far": Destination(20_200.0, debris=0.25, attackers=1.2),
}
USUAL = Destination(500.0)  # the terms of the level's own orbit


def offers(pool: Sequence[str], present: str, chance: Random) -> tuple[str, ...]:
    return tuple(sorted((x for x in pool if x != present), key=lambda _: chance.random()))[:3]


def arrived(conditions: Conditions, altitude_km: float, tick: int) -> Conditions:
    """The conditions at a new altitude, with the Sun where it was at this tick."""
    planet = PLANETS[conditions.body]
    n = planet.mean_motion(altitude_km)
    return replace(
        conditions,
        altitude_km=altitude_km,
        n=n,
        sun_at_start=(conditions.sun_angle(tick) - n * TICK_ORBIT_S * tick) % math.tau,
        shadow_half_angle=planet.shadow_half_angle(altitude_km),
    )
