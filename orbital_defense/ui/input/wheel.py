"""Turns the wheel's events into steps.

A notched wheel reports whole numbers, and each is a step. A trackpad or a fine wheel sends a stream
of fractions, which are added up, and paced so that one swipe does not cross the whole range.
"""

import pygame

_STEP_EVERY_S = 0.15
_STREAM_GAP_S = 0.3  # until a stream has been quiet this long, a whole number is part of it


class Wheel:
    def __init__(self) -> None:
        self._travel = 0.0
        self._streaming_s = self._next_step_s = 0.0

    def update(self, wall_s: float) -> None:
        self._streaming_s -= wall_s
        self._next_step_s -= wall_s

    def signal(self, event: pygame.Event) -> str | None:
        turn = float(getattr(event, "precise_y", event.y))
        if not turn:
            return None
        if not turn.is_integer() or self._streaming_s > 0:
            self._streaming_s = _STREAM_GAP_S
            self._travel = turn + (self._travel if turn * self._travel > 0 else 0.0)
            if abs(self._travel) < 0.999 or self._next_step_s > 0:
                return None
        self._travel, self._next_step_s = 0.0, _STEP_EVERY_S
        return "wheel:up" if turn > 0 else "wheel:down"
