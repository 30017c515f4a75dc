"""What pygame does not offer: calls into its own copy of SDL, and where the displays are."""

import ctypes
import sys
from collections.abc import Callable
from importlib import import_module

import pygame
from pygame import Rect

_LIBRARIES = {"SDL": ("SDL2.dll", "pygame.base"), "Mix": ("SDL2_mixer.dll", "pygame.mixer")}

_SLOWEST_HZ, _FASTEST_HZ = 24, 240


def function(name: str) -> Callable[..., int] | None:
    """Finds an SDL function, unless this pygame hides it. Its calls release the GIL."""
    dll, module = _LIBRARIES[name.partition("_")[0]]
    try:
        found: Callable[..., int] = _loaded(dll, import_module(module).__file__)[name]
    except (ImportError, OSError, AttributeError):
        return None
    return found


def address(name: str) -> Callable[..., int | None] | None:
    """Finds an SDL function that returns a pointer."""
    if found := function(name):
        found.restype = ctypes.c_void_p  # type: ignore[attr-defined]
    return found


def _loaded(dll: str, importer: str | None) -> ctypes.CDLL:
    if sys.platform != "win32":
        return ctypes.CDLL(importer)  # a look-up also searches what it links
    # By handle, since in the standalone game the name would load a second copy.
    handle_of = ctypes.WinDLL("kernel32").GetModuleHandleW
    handle_of.restype = ctypes.c_void_p
    if not (handle := handle_of(dll)):
        raise OSError(f"{dll} is not loaded")
    return ctypes.CDLL(dll, handle=handle)


def displays() -> list[Rect]:
    """Returns the displays' bounds in the desktop's coordinates, the main one first."""
    bounds, found = function("SDL_GetDisplayBounds"), []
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
