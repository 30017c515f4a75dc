"""The interface through which anything flies a craft in a match. `batch` has that of a batch."""

from typing import Protocol

from orbital_defense.game.command import Command
from orbital_defense.game.view import View


class Pilot(Protocol):
    """A pilot flies one craft, and is asked for a command on every tick.

    A defender's pilot gets the view from its own seat, and may also have `choose(view, offers)`.
    """

    def command(self, view: View) -> Command: ...


def choice(pilot: Pilot, view: View) -> str:
    """The offer that a pilot takes: by its `choose`, if it has one, and otherwise the first."""
    choose = getattr(pilot, "choose", None)
    return choose(view, view.offers) if choose else view.offers[0]


class Visit(Protocol):
    """A guest's stay in one match, where it flies any number of craft."""

    def pilot(self, craft: int) -> Pilot:
        """The pilot of the craft with this id."""

    def watch(self, view: View) -> None:
        """Let go of the craft that have gone. A match calls this on every tick."""

    def close(self, view: View, outcome: str) -> None: ...


class Guest(Protocol):
    """A pilot that is not the game's own, and so has something to start and to stop."""

    @property
    def name(self) -> str: ...

    def join(self, seed: int, reuse: bool) -> Visit:
        """With `reuse`, what it starts may serve a later match too."""
