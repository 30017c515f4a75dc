"""The ace's round of thought, and its hands between thoughts."""

from orbital_defense.game.bodies import DEFENDER_ID
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.view import View
from orbital_defense.pilots.ace import errands, gunner
from orbital_defense.pilots.ace.dodge import Dodge
from orbital_defense.pilots.ace.shelter import Shelter, find_shelter, thrust_to
from orbital_defense.pilots.guide import guide_thrust
from orbital_defense.pilots.planner import Planner
from orbital_defense.pilots.sight import look
from orbital_defense.pilots.solvers import Solver

_THINK_TICKS = ticks(0.1)
_ERRAND_TICKS = 5 * _THINK_TICKS
_CALM_TICKS = ticks(0.4)  # since the last dodge, before a plan is likely to last
_PLAN_BEYOND_M = 150.0  # nearer the slot, the guide is cheap enough
_RICH_FUEL = 20.0  # m/s; with less, it comes home more slowly


class Ace:
    def __init__(self, n: float, solver: Solver | None = None) -> None:
        self._dodge = Dodge(n)
        self._planner = Planner(solver)
        self._targets: list[int] = []
        self._depot: int | None = None
        self._shelter: Shelter | None = None
        self._thrust = 0j
        self._planning = False
        self._calm_tick = 0

    def command(self, view: View) -> Command:
        if view.tick % _THINK_TICKS == 0:
            self._think(view)
        elif self._planning:  # a plan's burns start and stop between thoughts
            self._thrust = complex(*self._planner.command(view, self._depot).thrust)
        return gunner.fire(view, self._targets, (self._thrust.real, self._thrust.imag))

    def _think(self, view: View) -> None:
        sight = look(view)
        self._targets, unanswered = gunner.orders(view, sight)
        if view.tick % _ERRAND_TICKS == 0 or self._depot not in (None, *view.roster.row):
            self._depot = errands.worthwhile_depot(view, sight, self._depot)
        hiding = unanswered and self._depot is None and unanswered[0].body.id not in self._targets
        self._shelter = find_shelter(view, sight, unanswered[0], self._shelter) if hiding else None
        if self._shelter:
            wish, self._planning = thrust_to(view, self._shelter), False
            unanswered = unanswered[self._shelter.hidden :]
        else:
            wish = self._travel(view)
        dodge = self._dodge.steer(view, unanswered + sight.debris, wish, self._thrust)
        if dodge is not None:
            self._planning, self._calm_tick = False, view.tick + _CALM_TICKS
        self._thrust = wish if dodge is None else dodge

    def _travel(self, view: View) -> complex:
        home = self._depot is None
        far = view.slot_range > _PLAN_BEYOND_M or (self._planning and bool(self._planner.plan))
        self._planning = view.tick >= self._calm_tick and (far or not home)
        if self._planning:
            plenty = min(view.fuel[DEFENDER_ID] / _RICH_FUEL, 1.0) if home else 1.0
            self._planner.haste = errands.HASTE * plenty**2
            return complex(*self._planner.command(view, self._depot).thrust)
        target = view.slot if self._depot is None else view.states[view.roster.row[self._depot]]
        up, along, _ = guide_thrust(view.conditions.n, view.states[DEFENDER_ID] - target).tolist()
        return complex(up, along)
