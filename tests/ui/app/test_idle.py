from types import SimpleNamespace
from unittest.mock import patch

import pygame
import pytest

from orbital_defense.ui.app import loop as app
from tests.scenes import level_of


def draws(game):
    with patch.object(game.app, "show", wraps=game.app.show) as show:
        game.frames()
    return show.called


@pytest.mark.parametrize(
    ("gone", "back"),
    [(pygame.WINDOWMINIMIZED, pygame.WINDOWRESTORED), (pygame.WINDOWHIDDEN, pygame.WINDOWSHOWN)],
)
def test_nothing_is_played_or_drawn_while_the_window_cannot_be_seen(game, gone, back):
    tick = game.fly(level_of()).view.tick
    assert not draws(game.post(gone).wait(0.3))
    assert game.view.tick == tick
    assert draws(game.post(back))


def test_the_loop_sleeps_longer_while_minimised(game, monkeypatch):
    clock = [0.0]

    def sleep(wall_s):
        clock.append(clock[-1] + wall_s)
        if len(clock) > 10:
            game.app.quit()

    monkeypatch.setattr(app, "time", SimpleNamespace(perf_counter=lambda: clock[-1], sleep=sleep))
    with patch.object(game.app, "close"):
        game.post(pygame.WINDOWMINIMIZED).app.run()
    assert clock[-1] == pytest.approx(1.0)


def test_a_pause_is_drawn_until_it_settles_and_again_when_something_happens(game):
    assert draws(game.fly(level_of()).tap("escape").wait(0.8))
    assert not draws(game.wait(0.3))
    settled = game.pixels()
    assert not draws(game.post(pygame.JOYAXISMOTION, instance_id=99, axis=0, value=0.01))
    assert draws(game.post(pygame.WINDOWEXPOSED))
    assert (game.pixels() == settled).all()
    assert not draws(game.wait(1.1))
    assert draws(game.down("down").wait(1.2))
    assert not draws(game.up("down").wait(1.1))
    game.app.say("Something to read.")
    assert draws(game)


def test_a_paused_replay_settles_too(game):
    game.fly(level_of()).wait(2).app.pop()
    game.settle().choose("Replays", "Scene")
    assert draws(game.wait(1.2))
    assert not draws(game.tap("p").wait(1.2))
    tick = game.scene.playback.tick
    assert game.tap("p").frames(3).scene.playback.tick > tick
