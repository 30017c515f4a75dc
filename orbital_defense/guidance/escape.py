"""The delta-v game: who can reach what, the cheapest way out, and the endgame.

The evader transfers first, and the pursuer must then match its orbit. When both tanks are known, an
orbit outside the pursuer's reachable set is a guaranteed escape, and the evader minimises what it
pays for one. When the pursuer's tank is unknown, the evader maximises J, the pursuer's cost to
reach the evader's new orbit less the evader's own. In one plane it can at best break even, and only
by moving in particular directions.

From sections III to V of Venigalla and Scheeres, "Delta-V-Based Analysis of Spacecraft
Pursuit-Evasion Games" (2021). Capture needs the two sets to overlap; the text after their (19) has
it backwards.
"""

import cmath
import math
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, NamedTuple

import numpy as np

from orbital_defense.arrays import Flags, Floats
from orbital_defense.errors import BadInput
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

_FIRST_LINES, _LATER_LINES, _ZOOMS = 33, 9, 9
_CUTS, _FRACTIONS = 8, np.linspace(0, 1, 7)[:, None]  # each cut narrows a crossing sixfold


@dataclass(frozen=True)
class Orbiter:
    orbit: Orbit
    tank: float  # m/s

    def __post_init__(self) -> None:
        as_orbits(self.orbit, "the craft")
        if not 0 <= self.tank < math.inf:
            raise BadInput(f"a tank must be finite and at least 0 m/s, not {self.tank}")


class Box(NamedTuple):
    """The orbits whose periapsis, apoapsis and inclination each lie between two bounds."""

    least: Orbit
    most: Orbit


class Escape(NamedTuple):
    orbit: Orbit
    cost: float  # to the evader, in m/s


class Case(StrEnum):
    DISJOINT = "disjoint"  # capture is impossible
    EVADER_INSIDE = "evader inside pursuer"  # no escape is guaranteed
    OVERLAPPING = "overlapping"
    PURSUER_INSIDE = "pursuer inside evader"


def reachable(craft: Orbiter, orbits: Orbits) -> Flags:
    """Which cells of a grid are orbits that the craft can pay for."""
    return cost_grid(craft.orbit, orbits) <= craft.tank


def reach_box(craft: Orbiter, tilt: bool = True) -> Box:
    """A box that holds the craft's reachable set, or only the part in its own plane."""
    q, Q, i = craft.orbit
    highest = opposite_apsis(q, Q, craft.tank)
    lowest = opposite_apsis(highest, q, -craft.tank)
    slowest = float(apsis_speed(highest, lowest))
    turn = 2 * math.asin(min(craft.tank / (2 * slowest), 1)) if tilt else 0.0
    return Box(
        Orbit(lowest, opposite_apsis(lowest, Q, -craft.tank), max(i - turn, 0.0)),
        Orbit(
            min(opposite_apsis(highest, q, craft.tank), highest), highest, min(i + turn, math.pi)
        ),
    )


def cheapest_escape(
    evader: Orbiter, pursuer: Orbiter, tilt: bool = True, within: Box | None = None
) -> Escape | None:
    """The cheapest orbit that the evader can reach and the pursuer cannot, if there is one.

    It lies just outside the pursuer's reach; for a margin, give the pursuer a larger tank. With
    `tilt` off, the evader keeps its inclination. `within` confines the search, as to a map.
    """
    if not reachable(pursuer, evader.orbit):
        return Escape(evader.orbit, 0.0)
    return _nearest_edge(evader, pursuer, tilt, within)


def classify(evader: Orbiter, pursuer: Orbiter, tilt: bool = True) -> Case:
    """How the two reachable sets lie. With `tilt` off, each craft keeps to its own plane."""
    if not tilt and evader.orbit.inclination != pursuer.orbit.inclination:
        return Case.DISJOINT
    if cheapest_escape(evader, pursuer, tilt) is None:
        return Case.EVADER_INSIDE
    if cheapest_escape(pursuer, evader, tilt) is None:
        return Case.PURSUER_INSIDE
    meet = reachable(pursuer, evader.orbit) or reachable(evader, pursuer.orbit)
    return Case.OVERLAPPING if meet or _nearest_edge(evader, pursuer, tilt) else Case.DISJOINT


def _nearest_edge(
    mover: Orbiter, other: Orbiter, tilt: bool, within: Box | None = None
) -> Escape | None:
    """The point on the edge of `other`'s reach that costs `mover` least, if it can pay.

    Finds where the lines of a grid cross that edge, then draws a finer grid round the best
    crossing. The costs have creases along each craft's own periapsis, apoapsis and inclination,
    and the answer often lies in one, so those are always lines of the grid.
    """
    least, most = np.array(reach_box(mover, tilt))
    if within is not None:
        least, most = np.maximum(least, within.least), np.minimum(most, within.most)
    if (least > most).any():
        return None
    creases = np.array((mover.orbit, other.orbit)).T
    low, high, lines, best = least, most, _FIRST_LINES, Escape(mover.orbit, math.inf)
    for _ in range(_ZOOMS):
        # Even in the logarithm, as cost nearly is. The 1 is for an inclination of zero.
        spread = np.expm1(np.linspace(np.log1p(low), np.log1p(high), lines)).T
        axes = [np.unique(np.append(spread[k], creases[k]).clip(low[k], high[k])) for k in range(3)]
        edge = _crossings(other, axes)
        costs = cost_grid(mover.orbit, tuple(edge))
        if costs.size and costs.min() < best.cost:
            best = Escape(Orbit(*edge[:, costs.argmin()].tolist()), float(costs.min()))
        centre = np.array(best.orbit)
        reach = (np.log1p(high) - np.log1p(low)) * 2 / (lines - 1)
        low, high = np.expm1(np.log1p(centre) + np.outer((-1, 1), reach)).clip(least, most)
        lines = _LATER_LINES
    return best if best.cost <= mover.tank else None


def _crossings(craft: Orbiter, axes: list[Floats]) -> Floats:
    """Orbits (3×N) just outside the craft's reach, one on each grid line that leaves it."""
    nodes = np.stack(np.meshgrid(*axes, indexing="ij"))
    nodes[0] = np.minimum(nodes[0], nodes[1])  # the impossible half folds on to the circular line
    within = reachable(craft, tuple(nodes))
    inner, outer = [], []
    for axis in range(3):
        points, flags = np.moveaxis(nodes, axis + 1, 1), np.moveaxis(within, axis, 0)
        for near, far in ((np.s_[:-1], np.s_[1:]), (np.s_[1:], np.s_[:-1])):
            leaves = flags[near] & ~flags[far]
            inner.append(points[:, near][:, leaves])
            outer.append(points[:, far][:, leaves])

    inside, outside = np.hstack(inner), np.hstack(outer)
    line = np.arange(inside.shape[1])
    for _ in range(_CUTS):
        cuts = inside[:, None] + (outside - inside)[:, None] * _FRACTIONS
        cuts[:, -1] = outside
        cuts[0] = np.minimum(cuts[0], cuts[1])
        first_out = reachable(craft, tuple(cuts)).argmin(axis=0)
        inside, outside = cuts[:, first_out - 1, line], cuts[:, first_out, line]
    return outside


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
