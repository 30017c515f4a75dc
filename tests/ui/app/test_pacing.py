"""Smooth motion on any display, and what a slow machine gives up."""

import numpy as np
import pytest

from orbital_defense.ui.app.frame_clock import FrameClock
from orbital_defense.ui.app.quality import Quality
from tests.scenes import level_of


@pytest.mark.parametrize("hertz", [120, 144])
def test_a_fast_display_shows_even_steps_between_ticks(game, hertz):
    game.fly(level_of()).down("d").wait(1).up("d").frames(2)
    camera, places = game.scene.stage.camera, []
    for _ in range(24):
        game.frames(each_s=1 / hertz)
        places.append(camera.at)
    steps = np.abs(np.diff(places))
    assert 0 < steps.max() < 1.05 * steps.min()


def test_a_wobbling_clock_gives_even_frames_and_loses_no_time():
    starts = np.arange(1, 601) / 60 + np.random.default_rng(0).uniform(-1e-3, 1e-3, 600)
    clock = FrameClock(0.0)
    assert {clock.lap(now, 1 / 60) for now in starts} == {1 / 60}
    assert 10 + clock.lap(10.05, 1 / 60) == pytest.approx(10.05)


@pytest.mark.parametrize(("vsync", "rate"), [(False, 60), (True, 60 / 0.9)])
def test_frames_are_paced_even_where_a_driver_ignores_vsync(vsync, rate):
    clock, now = FrameClock(0.0), 0.0
    for _ in range(100):
        clock.lap(now, 1 / 60)
        now += 0.004
        now += clock.rest_s(now, 1 / 60, vsync=vsync)
    assert 100 / now == pytest.approx(rate)


def worked(quality, work_s, frames, frame_s=1 / 60):
    for _ in range(frames):
        quality.note(work_s, frame_s)
    return quality


def test_dust_is_thinned_before_a_frame_is_late_and_comes_back():
    quality = worked(Quality(), 0.0145, 300)
    assert (quality.dust, quality.most_pixels) == (0, Quality().most_pixels)
    assert worked(quality, 0.005, 300).dust == 1


def test_resolution_goes_only_after_the_dust_and_never_for_more_than_60_frames_a_second():
    assert worked(Quality(), 0.02, 100).most_pixels == Quality().most_pixels
    assert worked(Quality(), 0.02, 200).most_pixels < Quality().most_pixels
    assert worked(Quality(), 0.009, 900, 1 / 144).most_pixels == Quality().most_pixels


def test_one_long_frame_costs_nothing():
    assert worked(worked(worked(Quality(), 0.005, 50), 0.5, 1), 0.005, 1).dust == 1
