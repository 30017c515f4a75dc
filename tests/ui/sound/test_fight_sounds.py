import numpy as np
import pytest

from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening
from orbital_defense.ui.draw.fight.stage import Stage
from orbital_defense.ui.menus import field_guide
from orbital_defense.ui.sound import recipes, synth
from orbital_defense.ui.sound.listener import Listener
from tests.ui.fights import burst_at, fight, flown, small_depot, ticks_of

BOOK = recipes.load()


def heard(seen):
    """The ticks of each sound, by name."""
    listener, ticks = Listener(), {}
    for view, minds in seen:
        for noise in listener.hear(view, minds):
            ticks.setdefault(noise.name, []).append(view.tick)
    assert ticks.keys() <= BOOK.effects.keys()
    return ticks


def test_the_moment_to_burst_is_heard_once_with_time_to_react_and_no_pips_over_it():
    seen = flown(fight("gutman"))
    (hit,), sounds = ticks_of(seen, Happening.HIT), heard(seen)
    (cue,) = sounds["burst_now"]
    assert (hit - cue) / 60 == pytest.approx(0.7, abs=0.06)
    assert not [tick for tick in sounds["impact_near"] if cue <= tick < cue + 20]


def test_a_wraith_is_heard_to_need_a_charge_and_to_copy_a_burst():
    sounds = heard(flown(fight("hybrid"), lambda view, _: Command(burst=view.tick == 60)))
    assert len(sounds["charge"]) == 1
    assert "burst_now" not in sounds
    assert (sounds["burst"], sounds["burst_copied"]) == ([61], [62])


def test_a_burst_is_felt_and_is_heard_to_be_ready_again():
    seen = flown(fight("gutman"), burst_at(0.4))
    sounds = heard(seen)
    burst = sounds["burst"][0]
    assert sounds["burst_ready"][0] - burst == pytest.approx(60, abs=1)
    assert len(Stage(seen[burst - 1][0]).rumbles) == 1


def test_a_beam_on_a_shield_splashes_and_does_not_burn():
    listener, drones = Listener(), set()
    for view, minds in flown(fight("gutman"), field_guide.sit_and_fire):
        listener.hear(view, minds)
        drones |= {name for name in listener.levels if view.defender.shielded and "laser" in name}
    assert drones == {"laser_splashing"} <= BOOK.drones.keys()


def test_each_link_has_a_higher_note_and_a_lapse_is_heard():
    sounds = heard(flown(fight(depots=(small_depot(0, at_s=0.5, every_s=0.5, until_s=2.2),))))
    notes = sorted((ticks[0], name) for name, ticks in sounds.items() if name[-1].isdigit())
    spectra = (
        np.abs(np.fft.rfft(synth.effect(BOOK.effects[name], BOOK.instruments, 0)[:, 0], synth.RATE))
        for _, name in notes
    )
    pitches = [spectrum.argmax() for spectrum in spectra]
    assert len(pitches) == 4
    assert (np.diff(pitches) > 0).all()
    assert len(sounds["chain_lapse"]) == 1
    assert "supply" not in sounds
