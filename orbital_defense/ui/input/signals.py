"""A signal is the name of one key or button, such as "key:w", "mouse:1" or "pad:a"."""

from collections.abc import Callable
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

import pygame

from orbital_defense.store.settings import LABELS, SIGNALS

_SCANCODES: dict[str, int] = {
    name.removeprefix("KSCAN_").lower(): code
    for name, code in vars(pygame.constants).items()
    if name.startswith("KSCAN_")
}
_KEY_NAMES = {code: name for name, code in _SCANCODES.items()}
_NOT_A_CHARACTER = 1 << 30  # SDL's keycode for such a key is its usual scancode, with this bit
_CONTROL_CHARACTERS = {
    pygame.K_ESCAPE: pygame.KSCAN_ESCAPE,
    pygame.K_RETURN: pygame.KSCAN_RETURN,
    pygame.K_TAB: pygame.KSCAN_TAB,
    pygame.K_BACKSPACE: pygame.KSCAN_BACKSPACE,
    pygame.K_DELETE: pygame.KSCAN_DELETE,
    pygame.K_SPACE: pygame.KSCAN_SPACE,
}
_ZOOMS = {"zoom_in": 1, "wheel:up": 1, "zoom_out": -1, "wheel:down": -1}


class Nav(Enum):
    """These are a signal's meanings in a menu. They cannot be rebound, so menus always work."""

    UP = auto()
    DOWN = auto()
    LEFT = auto()
    RIGHT = auto()
    SELECT = auto()
    BACK = auto()


DIRECTIONS = {Nav.UP: (0, -1), Nav.DOWN: (0, 1), Nav.LEFT: (-1, 0), Nav.RIGHT: (1, 0)}
NAVIGATION = {x: Nav[nav.upper()] for nav, xs in SIGNALS["navigation"].items() for x in xs}


class Press(NamedTuple):
    signal: str
    nav: Nav | None = None
    action: str | None = None  # a field of `Bindings`
    repeat: bool = False  # it is being held
    pad: int | None = None  # SDL's instance id of the pad that it came from


def zoomed(step_zoom: Callable[[int], None], press: Press) -> bool:
    """Zooms if the press asks for that, alike in play and in a replay, and says whether it did."""
    steps = _ZOOMS.get(press.action or press.signal)
    if steps and not press.repeat:
        step_zoom(steps)
    return bool(steps)


def key_signal(event: pygame.Event) -> str:
    """A key that types a character is named by its place, and any other by what the layout says."""
    keycode = getattr(event, "key", 0)
    meant = keycode - _NOT_A_CHARACTER if keycode > _NOT_A_CHARACTER else event.scancode
    scancode = _CONTROL_CHARACTERS.get(keycode, meant)
    return f"key:{_KEY_NAMES.get(scancode, f'#{scancode}')}"


def label(signal: str) -> str:
    """Returns what is printed on a signal's key or button, on this player's keyboard."""
    device, _, name = signal.partition(":")
    if signal in LABELS:
        return LABELS[signal]
    if device == "mouse":
        return f"Mouse {name}"
    printed = keycaps().get(_SCANCODES.get(name, 0)) if device == "key" else None
    usual = name.replace("kp_", "Num ").replace("_", " ").title()
    if device == "key" and not printed and usual in keycaps().values():
        return f"{usual} (US)"  # a dead key, say, in the place of a letter that has moved
    return printed or usual


@cache
def keycaps() -> dict[int, str]:
    """Returns each scancode's cap. pygame only maps the other way, in `get_pressed`'s class."""
    scancode_of = pygame.key.ScancodeWrapper(range(512))  # type: ignore[arg-type]
    letters = (
        chr(code) for code in (*range(0x21, 0x7F), *range(0xA1, 0x180), *range(0x3B1, 0x460))
    )
    caps = {int(scancode_of[ord(letter)]): letter for letter in letters}
    return {code: _capital(letter) for code, letter in caps.items() if code}


def _capital(letter: str) -> str:
    """A letter stays small if its capital is two letters or is shared, as the final sigma's is."""
    return letter.upper() if letter.upper().lower() == letter else letter
