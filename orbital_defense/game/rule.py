"""The seam for a rule: what one table of a level adds to the common rules.

A rule is a module of `rules/`, with its table, its state and its hooks. Views show the state,
replays store it, and the window draws it with the layer of the same name.
"""

from collections.abc import Iterator, Mapping
from typing import ClassVar

from orbital_defense.game.command import Command
from orbital_defense.game.defender import Defender
from orbital_defense.game.events import Outcome
from orbital_defense.game.fight import Fight
from orbital_defense.game.level import Level, RuleTable
from orbital_defense.game.schedule import Airframe
from orbital_defense.game.view import RuleState, View


class Rule:
    """The base of every rule. Its hooks do nothing, and are in the order that a tick calls them."""

    id: ClassVar[str]  # the name of its table, of its state in a view and of its layer
    table_type: ClassVar[type[RuleTable]]
    state_type: ClassVar[type[RuleState]]
    since_format: ClassVar[int] = 3  # of levels
    order: ClassVar[int] = 100  # rules act in this order, and then in that of their ids
    makes_offers: ClassVar[bool] = False  # if so, a player's match is saved at each
    brings: ClassVar[tuple[str, ...]] = ()  # earlier rules that it puts in force too
    needs: ClassVar[tuple[str, ...]] = ()  # keys that a level must have beside its table
    bars: ClassVar[tuple[str, ...]] = ()  # keys that a level cannot have beside it

    state: RuleState | None = None  # replaced, never changed

    def __init__(self, fight: Fight, earlier: Mapping[str, "Rule"]) -> None:
        self.fight = fight

    @classmethod
    def faults(cls, level: Level) -> Iterator[str]:
        """Whatever else in a level contradicts this rule, whether or not it has the table."""
        return iter(())

    @classmethod
    def completed(cls, level: Level) -> Level:
        """A level that has no faults, with any default that this rule works out for it."""
        return level

    def take_up(self, view: View) -> None:
        """Go on from a view that has offers. That view is all that a saved run keeps."""
        self.state = view.rules[self.id]

    def aim(self) -> None:
        """Change shields or lasers, after the shields are faced and before the lasers fire."""

    def spares(self, defender: Defender, row: int) -> bool:
        """Whether the rule has dealt with the body in this row, which struck the defender."""
        return False

    def touch(self, fighter: int, other: int) -> None:
        """Answer a touch between the attacker or ward in one row and the body in another."""

    def act(self, commands: Mapping[int, Command]) -> None:
        """Answer the tick's events, before what was lost is cleared away."""

    def judge(self, outcome: Outcome | None, pick: str | None) -> Outcome | None:
        """How the match stands, given how the rules before this one find it."""
        return outcome

    def end(self, outcome: Outcome) -> None:
        """Answer the end of the match, in the tick in which it ends."""

    def go_on(self, pick: str | None) -> None:
        """Set up the next tick. `pick` is the offer that was taken, if the last view had any."""

    def mean_motion_after(self, pick: str) -> float | None:
        """The mean motion of the new orbit, if this pick leads to one."""
        return None

    def airframes(self, pick: str | None) -> set[Airframe]:
        """The attackers that the rule may send, now or after a pick, so that pilots can prepare."""
        return set()
