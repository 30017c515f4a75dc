"""What a craft is told to do for one tick, whoever is flying it."""

import math
from typing import NamedTuple, TypeAlias

from orbital_defense.game.tuning import PRESS_MEMORY_TICKS

Vector: TypeAlias = tuple[float, float]  # radial (up), along-track (right)

STEPS = 1024  # a command's resolution


class Command(NamedTuple):
    """One tick's orders. `thrust` is a share of the craft's limit, and is cut to length 1 at most.

    The laser fires along `aim` if that is given. Otherwise `lock` fires it at the most urgent
    threat in range, at a higher drain. Only the defender has a laser.

    `burst` fires the burst along `thrust`, or with no thrust square to the most urgent threat.
    It does nothing in a level that has no burst.
    """

    thrust: Vector = (0.0, 0.0)
    aim: Vector | None = None
    lock: bool = False
    burst: bool = False


COAST = Command()


class BurstPress:
    """A press of the burst is remembered, so that one made just before the recharge ends fires."""

    def __init__(self) -> None:
        self._tick = -math.inf

    def fires(self, pressed: bool, ready: bool, tick: int) -> bool:
        """Whether the burst fires now, which it does once for a press. Call this once a tick."""
        if pressed:
            self._tick = tick
        if not ready or tick - self._tick > PRESS_MEMORY_TICKS:
            return False
        self._tick = -math.inf
        return True


def rounded(command: Command) -> Command:
    """The command that is simulated and recorded: whole steps, and within the limit."""
    aim = command.aim
    if aim is not None:
        aim = in_steps(*aim)
        if max(abs(aim[0]), abs(aim[1])) < 0.5:  # short: stretch it, to keep its direction
            x, y = command.aim or aim
            longest = max(abs(x), abs(y))
            aim = in_steps(x / longest, y / longest) if longest else None
    lock = bool(command.lock) and aim is None
    return Command(in_steps(*command.thrust), aim, lock, bool(command.burst))


def in_steps(x: float, y: float) -> Vector:
    """(x, y), no longer than 1, with each part cut towards zero to a whole step."""
    square = x * x + y * y
    if not square <= 1:
        if not (math.isfinite(x) and math.isfinite(y)):
            raise ValueError(f"a command must be finite, not ({x}, {y})")
        longest = max(abs(x), abs(y))
        x, y = x / longest, y / longest
        length = math.sqrt(x * x + y * y)
        x, y = x / length, y / length
    return int(x * STEPS) / STEPS, int(y * STEPS) / STEPS
