"""A bot's tactics. A rule that calls for one has a module here, and a place in `TACTICS`."""

from orbital_defense.game.clock import WARP
from orbital_defense.game.view import View
from orbital_defense.pilots.errands import Errand
from orbital_defense.pilots.guide import guide_arrow
from orbital_defense.pilots.tactics.carrier import CarrierTactic
from orbital_defense.pilots.tactics.cover import CoverTactic
from orbital_defense.pilots.tactics.errand import ErrandTactic
from orbital_defense.pilots.tactics.giant import GiantTactic
from orbital_defense.pilots.tactics.lure import LureTactic
from orbital_defense.pilots.tactics.run import RunTactic
from orbital_defense.pilots.tactics.tactic import Tactic
from orbital_defense.pilots.tactics.versus import VersusTactic
from orbital_defense.pilots.tactics.ward import WardTactic

# The most pressing comes first.
TACTICS = [
    ErrandTactic,
    GiantTactic,
    WardTactic,
    CarrierTactic,
    CoverTactic,
    LureTactic,
    RunTactic,
    VersusTactic,
]

_SETTLING_ORBIT_S = 0.7 * WARP


class Tactics:
    def __init__(self) -> None:
        self._all: list[Tactic] = [kind() for kind in TACTICS]

    def in_force(self, view: View) -> list[Tactic]:
        return [tactic for tactic in self._all if tactic.rule in view.rules]

    def holds_fire(self, view: View) -> bool:
        return any(tactic.holds_fire(view) for tactic in self.in_force(view))

    def errand(self, view: View) -> Errand | None:
        return next(filter(None, (tactic.errand(view) for tactic in self.in_force(view))), None)

    def fires(self, view: View) -> bool:
        return any(tactic.fires(view) for tactic in self.in_force(view))

    def steer(self, view: View, unseen: complex = 0j) -> complex | None:
        wishes = (tactic.steer(view, unseen) for tactic in self.in_force(view))
        return next((wish for wish in wishes if wish is not None), None)

    def thrust(self, view: View, unseen: complex = 0j) -> complex | None:
        """The share of full thrust that takes the bot to its post, or None if it has no post."""
        if (wish := self.steer(view, unseen)) is not None:
            return wish
        for tactic in self.in_force(view):
            if (post := tactic.post(view)) is not None:
                error = view.own_state - post
                x, y = (error[:2] + _SETTLING_ORBIT_S * error[3:5]).tolist()
                return 0j if abs(complex(x, y)) < tactic.near_enough else guide_arrow(view, error)
        return None
