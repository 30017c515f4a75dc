"""The minimum-time pursuit game between two forced harmonic oscillators.

The deputy minimises the time to come within a radius of the chief, and the chief maximises it.
Each obeys r̈ = −ω²r + T u, with |u| ≤ 1 and unit mass. Positions in the plane are complex
numbers. `kepler_chase` maps real orbits to these.

From Selvakumar and Bakolas, "A Pursuit-Evasion Game in the Orbital Plane". The thrust keeps the
sign switch that their (6) drops, and the sign slip in their (17) and (18) is corrected. The game
flies the same saddle point for CW motion, in `guidance.saddle`.
"""

import cmath
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from orbital_defense.arrays import Floats, Points

PERIODS = 4  # how long a capture is looked for
_STRETCH = 1500


class Oscillator(NamedTuple):
    place: complex
    velocity: complex
    rate: float  # ω
    thrust: float

    def coasted(self, time: Floats) -> Points:
        angle = self.rate * time
        return self.place * np.cos(angle) + self.velocity / self.rate * np.sin(angle)

    def reach(self, time: Floats) -> Floats:
        """Returns how far full thrust moves the craft from its coasting place: T ∫|sin ωτ| / ω."""
        half_turns, rest = np.divmod(self.rate * time, np.pi)
        reach: Floats = self.thrust * (2 * half_turns + 1 - np.cos(rest)) / self.rate**2
        return reach


def circling(radius: float, rate: float, phase: float, thrust: float) -> Oscillator:
    place = cmath.rect(radius, phase)
    return Oscillator(place, 1j * rate * place, rate, thrust)


def closed_form_time(distance: float, rate: float, advantage: float, radius: float) -> float:
    """Evaluates the paper's (12) with a capture radius, for one orbit. Past (14) it is inf."""
    if distance <= radius:
        return 0.0
    versine = rate**2 * (distance - radius) / advantage if advantage > 0 else math.inf
    return math.acos(1 - versine) / rate if versine <= 2 else math.inf


def capture_time(deputy: Oscillator, chief: Oscillator, radius: float = 0.0) -> float:
    """Finds the first time at which the deputy's extra reach covers the zero-effort miss."""
    return _first_cover(deputy, chief, lambda t: radius + deputy.reach(t) - chief.reach(t))


def printed_capture_time(deputy: Oscillator, chief: Oscillator) -> float:
    """Finds the first root of (18) as the paper prints it."""

    def reach(time: Floats) -> Floats:
        own = (deputy.thrust - 2 * chief.thrust) * (1 - np.cos(deputy.rate * time))
        other = chief.thrust * (1 - np.cos(chief.rate * time))
        total: Floats = own / deputy.rate**2 + other / chief.rate**2
        return total

    return _first_cover(deputy, chief, reach)


def push(deputy: Oscillator, chief: Oscillator, final_time: float) -> complex:
    """Returns the direction in which both craft thrust at the end, against the zero-effort miss."""
    end = np.array(final_time)
    return -cmath.rect(1, cmath.phase(complex(deputy.coasted(end) - chief.coasted(end))))


def fly(deputy: Oscillator, chief: Oscillator, final_time: float) -> Floats:
    """Integrates both paths (craft × time × (x, y)) under saddle-point play for `final_time`."""
    direction = push(deputy, chief, final_time)
    times = np.linspace(0, final_time, 120)

    def path(craft: Oscillator) -> Points:
        def rates(time: float, state: Points) -> list[complex]:
            lever = math.copysign(1, math.sin(craft.rate * (final_time - time)))
            return [state[1], craft.thrust * lever * direction - craft.rate**2 * state[0]]

        start = np.array([craft.place, craft.velocity])
        flown = solve_ivp(rates, (0, final_time), start, dense_output=True, rtol=1e-10, atol=1e-12)
        assert flown.sol is not None
        return np.asarray(flown.sol(times)[0], dtype=complex)

    places = np.array([path(deputy), path(chief)])
    return np.stack((places.real, places.imag), axis=-1)


def _first_cover(deputy: Oscillator, chief: Oscillator, reach: Callable[[Floats], Floats]) -> float:
    def gap(time: Floats) -> Floats:
        return np.abs(deputy.coasted(time) - chief.coasted(time)) - reach(time)

    times = np.linspace(0, PERIODS * math.tau / chief.rate, 20_001)
    for first in range(0, len(times), _STRETCH):  # most captures come early
        covered = first + np.flatnonzero(gap(times[first : first + _STRETCH]) <= 0)
        if covered.size and covered[0] == 0:
            return 0.0
        if covered.size:
            bracket = times[covered[0] - 1 : covered[0] + 1]
            return float(brentq(lambda t: float(gap(np.array(t))), *bracket))
    return math.inf
