"""Turns frames of any length into ticks of one length."""

from orbital_defense.game.clock import TICKS_PER_PLAY_S

LONGEST_FRAME_S = 0.1  # after a stall the game loses time, and does not race to catch up


class Pace:
    def __init__(self) -> None:
        self.blend = 1.0  # how far the frame is from the tick before the last to the last

    def ticks(self, wall_s: float, speed: float = 1.0) -> int:
        """How many ticks this frame owes."""
        owed, self.blend = divmod(
            self.blend + min(wall_s, LONGEST_FRAME_S) * speed * TICKS_PER_PLAY_S, 1
        )
        return int(owed)
