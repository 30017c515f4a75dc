"""Game pads: opened as they come, and read as signals and two sticks.

SDL's controller layer gives known pads one layout. For others, the first two axes are the stick
and the buttons are taken in the commonest order.
"""

import math
from collections.abc import Callable, Collection, Iterator

import pygame
from pygame._sdl2 import controller

from orbital_defense.game.command import Vector
from orbital_defense.ui.input.axes import Centred, Spare

_BUTTONS = {
    number: name.removeprefix("CONTROLLER_BUTTON_").lower()
    for name, number in vars(pygame.constants).items()
    if name.startswith("CONTROLLER_BUTTON_") and not name.endswith(("MAX", "INVALID"))
}
_TRIGGERS = {
    pygame.CONTROLLER_AXIS_TRIGGERLEFT: "triggerleft",
    pygame.CONTROLLER_AXIS_TRIGGERRIGHT: "triggerright",
}
_RAW_BUTTONS = (
    *("a", "b", "x", "y", "leftshoulder", "rightshoulder", "triggerleft", "triggerright"),
    *("back", "start", "leftstick", "rightstick"),
)
_HAT = {"up": (1, 1), "down": (1, -1), "left": (0, -1), "right": (0, 1)}
_PRESSED, _RELEASED = 0.55, 0.35
_FULL_TILT = 0.95  # worn sticks never reach 1


class _Pad:
    def __init__(self, index: int) -> None:
        self.joystick = pygame.joystick.Joystick(index)
        self.controller = controller.Controller(index) if controller.is_controller(index) else None
        self.axes = [0.0] * 4
        self.held: set[str] = set()
        self.model = self.joystick.get_guid()
        self.name = self.joystick.get_name() or "Unnamed pad"
        self.centred = [Centred(proven=self._starts_at_rest(axis)) for axis in range(6)]
        self.spares: dict[int, Spare] = {}

    def _starts_at_rest(self, axis: int) -> bool:
        """A known pad's first reading can be trusted, and may never come as an event."""
        if self.controller is None:
            return False
        most = _PRESSED if axis in _TRIGGERS else _RELEASED
        return abs(self.controller.get_axis(axis)) / 32767 < most


class Pads:
    def __init__(self, turned_off: Callable[[], Collection[str]]) -> None:
        """`turned_off` gives the models to ignore, by SDL's GUID."""
        self._turned_off = turned_off
        pygame.joystick.init()
        controller.init()
        self._pads: dict[int, _Pad] = {}
        self._last_used: _Pad | None = None

    def held(self, only: int | None = None) -> set[str]:
        """`only`, here and below, is one pad's instance id."""
        return {signal for pad in self._on(only) for signal in pad.held}

    def name_of(self, instance: int) -> str | None:
        """A pad that is unplugged or turned off has no name."""
        return next((pad.name for pad in self._on(instance)), None)

    @property
    def last_model(self) -> str | None:
        return self._last_used.model if self._last_used else None

    def names(self) -> dict[str, str]:
        """Returns the name of every model that is plugged in."""
        return {pad.model: pad.name for pad in self._pads.values()}

    def _on(self, only: int | None) -> list[_Pad]:
        pads = (pad for instance, pad in self._pads.items() if only in (None, instance))
        return [pad for pad in pads if pad.model not in self._turned_off()]

    def stick(self, which: int, dead_zone: float, only: int | None = None) -> Vector:
        """Returns (up, right) of the left stick (0) or the right (1), from 0 at the dead zone."""
        tilts = [(-pad.axes[2 * which + 1], pad.axes[2 * which]) for pad in self._on(only)]
        up, right = max(tilts, key=lambda tilt: math.hypot(*tilt), default=(0.0, 0.0))
        tilt = math.hypot(up, right)
        if tilt <= dead_zone:
            return 0.0, 0.0
        gain = min(1.0, (tilt - dead_zone) / (_FULL_TILT - dead_zone)) / tilt
        return up * gain, right * gain

    def rumble(self, strength: float, wall_s: float, only: int | None = None) -> None:
        if pad := self._last_used if only is None else self._pads.get(only):
            pad.joystick.rumble(strength, strength * 0.7, round(wall_s * 1000))

    def add(self, index: int) -> None:
        try:
            pad = _Pad(index)
        except pygame.error:  # pulled out again already
            return
        self._pads.setdefault(pad.joystick.get_instance_id(), pad)

    def remove(self, instance: int) -> bool:
        """Returns whether the pad was open and turned on."""
        pad = self._pads.pop(instance, None)
        if pad is self._last_used:
            self._last_used = None
        return pad is not None and pad.model not in self._turned_off()

    def release(self) -> None:
        for pad in self._pads.values():
            pad.held, pad.axes = set(), [0.0] * 4

    def presses(self, event: pygame.Event, dead_zone: float) -> list[str]:
        """Returns the signals that this event starts."""
        pad = self._pads.get(getattr(event, "instance_id", -1))
        if pad is None:
            return []
        started, on = [], pad.model not in self._turned_off()
        for signal, level in (_known if pad.controller else _unknown)(pad, event, dead_zone):
            if level >= _PRESSED and signal not in pad.held:
                pad.held.add(signal)
                if on:
                    started.append(signal)
                    self._last_used = pad
            elif level <= _RELEASED:
                pad.held.discard(signal)
        return started


def _known(pad: _Pad, event: pygame.Event, dead_zone: float) -> Iterator[tuple[str, float]]:
    if event.type in (pygame.CONTROLLERBUTTONDOWN, pygame.CONTROLLERBUTTONUP):
        name = _BUTTONS.get(event.button, f"button_{event.button}")
        yield f"pad:{name}", event.type == pygame.CONTROLLERBUTTONDOWN
    elif event.type == pygame.CONTROLLERAXISMOTION and event.axis in _TRIGGERS:
        yield f"pad:{_TRIGGERS[event.axis]}", pad.centred[event.axis].read(event.value / 32767)
    elif event.type == pygame.CONTROLLERAXISMOTION:
        yield from _tilt(pad, event.axis, event.value / 32767, dead_zone)


def _unknown(pad: _Pad, event: pygame.Event, dead_zone: float) -> Iterator[tuple[str, float]]:
    if event.type in (pygame.JOYBUTTONDOWN, pygame.JOYBUTTONUP):
        number = event.button
        name = _RAW_BUTTONS[number] if number < len(_RAW_BUTTONS) else f"button_{number}"
        yield f"pad:{name}", event.type == pygame.JOYBUTTONDOWN
    elif event.type == pygame.JOYHATMOTION:
        for name, (axis, sign) in _HAT.items():
            yield f"pad:dpad_{name}", event.value[axis] * sign
    elif event.type == pygame.JOYAXISMOTION and event.axis < 2:
        yield from _tilt(pad, event.axis, event.value, dead_zone)
    elif event.type == pygame.JOYAXISMOTION:
        change = pad.spares.setdefault(event.axis, Spare(event.value)).read(event.value)
        yield f"pad:axis_{event.axis}+", change
        yield f"pad:axis_{event.axis}-", -change


def _tilt(pad: _Pad, axis: int, value: float, dead_zone: float) -> Iterator[tuple[str, float]]:
    """The left stick also acts as a D-pad for menus, in the one direction it is nearest to."""
    pad.axes[axis] = pad.centred[axis].read(value, dead_zone)
    right, down = pad.axes[:2]
    for name, level, across in (
        ("up", -down, right),
        ("down", down, right),
        ("left", -right, down),
        ("right", right, down),
    ):
        yield f"stick:{name}", level if level > max(dead_zone, abs(across)) else 0.0
