"""The Levi-Civita map, which turns a Kepler orbit into the oscillator of Selvakumar and Bakolas.

With the place z = w² as a complex number and a clock s for which dt = |z| ds, a craft with the
energy E and the thrust a obeys exactly

    w″ = (E/2) w + |z| w̄ a / 2

The paper's game takes ω² = −E/2 and the thrust's scale as constant, and gives both craft one
clock. On a real orbit thrust changes E, and the higher craft's clock runs slower. Both errors grow
with the angle that the chase covers.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np

from orbital_defense.lab import oscillator
from orbital_defense.lab.oscillator import Oscillator
from orbital_defense.orbit.earth import MU


class Satellite(NamedTuple):
    """A satellite's state is in the orbit plane, from the Earth's centre, on fixed axes."""

    place: complex
    velocity: complex


class OpenLoop(NamedTuple):
    """This plan is the paper's open-loop saddle point."""

    craft: tuple[Oscillator, Oscillator]  # deputy, chief
    final_s: float  # on the oscillators' clock
    push: complex  # −y/|y| of their (6)

    def direction(self, craft: int, place: complex, clock: float) -> complex:
        """Returns the real thrust's direction for a craft at `place`, at its own `clock`."""
        model = self.craft[craft]
        lever = math.sin(model.rate * (self.final_s - clock))
        w = _root(place, complex(model.coasted(np.array(clock))))
        return math.copysign(1, lever) * self.push * w / abs(w)


def as_oscillator(body: Satellite, accel: float, near: complex = 1) -> Oscillator:
    """A place has two square roots. This takes the one on the side of `near`."""
    w, radius = _root(body.place, near), abs(body.place)
    energy = abs(body.velocity) ** 2 / 2 - MU / radius
    velocity = body.velocity * w.conjugate() / 2
    return Oscillator(w, velocity, math.sqrt(-energy / 2), radius**1.5 * accel / 2)


def plan(
    bodies: tuple[Satellite, Satellite], accels: tuple[float, float], radius: float
) -> OpenLoop | None:
    """Solves the game for a deputy and a chief, if it has a capture. `radius` is in metres."""
    chief = as_oscillator(bodies[1], accels[1])
    deputy = as_oscillator(bodies[0], accels[0], chief.place)
    final_s = oscillator.capture_time(deputy, chief, radius / (2 * abs(chief.place)))
    if math.isinf(final_s):
        return None
    return OpenLoop((deputy, chief), final_s, oscillator.push(deputy, chief, final_s))


def _root(place: complex, near: complex) -> complex:
    root = cmath.sqrt(place)
    return root if (root * near.conjugate()).real >= 0 else -root
