from typing import get_args

import numpy as np
import pytest

from orbital_defense.game import tuning
from orbital_defense.game.bosses.boss import BossState
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.events import Event, Happening, Outcome
from orbital_defense.game.rules.boss import BOSSES
from orbital_defense.orbit import transition
from orbital_defense.pilots.hunter import Mind
from orbital_defense.ui.sound import recipes
from orbital_defense.ui.sound.listener import CALM, Listener
from orbital_defense.ui.sound.speakers import Cue
from tests.scenes import AHEAD, LOCK, N, Scene, attacker, planar, rock, with_own, with_state

BOOK = recipes.load()


def listen(scene, play_s, script=COAST):
    """The listener, and each noise with its tick. Minds come as seldom as the window gives them."""
    listener, heard, minds = Listener(), [], {}
    for _ in range(round(play_s * 60)):
        if scene.view.outcome:
            break
        view = scene.step(script).view
        minds = scene.match.minds() if view.tick % 6 == 0 else minds
        heard += [(view.tick, noise) for noise in listener.hear(view, minds)]
        assert listener.levels.keys() <= BOOK.drones.keys() | BOOK.music.keys()
    assert {noise.name for _, noise in heard} <= BOOK.effects.keys()
    return listener, heard


def ticks_of(heard, prefix):
    return [tick for tick, noise in heard if noise.name.startswith(prefix)]


def noise_of(what, y=0.0, law="", outcome=None, defender_y=0.0):
    view = Scene(start=planar(y=defender_y)).view
    event = Event(what, view.own_body._replace(law=law), (0.0, y, 0.0, 0.0))
    (noise,) = Listener().hear(view._replace(events=(event,), outcome=outcome), {})
    return noise


def test_every_happening_and_ending_has_its_own_sound_and_every_cue_has_one():
    names = [noise_of(what).name for what in Happening if what is not Happening.END]
    names += [noise_of(Happening.END, outcome=o).name for o in Outcome if o is not Outcome.STOPPED]
    assert len(set(names)) == len(names)
    assert {*names, *get_args(Cue)} <= BOOK.effects.keys()


def test_each_attacker_has_its_own_call_and_so_does_a_users():
    calls = {noise_of(Happening.WARNING, law=law).name for law in (*tuning.BREEDS, "my.py:Bot")}
    assert len(calls) == len(tuning.BREEDS) + 1
    assert calls <= BOOK.effects.keys()


def test_a_sound_is_placed_from_the_defender_and_not_the_slot():
    behind, here, far = (noise_of(Happening.KILL, y, defender_y=900) for y in (600, 900, 2500))
    assert behind.pan < here.pan == 0 < far.pan < 1
    assert here.gain > behind.gain > far.gain > 0


def aimed_rock(aside=0.0):
    """Its curved path meets the defender after 4 s, and its straight one never does."""
    x, y, _, vx, vy, _ = transition(N, -800)[0] @ planar(y=aside, vx=1.2)
    return rock(x, y, vx, vy)


@pytest.mark.parametrize("foe", [aimed_rock(), attacker("gutman", 300, 1200)])
def test_the_warning_quickens_until_impact_and_then_stops(foe):
    scene = Scene(foe)
    _, heard = listen(scene, 8)
    (hit,), beeps = scene.ticks_of(Happening.HIT), ticks_of(heard, "impact")
    gaps = np.diff(beeps)
    assert hit - beeps[0] > 90
    assert (np.diff(gaps) <= 0).all()
    assert gaps[0] > 2 * gaps[-1]
    assert beeps[-1] < hit


def test_debris_that_will_miss_gives_no_warning():
    assert not ticks_of(listen(Scene(aimed_rock(aside=200)), 6)[1], "impact")


def test_a_stalker_is_heard_at_each_ping():
    pings = ticks_of(listen(Scene(attacker("nash", 0, 1500)), 4)[1], "ping")
    assert len(pings) >= 4
    assert set(np.diff(pings)) == {48}


def test_a_wraith_flares_as_it_strikes_and_a_braking_hound_does_not():
    assert len(ticks_of(listen(Scene(attacker("hybrid", 0, 900)), 8)[1], "flare")) == 1
    assert not ticks_of(listen(Scene(attacker("pd", 0, 900)), 8)[1], "flare")


def test_a_warden_names_the_law_that_it_changes_to():
    scene, listener = Scene(attacker("adaptive", 0, 1500)), Listener()
    listener.hear(scene.step().view, {1: Mind("nash")})
    noises = listener.hear(scene.step().view, {1: Mind("gutman")})
    assert [noise.name for noise in noises] == ["change_law", "call_gutman"]


def test_thrust_is_as_loud_as_it_is_strong():
    off, half, full = (listen(Scene(), 0.1, Command((0, push)))[0].levels for push in (0, 0.5, 1))
    assert 0 == off["thrust"] < half["thrust"] < full["thrust"]


def test_the_laser_changes_when_it_burns_something():
    missing = listen(Scene(), 0.1, Command(aim=(0.0, 1.0)))[0].levels
    burning = listen(Scene(rock(0, 300)), 0.1, LOCK)[0].levels
    assert missing.keys() ^ burning.keys() == {"laser", "laser_burning"}


def test_low_fuel_is_told_twice_and_a_fading_link_ever_faster_until_the_end():
    listener, heard = listen(Scene(fuel=2.0, laser=False), 10, AHEAD)
    assert len(ticks_of(heard, "low_fuel")) == 2
    gaps = np.diff(ticks_of(heard, "link"))
    assert gaps[0] > gaps[-1]
    assert heard[-1][1].name == "lost_stranded"
    assert listener.levels == CALM


def test_a_jump_in_a_replay_is_not_mistaken_for_a_change():
    listener, view = Listener(), Scene().step().view
    listener.hear(view, {})
    assert not listener.hear(with_own(view._replace(tick=500, fuel={0: 1.0}), link=0.5), {})


def test_music_builds_with_the_danger():
    none, one, many = (
        listen(Scene(*[attacker("pd", 0, 1500)] * count), 0.2)[0].levels for count in (0, 1, 4)
    )
    assert none["pulse"] == 0 < one["pulse"]
    assert one["chase"] == 0 < many["chase"]


@pytest.mark.parametrize("boss", BOSSES)
def test_a_boss_has_music_of_its_own_that_builds_with_its_phases_and_ends_with_it(boss):
    def music(phase, health):
        listener, state = Listener(), BossState(boss, phase, health, 6)
        listener.hear(with_state(Scene().view, state), {})
        return {name: x for name, x in listener.levels.items() if name in BOOK.music and x}

    assert music(1, 6) == {f"boss_{boss}": 1}
    assert 0 < music(2, 4)["boss_drums"] < music(3, 2)["boss_drums"]
    assert music(3, 0) == CALM
