"""Forces beside thrust. Each is held for a tick, and goes through the CW step as thrust does.

A force is a rule's state, so a match, its replay and any forecast all work it out from the view at
the start of the tick. Released replays are flown by this code: a force never changes, and it uses
only arithmetic and square roots.
"""

from collections.abc import Callable, Mapping
from typing import ClassVar, TypeAlias

from orbital_defense.arrays import Floats, Ints
from orbital_defense.game.bodies import Roster
from orbital_defense.game.view import RuleState

# The path at these ticks of the body in a row: from its own state, or from one at a later tick.
Coast: TypeAlias = Callable[[Ints, int, tuple[int, Floats] | None], Floats]


class Force(RuleState, frozen=True):
    foreseeable: ClassVar[bool] = False  # whether it has `foresee`, so that forecasts allow for it
    local: ClassVar[bool] = False  # whether it differs from place to place
    carries: ClassVar[bool] = False  # whether it has `carry`

    def push(self, accels: Floats, states: Floats, roster: Roster, tick: int, n: float) -> None:
        """Add to `accels` (N×3) what acts from this tick to the next on bodies in these states."""
        raise NotImplementedError

    def carry(
        self, paths: Floats, rows: list[int], roster: Roster, ticks: Ints, coast: Coast
    ) -> None:
        """Write into a forecast of these rows, at these ticks, the paths of the bodies that this
        force holds."""
        raise NotImplementedError

    def upsets(self) -> tuple[int, ...]:
        """The ids of the bodies whose forecasts this force makes untrue."""
        return ()

    def home(self, n: float, state: Floats) -> Floats | None:
        """Where a craft in this state can rest, if the force puts the slot itself out of bounds."""
        return None

    def foresee(self, accels: Floats, places: Floats, drag: Floats, edges: Ints) -> None:
        """Add to `accels` its mean over each step between the ticks in `edges`, for bodies with
        this `drag` that are at `places` in the middle of it. Both are step × (x, y) × body."""
        raise NotImplementedError


def forces_in(rules: Mapping[str, RuleState | None]) -> list[Force]:
    """The forces among these rules' states, in the order of their ids, since sums round."""
    return [state for name in sorted(rules) if isinstance(state := rules[name], Force)]


def with_forces(
    thrust: Floats, forces: list[Force], states: Floats, roster: Roster, tick: int, n: float
) -> Floats:
    """All that accelerates each body from this tick to the next."""
    accels = thrust.copy() if forces else thrust
    for force in forces:
        force.push(accels, states, roster, tick, n)
    return accels
