"""Each scancode and keycode is as SDL reports it under `setxkbmap`."""

from functools import cache

import pygame
import pytest

from orbital_defense.ui.input import signals
from tests.scenes import level_of

CAPS = pygame.KSCAN_CAPSLOCK


def test_caps_lock_as_escape_pauses(game):
    game.fly(level_of()).post(pygame.KEYDOWN, scancode=CAPS, key=pygame.K_ESCAPE, mod=0)
    assert game.frames().screen == "Pause"


@pytest.mark.parametrize(
    ("scancode", "key", "signal"),
    [
        (CAPS, pygame.K_LCTRL, "key:lctrl"),
        (CAPS, pygame.K_BACKSPACE, "key:backspace"),
        (pygame.KSCAN_ESCAPE, pygame.K_CAPSLOCK, "key:capslock"),
        (pygame.KSCAN_W, pygame.K_z, "key:w"),
        (pygame.KSCAN_W, ord("ς"), "key:w"),
        (pygame.KSCAN_EQUALS, 1 << 30, "key:equals"),  # a dead key
    ],
)
def test_only_character_keys_go_by_their_place(scancode, key, signal):
    assert signals.key_signal(pygame.Event(pygame.KEYDOWN, scancode=scancode, key=key)) == signal


def test_a_key_is_let_go_though_the_layout_changed_and_its_twin_stays_held(game):
    holds = game.app.controls.holds
    game.down("lctrl").post(pygame.KEYDOWN, scancode=CAPS, key=pygame.K_LCTRL, mod=0)
    game.up("lctrl").frames()
    assert holds("key:lctrl")
    game.post(pygame.KEYUP, scancode=CAPS, key=pygame.K_CAPSLOCK, mod=0).frames()
    assert not holds("key:lctrl")


def test_alt_and_a_moved_enter_asks_for_fullscreen(game):
    game.post(pygame.KEYDOWN, scancode=CAPS, key=pygame.K_RETURN, mod=pygame.KMOD_LALT).frames()
    assert game.app.settings.fullscreen


@pytest.mark.parametrize(
    ("layout", "labels"),
    [
        ({"ς": "w", "\N{GREEK SMALL LETTER SIGMA}": "s", "δ": "d"}, ["ς", "Σ", "Δ"]),
        ({"ß": "w", "s": "s", "é": "d"}, ["ß", "S", "É"]),
        ({"w": "s"}, ["W (US)", "W", "D"]),
    ],
)
def test_no_two_keys_share_a_label(monkeypatch, layout, labels):
    class Layout:
        def __getitem__(self, keycode):
            return getattr(pygame, f"KSCAN_{layout.get(chr(keycode), 'unknown').upper()}")

    monkeypatch.setattr(pygame.key, "ScancodeWrapper", lambda _: Layout())
    monkeypatch.setattr(signals, "keycaps", cache(signals.keycaps.__wrapped__))
    assert [signals.label(f"key:{name}") for name in "wsd"] == labels
