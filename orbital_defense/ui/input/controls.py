"""A player's hands, as a `Command` for each tick, and the presses of every device together."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Literal

import msgspec
import pygame

from orbital_defense.game.command import Command, Vector
from orbital_defense.store.settings import Binding, Settings, SettingsFile
from orbital_defense.ui.input.pads import Pads
from orbital_defense.ui.input.signals import DIRECTIONS, NAVIGATION, Press, key_signal, label
from orbital_defense.ui.input.wheel import Wheel

_AIMING_TILT = 0.35

_REPEAT_AFTER_S, _REPEAT_EVERY_S = 0.38, 0.085
_REPEATING_KEYS = ("key:backspace", "key:comma", "key:period")  # rub out, and step a replay
_WHEEL_BUTTONS = (4, 5)


class Hands(ABC):
    def __init__(self) -> None:
        self._tapped: set[str] = set()  # pressed since the last tick, and perhaps let go already

    @abstractmethod
    def bindings(self) -> Mapping[str, Sequence[str]]:
        """Returns each action's signals."""

    @abstractmethod
    def held(self) -> set[str]:
        """Returns the signals that are down."""

    def stick(self, *, aiming: bool = False) -> Vector:
        return 0.0, 0.0

    def rumble(self, strength: float, wall_s: float) -> None:  # noqa: B027
        """Only a pad can rumble."""

    @abstractmethod
    def name(self, action: str) -> str:
        """Says what to press for an action, or for "thrust"."""

    def owns(self, press: Press) -> bool:
        return True

    def note(self, press: Press) -> str | None:
        """Keeps a press for the next tick, if it is this player's. Returns its action."""
        if press.repeat or not self.owns(press):
            return None
        self._tapped.add(press.signal)
        return self.action_of(press.signal)

    def action_of(self, signal: str) -> str | None:
        return next((action for action, bound in self.bindings().items() if signal in bound), None)

    def take(self) -> set[str]:
        """Returns the actions for one tick: those held, and those tapped since the last.

        A burst takes a press of its own, so holding its key does not empty the tank.
        """
        tapped, self._tapped = self._tapped, set()
        down = self.held() | tapped
        return {
            action
            for action, bound in self.bindings().items()
            if (tapped if action == "burst" else down).intersection(bound)
        }

    def command(self, actions: set[str], to_pointer: Vector | None = None) -> Command:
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


class Controls(Hands):
    """The keyboard, the mouse and every pad are the hands of a player who is alone."""

    def __init__(self, settings: SettingsFile) -> None:
        super().__init__()
        self.pads = Pads(lambda: settings.now.pads_off)
        self.device: Literal["keys", "pad"] = "keys"  # the one that hints should name
        self.pointer: tuple[float, float] | None = None  # in the window's points, once it has moved
        self._settings = settings
        self._down: dict[int | str, str] = {}  # signals, by scancode or by mouse signal
        self._repeating: Press | None = None
        self._repeat_in_s = 0.0
        self._wheel = Wheel()

    @property
    def settings(self) -> Settings:
        return self._settings.now

    def held(self) -> set[str]:
        return {*self._down.values(), *self.pads.held()}

    def presses(self, event: pygame.Event) -> list[Press]:
        signals, pad = [], None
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
            self.device, pad = "pad", event.instance_id
        self._tapped.update(signals)
        presses = [
            Press(signal, NAVIGATION.get(signal), self.action_of(signal), pad=pad)
            for signal in signals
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
        return signal in self.held()

    def forget_taps(self) -> None:
        """Keep presses that a menu has used from reaching the craft or the next menu."""
        self._tapped, self._repeating = set(), None

    def release(self) -> None:
        self._down = {}
        self.pads.release()
        self.forget_taps()

    def stick(self, *, aiming: bool = False, pad: int | None = None) -> Vector:
        settings = self.settings
        return self.pads.stick(int(aiming != settings.swap_sticks), settings.dead_zone / 100, pad)

    def rumble(self, strength: float, wall_s: float) -> None:
        if self.settings.rumble and self.device == "pad":
            self.pads.rumble(strength, wall_s)

    def bindings(self) -> dict[str, Binding]:
        return msgspec.structs.asdict(self.settings.bindings)

    def name(self, action: str, device: str | None = None) -> str:
        """Says what to press for an action, "thrust", "select" or "back", on the device in use."""
        on_pad = (device or self.device) == "pad"
        sticks = ("Left stick", "Right stick")[:: -1 if self.settings.swap_sticks else 1]
        if action in ("select", "back"):
            return {"select": ("Enter", "A"), "back": ("Esc", "B")}[action][on_pad]
        if action == "thrust":
            keys = (self.name(way, device) for way in ("up", "left", "down", "right"))
            return sticks[0] if on_pad else " ".join(keys)
        if on_pad and action in ("up", "down", "left", "right"):
            return f"{sticks[0]} {label(f'key:{action}')}"
        if on_pad and action == "fire":
            return sticks[1]
        bound = self.bindings()[action]
        signals = [signal for signal in (bound[2:] if on_pad else bound[:2]) if signal]
        return label(signals[0]) if signals else "(not bound)"
