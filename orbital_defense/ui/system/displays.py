"""Where the displays are, and where a remembered window goes on them."""

import ctypes

import pygame
from pygame import Rect

from orbital_defense.ui.system import sdl

_SLOWEST_HZ, _FASTEST_HZ = 24, 240


def displays() -> list[Rect]:
    """Returns the displays' bounds in the desktop's coordinates, the main one first."""
    bounds, found = sdl.function("SDL_GetDisplayBounds"), []
    for number in range(pygame.display.get_num_displays()):
        sides = (ctypes.c_int * 4)()
        if bounds and bounds(number, sides) == 0:
            found.append(Rect(*sides))
    return found or [Rect((0, 0), pygame.display.get_desktop_sizes()[0])]


def refresh_rate(window: Rect, screens: list[Rect], rates: list[int]) -> int:
    """Returns the rate of the display that has most of the window, or 60 Hz if it has none."""
    shown = max(zip(screens, rates, strict=False), key=lambda x: _overlap(x[0], window))
    return min(shown[1], _FASTEST_HZ) if shown[1] >= _SLOWEST_HZ else 60


def fitted(window: Rect, screens: list[Rect]) -> Rect | None:
    """Moves a window onto the display that has most of it, or else onto the first that it fits."""
    large = [x for x in screens if x.width >= window.width and x.height >= window.height]
    if not large:
        return None
    screen = max(large, key=lambda screen: _overlap(screen, window))
    if _overlap(screen, window):
        return window.clamp(screen)
    return window.move_to(center=screen.center)


def _overlap(screen: Rect, window: Rect) -> int:
    shared = screen.clip(window)
    return shared.width * shared.height
