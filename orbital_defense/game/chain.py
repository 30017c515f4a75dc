"""The chain: a multiplier that each depot lengthens, and that time and hits take away."""

from orbital_defense.game.craft import Craft


class Chain:
    """One defender's chain. Its `length` stays 0 in a level that has no chain."""

    def __init__(self, craft: Craft, length: int, ticks_left: int) -> None:
        self.craft, self.length = craft, length
        self.ticks_left = ticks_left  # until it loses a link

    def lengthen(self) -> None:
        self._set(self.length + 1)

    def lapse(self) -> bool:
        """Let a tick pass. Returns whether that cost a link."""
        if not self.ticks_left:
            return False
        self.ticks_left -= 1
        if self.ticks_left:
            return False
        self._set(self.length - 1)
        return True

    def snap(self) -> bool:
        """Lose every link. Returns whether there was one to lose."""
        had = self.length > 1
        self._set(1)
        return had

    def _set(self, length: int) -> None:
        self.length = min(length, self.craft.longest_chain)
        self.ticks_left = self.craft.lapse_ticks if self.length > 1 else 0
