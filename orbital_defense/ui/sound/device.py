"""Opens the audio device on a thread, and keeps trying while there is none.

pygame holds the GIL while it opens a device, which stops every thread. So SDL is called directly,
and `pygame.mixer.init` then finds the mixer open. It has no end-of-sound callback that way, so
`Channel.queue` and end events do not work, and `Channel.get_sound` outlasts the sound.
"""

import sys
from concurrent.futures import Future, ThreadPoolExecutor

import pygame

from orbital_defense.ui.sound.mixer import Mixer
from orbital_defense.ui.sound.synth import BLOCK, RATE
from orbital_defense.ui.system import sdl

RETRY_S = 3.0
_INIT_AUDIO = 0x10
_SIGNED_16 = 0x8010 if sys.byteorder == "little" else 0x9010


class Device:
    def __init__(self) -> None:
        self.mixer: Mixer | None = None
        self._worker = ThreadPoolExecutor(1, "audio-device")
        self._opening: Future[Mixer | None] | None = None
        self._wait_s = 0.0
        self._tried = self._closed = False

    def update(self, wall_s: float, music_volume: float) -> None:
        if self.mixer or self._closed:
            return
        self._wait_s -= wall_s
        if self._opening is None and self._wait_s <= 0:
            self._opening = self._worker.submit(_open, music_volume, again=self._tried)
            self._tried = True
        elif self._opening and self._opening.done():
            self.mixer, self._opening, self._wait_s = self._opening.result(), None, RETRY_S

    def drop(self) -> None:
        """Let go of a device that has failed. Another is looked for."""
        if self.mixer:
            self._worker.submit(self.mixer.close)
            self.mixer = None

    def close(self) -> None:
        if self._opening:
            self.mixer, self._opening = self._opening.result(), None
        self._closed = True
        self.drop()
        self._worker.shutdown()


def _open(music_volume: float, *, again: bool) -> Mixer | None:
    try:
        pygame.mixer.quit()  # `pygame.init` opens it in a format of the device's choosing
        return Mixer(music_volume) if _open_mixer(again=again) else None
    except (pygame.error, NotImplementedError):  # the second: pygame built with no mixer
        return None


def _open_mixer(*, again: bool) -> bool:
    """Return False if there is no device. Where SDL is out of reach, pygame does the opening."""
    start, stop = sdl.function("SDL_InitSubSystem"), sdl.function("SDL_QuitSubSystem")
    count, open_ = sdl.function("SDL_GetNumAudioDevices"), sdl.function("Mix_OpenAudioDevice")
    if not (start and stop and count and open_):
        return True
    if start(_INIT_AUDIO):
        return False
    # ALSA prints several lines each time that it fails to open, so later tries look first.
    if (again and not count(0)) or open_(RATE, _SIGNED_16, 2, BLOCK, None, 0):
        stop(_INIT_AUDIO)
        return False
    return True
