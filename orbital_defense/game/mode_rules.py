"""The seam between a mode and the rule book: what a level's own table adds to a tick."""

from orbital_defense.game.command import Command
from orbital_defense.game.events import Outcome
from orbital_defense.game.fight import Fight
from orbital_defense.game.schedule import possible_attackers
from orbital_defense.game.view import View


class ModeRules:
    """As it stands it adds nothing. The methods are in the order in which a tick calls them."""

    def __init__(self, fight: Fight) -> None:
        self.fight = fight

    def take_up(self, view: View) -> None:
        """Go on from a view that has offers. It is all that a saved run keeps."""

    def aim(self) -> None:
        """The shields have been faced, and the laser is about to fire."""

    def spares(self, row: int) -> bool:
        """Whether the body in this row, which has struck the defender, has been dealt with."""
        return False

    def touch(self, fighter: int, other: int) -> None:
        """An attacker or a ward has touched another body. Both are rows."""

    def act(self, command: Command) -> None:
        """Answer the tick's events, before what was lost is cleared away."""

    def judge(self, outcome: Outcome | None, pick: str | None) -> Outcome | None:
        """How the match stands, given how the common rules find it."""
        return outcome

    def go_on(self, pick: str | None) -> None:
        """Set up the next tick. `pick` is the offer that was taken, if the last view had any."""

    def mean_motion_after(self, pick: str) -> float:
        return self.fight.conditions.n

    def airframes(self, pick: str | None) -> set[tuple[str, float]]:
        """Each law and thrust limit that may come, now or after a pick, so pilots can prepare."""
        return possible_attackers(self.fight.setup)
