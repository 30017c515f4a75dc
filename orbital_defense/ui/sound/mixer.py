"""The mixer's channels: what plays on each, and how loudly.

SDL adds channels up and clips the sum, so effects share a fixed headroom, and a newcomer gets what
the others have left. No channel is ever stolen, because a sound that is cut short clicks.
So does one whose volume jumps: an effect keeps the volume that it started with.
"""

import math
import time
from collections.abc import Mapping
from random import Random
from typing import NamedTuple

import pygame

from orbital_defense.ui.sound.bank import Bank, Take
from orbital_defense.ui.sound.synth import BLOCK, RATE

HEADROOM = 0.62  # for effects; the loops' peaks add up to less than the rest
_URGENT_HEADROOM = 0.22  # of that, kept for urgent effects
_EFFECT_CHANNELS = 24
_URGENT_CHANNELS = 4  # likewise
_LOOP_CHANNELS = 15
_LAG_S = 0.08  # how far the device may be behind the clock
_APART_S = 0.035  # copies that start closer than this are heard as one loud one
_FAINTEST = 0.04
_DRONE_FADE_S = 0.11
_MUSIC_FADE_S = 2.0
_VOLUME_FADE_S = 2.0
_LONGEST_STEP_S = 1 / 50  # a fade does not jump to catch up after a slow frame
_CLOSE_MS = 200


class _Voice(NamedTuple):
    name: str
    take: Take
    started_s: float
    gain: float  # on its louder side, at full volume


class _Loop:
    def __init__(self, channel: int, sound: "pygame.mixer.Sound") -> None:
        self.level = self._gain = 0.0
        self._channel = pygame.mixer.Channel(channel)
        self._channel.set_volume(0, 0)
        self._channel.play(sound, loops=-1)

    def fade(self, level: float, most: float, volume: float = 1.0) -> None:
        self.level = _towards(self.level, level, most)
        gain = self.level * volume
        if gain != self._gain:
            self._gain = gain
            self._channel.set_volume(gain, gain)


class Mixer:
    """A mixer opens the device if need be. It raises `pygame.error` whenever there is none."""

    def __init__(self, music_volume: float) -> None:
        pygame.mixer.init(RATE, -16, 2, BLOCK, allowedchanges=0)
        pygame.mixer.set_num_channels(_EFFECT_CHANNELS + _LOOP_CHANNELS)
        self.bank = Bank()
        self._channels = [pygame.mixer.Channel(number) for number in range(_EFFECT_CHANNELS)]
        self._voices: dict[int, _Voice] = {}  # by channel
        self._loops: dict[str, _Loop] = {}
        self._last: dict[str, _Voice] = {}  # by name
        self._music_volume = music_volume
        self._random = Random(0)

    def play(self, name: str, gain: float, pan: float, volume: float) -> None:
        """`pan` runs from -1, left, to 1. What is not ready, or has no room, is skipped."""
        shelf, last, now = self.bank.effects.get(name), self._last.get(name), time.monotonic()
        if shelf is None or (last and now - last.started_s < _APART_S):
            return
        self._voices = {n: v for n, v in self._voices.items() if self._channels[n].get_busy()}
        voices, urgent = self._voices.values(), shelf.recipe.urgent
        if len(voices) >= _EFFECT_CHANNELS - (0 if urgent else _URGENT_CHANNELS):
            return
        if sum(voice.name == name for voice in voices) >= shelf.recipe.copies:
            return
        room = HEADROOM - (0 if urgent else _URGENT_HEADROOM)
        for voice in voices:
            room -= voice.gain * voice.take.crest_after(now - voice.started_s - _LAG_S)
        gain = min(gain * self._random.uniform(0.88, 1), room / shelf.recipe.peak)
        if gain < _FAINTEST:
            return

        fresh = [take for take in shelf.takes if not last or take is not last.take]
        take = self._random.choice(fresh or shelf.takes)
        angle = (pan + 1) * math.pi / 4
        left, right = math.cos(angle), math.sin(angle)
        scale = gain * volume / max(left, right)
        number = next(n for n in range(_EFFECT_CHANNELS) if n not in self._voices)
        self._voices[number] = self._last[name] = _Voice(name, take, now, gain)
        # The volume comes first, or a block could be mixed without it.
        self._channels[number].set_volume(left * scale, right * scale)
        self._channels[number].play(take.sound)

    def mix(
        self, wall_s: float, levels: Mapping[str, float], effects_volume: float, music_volume: float
    ) -> None:
        """Move each loop towards its level, by name, and the music towards its volume."""
        step_s = min(wall_s, _LONGEST_STEP_S)
        turn = step_s / _VOLUME_FADE_S
        self._music_volume = _towards(self._music_volume, music_volume, turn)
        for name, sound in tuple(self.bank.drones.items()):
            level = levels.get(name, 0.0) * effects_volume
            self._loop(name, sound).fade(level, step_s / _DRONE_FADE_S)
        for name, sound in self.bank.music.items():
            level = levels.get(name, 0.0)
            self._loop(name, sound).fade(level, step_s / _MUSIC_FADE_S, self._music_volume)

    def close(self) -> None:
        self.bank.close()
        if pygame.mixer.get_init():
            pygame.mixer.fadeout(_CLOSE_MS)
            deadline = time.monotonic() + 1.5 * _CLOSE_MS / 1000
            while pygame.mixer.get_busy() and time.monotonic() < deadline:
                time.sleep(0.01)
            pygame.mixer.quit()

    def _loop(self, name: str, sound: "pygame.mixer.Sound") -> _Loop:
        if name not in self._loops:
            self._loops[name] = _Loop(_EFFECT_CHANNELS + len(self._loops), sound)
        return self._loops[name]


def _towards(value: float, target: float, most: float) -> float:
    return min(max(target, value - most), value + most)
