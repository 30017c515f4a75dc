"""The cheapest two-burn transfer between two orbits, when time does not matter.

An orbit is a periapsis, an apoapsis and an inclination. Its node, its line of apsides and its
phase come free, since J2 turns them for a craft that can wait. One burn is made at the higher
of the two apoapsides, and moves the periapsis. The other is made at the other orbit's
periapsis, and moves the apoapsis. They share the plane change.

From section II of Venigalla and Scheeres, "Delta-V-Based Analysis of Spacecraft Pursuit-Evasion
Games" (2021).
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from orbital_defense.arrays import Floats, blocks
from orbital_defense.errors import BadInput
from orbital_defense.orbit.cw import as_numbers
from orbital_defense.orbit.earth import EARTH_RADIUS, MU

ATMOSPHERE = EARTH_RADIUS + 100e3  # m from the centre: no periapsis may be lower
_CEILING = 1e9  # m; about where the Earth's hold ends
_FARTHEST = 1e12  # m; an apoapsis beyond this is a mistake
_BATCH = 8192  # transfers a pass, so that the work stays in cache

Orbits: TypeAlias = tuple[ArrayLike, ArrayLike, ArrayLike]  # as Orbit, but any may be an array

Speeds = tuple[Floats, Floats]  # on either side of a burn, in any order
_NEWTON_STEPS = 5  # leaves the cost within 0.1 mm/s of the least
_TINY = 1e-12  # m/s; keeps the slopes finite where a burn has nothing to do


class Orbit(NamedTuple):
    periapsis: float  # m from the Earth's centre
    apoapsis: float
    inclination: float = 0.0  # rad


class Burn(NamedTuple):
    delta_v: float  # m/s
    at_apoapsis: bool  # of the orbit between the burns; otherwise at its periapsis
    radius: float  # m from the Earth's centre
    speed_change: float  # m/s; negative for a burn that brakes
    turn: float  # the change of inclination, in rad


class Transfer(NamedTuple):
    first: Burn
    between: Orbit
    second: Burn
    split: float  # η, the share of the plane change that the first burn makes

    @property
    def cost(self) -> float:
        return self.first.delta_v + self.second.delta_v


def transfer_cost(start: Orbits, end: Orbits) -> float | Floats:
    """The delta-v in m/s of the best two-burn transfer, which is the same in both directions.

    Each orbit is (periapsis, apoapsis, inclination), with radii in m from the Earth's centre and
    the inclination in rad. Arrays broadcast; plain numbers give a float.
    """
    orbits = (*as_orbits(start, "the first orbit"), *as_orbits(end, "the second orbit"))
    try:
        np.broadcast(*orbits)
    except ValueError as error:
        shapes = [part.shape for part in orbits]
        raise BadInput(f"the two orbits do not broadcast: {shapes}") from error
    costs = _costs(*orbits)
    return costs if costs.ndim else float(costs)


def cost_grid(start: Orbit, ends: Orbits) -> Floats:
    """`transfer_cost` over a map: inf in the cells that are not orbits, instead of an error."""
    q, Q, i = np.broadcast_arrays(*(as_numbers(part, "the grid") for part in ends))
    real = (q >= ATMOSPHERE) & (q <= Q) & (i >= 0) & (i <= np.pi)
    costs = np.full(real.shape, np.inf)
    costs[real] = _costs(*as_orbits(start, "the first orbit"), q[real], Q[real], i[real])
    return costs


def plan_transfer(start: Orbit, end: Orbit) -> Transfer:
    """The two burns behind `transfer_cost`, in the order flown."""
    q0, Q0, i0 = as_orbits(start, "the first orbit")
    q1, Q1, i1 = as_orbits(end, "the second orbit")
    rising = bool(Q1 > Q0)
    low, high = (q0, Q1) if rising else (q1, Q0)
    apoapsis, periapsis = _speeds(q0, Q0, q1, Q1)
    plane_change = np.abs(i1 - i0)
    slow_turn = apoapsis_turn(apoapsis, periapsis, plane_change)

    def burn(at_apoapsis: bool, radius: Floats, speeds: Speeds, turn: Floats) -> Burn:
        size, change = float(burn_size(speeds, turn)), float(speeds[1] - speeds[0])
        return Burn(size, at_apoapsis, float(radius), change, float(np.sign(i1 - i0) * turn))

    slow = burn(True, high, apoapsis, slow_turn)
    fast = burn(False, low, periapsis, plane_change - slow_turn)
    first, second = (fast, slow) if rising else (slow, fast)
    between = Orbit(float(low), float(high), float(np.clip(i0 + first.turn, 0, np.pi)))
    split = abs(first.turn) / float(plane_change) if plane_change else 0.0
    return Transfer(first, between, second, split)


def apsis_speed(here: ArrayLike, opposite: ArrayLike) -> Floats:
    """The speed at the apsis of radius `here`, on the orbit whose other apsis is `opposite`."""
    return np.sqrt(2 * MU * np.divide(opposite, here) / np.add(here, opposite))


def opposite_apsis(here: float, opposite: float, burn: float) -> float:
    """Where a tangential burn at one apsis puts the other, kept between the air and the ceiling."""
    speed = max(float(apsis_speed(here, opposite)) + burn, 0.0)
    energy = here * speed * speed / (2 * MU)  # 1 at escape speed
    moved = here * energy / (1 - energy) if energy < 1 else np.inf
    if burn > 0:
        return max(min(moved, _CEILING), opposite)
    return min(max(moved, ATMOSPHERE), opposite)


def as_orbits(orbits: Orbits, name: str) -> tuple[Floats, Floats, Floats]:
    """Three arrays that describe real orbits, or an error that says what is wrong with `name`."""
    try:
        periapsis, apoapsis, inclination = orbits
    except (TypeError, ValueError) as error:
        raise BadInput(f"{name} must be (periapsis, apoapsis, inclination)") from error
    q = as_numbers(periapsis, f"{name}'s periapsis")
    Q = as_numbers(apoapsis, f"{name}'s apoapsis")
    i = as_numbers(inclination, f"{name}'s inclination")
    try:
        low, high, _ = np.broadcast_arrays(q, Q, i)
    except ValueError as error:
        raise BadInput(f"{name}'s parts do not broadcast: {q.shape, Q.shape, i.shape}") from error
    if (q < ATMOSPHERE).any():
        raise BadInput(
            f"{name}'s periapsis is inside the atmosphere: it is {q.min() / 1e3:,.7g} km from the"
            f" Earth's centre, and the air ends at {ATMOSPHERE / 1e3:,.7g} km (100 km up)"
        )
    if (q > Q).any():
        excess_km = (low - high).max() / 1e3
        raise BadInput(f"{name}'s periapsis is above its apoapsis, by {excess_km:,.7g} km")
    if (Q > _FARTHEST).any():
        raise BadInput(f"{name}'s apoapsis must be at most {_FARTHEST:g} m, not {Q.max():g}")
    if (stray := i[(i < 0) | (i > np.pi)]).size:
        raise BadInput(f"{name}'s inclination must be from 0 to π rad (180°), not {stray[0]:g} rad")
    return q, Q, i


def _speeds(q0: Floats, Q0: Floats, q1: Floats, Q1: Floats) -> tuple[Speeds, Speeds]:
    """The speeds before and after the apoapsis burn, and the periapsis burn."""
    low, high = np.where(Q1 > Q0, q0, q1), np.maximum(Q0, Q1)
    apoapsis = apsis_speed(high, q0), apsis_speed(high, q1)
    return apoapsis, (apsis_speed(low, Q0), apsis_speed(low, Q1))


def _costs(*orbits: Floats) -> Floats:
    shape = np.broadcast(*orbits).shape
    columns = [np.broadcast_to(part, shape).reshape(-1) for part in orbits]
    costs = np.empty(columns[0].size)
    for block in blocks(costs.size, _BATCH):
        q0, Q0, i0, q1, Q1, i1 = (column[block] for column in columns)
        apoapsis, periapsis = _speeds(q0, Q0, q1, Q1)
        change = np.abs(i1 - i0)
        turn = apoapsis_turn(apoapsis, periapsis, change) if change.any() else change
        costs[block] = burn_size(apoapsis, turn) + burn_size(periapsis, change - turn)
    return costs.reshape(shape)


def burn_size(speeds: Speeds, turn: Floats) -> Floats:
    """The law of cosines, in a form that stays exact for small burns."""
    one, other = speeds
    size: Floats = np.sqrt((one - other) ** 2 + 4 * one * other * np.sin(turn / 2) ** 2)
    return size


def apoapsis_turn(apoapsis: Speeds, periapsis: Speeds, plane_change: Floats) -> Floats:
    """How much of `plane_change`, in rad, to make in the apoapsis burn.

    The total cost is not convex in the split: it can have a minimum near each end and a maximum
    between them, which bisection on its slope may find instead. So the split is not searched for.

    A burn is the third side of a triangle whose other sides are the speeds before and after it. Its
    slope against the turn is that triangle's height, and at a minimum the two heights are equal.
    Every speed at the apoapsis is at most every speed at the periapsis, so the minimum that matters
    is the one that leaves the periapsis burn the smaller of the two turns with that height. That
    turn has a closed form, and the sum of both turns then rises steadily with the apoapsis turn:
    one root, which Newton's method finds in a few steps.
    """
    product, gap = apoapsis[0] * apoapsis[1], np.abs(apoapsis[0] - apoapsis[1]) + _TINY
    slow, fast = np.minimum(*periapsis), np.maximum(*periapsis)

    def periapsis_turn(height: Floats) -> tuple[Floats, Floats]:
        """The turn at which the periapsis triangle has this height, and its slope."""
        near = np.sqrt(np.maximum(slow * slow - height * height, _TINY))
        far = np.sqrt(np.maximum(fast * fast - height * height, _TINY))
        size = far - near
        return np.arcsin(height * size / (slow * fast)), size / (near * far)

    # Two estimates from below: one exact for small turns, and one for large.
    share = gap / (gap + (fast - slow) * product / (slow * fast))
    most = periapsis_turn(np.minimum(*apoapsis))[0]
    turn: Floats = np.maximum(share * plane_change, plane_change - most)
    for _ in range(_NEWTON_STEPS):
        # The tangent of the half angle gives both sine and versine for one call.
        tangent = np.tan(turn / 2)
        rise = 2 * product * tangent / (1 + tangent * tangent)  # product × sin(turn)
        fall = rise * tangent  # product × (1 − cos(turn))
        size = np.sqrt(gap * gap + 2 * fall)
        height = rise / size
        other, other_slope = periapsis_turn(height)
        slope = 1 + other_slope * (product - fall - height * height) / size
        turn += (plane_change - turn - other) / np.maximum(slope, 0.5)
        turn = np.minimum(np.maximum(turn, 0), plane_change)
    return turn
