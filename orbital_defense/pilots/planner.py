"""Flying the fuel-optimal plan, to the slot or to a depot.

The plan is solved again and again over what is left of the flight. It keeps its arrival time,
since one that receded as well would never come. Between solutions the guide's law corrects any
error from the plan, and on arrival it holds the craft on the target.
"""

import math
from concurrent.futures import Future

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.command import Command
from orbital_defense.game.forecast import forecast
from orbital_defense.game.view import View
from orbital_defense.orbit import transition
from orbital_defense.orbit.targeting import PLANE
from orbital_defense.pilots.clearance import kept_clear, plain
from orbital_defense.pilots.course import Chart, Course, Request
from orbital_defense.pilots.guide import guide_arrow, guide_thrust, home
from orbital_defense.pilots.solvers import Solver

_REPLAN_TICKS = ticks(2.0)
_RETRY_TICKS = ticks(0.2)  # when off the plan
_TROUBLE_TICKS = ticks(1.0)  # finding that there is no plan takes several solutions
_LAST_LEG_TICKS = ticks(0.8)  # too short to be worth solving again
_LONGEST_LEAD_TICKS = ticks(3.0)
_STANDOFF_M = 40.0  # just inside a depot's reach, so that the touch comes as the braking ends
_ON_PLAN_M = 16.0
_ON_TARGET_M = 8.0
_SPEED_ORBIT_S = 200.0  # an error in speed counts as the distance that it makes in this time


class Planner:
    """Call `command` each tick to fly the plan, or `look` to keep it fresh while others fly.

    `haste` is the fuel, in m/s, that it will spend to arrive a second of play sooner. With
    `compare`, it also works out the PD guide's course from the same state, and takes at least as
    long as that does.
    """

    def __init__(
        self, solver: Solver | None = None, haste: float = 0.08, compare: bool = False
    ) -> None:
        self.haste = haste
        self._solver, self._compare = solver or Solver(), compare
        self._depot: int | None = None
        self._chart = Chart(None)
        self._pending: tuple[int, Future[Chart]] | None = None
        self._asked_tick = -math.inf
        self._tick = 0
        self._lead_ticks = self._solver.lead_ticks

    @property
    def plan(self) -> Course | None:
        """What is left of the plan. It is None on the target, before an answer, or in trouble."""
        plan = self._chart.plan
        return plan.since(self._tick) if plan and self._tick < plan.arrival_tick else None

    @property
    def chart(self) -> Chart:
        """The last answer: the plan and the guide's course from one state, or the trouble."""
        return self._chart

    def look(self, view: View, depot: int | None = None) -> None:
        """Plan for the depot with this id, or for the slot if there is no such body."""
        self._update(view, depot, flying=False)

    def command(self, view: View, depot: int | None = None) -> Command:
        self._update(view, depot, flying=True)
        own, n = view.own_state, view.conditions.n
        if plan := self.plan:
            thrust = plan.thrusts[0] + guide_thrust(n, own - plan.states[0])
        elif _size(error := own - self._target(view)) < _ON_PLAN_M or self._chart.by_guide:
            guide = guide_arrow(view, error)
            thrust = np.array([guide.real, guide.imag, 0])
        else:
            thrust = np.zeros(3)  # there is no plan, or the coming one starts from a coast
        clear = kept_clear(view, complex(thrust[0], thrust[1]))
        return Command((clear.real, clear.imag))

    def _update(self, view: View, depot: int | None, flying: bool) -> None:
        depot = depot if depot is not None and depot in view.roster.row else None
        if depot != self._depot or view.tick < self._tick:
            self._depot, self._asked_tick = depot, -math.inf
            self._chart, self._pending = Chart(None), None
        self._tick = view.tick
        self._collect()
        wait = _TROUBLE_TICKS if self._chart.trouble else _RETRY_TICKS
        if not self._pending and view.tick - self._asked_tick >= wait:
            self._review(view, flying)
            self._collect()

    def _collect(self) -> None:
        if self._pending and self._pending[0] <= self._tick and self._pending[1].done():
            (start, answer), self._pending = self._pending, None
            # A solver's failure says nothing against the plan in hand.
            if not (answer.result().failed and self.plan):
                self._chart = answer.result()
            # A late plan has missed its first burn. On a slow machine, ask further ahead.
            change = self._tick - start + 2 if self._tick > start else -1
            lead = min(self._lead_ticks + change, _LONGEST_LEAD_TICKS)
            self._lead_ticks = max(lead, self._solver.lead_ticks)

    def _review(self, view: View, flying: bool) -> None:
        own, target, plan = view.own_state, self._target(view), self.plan
        if plan and flying and _size(own - plan.states[0]) < _ON_PLAN_M:
            due = view.tick - self._asked_tick >= _REPLAN_TICKS
            if due and len(plan.thrusts) > _LAST_LEG_TICKS + self._lead_ticks:
                self._ask(view, plan)
        elif _size(own - target) < _ON_TARGET_M:
            self._chart = Chart(None)
        elif flying and not plan and _size(own - target) < _ON_PLAN_M:
            self._chart = Chart(None)  # the guide's law is finishing the job
        else:
            if flying:
                self._chart = self._chart._replace(plan=None)
            self._ask(view, None)

    def _ask(self, view: View, following: Course | None) -> None:
        n, lead = view.conditions.n, self._lead_ticks
        phi = transition(n, lead * TICK_ORBIT_S)[0]
        own, flight_ticks = phi @ view.own_state, None
        if following:
            own += following.states[lead] - phi @ following.states[0]
            flight_ticks = len(following.thrusts) - lead
        target, fuel = phi @ self._target(view), view.own_fuel
        start = view.tick + lead
        standoff = 0.0 if self._depot is None else _STANDOFF_M
        request = Request(
            n, start, own, target, fuel, self.haste, flight_ticks, self._compare, standoff
        )
        if self._depot is None and not plain(view):
            states = view.states @ phi.T
            states[:, PLANE] = forecast(view, [lead], np.arange(len(states)))[0]
            if following:
                states[view.seat] = following.states[lead] + view.own_state - following.states[0]
            then = view._replace(tick=start, states=states, slot=phi @ view.slot, events=())
            request = request._replace(own=then.own_state, target=home(then), view=then)
        self._pending, self._asked_tick = (start, self._solver.submit(request)), view.tick

    def _target(self, view: View) -> Floats:
        return home(view) if self._depot is None else view.states[view.roster.row[self._depot]]


def _size(error: Floats) -> float:
    x, y, _, vx, vy, _ = error.tolist()
    return math.hypot(x, y, _SPEED_ORBIT_S * vx, _SPEED_ORBIT_S * vy)
