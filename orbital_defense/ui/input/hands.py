"""What one player is doing with their hands, as a `Command` for each tick."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence

from orbital_defense.game.command import Command, Vector
from orbital_defense.ui.input.signals import Press

_AIMING_TILT = 0.35


class Hands(ABC):
    def __init__(self) -> None:
        self._tapped: set[str] = set()  # pressed since the last tick, and perhaps let go already

    @abstractmethod
    def bindings(self) -> Mapping[str, Sequence[str]]:
        """Returns each action's signals."""

    @abstractmethod
    def held(self) -> set[str]:
        """Returns the signals that are down."""

    def stick(self, *, aiming: bool = False) -> Vector:
        return 0.0, 0.0

    def rumble(self, strength: float, wall_s: float) -> None:  # noqa: B027
        """Only a pad can rumble."""

    @abstractmethod
    def name(self, action: str) -> str:
        """Says what to press for an action, or for "thrust"."""

    def owns(self, press: Press) -> bool:
        return True

    def note(self, press: Press) -> str | None:
        """Keeps a press for the next tick, if it is this player's. Returns its action."""
        if press.repeat or not self.owns(press):
            return None
        self._tapped.add(press.signal)
        return self.action_of(press.signal)

    def action_of(self, signal: str) -> str | None:
        return next((action for action, bound in self.bindings().items() if signal in bound), None)

    def take(self) -> set[str]:
        """Returns the actions for one tick: those held, and those tapped since the last.

        A burst takes a press of its own, so holding its key does not empty the tank.
        """
        tapped, self._tapped = self._tapped, set()
        down = self.held() | tapped
        return {
            action
            for action, bound in self.bindings().items()
            if (tapped if action == "burst" else down).intersection(bound)
        }

    def command(self, actions: set[str], to_pointer: Vector | None = None) -> Command:
        """`to_pointer` runs from the defender to the mouse."""
        up, along = self.stick()
        up += ("up" in actions) - ("down" in actions)
        along += ("right" in actions) - ("left" in actions)
        aim: Vector | None = self.stick(aiming=True)
        if aim and math.hypot(*aim) < _AIMING_TILT:
            aim = None
        if aim is None and "fire" in actions:  # with no mouse, it fires the way that it is going
            aim = to_pointer or ((up, along) if up or along else (0.0, 1.0))
        return Command((up, along), aim, "lock" in actions, "burst" in actions)
