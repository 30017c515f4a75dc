import math
import time

import numpy as np
import pygame
import pytest

from orbital_defense.game.events import Event, Happening, Outcome
from orbital_defense.game.laser import Beam
from orbital_defense.ui.sound import mixer, recipes
from orbital_defense.ui.sound.speakers import Speakers
from orbital_defense.ui.sound.synth import BEAT_S, RATE
from tests.scenes import AHEAD, Scene, attacker, with_own
from tests.ui.sound.studio import CLICK, Studio, largest_step, loudness

QUIET = Scene().step().view
THRUSTING = Scene().step(AHEAD).view


def with_events(view, *happenings, along=0.0):
    events = tuple(Event(what, view.own_body, (0.0, along, 0.0, 0.0)) for what in happenings)
    return view._replace(events=events)


def holding(studio, view):
    return lambda frame: studio.speakers.hear(view._replace(tick=frame), {})


def once(studio, view):
    studio.speakers.hear(view, {})
    return studio.record(1.5)


def uproar(studio, seconds=7):
    """Every effect again and again, with the loops stuttering and a fight in the music."""
    view = Scene(*[attacker("pd", 0, 300 + 50 * k, vy=-1) for k in range(4)]).step(AHEAD).view
    happenings = [what for what in Happening if what is not Happening.END]
    beams = None, Beam((0, 1), None, False), Beam((0, 1), 1, True)

    def frame(tick):
        now = view._replace(tick=tick, accels=view.accels * (tick % 9 > 3))
        now = with_own(now, beam=beams[tick // 7 % 3])
        turn = tick // 5 % len(happenings)
        events = happenings[turn:] + happenings[:turn]
        studio.speakers.hear(with_events(now, *events, along=200 * math.sin(tick)), {})
        studio.speakers.cue("medal")

    return studio.record(seconds, frame)


def volleys(studio):
    """The loudest effects all at once, from dead ahead, with their crests together."""
    loudest = Happening.HIT, Happening.KILL, Happening.LURE, Happening.SMASH, Happening.SHOT
    view = with_events(THRUSTING, *loudest, Happening.DOCK, Happening.GLANCE, Happening.WAVE)
    return studio.record(12, lambda frame: frame % 90 < 9 and studio.speakers.hear(view, {}))


class TestOutput:
    @pytest.fixture(scope="class")
    @staticmethod
    def studio(tmp_path_factory):
        with pytest.MonkeyPatch.context() as patch:
            studio = Studio(tmp_path_factory.mktemp("sound"), patch)
            try:
                studio.warm_up()
                yield studio
            finally:
                studio.close()

    @pytest.mark.parametrize("din", [uproar, volleys])
    def test_a_din_at_full_volume_neither_clips_nor_clicks(self, studio, din):
        heard = din(studio.settle())
        assert 0.3 < np.abs(heard).max() < 0.99
        assert largest_step(heard) < CLICK

    def test_the_same_volleys_clip_without_the_headroom(self, studio, monkeypatch):
        monkeypatch.setattr(mixer, "HEADROOM", 100.0)
        assert np.abs(volleys(studio.settle())).max() > 0.99

    def test_the_detector_catches_a_planted_step_and_a_sound_cut_short(self, studio):
        planted = uproar(studio.settle(), 1)
        planted[RATE // 2 :] += 2 * CLICK
        assert largest_step(planted) > CLICK

        def cut(frame):
            if frame % 12 == 0:
                studio.speakers.cue("step")
            elif frame % 12 == 6:
                pygame.mixer.Channel(0).stop()

        assert largest_step(studio.settle().record(1, cut)) > CLICK

    def test_loops_come_round_without_a_click_or_a_gap(self, studio):
        view = Scene(*[attacker("pd", 0, 900)] * 4).step(AHEAD).view
        seconds = max(layer.beats for layer in recipes.load().music.values()) * BEAT_S + 1
        studio.settle()
        heard = studio.record(seconds, holding(studio, with_own(view, beam=Beam((0, 1), 1, True))))
        assert largest_step(heard) < CLICK
        tenths = heard[RATE : len(heard) // 4410 * 4410].reshape(-1, 4410, 2)
        assert min(map(loudness, tenths)) > 0.02

    def test_slamming_the_volumes_does_not_click(self, studio):
        def slam(frame):
            studio.speakers.set_volumes(frame // 25 % 2, 1, 1)
            if frame % 10 == 9:
                studio.speakers.hear(with_events(THRUSTING, Happening.HIT, Happening.DOCK), {})

        heard = studio.settle().record(4, slam)
        assert loudness(heard) > 0.02
        assert largest_step(heard) < CLICK

    @pytest.mark.parametrize(("along", "side"), [(-500, 0), (500, 1)])
    def test_a_sound_comes_from_its_side_of_the_screen(self, studio, along, side):
        heard = once(studio.settle(music=0), with_events(QUIET, Happening.SHOT, along=along))
        assert loudness(heard[:, side]) > 2 * loudness(heard[:, 1 - side]) > 0

    def test_a_pile_of_one_sound_is_no_louder_than_one(self, studio):
        heard = once(studio.settle(music=0), with_events(QUIET, *[Happening.GLANCE] * 50))
        assert 0.1 < np.abs(heard).max() <= recipes.load().effects["glance"].peak

    def test_a_repeat_is_a_different_take(self, studio):
        studio.settle(music=0)
        first, second = (
            np.abs(np.fft.rfft(once(studio, with_events(QUIET, Happening.SHOT))[:, 0]))
            for _ in range(2)
        )
        assert np.corrcoef(first, second)[0, 1] < 0.97

    def test_a_hit_is_heard_over_anything(self, studio):
        studio.settle(music=0)
        crowd = Happening.KILL, Happening.LURE, Happening.DOCK, Happening.SMASH, Happening.WAVE
        studio.speakers.hear(with_events(QUIET, *crowd), {})
        before = set(filter(None, map(sound_on, range(24))))
        studio.speakers.hear(with_events(QUIET, Happening.HIT), {})
        assert set(filter(None, map(sound_on, range(24)))) > before

    def test_the_last_hit_leaves_room_for_the_ending(self, studio):
        studio.settle(music=0)
        studio.speakers.hear(with_events(QUIET, Happening.KILL), {})
        last = with_events(QUIET, Happening.HIT, Happening.END)._replace(outcome=Outcome.DESTROYED)
        assert loudness(once(studio, last)[-RATE // 4 :]) > 0.02

    def test_master_at_zero_is_silence(self, studio):
        assert not uproar(studio.settle(master=0), 1).any()

    def test_each_volume_silences_only_its_own(self, studio):
        assert not studio.settle(music=0).record(1).any()
        assert loudness(uproar(studio, 1)) > 0.03
        assert not uproar(studio.settle(effects=0, music=0), 1).any()
        assert loudness(studio.settle(effects=0).record(1)) > 0.005

    @pytest.mark.parametrize(("hushed", "seconds"), [(True, 0.2), (False, 0.5)])
    def test_thrust_stops_on_a_hush_or_when_the_match_goes_unheard(self, studio, hushed, seconds):
        studio.settle(music=0)
        assert loudness(studio.record(0.3, holding(studio, THRUSTING))) > 0.01
        if hushed:
            studio.speakers.hush()
        studio.record(seconds)
        assert not studio.record(0.2).any()

    def test_music_gains_a_beat_in_danger_and_loses_it_on_a_hush(self, studio):
        def beat(heard):
            """How much the loudness swings at the rate of the bass line."""
            swing = np.abs(heard[-round(4 * BEAT_S * RATE) :, 0])
            return np.abs(np.fft.rfft(swing))[8] / len(swing)

        view = Scene(*[attacker("pd", 0, 900)] * 4).step().view
        calm = beat(studio.settle(effects=0).record(3))
        assert beat(studio.record(5, holding(studio, view))) > 3 * calm
        assert beat(studio.record(5, holding(studio, view))) > 3 * beat(studio.settle().record(3))


def sound_on(channel):
    channel = pygame.mixer.Channel(channel)
    return channel.get_sound() if channel.get_busy() else None


def use_everything(speakers):
    for _ in range(5):
        speakers.set_volumes(1, 2, math.nan)
        speakers.hear(with_events(THRUSTING, Happening.HIT), {})
        speakers.cue("select")
        speakers.update(1 / 60)
        speakers.hush()


def test_the_device_is_left_alone_until_the_first_frame_is_out():
    pygame.mixer.quit()
    speakers = Speakers()
    speakers.update(0.0)
    assert not speakers._device._opening
    assert not pygame.mixer.get_init()
    use_everything(speakers)
    speakers._device._worker.submit(int).result()
    assert pygame.mixer.get_init() == (RATE, -16, 2)
    speakers.close()
    use_everything(speakers)
    assert not pygame.mixer.get_init()


def test_with_no_device_the_game_plays_on(monkeypatch):
    monkeypatch.setenv("SDL_AUDIODRIVER", "absent")
    speakers = Speakers()
    use_everything(speakers)
    speakers._device._worker.submit(int).result()
    assert not speakers.ready
    assert not pygame.mixer.get_init()
    speakers.close()


def test_the_game_plays_on_when_the_device_vanishes_and_when_the_mixer_does(tmp_path, monkeypatch):
    studio = Studio(tmp_path, monkeypatch)
    try:
        studio.warm_up()
        assert studio.record(1).any()
        studio.unplug()
        time.sleep(0.05)
        use_everything(studio.speakers)
        pygame.mixer.quit()
        use_everything(studio.speakers)
        assert not studio.speakers.ready
    finally:
        studio.close()
