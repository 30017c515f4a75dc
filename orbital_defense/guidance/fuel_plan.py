"""The transfer that spends the least fuel, as a linear program.

It minimises the delta-v needed to meet a goal at a set time, under a thrust limit. It knows the
craft's state, and nothing of obstacles. Thrust is constant over each step and is a mix of a few
fixed directions, whose shares add up to at most 1. So the limit is never broken, and with 16
directions a transfer in the plane pays at most 2% for the ones that it lacks.

"Orbital Space Defense: Coordinate Systems and Relative Orbital Motion" (2011) names this method,
and a target given as relative elements, as outlooks. `state_from_elements` makes a goal of those.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.orbit.cw import as_states, transition

_HEADINGS = 16
_LATITUDES = np.radians([-67.5, -45, -22.5, 22.5, 45, 67.5])


class Infeasible(BadInput):
    """No thrust within the limit meets the goal in the time given."""


class SolverFailed(BadInput):
    """The solver gave no answer, so a plan may or may not exist."""


class FuelPlan(NamedTuple):
    step_s: float
    accels: Floats  # steps × 3, each held for `step_s`
    states: Floats  # (steps + 1) × 6, from the start to the arrival

    @property
    def delta_v(self) -> float:
        return float(magnitude(self.accels).sum() * self.step_s)


def fuel_plan(
    state: ArrayLike,
    goal: ArrayLike,
    n: float,
    orbit_s: float,
    max_accel: float,
    steps: int = 60,
) -> FuelPlan:
    """The cheapest way from `state` to `goal`, arriving `orbit_s` seconds on.

    Both are six-vectors in m and m/s, `n` is in rad/s and
    `max_accel` in m/s². It raises `Infeasible` if the thrust or the time is too short, and
    `SolverFailed` if HiGHS cannot tell.
    """
    start = _one_state(state, "state")
    for name, value in (("the flight time", orbit_s), ("max_accel", max_accel)):
        if not 0 < value < math.inf:
            raise BadInput(f"{name} must be finite and above 0, not {value}")
    if not (isinstance(steps, int) and 1 <= steps <= 10_000):
        raise BadInput(f"steps must be a whole number from 1 to 10000, not {steps}")
    program = _Program(start, n, orbit_s, max_accel, steps)
    accels = _to_state(program, _one_state(goal, "goal"), n)
    if accels is None:
        raise Infeasible(
            f"no thrust within {max_accel:g} m/s² meets the goal in {orbit_s:g} s:"
            " it needs more thrust or more time"
        )
    phi, gamma = transition(n, orbit_s / steps)
    states = [start]
    for accel in accels:
        states.append(phi @ states[-1] + gamma @ accel)
    return FuelPlan(orbit_s / steps, accels, np.array(states))


class _Program:
    def __init__(self, start: Floats, n: float, orbit_s: float, limit: float, steps: int) -> None:
        phis = transition(n, orbit_s * np.linspace(1, 0, steps + 1))[0]
        self.coasted: Floats = phis[0] @ start
        self._levers = phis[1:] @ transition(n, orbit_s / steps)[1]  # each step's, on the arrival
        self._limit = limit

    def solve(self, measures: Floats, wanted: Floats, planar: bool) -> Floats | None:
        """The cheapest accelerations for which `measures` · the arrival state is `wanted`, or
        None if there are none."""
        # scipy has the same solver, but loading that takes 40 MB more and half a second.
        import highspy

        pushes = self._limit * _directions(planar)
        effects = np.hstack(tuple(measures @ self._levers @ pushes.T))
        steps, (rows, count) = len(self._levers), effects.shape
        gap = wanted - measures @ self.coasted
        # A column is one direction at one step: its effects, then its share of that step.
        entries = np.vstack((effects, np.ones(count)))
        places = np.tile(np.arange(rows + 1, dtype=np.int32), (count, 1))
        places[:, rows] += np.arange(count) // len(pushes)
        starts = (rows + 1) * np.arange(count, dtype=np.int32)
        solver = highspy.Highs()  # type: ignore[no-untyped-call]
        for option, value in (("output_flag", False), ("presolve", "off"), ("threads", 1)):
            solver.setOptionValue(option, value)
        least, most = np.r_[gap, np.zeros(steps)], np.r_[gap, np.ones(steps)]
        none, ones = np.zeros(0, np.int32), np.ones(count)
        columns = entries.size, starts, places.ravel(), entries.T.ravel()
        if highspy.HighsStatus.kError in (
            solver.addRows(len(least), least, most, 0, none, none, np.zeros(0)),
            solver.addCols(count, ones, np.zeros(count), ones, *columns),  # each costs 1, 0 to 1
        ):
            raise SolverFailed("the solver failed: the plan's numbers are too large for it")
        if solver.run() == highspy.HighsStatus.kError:
            # A process has one pool of HiGHS threads, and a user's code may have sized it first.
            solver.setOptionValue("threads", 0)
            solver.run()
        status, known = solver.getModelStatus(), highspy.HighsModelStatus
        if status in (known.kInfeasible, known.kUnboundedOrInfeasible):  # every share is bounded
            return None
        if status != known.kOptimal:
            raise SolverFailed(f"the solver failed: {solver.modelStatusToString(status)}")
        accels: Floats = np.reshape(solver.getSolution().col_value, (steps, -1)) @ pushes
        return accels


def _to_state(program: _Program, goal: Floats, n: float) -> Floats | None:
    planar = not (program.coasted[2::3].any() or goal[2::3].any())
    measures = np.diag([1, 1, 1, 1 / n, 1 / n, 1 / n])  # all in metres, for the solver's tolerance
    if planar:
        measures = measures[[0, 1, 3, 4]]
    return program.solve(measures, measures @ goal, planar)


def _directions(planar: bool) -> Floats:
    headings = math.tau * np.arange(_HEADINGS) / _HEADINGS
    ring = np.stack((np.cos(headings), np.sin(headings), np.zeros(_HEADINGS)), axis=1)
    if planar:
        return ring
    pole = np.array([0.0, 0.0, 1.0])
    return np.vstack(
        [ring, pole, -pole, *(ring * np.cos(a) + pole * np.sin(a) for a in _LATITUDES)]
    )


def _one_state(given: ArrayLike, name: str) -> Floats:
    state = as_states(given, name)
    if state.ndim != 1:
        raise BadInput(f"{name} must be one six-vector, not of shape {state.shape}")
    return state
