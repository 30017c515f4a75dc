"""The seam between a mode and a match. The window's side of it is `ui/app/mode_screens.py`."""

from collections.abc import Callable, Mapping
from typing import ClassVar

from orbital_defense.game.level import Setup
from orbital_defense.game.tally import Summary
from orbital_defense.pilots.pilot import Pilot
from orbital_defense.store.replay.header import Prologue


class Mode:
    """A mode's part in one run. In this base class, a level is one fight, flown as it is written.

    `prologue` is the mode's part of the replay: its record of what came before the fight. A
    subclass raises `BadInput` when it is made, if the prologue is its own and cannot be read.
    """

    # Why a level of this mode cannot be run as a bare fight, in words that follow its id.
    not_a_bare_fight: str | None = None
    takes_a_choice = False  # whether `begin` reads one
    # Pilots that can fly its attackers in a person's place, by name. Each is made from the seed.
    opponents: ClassVar[Mapping[str, Callable[[int], Pilot]]] = {}

    def __init__(self, prologue: Prologue | None = None) -> None:
        self.prologue = prologue

    # The mode's set-up

    def begin(self, setup: Setup, choice: str | None) -> "Mode":
        """Play what comes before the fight with no player, or with the choice that one typed."""
        return self

    def afresh(self, setup: Setup) -> "Mode":
        """The mode for flying a replay's fight again: the same choices, and all else made anew."""
        return self

    def set_up(self, setup: Setup) -> Setup:
        """The fight, from the level as it is written."""
        return setup

    @property
    def has_fight(self) -> bool:
        return True

    # The mode's part of a replay

    @property
    def has_prologue(self) -> bool:
        """Whether there is a prologue that this mode can read."""
        return False

    def difference(self, setup: Setup) -> str | None:
        """The first thing in the prologue that does not follow from the level."""
        return None

    def verdict(self, difference: str | None) -> str:
        """What verifying says of a prologue that differs, or of a sound one with no fight."""
        raise NotImplementedError("a mode with a prologue words its own verdict")

    # The mode's score

    def settle(self, fight: Summary) -> Summary:
        """The whole run's summary, from its fight's."""
        return fight

    @property
    def prize(self) -> int | None:
        """The points that `settle` adds to a win, if a win is what the run is flown for."""
        return None

    # The mode's summary

    def summary_rows(self) -> list[tuple[str, str]]:
        """The rows that the mode adds to the table that `sim` and `replay --info` print."""
        return []

    def summary_keys(self) -> dict[str, object]:
        """The keys that the mode adds to the JSON of `sim` and `replay --info`."""
        return {}
