"""What the player is doing with their hands: presses for menus, and a `Command` for each tick."""

import math
from typing import Literal

import msgspec
import pygame

from orbital_defense.game.command import Command, Vector
from orbital_defense.store.settings import Binding, Settings, SettingsFile
from orbital_defense.ui.input.pads import Pads
from orbital_defense.ui.input.signals import DIRECTIONS, NAVIGATION, Press, key_signal, label
from orbital_defense.ui.input.wheel import Wheel

_REPEAT_AFTER_S, _REPEAT_EVERY_S = 0.38, 0.085
_REPEATING_KEYS = ("key:backspace", "key:comma", "key:period")  # rub out, and step a replay
_AIMING_TILT = 0.35
_WHEEL_BUTTONS = (4, 5)


class Controls:
    def __init__(self, settings: SettingsFile) -> None:
        self.pads = Pads(lambda: settings.now.pads_off)
        self.device: Literal["keys", "pad"] = "keys"  # the one that hints should name
        self.pointer: tuple[float, float] | None = None  # in the window's points, once it has moved
        self._settings = settings
        self._down: dict[int | str, str] = {}  # signals, by scancode or by mouse signal
        self._tapped: set[str] = set()  # pressed since the last tick, and perhaps let go already
        self._repeating: Press | None = None
        self._repeat_in_s = 0.0
        self._wheel = Wheel()

    @property
    def settings(self) -> Settings:
        return self._settings.now

    @property
    def _held(self) -> set[str]:
        return set(self._down.values())

    def presses(self, event: pygame.Event) -> list[Press]:
        signals = []
        if event.type == pygame.KEYDOWN:
            signals = [key_signal(event)]
            self._down[event.scancode] = signals[0]
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button not in _WHEEL_BUTTONS:
            signals = [f"mouse:{event.button}"]
            self._down[signals[0]] = signals[0]
        elif event.type == pygame.KEYUP:
            self._down.pop(event.scancode, None)
        elif event.type == pygame.MOUSEBUTTONUP:
            self._down.pop(f"mouse:{event.button}", None)
        elif event.type == pygame.MOUSEWHEEL:
            return [Press(step)] if (step := self._wheel.signal(event)) else []
        if signals:
            self.device = "keys"
        elif signals := self.pads.presses(event, self.settings.dead_zone / 100):
            self.device = "pad"
        self._tapped.update(signals)
        presses = [
            Press(signal, NAVIGATION.get(signal), self._action(signal)) for signal in signals
        ]
        for press in presses:
            if press.nav in DIRECTIONS:
                self._repeating, self._repeat_in_s = press._replace(repeat=True), _REPEAT_AFTER_S
            elif press.signal in _REPEATING_KEYS:  # with no meaning, so that it leaves no menu
                self._repeating = Press(press.signal, repeat=True)
                self._repeat_in_s = _REPEAT_AFTER_S
        return presses

    def repeats(self, wall_s: float) -> list[Press]:
        self._wheel.update(wall_s)
        if self._repeating is None or not self.holds(self._repeating.signal):
            self._repeating = None
            return []
        self._repeat_in_s -= wall_s
        if self._repeat_in_s > 0:
            return []
        self._repeat_in_s = _REPEAT_EVERY_S
        return [self._repeating]

    def holds(self, signal: str) -> bool:
        return signal in self._held or signal in self.pads.held

    def forget_taps(self) -> None:
        """Keep presses that a menu has used from reaching the craft or the next menu."""
        self._tapped, self._repeating = set(), None

    def release(self) -> None:
        self._down = {}
        self.pads.release()
        self.forget_taps()

    def take(self) -> set[str]:
        """The actions for one tick: those held, and those tapped since the last.

        A burst takes a press of its own, so holding its key does not empty the tank.
        """
        tapped, self._tapped = self._tapped, set()
        down = self._held | self.pads.held | tapped
        return {
            action
            for action, bound in self.bindings().items()
            if (tapped if action == "burst" else down).intersection(bound)
        }

    def stick(self, *, aiming: bool = False) -> Vector:
        settings = self.settings
        return self.pads.stick(int(aiming != settings.swap_sticks), settings.dead_zone / 100)

    def command(self, actions: set[str], to_pointer: Vector | None) -> Command:
        """`to_pointer` runs from the defender to the mouse."""
        up, along = self.stick()
        up += ("up" in actions) - ("down" in actions)
        along += ("right" in actions) - ("left" in actions)
        aim: Vector | None = self.stick(aiming=True)
        if aim and math.hypot(*aim) < _AIMING_TILT:
            aim = None
        if aim is None and "fire" in actions:  # with no mouse, it fires the way that it is going
            aim = to_pointer or ((up, along) if up or along else (0.0, 1.0))
        return Command((up, along), aim, "lock" in actions, "burst" in actions)

    def rumble(self, strength: float, wall_s: float) -> None:
        if self.settings.rumble and self.device == "pad":
            self.pads.rumble(strength, wall_s)

    def bindings(self) -> dict[str, Binding]:
        return msgspec.structs.asdict(self.settings.bindings)

    def name(self, action: str) -> str:
        """What to press for an action, or for "thrust", "select" or "back", on this device."""
        on_pad = self.device == "pad"
        sticks = ("Left stick", "Right stick")[:: -1 if self.settings.swap_sticks else 1]
        if action in ("select", "back"):
            return {"select": ("Enter", "A"), "back": ("Esc", "B")}[action][on_pad]
        if action == "thrust":
            keys = (self.name(way) for way in ("up", "left", "down", "right"))
            return sticks[0] if on_pad else " ".join(keys)
        if on_pad and action in ("up", "down", "left", "right"):
            return f"{sticks[0]} {label(f'key:{action}')}"
        if on_pad and action == "fire":
            return sticks[1]
        bound = self.bindings()[action]
        signals = [signal for signal in (bound[2:] if on_pad else bound[:2]) if signal]
        return label(signals[0]) if signals else "(not bound)"

    def _action(self, signal: str) -> str | None:
        return next((action for action, bound in self.bindings().items() if signal in bound), None)
