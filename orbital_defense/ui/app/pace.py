"""Turns frames of any length into ticks of one length."""

from orbital_defense.game.clock import TICKS_PER_PLAY_S

LONGEST_FRAME_S = 0.1  # after a stall the game loses time, and does not race to catch up
HELD_SPEED = 0.3  # of effects, during hit-stop
_BETWEEN_HOLDS_S = 0.4
_NO_TIME_S = 1e-6


class Pace:
    def __init__(self) -> None:
        self.blend = 1.0  # how far the frame is from the tick before the last to the last
        self._held_s = 0.0
        self._since_hold_s = _BETWEEN_HOLDS_S

    @property
    def held(self) -> bool:
        return self._held_s > _NO_TIME_S

    def hold(self, wall_s: float) -> None:
        """Delays the next tick, for hit-stop. Blows close together stop play once."""
        if wall_s and self._since_hold_s >= _BETWEEN_HOLDS_S:
            self._held_s, self._since_hold_s = wall_s, 0.0

    def ticks(self, wall_s: float, speed: float = 1.0) -> int:
        """Returns how many ticks this frame owes."""
        wall_s = min(wall_s, LONGEST_FRAME_S)
        waited_s = min(wall_s, self._held_s)
        self._held_s -= waited_s
        self._since_hold_s += wall_s
        owed, self.blend = divmod(self.blend + (wall_s - waited_s) * speed * TICKS_PER_PLAY_S, 1)
        return int(owed)
