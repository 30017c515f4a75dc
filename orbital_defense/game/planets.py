"""The bodies that a level can be in orbit round. `assets/worlds/` has the look of each."""

import math
from typing import NamedTuple

from orbital_defense.orbit.earth import EARTH_RADIUS, MU

EARTH = "earth"


class Planet(NamedTuple):
    mu: float  # m³/s²
    radius: float  # m
    usual_altitude_km: float
    sunlight: float = 1.0  # times the Earth's

    def mean_motion(self, altitude_km: float) -> float:
        radius = self.radius + altitude_km * 1000
        return math.sqrt(self.mu / (radius * radius * radius))

    def speed(self, altitude_km: float) -> float:
        """The speed of a circular orbit, in m/s."""
        return math.sqrt(self.mu / (self.radius + altitude_km * 1000))

    def shadow_half_angle(self, altitude_km: float) -> float:
        """Half the arc in the shadow, in rad. The last bits differ by machine, and are dropped."""
        return round(math.asin(self.radius / (self.radius + altitude_km * 1000)), 9)


PLANETS = {
    EARTH: Planet(MU, EARTH_RADIUS, 500.0),
    "moon": Planet(4.9028e12, 1_737.4e3, 1000.0),
    "mars": Planet(4.28284e13, 3_396.2e3, 125.0, sunlight=0.43),
    "saturn": Planet(3.79312e16, 60_268e3, 17_000.0, sunlight=0.011),  # in the C ring
}
