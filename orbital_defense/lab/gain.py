"""Looks for moves by which the evader gains, in one plane and between two, and for slopes of J.

The endgame is section V of Venigalla and Scheeres, flown: a late burn at one apsis, and the miss at
the other. The pursuer is timed to meet the evader half an orbit on, where it would have been.
"""

import math
from collections.abc import Callable

import numpy as np
from msgspec import Struct
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from orbital_defense.arrays import Floats, Points
from orbital_defense.guidance import escape
from orbital_defense.guidance.escape import differenced_grid
from orbital_defense.lab.report import Sheet
from orbital_defense.orbit.earth import MU
from orbital_defense.orbit.transfer import (
    ATMOSPHERE,
    Orbit,
    Orbits,
    apsis_speed,
    cost_grid,
    transfer_cost,
)

ROUNDING = 1e-3  # m/s; a gain must be larger than this to count
_TRIALS = 200_000
_NUDGES = np.array([100.0, 100.0, 1e-5])  # m, m and rad
_LEVEL = 1e-9  # m/s; a nudge that changes J by less is rounding

Costs = Callable[[Orbit, Orbits], Floats]

_WIDER = math.radians(30)  # the search goes this far past the evader's inclination
_PAPER_BUDGET = 0.13  # of circular speed: the dearest gaining move that the paper found
_MOVE = 20.0  # m/s
_PAIRS, _FARTHEST = 500, 45_000e3

_SMALL_MOVE, _LARGE_MOVE = 10.0, 100e3  # m


class TiltedSearch(Struct, frozen=True):
    apoapsides: Floats
    inclinations: Floats
    best_gain: Floats  # apoapsis × inclination, over every periapsis
    greatest: float
    least_cost: float  # to the evader, of any move that gains; inf if none does
    affordable: float  # the greatest gain of any move within the budget


def counted(greatest: float) -> float:
    """A search includes staying put, and what is within rounding of that is nothing."""
    return float(greatest) if greatest > ROUNDING else 0.0


def _search_tilted(
    evader: Orbit, pursuer: Orbit, radii: Floats, widest: float, budget: float, costs: Costs
) -> TiltedSearch:
    """Searches a grid of `radii` for both apsides, and inclinations from 0 to `widest`."""
    inclinations = np.union1d(np.linspace(0, widest, 81), [evader.inclination])
    cells = radii[:, None, None], radii[:, None], inclinations
    own = costs(evader, cells)
    with np.errstate(invalid="ignore"):  # inf less inf
        gains = np.nan_to_num(costs(pursuer, cells) - own - costs(pursuer, evader), nan=-np.inf)
    least_cost = own.min(initial=np.inf, where=gains > ROUNDING)
    affordable = gains.max(initial=0, where=own <= budget)
    return TiltedSearch(radii, inclinations, gains.max(axis=0), gains.max(), least_cost, affordable)


def without_dogleg(start: Orbit, ends: Orbits) -> Floats:
    """Costs three burns: the planar transfer, and the plane change at the slowest apoapsis."""
    q, Q, i = ends
    slowest = apsis_speed(np.maximum(start.apoapsis, Q), np.minimum(start.periapsis, q))
    turn = np.abs(np.subtract(i, start.inclination))
    return cost_grid(start, (q, Q, start.inclination)) + 2 * slowest * np.sin(turn / 2)


def slopes(evader: Orbit, pursuer: Orbit) -> Floats:
    """Returns J_q, J_Q and J_i, the paper's (22), (21) and (42), by differences of the cost.

    Each is for a move away from the pursuer, or up where the two are level. It is nan where that
    move would pass a circular orbit or enter the air.
    """
    away = np.where(np.subtract(evader, pursuer) >= 0, _NUDGES, -_NUDGES)
    ends = np.array(evader) + np.diag(away) * np.array([1, 2])[:, None, None]
    once, twice = differenced_grid(evader, pursuer, tuple(np.moveaxis(ends, -1, 0)))
    change = (4 * once - twice) / 2  # one-sided, since the evader's cost has a crease at its orbit
    return np.where(np.abs(change) < _LEVEL, 0, change / _NUDGES)


def survey_planar(farthest: float, seed: int) -> Floats:
    """Returns the evader's gains in many random planar games, each with one random move."""
    apsides = np.sort(np.random.default_rng(seed).uniform(ATMOSPHERE, farthest, (3, _TRIALS, 2)))
    pursuer, evader, end = ((pairs[:, 0], pairs[:, 1], 0.0) for pairs in apsides)
    added = np.subtract(transfer_cost(pursuer, end), transfer_cost(pursuer, evader))
    return np.asarray(added - transfer_cost(evader, end))


def between_planes(
    sheet: Sheet, evader: Orbit, pursuer: Orbit, highest: float
) -> tuple[TiltedSearch, TiltedSearch]:
    """Returns the searches with and without the dogleg, and adds what they found."""
    radii = np.union1d(np.linspace(ATMOSPHERE, highest, 70), (*evader[:2], *pursuer[:2]))
    circular = math.sqrt(MU / evader.periapsis)
    bounds = radii, evader.inclination + _WIDER, _PAPER_BUDGET * circular
    found = _search_tilted(evader, pursuer, *bounds, cost_grid)
    plain = _search_tilted(evader, pursuer, *bounds, without_dogleg)
    swapped = _search_tilted(
        pursuer._replace(inclination=evader.inclination), Orbit(*evader[:2]), *bounds, cost_grid
    )

    def loss(end: Orbit, costs: Costs) -> float:
        return abs(float(costs(pursuer, end) - costs(evader, end) - costs(pursuer, evader)))

    onward = escape.carry_on(evader, pursuer, _MOVE)
    planar = escape.carry_on(evader, pursuer._replace(inclination=evader.inclination), _MOVE)
    sheet.topic("tilted", budget=_PAPER_BUDGET, move=_MOVE)
    sheet.add("tilted_gain", counted(found.greatest))
    sheet.add("tilted_gain_affordable", counted(found.affordable))
    sheet.add("tilted_cost", found.least_cost)
    sheet.add("tilted_share", found.least_cost / circular, paper=_PAPER_BUDGET)
    sheet.add("swapped_gain", counted(swapped.greatest))
    sheet.add("no_dogleg_gain", counted(plain.greatest))
    sheet.add("planar_move_loss", loss(planar, cost_grid))
    sheet.add("no_dogleg_loss", counted(loss(planar, without_dogleg)))
    sheet.add("carry_on_loss", loss(onward, cost_grid))
    return found, plain


def slopes_between_planes(sheet: Sheet, evader: Orbit, pursuer: Orbit, seed: int) -> None:
    """The paper says that all three slopes are negative, so random pairs are tried too."""
    rng = np.random.default_rng(seed)
    apsides = np.sort(rng.uniform(ATMOSPHERE, _FARTHEST, (_PAIRS, 2, 2))).tolist()
    tilts = rng.uniform(0, math.pi / 2, _PAIRS).tolist()
    survey = np.array(
        [
            slopes(Orbit(*one)._replace(inclination=tilt), Orbit(*other))
            for (one, other), tilt in zip(apsides, tilts, strict=True)
        ]
    )
    own = slopes(evader, pursuer) * (1, 1, math.radians(1))
    sheet.topic("tilted_slopes", pairs=_PAIRS, km=_FARTHEST / 1e3)
    for name, slope, others in zip(("J_q", "J_Q", "J_i"), own, survey.T, strict=True):
        sheet.add(f"tilted_{name}", "no such move" if np.isnan(slope) else float(slope))
        sheet.share("tilted_rate", others > 0, slope=name)


def late_burns(sheet: Sheet, orbit: Orbit) -> None:
    q, Q, _ = orbit
    per_q, per_Q = map(float, escape.miss_ratios(orbit))  # the paper's, to first order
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

    def rates(_: float, state: Points) -> Points:
        places, velocities = state.reshape(2, 2)
        return np.concatenate((velocities, -MU * places / np.abs(places) ** 3))

    # Both paths share the integrator's steps, so its error cancels from the miss.
    speeds = apsis_speed(here, np.add(opposite, (0, move)))
    half_orbit_s = math.pi * math.sqrt(((here + opposite) / 2) ** 3 / MU)
    start = np.array([here, here, *(1j * speeds)], dtype=np.complex128)
    flown = solve_ivp(rates, (0, half_orbit_s), start, "DOP853", rtol=1e-11, atol=1e-6)
    planned, moved = flown.y[:2, -1]
    return float(abs(np.angle(moved / planned)) * abs(planned) / move)
