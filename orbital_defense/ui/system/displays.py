"""Where the displays are, and where a remembered window goes on them."""

import ctypes

import pygame
from pygame import Rect

from orbital_defense.ui.system import sdl


def displays() -> list[Rect]:
    """In the desktop's coordinates, the main one first."""
    bounds, found = sdl.function("SDL_GetDisplayBounds"), []
    for number in range(pygame.display.get_num_displays()):
        sides = (ctypes.c_int * 4)()
        if bounds and bounds(number, sides) == 0:
            found.append(Rect(*sides))
    return found or [Rect((0, 0), pygame.display.get_desktop_sizes()[0])]


def fitted(window: Rect, screens: list[Rect]) -> Rect | None:
    """Wholly on the display that has most of it, or else centred on the first that it fits."""

    def overlap(screen: Rect) -> int:
        shared = screen.clip(window)
        return shared.width * shared.height

    large = [x for x in screens if x.width >= window.width and x.height >= window.height]
    if not large:
        return None
    screen = max(large, key=overlap)
    return window.clamp(screen) if overlap(screen) else window.move_to(center=screen.center)
