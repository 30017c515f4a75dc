"""When frames start, how long each is taken to have lasted, and which are worth drawing."""

import pygame

_NEARLY = 0.2  # of a frame
_HEAD_START = 0.9
_SETTLING_S = 1.0  # fades and highlights are over by then
_STILL_FRAME_S, _UNSEEN_FRAME_S = 1 / 30, 1 / 10
_GONE = (pygame.WINDOWMINIMIZED, pygame.WINDOWHIDDEN)
_BACK = (
    pygame.WINDOWRESTORED,
    pygame.WINDOWMAXIMIZED,
    pygame.WINDOWSHOWN,
    pygame.WINDOWFOCUSGAINED,
)
_JITTER = (pygame.JOYAXISMOTION, pygame.CONTROLLERAXISMOTION)  # a worn stick never stops


class FrameClock:
    def __init__(self, now_s: float) -> None:
        self._last_s = self._due_s = now_s
        self._owed_s = 0.0

    def lap(self, now_s: float, frame_s: float) -> float:
        """Returns the time since the last call.

        The display shows frames at even steps however the program's clock wobbles, so a lap of
        nearly one frame counts as exactly one. The difference is carried, so no time is lost.
        """
        lap_s, self._last_s = now_s - self._last_s + self._owed_s, now_s
        counted_s = frame_s if abs(lap_s - frame_s) < _NEARLY * frame_s else max(lap_s, 0.0)
        self._owed_s = lap_s - counted_s
        return counted_s

    def rest_s(self, now_s: float, frame_s: float, *, vsync: bool) -> float:
        """Returns how long to sleep. With vsync the display sets the pace, if the driver obeys."""
        self._due_s = max(self._due_s + frame_s * (_HEAD_START if vsync else 1), self._last_s)
        return max(0.0, self._due_s - now_s)


class Idling:
    """A frame is not drawn if the window cannot be seen, or its picture has settled."""

    def __init__(self) -> None:
        self._unseen = False
        self._still_s = 0.0

    @property
    def frame_s(self) -> float:
        """Returns how long a frame may wait for input, or 0 if there is drawing to do."""
        if self._unseen:
            return _UNSEEN_FRAME_S
        return _STILL_FRAME_S if self._still_s > _SETTLING_S else 0.0

    def see(self, event: pygame.Event) -> None:
        if event.type in (*_GONE, *_BACK):
            self._unseen = event.type in _GONE
        if event.type not in _JITTER:
            self.wake()

    def wake(self) -> None:
        self._still_s = 0.0

    def update(self, wall_s: float, *, still: bool) -> None:
        self._still_s = self._still_s + wall_s if still else 0.0
