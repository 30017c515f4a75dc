import os
import subprocess
import sys
from unittest.mock import Mock

import pygame
import pytest

from orbital_defense.ui.sound import device, mixer
from orbital_defense.ui.sound.speakers import Speakers


@pytest.fixture
def speakers(monkeypatch):
    monkeypatch.setattr(mixer, "Bank", lambda: Mock(effects={}, drones={}, music={"calm": None}))
    monkeypatch.setattr(mixer.Mixer, "mix", lambda *_: None)
    speakers = Speakers()
    yield speakers
    speakers.close()


def ready_after(speakers, wall_s):
    for frame_s in (wall_s, 0, 0):
        speakers.update(frame_s)
        speakers._device._worker.submit(int).result()
    return speakers.ready


def test_a_device_that_comes_later_is_used(speakers, monkeypatch):
    monkeypatch.setenv("SDL_AUDIODRIVER", "absent")
    assert not ready_after(speakers, 0)
    monkeypatch.setenv("SDL_AUDIODRIVER", "dummy")
    assert not ready_after(speakers, device.RETRY_S / 2)
    assert ready_after(speakers, device.RETRY_S)


def test_a_device_that_goes_is_replaced(speakers):
    assert ready_after(speakers, 0)
    speakers.unplugged()
    assert not ready_after(speakers, 0)
    assert not pygame.mixer.get_init()
    assert ready_after(speakers, device.RETRY_S)


def test_only_the_loss_of_the_open_device_counts(game, monkeypatch):
    monkeypatch.setattr(Speakers, "unplugged", unplugged := Mock())
    for which, iscapture in ((0, 0), (3, 1), (2, 0)):
        game.post(pygame.AUDIODEVICEREMOVED, which=which, iscapture=iscapture).frames()
    assert unplugged.call_count == 1


def test_with_sdl_out_of_reach_pygame_opens_the_device(speakers, monkeypatch):
    monkeypatch.setattr(device.sdl, "function", lambda name: None)
    assert ready_after(speakers, 0)


@pytest.mark.skipif(sys.platform != "linux", reason="needs a named pipe")
def test_frames_go_on_while_the_device_is_opening(tmp_path):
    """SDL's disk driver cannot open a pipe until it has a reader, which here the frames bring."""
    os.mkfifo(pipe := tmp_path / "out.raw")
    frames = """if True:
        import os, time
        from orbital_defense.ui.sound.speakers import Speakers
        speakers = Speakers()
        for _ in range(10):
            speakers.update(0.01)
            time.sleep(0.01)
        os._exit(not open(os.environ["SDL_DISKAUDIOFILE"], "rb").read(1))
    """
    disk = {"SDL_AUDIODRIVER": "disk", "SDL_DISKAUDIOFILE": str(pipe)}
    subprocess.run([sys.executable, "-c", frames], env=os.environ | disk, timeout=60, check=True)


def test_the_sounds_are_made_even_if_no_frame_has_time_to_spare():
    speakers, interval_s = Speakers(), sys.getswitchinterval()
    ready_after(speakers, 0)
    ready_after(speakers, 0)
    sys.setswitchinterval(1000)  # so their thread runs only when it is let
    try:
        assert any(speakers.update(0) or speakers.ready for _ in range(20_000))
    finally:
        sys.setswitchinterval(interval_s)
        speakers.close()
