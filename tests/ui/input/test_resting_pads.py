import pygame
import pytest

from orbital_defense.store.settings import SettingsFile
from orbital_defense.ui.input import pads
from orbital_defense.ui.input.axes import Centred, Spare
from tests.scenes import level_of
from tests.ui.input.test_pad import plug, throttle

__all__ = ["plug"]


@pytest.fixture
def unknown(plug, monkeypatch):
    monkeypatch.setattr(pads.controller, "is_controller", lambda index: False)
    return plug(known=False)


def test_a_sensor_far_off_centre_does_nothing_until_it_has_been_near_the_centre(game, unknown):
    for jitter in (-0.9, -0.86, -0.9):
        unknown.tilt(left_y=jitter)
    assert game.scene.focus == 0
    assert throttle(game.fly(level_of())) == (0, 0)
    assert throttle(game.down("s"))[0] < -0.99
    game.up("s")
    unknown.tilt(left_y=0.1).tilt(left_y=-1)
    assert throttle(game)[0] > 0.99


@pytest.mark.parametrize(
    ("readings", "last"),
    [
        ((1, 0.97, 1), 0),  # a pedal
        ((0, 0.7, 0.72), 0),  # a sensor that reads 0 at first
        ((0, 0.7, 0, 0.7), 0.7),
        ((0, -1), -1),  # a D-pad
        ((0, 0.45, 0.9), 0.9),
        ((0.02, 0.9), 0.9),
    ],
)
def test_an_axis_counts_once_it_has_been_near_its_centre(readings, last):
    axis = Centred()
    assert [axis.read(value) for value in readings][-1] == last


def test_a_trigger_that_reads_zero_until_touched_is_bound_to_its_pull(game, unknown):
    game.choose("Options", "Controls").tap("right", "right", "return")
    for value in (-0.95, -0.4, 0.3, 1, 0, -1):
        unknown.tilt(right_y=value)
    assert game.app.settings.bindings.up[2] == "pad:axis_3+"
    assert not game.app.controls.pads.held()
    unknown.tilt(right_y=1)
    assert game.app.controls.pads.held() == {"pad:axis_3+"}


@pytest.mark.parametrize(
    ("readings", "changes"),
    [
        ((-1, -1, 1, -1), [0, 0, 2, 0]),  # a trigger that tells the truth
        ((0, -1, 1, -1), [0, 0, 1, 0]),
        ((0, 0.95, -1, 1), [0, 0, -1, 0]),  # a pedal
        ((0, -0.2, -1, 1), [0, -0.2, -1, 1]),  # a stick
        ((0, -1, 0, -1), [0, 0, 0, -1]),  # a D-pad
    ],
)
def test_a_spare_axis_is_measured_from_its_rest(readings, changes):
    axis = Spare(readings[0])
    assert [axis.read(value) for value in readings] == changes


def test_a_pad_that_is_turned_off_does_nothing_and_stays_off(game, plug):
    pad = plug()
    (name,) = game.app.controls.pads.names().values()
    game.choose("Options", "Pads")
    pad.tap("a")
    assert "cannot turn itself off" in game.notices
    game.choose(name)
    assert SettingsFile().now.pads_off == (pygame.joystick.Joystick(0).get_guid(),)
    game.fly(level_of())
    pad.tilt(left_x=1, rt=1).tap("start")
    assert (game.screen, throttle(game), game.view.defender.beam) == ("Play", (0, 0), None)
    pad.unplug()
    assert game.frames().screen == "Play"
    game.app.pop()
    pad = plug()
    game.frames().choose(name)
    pad.tap("b")
    assert game.screen == "Options"
