"""When a frame is not worth drawing: the window cannot be seen, or its picture has settled."""

import pygame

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


class Idle:
    def __init__(self) -> None:
        self._unseen = False
        self._still_s = 0.0

    @property
    def frame_s(self) -> float:
        """How long a frame may wait for input, or 0 if there is drawing to do."""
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
