"""Every sound, made on a thread of its own. numpy lets the frame run while it works."""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import suppress
from threading import Event, Thread
from typing import NamedTuple

import numpy as np
import pygame

from orbital_defense.ui.sound import recipes, synth

_CREST_FRAMES = 4 * synth.BLOCK
_TURN_S = 0.002


class Take(NamedTuple):
    sound: "pygame.mixer.Sound"
    crests: list[float]  # the highest sample still to come, from each moment on

    def crest_after(self, seconds: float) -> float:
        index = int(max(seconds, 0) * synth.RATE / _CREST_FRAMES)
        return self.crests[min(index, len(self.crests) - 1)]


class Shelf(NamedTuple):
    recipe: recipes.Effect
    takes: list[Take]


class Bank:
    """Each sound appears under its name when it is ready. The mixer must be open."""

    def __init__(self) -> None:
        self.effects: dict[str, Shelf] = {}
        self.drones: dict[str, pygame.mixer.Sound] = {}
        self.music: dict[str, pygame.mixer.Sound] = {}  # all at once, to start in time
        self._stop = Event()
        self._thread = Thread(target=self._work, name="synthesis", daemon=True)
        self._thread.start()

    def give_turn(self) -> None:
        """Each frame gives the thread a turn. Frames with no rest between them would starve it."""
        self._thread.join(_TURN_S)

    def close(self) -> None:
        self._stop.set()
        self._thread.join()

    def _work(self) -> None:
        try:
            for _ in self._make():
                if self._stop.is_set():
                    return
        except pygame.error:  # the mixer has been shut
            return

    def _make(self) -> Iterator[None]:
        book = recipes.load()
        band = book.instruments
        for name, effect in book.effects.items():
            takes = [synth.effect(effect, band, up, seed) for seed, up in enumerate(effect.takes)]
            self.effects[name] = Shelf(effect, [Take(_sound(t), _crests(t)) for t in takes])
            yield
        for name, drone in book.drones.items():
            self.drones[name] = _sound(synth.drone(drone, band))
            yield
        music = {}
        for name, layer in book.music.items():
            music[name] = _sound(synth.layer(layer, band))
            yield
        self.music = music
        _give_back_scratch_memory()


def _give_back_scratch_memory() -> None:
    """glibc would otherwise keep the ten megabytes or so that synthesis has freed."""
    if sys.platform == "linux":
        with suppress(AttributeError):  # another C library
            ctypes.CDLL(None).malloc_trim(0)


def _sound(samples: synth.Samples) -> "pygame.mixer.Sound":
    whole = np.empty(samples.shape, np.int16)
    for side in range(2):
        np.multiply(samples[:, side], 32767, out=whole[:, side], casting="unsafe")
    return pygame.mixer.Sound(buffer=whole.data)


def _crests(samples: synth.Samples) -> list[float]:
    size = np.abs(samples).max(axis=1)
    crests = np.maximum.reduceat(size, np.arange(0, len(size), _CREST_FRAMES))
    return [float(crest) for crest in np.maximum.accumulate(crests[::-1])[::-1]]
