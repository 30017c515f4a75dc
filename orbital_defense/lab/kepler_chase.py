"""Selvakumar and Bakolas's law flown on two-body gravity, beside the game's own.

The deputy starts behind the chief on one circular orbit, as in the paper. The chase lasts until a
capture, or for one orbit.

The Levi-Civita map, which turns a Kepler orbit into the oscillator of Selvakumar and Bakolas.

With the place z = w² as a complex number and a clock s for which dt = |z| ds, a craft with the
energy E and the thrust a obeys exactly

    w″ = (E/2) w + |z| w̄ a / 2

The paper's game takes ω² = −E/2 and the thrust's scale as constant, and gives both craft one
clock. On a real orbit thrust changes E, and the higher craft's clock runs slower. Both errors grow
with the angle that the chase covers.
"""

import cmath
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from msgspec import Struct

from orbital_defense.arrays import Floats
from orbital_defense.game import contact
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.tuning import HIT_RADIUS
from orbital_defense.guidance.reach import reach_table
from orbital_defense.guidance.saddle import thrust_direction
from orbital_defense.lab import oscillator
from orbital_defense.lab.oscillator import Oscillator
from orbital_defense.orbit.earth import EARTH_RADIUS, MU, mean_motion

AIM_RADIUS = 26.0  # both laws steer inside the true radius, or the first root can vanish
_PLAN_TICKS = 4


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


def solve_game(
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


Pair = tuple[Satellite, Satellite]  # deputy, chief
Pilot = Callable[[int, Pair], tuple[complex, complex]]  # the tick, to both thrusts' directions


class KeplerFlight(Struct, frozen=True):
    capture_s: float  # inf if there is none
    closest: float
    path: Floats  # tick × (radial, along-track): the deputy, seen from the chief


class Chases(Struct, frozen=True):
    behind_m: float
    promised_s: float  # the paper's capture time, through the map; inf if it has none
    # The next two are not flown where the paper promises nothing.
    open_loop: KeplerFlight  # both craft fly the paper's solution, to its final time
    replanned: KeplerFlight  # the deputy solves the paper's game afresh; the chief flies the CW law
    cw: KeplerFlight  # both fly the CW law


def chases(altitude: float, behind_m: float, accels: tuple[float, float]) -> Chases:
    n, radius = mean_motion(altitude), EARTH_RADIUS + altitude
    place = cmath.rect(radius, -behind_m / radius)
    start = Satellite(place, 1j * n * place), Satellite(radius, 1j * n * radius)
    orbit_s, exact = math.tau / n, _cw_law(n, accels)
    promise = solve_game(start, accels, AIM_RADIUS)
    cw = _fly(start, accels, exact, orbit_s)
    if promise is None:
        unflown = KeplerFlight(math.inf, behind_m, cw.path[:1])
        return Chases(behind_m, math.inf, unflown, unflown, cw)
    promised_s = promise.final_s * radius
    # The plan ends on the oscillators' clock, which may run a little behind.
    open_loop = _fly(start, accels, _open_loop(promise), min(1.05 * promised_s, orbit_s))
    replanned = _fly(start, accels, _replanned(accels, exact), orbit_s)
    return Chases(behind_m, promised_s, open_loop, replanned, cw)


def _open_loop(plan: OpenLoop) -> Pilot:
    clocks = [0.0, 0.0]

    def steer(craft: int, place: complex) -> complex:
        clock = clocks[craft]
        clocks[craft] += TICK_ORBIT_S / abs(place)
        return plan.direction(craft, place, clock) if clock < plan.final_s else 0

    return lambda _, pair: (steer(0, pair[0].place), steer(1, pair[1].place))


def _replanned(accels: tuple[float, float], chief: Pilot) -> Pilot:
    direction = 0j

    def steer(tick: int, pair: Pair) -> tuple[complex, complex]:
        nonlocal direction
        if tick % _PLAN_TICKS == 0:
            plan = solve_game(pair, accels, AIM_RADIUS)
            direction = plan.direction(0, pair[0].place, 0) if plan else 0
        return direction, chief(tick, pair)[1]

    return steer


def _cw_law(n: float, accels: tuple[float, float]) -> Pilot:
    table, direction = reach_table(n, (accels[0] - accels[1],), AIM_RADIUS), 0j

    def steer(tick: int, pair: Pair) -> tuple[complex, complex]:
        nonlocal direction
        if tick % _PLAN_TICKS == 0:
            offset, drift = _relative(pair)
            state = np.array([[offset.real, offset.imag, 0, drift.real, drift.imag, 0]])
            found = table.solve(state, np.array([np.inf]))
            direction = complex(*thrust_direction(n, found.time_to_go, found.miss_direction)[0, :2])
        inertial = direction * pair[1].place / abs(pair[1].place)
        return inertial, inertial

    return steer


def _relative(pair: Pair) -> tuple[complex, complex]:
    """Returns the deputy's place and velocity in the chief's turning frame."""
    deputy, chief = pair
    up, rate = chief.place / abs(chief.place), (chief.velocity / chief.place).imag
    offset = (deputy.place - chief.place) / up
    return offset, (deputy.velocity - chief.velocity) / up - 1j * rate * offset


def _fly(pair: Pair, accels: tuple[float, float], pilot: Pilot, seconds: float) -> KeplerFlight:
    path, closest, capture_s = [_relative(pair)[0]], math.inf, math.inf
    for tick in range(math.ceil(seconds / TICK_ORBIT_S)):
        chase, flee = pilot(tick, pair)
        pair = step(pair[0], accels[0] * chase), step(pair[1], accels[1] * flee)
        path.append(_relative(pair)[0])
        before, move = path[-2], path[-1] - path[-2]
        when, gap = contact.closest(before.real, before.imag, move.real, move.imag)
        closest = min(closest, gap)
        if gap <= HIT_RADIUS:
            capture_s = (tick + when) * TICK_ORBIT_S
            break
    return KeplerFlight(capture_s, closest, np.stack((np.real(path), np.imag(path)), axis=1))


def step(body: Satellite, thrust: complex, dt: float = TICK_ORBIT_S) -> Satellite:
    """Takes one step of classical Runge-Kutta, in Nyström's form."""

    def pull(place: complex) -> complex:
        return thrust - MU * place / abs(place) ** 3

    place, velocity = body
    first = pull(place)
    middle = pull(place + dt / 2 * velocity + dt * dt / 8 * first)
    last = pull(place + dt * velocity + dt * dt / 2 * middle)
    return Satellite(
        place + dt * velocity + dt * dt / 6 * (first + 2 * middle),
        velocity + dt / 6 * (first + 4 * middle + last),
    )
