"""The Earth's constants, and what follows from a circular orbit's altitude."""

import math

from orbital_defense.errors import BadInput

MU = 398_600.436e9  # m³/s²
EARTH_RADIUS = 6_378.14e3  # m, equatorial


def mean_motion(altitude: float) -> float:
    """The rate in rad/s of a circular orbit `altitude` metres above the equator."""
    if not 0 <= altitude < math.inf:
        raise BadInput(f"altitude must be finite and at least 0 m, not {altitude}")
    radius = EARTH_RADIUS + altitude
    return math.sqrt(MU / (radius * radius * radius))


def shadow_half_angle(altitude: float) -> float:
    """Half the arc in the Earth's cylindrical shadow, in rad, with the Sun in the orbit plane."""
    return math.asin(EARTH_RADIUS / (EARTH_RADIUS + altitude))
