"""Gates and cargo come before depots, unless the tank is too low for them and a depot is there."""

from orbital_defense.game.bodies import Kind
from orbital_defense.game.goals.goal import GoalState
from orbital_defense.game.view import View
from orbital_defense.pilots.errands import Errand, to_cargo, to_gate, with_cargo
from orbital_defense.pilots.tactics.tactic import Tactic

_RESERVE = 1.0  # m/s, for the way to a depot


class ErrandTactic(Tactic):
    rule = "goal"

    def errand(self, view: View) -> Errand | None:
        goal = GoalState.of(view)
        if not (goal and goal.due_tick):
            return None
        if goal.line:
            errand = with_cargo(view, goal, goal.line) if goal.line.seat == view.seat else None
        else:
            errand = to_gate(view, goal) or to_cargo(view, goal)
        short = errand and errand.burn and view.own_fuel < abs(errand.burn) + _RESERVE
        depots = (view.roster.bodies[row].ration for row in view.roster.rows_of(Kind.DEPOT))
        return None if short and any(depots) else errand
