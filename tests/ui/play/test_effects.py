"""Hit-stop, shake and flashes: what they may do, and what they may not."""

import numpy as np
import pytest

from orbital_defense.game.command import COAST
from orbital_defense.game.tally import digest
from orbital_defense.match.match import Match
from orbital_defense.ui.app.pace import Pace
from tests.scenes import level_of, rock


def test_hit_stop_delays_ticks_and_blows_close_together_stop_play_once():
    pace = Pace()
    pace.ticks(0.5 / 60)
    pace.hold(0.1)
    assert [pace.ticks(1 / 60) for _ in range(8)] == [0] * 6 + [1, 1]
    pace.hold(0.1)
    assert not pace.held
    sum(pace.ticks(1 / 60) for _ in range(20))
    pace.hold(0.1)
    assert pace.held


@pytest.mark.parametrize(("reduced", "late"), [(False, 6), (True, 0)])
def test_a_hit_stops_play_for_six_frames_and_changes_no_tick(game, reduced, late):
    game.app.change(reduced_motion=reduced)
    first = game.fly(level_of(rock(0, 120, vy=-1))).frames(each_s=0.5 / 60).view.tick
    view = game.frames(60).view
    assert view.defender.hull == 2
    assert 60 - (view.tick - first) == late
    match = Match(game.scene.match.world.setup)
    while match.view.tick < view.tick:
        match.step(COAST)
    assert digest(match.view) == digest(view)


def test_with_reduced_motion_an_empty_sky_keeps_still(game):
    def moved():
        before = game.fly(level_of()).wait(0.3).pixels()
        changed = np.abs(game.wait(0.3).pixels() - before).max(axis=2) > 12
        return changed[:, 60:].mean()  # below the score and the clock

    assert moved() > 0.02
    game.app.change(reduced_motion=True)
    assert moved() < 0.002


def flashes(game, view):
    """The frames at which a ninth of the screen, or its rim, starts to turn much brighter."""
    light = []
    for frame in range(80):
        if frame % 6 == 1:
            game.scene.stage.see(view, {})
        pixels = game.frames().pixels()[::2, ::2].max(axis=2)
        ninths = pixels[:318].reshape(3, 106, 3, 60).mean(axis=(1, 3))
        light.append([*ninths.ravel(), pixels[:10].mean()])
    rises = (np.diff(light, axis=0) > 0.1 * 255).any(axis=1)
    return np.flatnonzero(rises & ~np.append(False, rises[:-1]))


def test_ten_hits_a_second_flash_under_three_times_a_second_or_not_at_all(game):
    game.fly(level_of(rock(0, 120, vy=-1)))
    while game.view.defender.hull == 3:
        game.frames()
    hit = game.view
    starts = flashes(game.wait(0.6), hit)
    assert len(starts) > 1
    assert np.diff(starts).min() > 20
    game.app.change(reduced_flashing=True)
    assert not len(flashes(game.wait(0.6), hit))


def test_pop_ups_from_one_place_never_overlap(game):
    game.fly(level_of(rock(0, 120, vy=-1)))
    while game.view.defender.hull == 3:
        game.frames()
    hit = game.view
    for _ in range(3):
        game.frames(4).scene.stage.see(hit, {})
    boxes = [box for words, box in game.frames(8).texts() if words == "HULL −1"]
    assert [len(box.collidelistall(boxes)) for box in boxes] == [1] * 4
