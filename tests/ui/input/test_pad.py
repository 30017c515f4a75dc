import math

import pygame
import pytest

from orbital_defense.game.level import BurstTable, Level
from orbital_defense.ui.input import pads
from tests.scenes import level_of, rock
from tests.ui.pad import Pad


@pytest.fixture
def plug(game):
    plugged = []

    def plug_in(**kind):
        plugged.append(Pad(game, **kind))
        return plugged[-1]

    yield plug_in
    for pad in plugged:
        pad.unplug()


def throttle(game):
    up, along, _ = game.frames(2).view.accels[0] / game.view.own_body.max_accel
    return up, along


def test_a_pad_alone_plays_from_the_title_to_the_results_and_again(game, plug):
    pad = plug().tap("down", "a")
    assert game.screen == "Play"
    assert "Left stick" in game.words()
    pad.tilt(left_y=-1)
    game.wait(60, until=lambda: game.screen != "Play")
    pad.tilt(left_y=0)
    assert game.screen == "Debrief"
    pad.tap("back")
    assert (game.screen, game.view.outcome) == ("Play", None)
    pad.tap("start")
    assert game.screen == "Pause"
    pad.tap("up", "a")
    assert game.screen == "Title"


def test_unplugging_pauses_and_lets_go_and_the_next_pad_is_picked_up_at_once(game, plug):
    pad = plug()
    game.fly(level_of())
    pad.tilt(left_x=1, rt=1)
    assert throttle(game)[1] > 0.99
    pad.unplug()
    assert game.frames().screen == "Pause"
    assert "unplugged" in game.words()
    pad = plug().tap("a")
    assert (game.screen, throttle(game)) == ("Play", (0, 0))
    pad.tilt(left_y=-1)
    assert throttle(game)[0] > 0.99


def test_the_stick_is_analogue_with_a_round_dead_zone_and_no_faster_on_a_diagonal(game, plug):
    pad = plug()
    game.fly(level_of())
    pad.tilt(left_x=0.13, left_y=0.13)
    assert throttle(game) == (0, 0)
    pad.tilt(left_x=0.17, left_y=-0.17)  # each is inside the dead zone, and together they are not
    assert 0 < math.hypot(*throttle(game)) < 0.1
    pad.tilt(left_x=0.575, left_y=0)
    assert throttle(game)[1] == pytest.approx(0.5, abs=0.01)
    pad.tilt(left_x=1, left_y=1)
    assert math.hypot(*throttle(game)) == pytest.approx(1, abs=0.002)


def test_resting_triggers_do_nothing_and_the_right_stick_aims(game, plug):
    pad = plug()
    game.fly(level_of(rock(0, 300, size="large")))
    assert game.frames(3).view.defender.beam is None
    pad.tilt(rt=1)
    assert game.frames().view.defender.beam.locked
    pad.tilt(rt=-1, right_y=-1)
    beam = game.frames().view.defender.beam
    assert not beam.locked
    assert beam.reach[0] > 400


def test_a_bursts_along_the_stick_but_not_when_it_resumes(game, plug):
    pad = plug()
    tally = game.fly(Level(format=2, name="Scene", burst=BurstTable())).scene.match.world.tally
    pad.tap("start", "a")
    assert "A\nburst" in game.words()
    assert (game.wait(0.3).screen, tally.bursts) == ("Play", 0)
    pad.tilt(left_x=-0.4).tap("a")
    assert tally.bursts == 1
    assert game.view.own_state[3:5] == pytest.approx((0, -BurstTable().delta_v), abs=0.05)


def test_swapped_sticks_thrust_on_the_right(game, plug):
    game.app.change(swap_sticks=True)
    pad = plug()
    game.fly(level_of())
    pad.tilt(right_x=-1)
    assert throttle(game)[1] < -0.99
    assert game.view.defender.beam is None


def test_drift_moves_no_menu_and_a_push_moves_it_once(game, plug):
    pad = plug()
    for drift in (0.1, 0.3, 0.2, 0.4):
        pad.tilt(left_y=drift)
    assert game.scene.focus == 0
    for push in (0.7, 0.6, 0.9, 0):
        pad.tilt(left_y=push)
    assert game.scene.focus == 1


def test_drift_and_resting_triggers_capture_no_rebinding(game, plug):
    pad = plug()
    game.choose("Options", "Controls")
    pad.tap("right", "right", "a")
    pad.tilt(left_x=0.4, right_y=0.9, lt=-0.9)
    assert game.app.settings.bindings.up[2] == "pad:dpad_up"
    pad.tap(7)
    assert game.app.settings.bindings.up[2] == "pad:leftstick"


def test_a_hit_rumbles_the_pad_unless_that_is_turned_off(game, plug, monkeypatch):
    rumbles = []
    monkeypatch.setattr(pads.Pads, "rumble", lambda self, *how: rumbles.append(how))
    plug().tap("down")
    for wanted in (True, False):
        game.app.change(rumble=wanted)
        game.fly(level_of(rock(0, 60, vy=-2))).wait(0.5)
        assert game.view.defender.hull == 2
    assert len(rumbles) == 1


def test_a_pad_that_sdl_does_not_know_still_plays(game, plug, monkeypatch):
    monkeypatch.setattr(pads.controller, "is_controller", lambda index: False)
    pad = plug(known=False)
    pad.hat(pygame.HAT_DOWN)
    pad.tap(0)
    assert game.screen == "Play"
    assert throttle(game) == (0, 0)
    assert game.app.controls.take() == set()  # though its triggers rest at one end
    pad.tilt(left_x=-1)
    assert throttle(game)[1] < -0.99
    pad.tap(9)
    assert game.screen == "Pause"
