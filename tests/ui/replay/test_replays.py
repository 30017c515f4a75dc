import sys

import numpy as np
import pygame
import pytest

from orbital_defense.store.replay.library import Library
from tests.cli.terminal import run
from tests.scenes import attacker, depot, level_of

LEVEL = level_of(attacker("hybrid", 0, 1300), depot(0, 250), duration_s=8)


@pytest.fixture
def viewer(game):
    game.fly(LEVEL).down("d").wait(0.6).up("d").wait(12, until=lambda: game.screen != "Play")
    return game.wait(0.5).settle().choose("Watch")


def tick(game):
    return game.scene.playback.tick


def test_the_viewer_pauses_steps_rewinds_and_runs_from_a_quarter_to_sixteen_times(viewer):
    start = tick(viewer.tap("return"))
    assert tick(viewer.wait(0.3)) == start
    assert tick(viewer.tap("right", "right", "period", "comma")) == start + 2
    viewer.tap(*["leftbracket"] * 4, "return")
    assert -tick(viewer) + tick(viewer.wait(1)) == pytest.approx(15, abs=1)
    viewer.tap("return", *["rightbracket"] * 9, "return")
    assert -tick(viewer) + tick(viewer.wait(0.2)) == pytest.approx(192, abs=1)
    viewer.tap("1", "b")
    assert tick(viewer) - tick(viewer.wait(0.5)) == pytest.approx(30, abs=1)


def test_the_scrub_bar_is_dragged_with_the_mouse(viewer):
    track, length = viewer.scene.laid_out()[0].track, viewer.scene.playback.replay.ticks
    viewer.move(track.center).post(pygame.MOUSEBUTTONDOWN, pos=viewer.pixel, button=1)
    assert tick(viewer.frames(3)) == pytest.approx(length / 2, abs=2)
    assert tick(viewer.move((track.right + 50, 10)).frames()) == length


def test_the_camera_follows_each_craft_and_minds_are_shown_on_request(viewer):
    assert "LQ + observer" not in viewer.words()
    viewer.tap("return", "c", "m").wait(1)
    stage = viewer.scene.playback.stage
    assert stage.camera.at == pytest.approx(
        complex(*stage.view.states[stage.view.roster.attackers[0], :2]), abs=1
    )
    assert "LQ + observer" in viewer.words()
    assert "puts your thrust at" in viewer.words()
    assert "Follow: slot" in viewer.tap("c").words()


def test_taking_over_flies_on_from_that_moment_and_sets_no_record(viewer):
    viewer.scene.playback.step(100)
    moment = viewer.scene.playback.stage.view
    viewer.tap("t").wait(5, until=lambda: viewer.screen == "Play")
    assert viewer.wait(2).view.tick == moment.tick
    viewer.wait(2).tap("r").wait(5, until=lambda: viewer.screen == "Play")
    assert viewer.view.tick == moment.tick
    assert np.allclose(viewer.view.states, moment.states, atol=1e-6)
    viewer.down("q").wait(15, until=lambda: viewer.screen != "Play").settle()
    assert "sets no record" in viewer.words()
    newest, _, oldest = Library().entries()
    assert (newest.header.taken_over_at, newest.best, oldest.best) == (moment.tick, False, True)
    assert run("replay", newest.path, "--verify").status == 0


def test_any_replay_can_be_raced_and_the_best_run_comes_by_itself(viewer):
    assert "GHOST" in viewer.tap("g").wait(1.5).words()
    assert "GHOST" not in viewer.fly(LEVEL).wait(1.5).words()
    viewer.app.change(ghost=True)
    assert "behind" in viewer.fly(LEVEL).wait(1.5).words()
    assert "GHOST" not in viewer.fly(LEVEL, seed=5).wait(1.5).words()


def test_a_dropped_replay_opens_and_a_damaged_one_says_so(viewer, tmp_path):
    whole = viewer.scene.playback.replay.path.read_bytes()
    (tmp_path / "cut.odr").write_bytes(whole[: len(whole) * 2 // 3])
    (tmp_path / "junk.odr").write_text("junk")
    viewer.fly("hounds").post(pygame.DROPFILE, file=str(tmp_path / "junk.odr")).frames()
    assert viewer.screen == "Pause"
    assert "junk.odr" in viewer.notices
    viewer.post(pygame.DROPFILE, file=str(tmp_path / "cut.odr")).frames(2)
    assert viewer.screen == "Viewer"
    assert "damaged" in viewer.notices


def test_the_browser_keeps_names_and_deletes(viewer):
    viewer.app.pop(2)
    viewer.choose("Replays", "More", "Keep", "More", "Name")
    viewer.tap("w").post(pygame.TEXTINPUT, text="../wün!").tap("backspace").choose("X", "Done")
    (filed,) = Library().entries()
    assert (filed.name, filed.kept) == ("../wünX", True)
    assert viewer.choose("More", "Delete", "Cancel").scene.entries
    assert not viewer.choose("More", "Delete", "Delete").scene.entries


def test_a_read_only_home_is_said_once_and_the_run_goes_on(launch, home):
    home.write_text("a file, so that nothing can be made under it, even by root")
    game = launch().tap("down", "return").wait(1).tap("r").wait(1).settle()
    assert game.screen == "Play"
    assert game.notices.count("Settings cannot") == 1
    assert game.notices.count("replay could not") == 1


@pytest.fixture
def recorded(tmp_path):
    path = tmp_path / "run.odr"
    assert run("sim", "hounds", "--seconds", 7, "--record", path).status == 0
    return path


def test_a_picture_is_of_the_moment_asked_for(recorded, tmp_path):
    pictures = []
    for number, at in enumerate((2, 6, 6)):
        out = tmp_path / f"{number}.png"
        assert run("replay", recorded, "--export", out, "--at", at, "--size", "640x360").status == 0
        pictures.append(pygame.surfarray.array3d(pygame.image.load(out)))
    assert pictures[0].shape == (640, 360, 3)
    assert (pictures[0] != pictures[1]).any()
    assert (pictures[1] == pictures[2]).all()


@pytest.mark.parametrize(("suffix", "frames"), [("gif", 10), ("mp4", 30)])
def test_a_clip_has_the_length_asked_for(recorded, tmp_path, suffix, frames):
    ffmpeg = pytest.importorskip("imageio_ffmpeg")
    out = tmp_path / f"-clip.{suffix}"
    ran = run("replay", recorded, "--export", out, "--at", 4, "--seconds", 0.5, "--size", "321x181")
    assert ran.status == 0, ran.err
    assert ffmpeg.count_frames_and_secs(out)[0] == frames


def test_a_clip_without_the_video_extra_names_it_and_leaves_no_file(
    recorded, tmp_path, monkeypatch
):
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    ran = run("replay", recorded, "--export", tmp_path / "clip.gif")
    assert (ran.status, '".[video]"' in ran.err) == (2, True)
    assert [path.name for path in tmp_path.glob("*.gif")] == []
