"""When frames start, and how long each is taken to have lasted."""

_NEARLY = 0.2  # of a frame
_HEAD_START = 0.9


class FrameClock:
    def __init__(self, now_s: float) -> None:
        self._last_s = self._due_s = now_s
        self._owed_s = 0.0

    def lap(self, now_s: float, frame_s: float) -> float:
        """The time since the last call.

        The display shows frames at even steps however the program's clock wobbles, so a lap of
        nearly one frame counts as exactly one. The difference is carried, so no time is lost.
        """
        lap_s, self._last_s = now_s - self._last_s + self._owed_s, now_s
        counted_s = frame_s if abs(lap_s - frame_s) < _NEARLY * frame_s else max(lap_s, 0.0)
        self._owed_s = lap_s - counted_s
        return counted_s

    def rest_s(self, now_s: float, frame_s: float, *, vsync: bool) -> float:
        """How long to sleep. With vsync the display sets the pace, unless a driver ignores it."""
        self._due_s = max(self._due_s + frame_s * (_HEAD_START if vsync else 1), self._last_s)
        return max(0.0, self._due_s - now_s)
