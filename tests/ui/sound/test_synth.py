import numpy as np
import pytest

from orbital_defense.game.rules.boss import BOSSES
from orbital_defense.ui.sound import mixer, recipes, synth
from orbital_defense.ui.sound.listener import UNDER_AMBIENCE
from tests.ui.sound.studio import CLICK, largest_step

BOOK = recipes.load()


def test_every_effect_starts_and_ends_in_silence_and_is_neither_clicky_nor_shrill():
    for name, recipe in BOOK.effects.items():
        samples = synth.effect(recipe, BOOK.instruments, max(recipe.takes))
        assert largest_step(np.pad(samples, ((8, 8), (0, 0)))) < CLICK, name
        assert np.abs(samples[:20]).max() < 0.05 * recipe.peak, name
        power = np.abs(np.fft.rfft(samples[:, 0], 4 * synth.RATE)) ** 2
        assert power[4 * 3000 :].sum() < 0.02 * power.sum(), name


@pytest.mark.parametrize("name", BOOK.drones)
def test_a_drone_crosses_zero_wherever_its_volume_can_change(name):
    samples = synth.drone(BOOK.drones[name], BOOK.instruments)
    assert len(samples) % synth.BLOCK == 0
    assert np.abs(samples[:: synth.BLOCK]).max() < 1e-5 < samples.std()


def test_the_loops_fit_in_what_the_effects_leave():
    peaks = {name: loop.peak for name, loop in (BOOK.drones | BOOK.music).items()}
    lasers = [peaks.pop(name) for name in list(peaks) if name.startswith("laser")]  # one at a time
    drums, themes = peaks.pop("boss_drums"), [peaks.pop(f"boss_{name}") for name in BOSSES]
    ambience = max(peaks.pop(name) for name in list(peaks) if name.startswith("ambience"))
    music = sum(peaks[name] for name in peaks if name in BOOK.music)
    assert ambience + UNDER_AMBIENCE * music <= music
    assert sum(peaks.values()) + max(lasers) + mixer.HEADROOM < 1
    # A boss's music fades in as fast as the rest fades out.
    assert max(themes) + drums <= music
    assert len(BOOK.drones | BOOK.music) <= mixer._LOOP_CHANNELS


def test_the_layers_of_music_stay_in_step():
    longest = max(layer.beats for layer in BOOK.music.values())
    for layer in BOOK.music.values():
        assert longest % layer.beats == 0
        assert all(layer.beats % (len(p.notes.split()) * p.step) == 0 for p in layer.parts)
