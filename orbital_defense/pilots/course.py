"""Charting a course: the fuel-optimal plan to a coasting target, laid out tick by tick.

More time is nearly always cheaper, so something must choose the arrival. Here a second of play
has a price in fuel, and two-impulse transfers, which are quick to cost, pick the best bargain.

Among forces and obstacles a plan is flown ahead, and its goal is moved until it truly arrives.
"""

import math
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S
from orbital_defense.game.forces import with_forces
from orbital_defense.game.forecast import foreseen
from orbital_defense.game.view import View
from orbital_defense.guidance.fuel_plan import Infeasible, SolverFailed, fuel_plan
from orbital_defense.guidance.thrust import magnitude, unit
from orbital_defense.orbit import transition
from orbital_defense.orbit.cw import Step
from orbital_defense.orbit.targeting import PLANE, meeting_maps
from orbital_defense.pilots.guide import from_home, guide_thrust, way_home

PLANNED_THRUST = 0.92  # of the limit; the rest corrects errors on the way
_STEPS = 24
_FLIGHT_TICKS = _STEPS * np.array(
    [2, 3, 4, 5, 6, 8, 10, 12, 14, 17, 20, 24, 29, 35, 42, 50, 60, 75]
)
_BURNING = 0.7  # the share of a flight that its two impulses may take, spread out as real burns
_ARRIVED_M, _ARRIVED_SPEED = 4.0, 0.02
_FORCED_TICKS = (360, 216, 120, 600, 960)  # the flights tried among forces, which spoil a long one
_SHOTS = 7
_CLEAR_M, _CLEARING_TICKS = 15.0, 12  # a plan keeps this clear of obstacles, from this far in
_GUIDE_TICKS = 3


class Request(NamedTuple):
    n: float
    tick: int  # when the course starts
    own: Floats  # the states at that tick
    target: Floats
    fuel: float
    haste: float  # m/s that a second of play is worth
    flight_ticks: int | None = None  # to keep to an arrival chosen earlier
    compare: bool = False
    standoff: float = 0.0  # m short of the target, on the line of approach
    view: View | None = None  # at that tick, if its sky is not plain. The target is then home


class Course(NamedTuple):
    """One way to the target. Row i of each array is tick `start_tick` + i."""

    start_tick: int
    states: Floats  # (ticks + 1) × 6, in the frame of `View.states`
    thrusts: Floats  # ticks × 3, as shares of the limit

    @property
    def arrival_tick(self) -> int:
        return self.start_tick + len(self.thrusts)

    @property
    def path(self) -> Floats:
        return self.states[:, :2]

    @property
    def delta_v(self) -> float:
        return float(magnitude(self.thrusts).sum()) * tuning.DEFENDER_ACCEL * TICK_ORBIT_S

    @property
    def play_s(self) -> float:
        return len(self.thrusts) / TICKS_PER_PLAY_S

    def since(self, tick: int) -> "Course":
        """What is left of the course at `tick`."""
        flown = min(max(tick - self.start_tick, 0), len(self.thrusts))
        return Course(self.start_tick + flown, self.states[flown:], self.thrusts[flown:])


class Chart(NamedTuple):
    plan: Course | None
    guide: Course | None = None  # the PD guide's way from the same state, if asked for
    trouble: str = ""  # why there is no plan, in words for the player
    failed: bool = False  # the solver gave no answer, so a plan may yet exist
    by_guide: bool = False  # no plan is clear, but the guide can still find a way


def chart(request: Request) -> Chart:
    if request.view:
        return _chart_in(request.view, request)
    guide = _guided(request) if request.compare else None
    relative = request.own - request.target
    flights = [request.flight_ticks] if request.flight_ticks else []
    bargain, _ = estimate(request.n, relative, request.fuel, request.haste)
    if guide:  # or the plan could lose to it, by being the quicker
        bargain = max(bargain, len(guide.thrusts))
    flights += [bargain, *_FLIGHT_TICKS[bargain < _FLIGHT_TICKS][::-3][::-1].tolist()]
    least, failed = math.inf, False
    for flight_ticks in flights:
        try:
            plan = _planned(request, flight_ticks)
        except Infeasible:
            continue
        except SolverFailed:
            failed = True
            continue
        if plan.delta_v <= request.fuel:
            return Chart(plan, guide)
        least = min(least, plan.delta_v)
    if failed:
        return Chart(None, guide, "The planner's solver failed", failed)
    if least < math.inf:
        return Chart(None, guide, f"Not enough fuel: needs {least:.1f} m/s")
    return Chart(None, guide, f"Out of reach within {flights[-1] / TICKS_PER_PLAY_S:.0f} s")


def _chart_in(view: View, request: Request) -> Chart:
    guide = _guided_in(view) if request.compare else None
    bargain, _ = estimate(request.n, request.own - request.target, request.fuel, request.haste)
    flights = [request.flight_ticks] if request.flight_ticks else []
    for flight_ticks in (*flights, min(bargain, _FORCED_TICKS[0]), *_FORCED_TICKS[1:]):
        with suppress(Infeasible, SolverFailed):
            plan = _shot(view, request, flight_ticks)
            if plan and plan.delta_v <= request.fuel:
                return Chart(plan, guide)
    return Chart(None, guide, "No clear plan: flying the guide", by_guide=True)


def _shot(view: View, request: Request, flight_ticks: int) -> Course | None:
    """The plan for this flight, if it gets home and strikes nothing."""
    aside = np.zeros(6)
    for _ in range(_SHOTS):
        plan = _planned(request, flight_ticks, aside)
        views = [view]
        for thrust in plan.thrusts:
            views.append(_flown(views[-1], thrust))
        if _has_arrived(miss := from_home(views[-1])):
            clear = all(_clearance(x) > _CLEAR_M for x in views[_CLEARING_TICKS::4])
            return plan._replace(states=np.array([x.own_state for x in views])) if clear else None
        aside = aside - miss
    return None


def _has_arrived(miss: Floats) -> bool:
    return math.hypot(*miss[:2]) < _ARRIVED_M and math.hypot(*miss[3:5]) < _ARRIVED_SPEED


def _guided_in(view: View) -> Course:
    start, states, thrusts = view.tick, [view.own_state], list[Floats]()
    while len(thrusts) < _FLIGHT_TICKS[-1] and not _has_arrived(from_home(view)):
        thrust = way_home(view)
        for _ in range(_GUIDE_TICKS):
            thrusts.append(np.array([thrust.real, thrust.imag, 0]))
            view = _flown(view, thrusts[-1])
            states.append(view.own_state)
    return Course(start, np.array(states), np.reshape(thrusts, (-1, 3)))


def _flown(view: View, thrust: Floats) -> View:
    """The next tick's view, if the defender thrusts so and all else coasts."""
    n, accels = view.conditions.n, np.zeros((len(view.states), 3))
    accels[view.seat] = thrust * tuning.DEFENDER_ACCEL
    accels = with_forces(accels, foreseen(view), view.states, view.roster, view.tick, n)
    slot = _step(n)(view.slot[None], np.zeros((1, 3)))[0] if view.slot.any() else view.slot
    return view._replace(tick=view.tick + 1, states=_step(n)(view.states, accels), slot=slot)


@lru_cache(maxsize=4)
def _step(n: float) -> Step:
    return Step(n, TICK_ORBIT_S)


def _clearance(view: View) -> float:
    rows = view.roster.obstacles
    gaps = magnitude(view.states[rows, :2] - view.own_state[:2]) - view.roster.radius[rows]
    return float(gaps.min(initial=math.inf)) - view.own_body.radius


def estimate(n: float, relative: Floats, fuel: float, haste: float) -> tuple[int, float]:
    """The best bargain's flight in ticks, and roughly its cost in m/s, with no solver."""
    costs = magnitude(_impulses(n) @ relative[PLANE]).sum(axis=1)
    most = np.minimum(_BURNING * tuning.DEFENDER_ACCEL * TICK_ORBIT_S * _FLIGHT_TICKS, 0.85 * fuel)
    prices = np.where(costs <= most, costs + haste * _FLIGHT_TICKS / TICKS_PER_PLAY_S, 1e6 + costs)
    best = prices.argmin()
    return int(_FLIGHT_TICKS[best]), float(costs[best])


@lru_cache(maxsize=8)
def _impulses(n: float) -> Floats:
    """The burns that end at rest on the target: flight × (first, last) × (x, y) × state."""
    return np.stack(tuple(meeting_maps(n, _FLIGHT_TICKS * TICK_ORBIT_S)[1:]), axis=1)


def _planned(request: Request, flight_ticks: int, aside: Floats | None = None) -> Course:
    """The plan's course. Its steps are whole ticks, so the flight is lengthened to fit them."""
    step_ticks = math.ceil(flight_ticks / _STEPS)
    steps = math.ceil(flight_ticks / step_ticks)
    relative, goal = request.own - request.target, np.zeros(6)
    if request.standoff:
        nearest = np.abs(_FLIGHT_TICKS - flight_ticks).argmin()
        goal[:2] = -request.standoff * unit(_impulses(request.n)[nearest, 1] @ relative[PLANE])
    plan = fuel_plan(
        relative,
        goal if aside is None else aside,
        request.n,
        steps * step_ticks * TICK_ORBIT_S,
        PLANNED_THRUST * tuning.DEFENDER_ACCEL,
        steps,
    )
    targets = transition(request.n, plan.step_s * np.arange(steps + 1))[0] @ request.target
    nodes = plan.states + targets
    phis, gammas = transition(request.n, TICK_ORBIT_S * np.arange(step_ticks))
    within = (phis @ nodes[:-1].T + gammas @ plan.accels.T).transpose(2, 0, 1).reshape(-1, 6)
    thrusts = np.repeat(plan.accels / tuning.DEFENDER_ACCEL, step_ticks, axis=0)
    return Course(request.tick, np.vstack((within, nodes[-1])), thrusts)


def _guided(request: Request) -> Course:
    """The guide arrow, flown until it has all but arrived, however much fuel that takes."""
    phi, gamma = transition(request.n, TICK_ORBIT_S)
    own, target = request.own, request.target
    states, thrusts = [own], []
    for _ in range(_FLIGHT_TICKS[-1]):
        relative = own - target
        if _has_arrived(relative):
            break
        thrusts.append(guide_thrust(request.n, relative))
        own, target = phi @ own + gamma @ thrusts[-1] * tuning.DEFENDER_ACCEL, phi @ target
        states.append(own)
    return Course(request.tick, np.array(states), np.reshape(thrusts, (-1, 3)))
