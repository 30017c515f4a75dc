"""Section V of Venigalla and Scheeres, flown: a late burn at one apsis, and the miss at the other.

The pursuer is timed to meet the evader half an orbit on, where the evader would have been.
"""

import math

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from orbital_defense.arrays import Floats
from orbital_defense.guidance import evasion
from orbital_defense.lab.oscillator import Places
from orbital_defense.lab.report import Sheet
from orbital_defense.orbit.earth import MU
from orbital_defense.orbit.transfer import ATMOSPHERE, Orbit, apsis_speed

_SMALL_MOVE, _LARGE_MOVE = 10.0, 100e3  # m


def late_burns(sheet: Sheet, orbit: Orbit) -> None:
    q, Q, _ = orbit
    per_q, per_Q = map(float, evasion.miss_ratios(orbit))  # the paper's, to first order
    sheet.topic("endgame")
    for suffix, move in (("", _SMALL_MOVE), ("_far", _LARGE_MOVE)):
        sheet.add(f"miss_per_q{suffix}", flown_ratio(Q, q, move), paper=per_q)
        sheet.add(f"miss_per_Q{suffix}", flown_ratio(q, Q, move), paper=per_Q)
    even = brentq(lambda e: flown_ratio(*apsides(np.array(e))) - 1, 0.5, 0.85, xtol=1e-5)
    sheet.add("even_eccentricity", even)


def apsides(eccentricity: Floats) -> tuple[Floats, Floats]:
    """Returns the apsides of orbits that graze the air, since the ratios depend only on shape."""
    return np.full_like(eccentricity, ATMOSPHERE), ATMOSPHERE * (
        (1 + eccentricity) / (1 - eccentricity)
    )


def flown_ratio(here: Floats | float, opposite: Floats | float, move: float = _SMALL_MOVE) -> float:
    """Returns the miss along the track, for each metre that a burn raises the other apsis."""

    def rates(_: float, state: Places) -> Places:
        places, velocities = state.reshape(2, 2)
        return np.concatenate((velocities, -MU * places / np.abs(places) ** 3))

    # Both paths share the integrator's steps, so its error cancels from the miss.
    speeds = apsis_speed(here, np.add(opposite, (0, move)))
    half_orbit_s = math.pi * math.sqrt(((here + opposite) / 2) ** 3 / MU)
    start = np.array([here, here, *(1j * speeds)], dtype=np.complex128)
    flown = solve_ivp(rates, (0, half_orbit_s), start, "DOP853", rtol=1e-11, atol=1e-6)
    planned, moved = flown.y[:2, -1]
    return float(abs(np.angle(moved / planned)) * abs(planned) / move)
