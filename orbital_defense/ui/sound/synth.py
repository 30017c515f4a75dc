"""Recipes into stereo samples.

SDL changes a channel's volume in one step, between two blocks, and a step in a wave is a click.
Music can fade slowly enough to hide that, but thrust and the laser must answer at once. So a drone
is made to cross zero at the start of every block, where any change of volume leaves it unbroken.
That needs its pitches to be harmonics of half the block rate, and the whole game is tuned to suit:
that frequency is its F1, a quarter of a semitone below concert pitch.
"""

from collections.abc import Iterator, Mapping
from itertools import cycle
from typing import TypeAlias

import numpy as np
from numpy.random import Generator, default_rng
from numpy.typing import NDArray

from orbital_defense.ui.sound.recipes import Instrument, Part, Recipe, Voice

Samples: TypeAlias = NDArray[np.float32]
Band: TypeAlias = Mapping[str, Instrument]

RATE = 44100
BLOCK = 512  # frames that SDL mixes at a time
BEAT_S = 54 * BLOCK / RATE  # 96 to the minute

_F1_HZ = RATE / BLOCK / 2
_ABOVE_F = {"C": -5, "D": -3, "Eb": -2, "E": -1, "F": 0, "G": 2, "A": 4, "Bb": 5}  # in D minor
_TOP_HZ = 4200.0  # nothing is shriller than this
_LOWEST_NOISE_HZ = 45.0
_DRONE_FRAMES = 256 * BLOCK
_ECHO_S = BEAT_S / 4
_ECHOES = 3


def pitch(note: str) -> float:
    """The frequency in Hz of a note such as "Bb3"."""
    return _F1_HZ * 2 ** (int(note[-1]) - 1 + _ABOVE_F[note[:-1]] / 12)


def effect(recipe: Recipe, band: Band, shift: float = 0.0, seed: int = 0) -> Samples:
    """One take, `shift` semitones up. It starts and ends in silence."""
    rng = default_rng(seed)
    notes = [
        (round(start * RATE), _note(band[part.on], part, pitch(name) * 2 ** (shift / 12), 1, rng))
        for part in recipe.parts
        for start, name in _score(part)
    ]
    gap = round(_ECHO_S * RATE)
    frames = max(start + len(note) for start, note in notes)
    dry = np.zeros(frames + (_ECHOES * gap if recipe.echo else 0), np.float32)
    for start, note in notes:
        dry[start : start + len(note)] += note
    return _finish(dry, recipe, gap)


def layer(recipe: Voice, band: Band) -> Samples:
    """What rings past the end is heard at the start, so the loop has no seam."""
    rng = default_rng(0)
    dry = np.zeros(round(recipe.beats * BEAT_S * RATE), np.float32)
    for part in recipe.parts:
        notes: dict[str, Samples] = {}
        for beat, name in _score(part, round(recipe.beats / part.step)):
            if name not in notes:
                notes[name] = _note(band[part.on], part, pitch(name), BEAT_S, rng)
            _add_round(dry, notes[name], round(beat * BEAT_S * RATE), rng.uniform(0.75, 1))
    return _finish(dry, recipe, round(3 * _ECHO_S * RATE))


def drone(recipe: Recipe, band: Band) -> Samples:
    rng = default_rng(0)
    dry = np.zeros(_DRONE_FRAMES, np.float32)
    for part in recipe.parts:
        for _, name in _score(part):
            dry += part.level * _wave(band[part.on], pitch(name), _DRONE_FRAMES, 0.0, rng)
    # Every BLOCK-th sample is zero when each set of frequencies that alias together sums to zero.
    # Sharing the correction by power puts it where there is already sound to hide it.
    aliases = np.fft.fft(dry.astype(float)).reshape(BLOCK, -1)
    power = np.abs(aliases) ** 2 + 1e-12
    aliases -= aliases.sum(axis=0) * power / power.sum(axis=0)
    return _finish(np.fft.ifft(aliases.ravel()).real.astype(np.float32), recipe, 0)


def _score(part: Part, steps: int | None = None) -> Iterator[tuple[float, str]]:
    words = part.notes.split()
    for index, word in zip(range(steps or len(words)), cycle(words)):
        if word != ".":
            for name in word.split("+"):
                yield part.at + index * part.step, name


def _note(instrument: Instrument, part: Part, hz: float, unit_s: float, rng: Generator) -> Samples:
    note = _wave(instrument, hz, round(part.hold * unit_s * RATE), part.glide, rng)
    for end, seconds in ((note, instrument.attack), (note[::-1], instrument.release)):
        frames = min(len(note), round(seconds * RATE))
        end[:frames] *= np.sin(np.linspace(0, np.pi / 2, frames, dtype=np.float32)) ** 2
    note *= part.level
    return note


def _wave(instrument: Instrument, hz: float, frames: int, glide: float, rng: Generator) -> Samples:
    through = np.arange(frames) / frames
    seconds = (through * (frames / RATE)).astype(np.float32)
    fading = -seconds / instrument.decay if instrument.decay else np.float32(0)
    # How far a steady note would have had to run to make as many cycles, in frames.
    run = np.arange(frames, dtype=float)
    if glide:
        run = np.cumsum(np.exp2(glide / 12 * (1 - (1 - through) ** 3)))

    wave = np.zeros(frames, np.float32)
    for multiple, level in instrument.partials:
        if hz * multiple * 2 ** (max(glide, 0) / 12) < _TOP_HZ:
            tone = _sine(run * (hz * multiple / RATE))
            if instrument.chorus:
                tone += 0.4 * _sine(run * (hz * multiple * 2 ** (instrument.chorus / 12) / RATE))
            wave += tone * level * np.exp(fading * multiple**0.6)
    if instrument.noise:
        noise = _noise(hz, instrument.octaves, int(run[-1]) + 1, rng)
        wave += instrument.noise * np.interp(run, np.arange(len(noise)), noise) * np.exp(fading)
    rate, depth = instrument.tremolo
    if depth:  # a whole number of cycles, so that a drone joins up
        wave *= 1 - depth / 2 * (1 - _sine(through * round(rate * frames / RATE)))
    return wave


def _sine(cycles: NDArray[np.float64]) -> Samples:
    """Single precision is much faster, and exact enough once the whole cycles are gone."""
    wave: Samples = np.sin((cycles - np.floor(cycles)).astype(np.float32) * np.float32(2 * np.pi))
    return wave


def _noise(hz: float, octaves: float, least_frames: int, rng: Generator) -> NDArray[np.float64]:
    frames = 1 << (least_frames - 1).bit_length()
    bins = np.fft.rfftfreq(frames, 1 / RATE)
    heard = np.flatnonzero((bins > _LOWEST_NOISE_HZ) & (bins < _TOP_HZ))
    shape = np.exp(-0.5 * (np.log2(bins[heard] / hz) / octaves) ** 2) / np.sqrt(bins[heard])
    spectrum = np.zeros(len(bins), complex)
    spectrum[heard] = shape * np.exp(2j * np.pi * rng.random(len(heard)))
    noise = np.fft.irfft(spectrum)
    return noise / (2 * float(noise.std()))


def _add_round(loop: Samples, sound: Samples, start: int, level: float) -> None:
    start %= len(loop)
    fits = min(len(sound), len(loop) - start)
    loop[start : start + fits] += level * sound[:fits]
    loop[: len(sound) - fits] += level * sound[fits:]


def _finish(dry: Samples, recipe: Recipe, echo_frames: int) -> Samples:
    """The sound as frames × 2 at the recipe's peak, with echoes that go from side to side."""
    if recipe.drive:
        dry = np.tanh(dry * (recipe.drive / np.abs(dry).max()))
    sides = np.stack((dry, dry))
    for repeat in range(_ECHOES if recipe.echo else 0):
        _add_round(sides[repeat % 2], dry, (repeat + 1) * echo_frames, recipe.echo * 0.7**repeat)
    sides *= recipe.peak / max(sides.max(), -sides.min())
    return sides.T
