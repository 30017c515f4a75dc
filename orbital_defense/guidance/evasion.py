"""The delta-v game when the pursuer's tank is unknown, and its endgame.

The evader maximises J, the pursuer's cost to reach the evader's new orbit less the evader's
own. In one plane it can at best break even, and only by moving in particular directions.

From sections IV and V of Venigalla and Scheeres, "Delta-V-Based Analysis of Spacecraft
Pursuit-Evasion Games" (2021).
"""

import cmath
import math
from typing import Literal, NamedTuple

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.orbit.earth import MU
from orbital_defense.orbit.transfer import (
    ATMOSPHERE,
    Orbit,
    Orbits,
    apsis_speed,
    as_orbits,
    cost_grid,
    opposite_apsis,
    plan_transfer,
    transfer_cost,
)


class Direction(NamedTuple):
    """A move that costs the pursuer exactly what it costs the evader."""

    apsis: Literal["periapsis", "apoapsis"]
    rising: bool
    limit: Literal["circular", "atmosphere"] | None  # what ends it
    end: Orbit  # where; with no limit, the apoapsis is inf
    runway: float  # m/s from here to there


class MissRatios(NamedTuple):
    """Metres of miss along the track, half an orbit after a burn, for each metre an apsis moves."""

    periapsis: Floats  # δd/δq, for a burn at apoapsis
    apoapsis: Floats  # δd/δQ, for a burn at periapsis


def no_loss_directions(evader: Orbit, pursuer: Orbit) -> list[Direction]:
    """Every move of one apsis that keeps J level. Craft in different planes have none.

    An evader already at a direction's limit is cornered: its runway is zero.
    """
    q, Q, i = map(float, as_orbits(evader, "the evader"))
    qp, Qp, ip = map(float, as_orbits(pursuer, "the pursuer"))
    if i != ip:
        return []

    def runway(end: Orbit) -> tuple[Orbit, float]:
        return end, float(transfer_cost(evader, end))

    found = []
    if Qp <= Q and qp <= q:
        found.append(Direction("periapsis", True, "circular", *runway(Orbit(Q, Q, i))))
    if Qp <= Q and qp >= q:
        found.append(Direction("periapsis", False, "atmosphere", *runway(Orbit(ATMOSPHERE, Q, i))))
    if Qp >= Q:
        found.append(Direction("apoapsis", False, "circular", *runway(Orbit(q, q, i))))
    if Qp <= Q and qp == q:
        to_leave = math.sqrt(2 * MU / q) - float(apsis_speed(q, Q))
        found.append(Direction("apoapsis", True, None, Orbit(q, math.inf, i), to_leave))
    return found


def carry_on(evader: Orbit, pursuer: Orbit, delta_v: float) -> Orbit:
    """Where the evader goes by continuing the last burn that the pursuer needs to reach it.

    Between planes this is the no-loss move that the paper suspected and did not find. It holds
    until the orbit turns circular or meets the atmosphere.
    """
    burn = plan_transfer(pursuer, evader).second
    opposite = evader.periapsis if burn.at_apoapsis else evader.apoapsis
    # Velocities are complex, with the evader's own along the real axis.
    speed = float(apsis_speed(burn.radius, opposite))
    heading = cmath.phase(speed - cmath.rect(speed - burn.speed_change, -burn.turn))
    after, turn = cmath.polar(speed + cmath.rect(delta_v, heading))
    low, high = sorted((burn.radius, opposite_apsis(burn.radius, opposite, after - speed)))
    return Orbit(low, high, abs(math.remainder(evader.inclination + turn, math.tau)))


def differenced_grid(evader: Orbit, pursuer: Orbit, orbits: Orbits) -> Floats:
    """What moving to each orbit adds to the pursuer's bill, less what it costs the evader.

    In m/s, positive where the evader gains, and nan in the cells that are not orbits.
    """
    baseline = transfer_cost(pursuer, evader)
    with np.errstate(invalid="ignore"):  # inf less inf
        return cost_grid(pursuer, orbits) - cost_grid(evader, orbits) - baseline


def miss_ratios(orbit: Orbits) -> MissRatios:
    """An orbit's first-order ratios. Above 1, timing spoils a rendezvous more than height does."""
    q, Q, _ = as_orbits(orbit, "the orbit")
    return MissRatios(0.75 * np.pi * np.sqrt(Q / q), 0.75 * np.pi * np.sqrt(q / Q))
