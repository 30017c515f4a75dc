"""Frames of a match with no window, for learning environments and exports."""

from collections.abc import Mapping

import numpy as np
import pygame
from numpy.typing import NDArray

from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.hud import Hud
from orbital_defense.ui.draw.fight.stage import Stage


def blank(size: tuple[int, int]) -> Canvas:
    """Small pictures get a larger interface, so that it can still be read."""
    return Canvas(pygame.Surface(size, depth=32), 1.25 if size[1] < 600 else 1.0)


class Film:
    def __init__(self, size: tuple[int, int]) -> None:
        self._canvas = blank(size)
        self._stage: Stage | None = None

    def frame(self, view: View, minds: Mapping[int, Mind]) -> NDArray[np.uint8]:
        """A frame is height × width × RGB. Effects carry on from an earlier frame."""
        if self._stage is None or view.tick < self._stage.view.tick:
            self._stage = Stage(view, Hud("", ""))
            self._stage.jump(view, minds)
        elif ticks := view.tick - self._stage.view.tick:
            self._stage.advance(ticks / TICKS_PER_PLAY_S, ticks / TICKS_PER_PLAY_S)
            self._stage.see(view, minds)
            self._stage.advance(0.0, 0.0)
        self._stage.draw(self._canvas)
        return np.ascontiguousarray(pygame.surfarray.array3d(self._canvas.surface).swapaxes(0, 1))
