import pygame
import pytest

from orbital_defense.ui.input.wheel import Wheel
from orbital_defense.ui.widgets.dialog import Naming
from tests.scenes import level_of


@pytest.mark.parametrize(
    ("turns", "apart_s", "steps"),
    [
        ([1, 1, 1, -1], 0.01, ["up", "up", "up", "down"]),
        ([0.125] * 16, 0.5, ["up", "up"]),  # two slow notches of a fine wheel
        ([-1.4, -3, -5.2, -4, -2.5, -1] * 3, 0.016, ["down", "down"]),  # a swipe
        ([0.6, -0.1, 0.6, 0], 0.016, []),  # resting fingers
    ],
)
def test_a_notch_is_a_step_and_a_stream_is_paced(turns, apart_s, steps):
    wheel, signals = Wheel(), []
    for turn in turns:
        signals.append(wheel.signal(pygame.Event(pygame.MOUSEWHEEL, y=int(turn), precise_y=turn)))
        wheel.update(apart_s)
    assert [signal.removeprefix("wheel:") for signal in signals if signal] == steps


def test_a_swipe_zooms_a_step_at_a_time(game):
    camera = game.fly(level_of()).scene.stage.camera
    for wanted in (0.7, 0.5):
        for _ in range(6):
            game.post(pygame.MOUSEWHEEL, y=-1, precise_y=-1.5)
        game.wait(0.2)
        assert camera.wanted_zoom == wanted


def test_a_held_backspace_rubs_out_a_name_but_leaves_only_one_menu(game):
    game.app.push(Naming(game.app, "a long name", print))
    assert game.down("backspace").wait(0.2).scene.text == "a long nam"
    assert game.wait(1.5).scene.text == ""
    game.up("backspace").tap("escape").choose("Options", "Controls")
    assert game.down("backspace").wait(0.7).screen == "Options"
