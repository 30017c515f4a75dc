"""SDL's virtual joystick, reached through the library that pygame has loaded."""

import ctypes
from pathlib import Path

import pygame
import pytest

BUTTONS = {"a": 0, "b": 1, "x": 2, "y": 3, "back": 4, "start": 6, "lb": 9, "rb": 10}
BUTTONS |= {"up": 11, "down": 12, "left": 13, "right": 14}
AXES = {"left_x": 0, "left_y": 1, "right_x": 2, "right_y": 3, "lt": 4, "rt": 5}


def _sdl():
    maps = Path("/proc/self/maps")
    lines = maps.read_text().splitlines() if maps.exists() else []
    found = [line.split(maxsplit=5)[-1] for line in lines if "libSDL2-2" in line]
    if not found:
        pytest.skip("the virtual pad needs Linux, to find SDL's library")
    sdl = ctypes.CDLL(found[0])
    sdl.SDL_JoystickOpen.restype = ctypes.c_void_p
    sdl.SDL_JoystickClose.argtypes = [ctypes.c_void_p]
    sdl.SDL_JoystickSetVirtualAxis.argtypes = [ctypes.c_void_p, ctypes.c_int, ctypes.c_int16]
    for setter in (sdl.SDL_JoystickSetVirtualButton, sdl.SDL_JoystickSetVirtualHat):
        setter.argtypes = [ctypes.c_void_p, ctypes.c_int, ctypes.c_uint8]
    sdl.SDL_SetHint(b"SDL_JOYSTICK_ALLOW_BACKGROUND_EVENTS", b"1")
    return sdl


class Pad:
    """A game controller, or with `known` false a joystick that SDL has no layout for."""

    def __init__(self, game, known=True):
        self._game, self._sdl = game, _sdl()
        self._index = self._sdl.SDL_JoystickAttachVirtual(int(known), 6, 15, int(not known))
        self._handle = self._sdl.SDL_JoystickOpen(self._index)
        for trigger in ("lt", "rt"):
            self._sdl.SDL_JoystickSetVirtualAxis(self._handle, AXES[trigger], -32768)
        game.frames(2)

    def tilt(self, **axes):
        """From −1 to 1. A trigger rests at −1."""
        for name, value in axes.items():
            self._sdl.SDL_JoystickSetVirtualAxis(self._handle, AXES[name], round(value * 32767))
        self._game.frames()
        return self

    def tap(self, *buttons):
        for button in buttons:
            for state in (1, 0):
                number = BUTTONS.get(button, button)
                self._sdl.SDL_JoystickSetVirtualButton(self._handle, number, state)
                self._game.frames()
        return self

    def hat(self, state):
        for value in (state, 0):
            self._sdl.SDL_JoystickSetVirtualHat(self._handle, 0, value)
            self._game.frames()

    def unplug(self):
        if self._handle:
            self._sdl.SDL_JoystickClose(self._handle)
            self._sdl.SDL_JoystickDetachVirtual(self._index)
            self._handle = None
            pygame.event.pump()
