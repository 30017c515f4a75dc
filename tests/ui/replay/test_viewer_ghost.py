import shutil

from orbital_defense.store.replay.library import Library
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.replay.viewer import open_replay, show_replay
from tests.scenes import level_of


def flown(game, seed, duration_s=0.5, key="m"):
    game.fly(level_of(duration_s=duration_s), seed=seed).down(key).wait(duration_s + 0.1).up(key)
    game.app.pop()
    game.settle()
    return Library().entries()[0]


def test_the_viewer_shows_each_other_run_of_the_same_sky_and_then_none(game):
    watched, other, _ = flown(game, 1), flown(game, 1, key="w"), flown(game, 1)
    flown(game, 2)
    flown(game, 1, duration_s=0.4)
    Library().rename(other, "Upwards")
    show_replay(game.app, Replay(watched.path), 0.4)
    assert "GHOST" not in game.tap("p").words()
    assert "GHOST" in game.tap("h").words()
    assert game.scene.ghost.label == "Ghost 1/2"
    assert "Upwards" in game.tap("h").widget("Ghost 2/2").hint
    (drawn,) = game.scene.ghost.overlays(game.scene.playback.tick)
    assert drawn.keywords["ghost"].tick == game.scene.playback.tick
    assert drawn.keywords["ghost"].states[0, 0] > 5
    assert "GHOST" not in game.tap("h").words()


def test_a_run_is_not_its_own_ghost(game, tmp_path):
    open_replay(game.app, shutil.copy(flown(game, 1).path, tmp_path / "copy.odr"))
    assert "GHOST" not in game.tap("h").words()
    assert "no other run" in game.notices


def test_a_ghost_that_has_been_deleted_is_passed_over(game):
    watched, gone, _ = flown(game, 1), flown(game, 1), flown(game, 1)
    open_replay(game.app, watched.path)
    game.tap("h")
    gone.path.unlink()
    assert "GHOST" not in game.tap("h").words()
    assert "cannot be shown" in game.notices
