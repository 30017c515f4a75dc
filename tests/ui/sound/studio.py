"""Real output from SDL's disk driver, and ways to measure it.

The driver writes into a small pipe, so sound runs exactly as fast as the test reads it: faster than
life, and with no gaps on a busy machine.
"""

import os
import time
from types import SimpleNamespace

import numpy as np
import pytest

from orbital_defense.ui.sound import mixer
from orbital_defense.ui.sound.speakers import Speakers
from orbital_defense.ui.sound.synth import RATE

CLICK = 0.004  # a step of this share of full scale is -48 dB


def largest_step(samples):
    """A sixth difference all but removes the game's band, and multiplies a step by ten."""
    return np.abs(np.diff(samples, 6, axis=0)).max() / 10


def loudness(samples):
    return np.sqrt(np.mean(samples**2))


class Studio:
    def __init__(self, folder, patch):
        fcntl = pytest.importorskip("fcntl")
        if not hasattr(fcntl, "F_SETPIPE_SZ"):
            pytest.skip("needs a pipe whose size can be set")
        path = folder / "out.raw"
        os.mkfifo(path)
        self._pipe = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
        fcntl.fcntl(self._pipe, fcntl.F_SETPIPE_SZ, 4096)
        os.set_blocking(self._pipe, True)
        patch.setenv("SDL_AUDIODRIVER", "disk")
        patch.setenv("SDL_DISKAUDIOFILE", str(path))
        patch.setenv("SDL_DISKAUDIODELAY", "0")
        self._heard_s = 0.0
        patch.setattr(
            mixer, "time", SimpleNamespace(monotonic=lambda: self._heard_s, sleep=self._nap)
        )
        self.speakers = Speakers()

    def warm_up(self):
        deadline = time.monotonic() + 60
        while not self.speakers.ready:
            assert time.monotonic() < deadline
            self.speakers.update(0.0)
            time.sleep(0.01)

    def record(self, seconds, each_frame=None):
        """Frames × 2, with full scale at 1."""
        raw = bytearray()
        for frame in range(round(seconds * 60)):
            if each_frame:
                each_frame(frame)
            self.speakers.update(1 / 60)
            wanted = len(raw) + 4 * RATE // 60
            while len(raw) < wanted:
                more = os.read(self._pipe, wanted - len(raw))
                assert more, "the device has shut"
                raw += more
            self._heard_s += 1 / 60
        return np.frombuffer(raw, np.int16).reshape(-1, 2) / 32768

    def settle(self, master=1, effects=1, music=1):
        self.speakers.hush()
        self.speakers.set_volumes(master, effects, music)
        self.record(3.5)
        return self

    def unplug(self):
        if self._pipe is not None:
            os.close(self._pipe)
            self._pipe = None

    def close(self):
        self.unplug()
        self.speakers.close()

    def _nap(self, seconds):
        self._heard_s += seconds
