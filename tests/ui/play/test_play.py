import math

import numpy as np
import pygame
import pytest

from orbital_defense.game.command import COAST
from orbital_defense.game.level import RelativeOrbit
from orbital_defense.game.tally import digest
from orbital_defense.match.match import Match
from orbital_defense.ui.app.pace import Pace
from tests.scenes import attacker, depot, level_of, rock


def thrust(game):
    return tuple(np.sign(game.view.accels[0, :2]))


@pytest.mark.parametrize("hertz", [30, 60, 75, 144])
def test_ticks_come_at_one_rate_whatever_the_refresh_rate(hertz):
    pace = Pace()
    assert sum(pace.ticks(1 / hertz) for _ in range(10 * hertz)) == pytest.approx(600, abs=1)


def test_a_stall_is_not_raced_through(game):
    before = game.fly(level_of()).view.tick
    assert game.frames(each_s=5.0).view.tick - before <= 7


def test_half_speed_halves_the_ticks_and_is_marked_on_the_score(game):
    game.app.change(game_speed=50)
    game.fly(level_of(duration_s=1)).wait(1)
    assert game.view.tick == pytest.approx(31, abs=2)
    game.wait(3).settle()
    header = game.scene._play.run.header
    (score,) = game.app.career.scores.top(header.level_key, "normal")
    assert score.speed == 0.5
    assert "50% SPEED" in game.words()


def test_the_window_runs_the_same_match_as_headless(game):
    view = game.fly("hounds").wait(5).view
    match = Match(game.scene.match.world.setup)
    while match.view.tick < view.tick:
        match.step(COAST)
    assert digest(match.view) == digest(view)


@pytest.mark.parametrize(
    ("keys", "way"),
    [("w up", (1, 0)), ("s down", (-1, 0)), ("a left", (0, -1)), ("d right", (0, 1))],
)
def test_wasd_and_the_arrows_thrust_on_the_next_frame(game, keys, way):
    game.fly(level_of())
    for key in keys.split():
        assert thrust(game.down(key).frames()) == way
        assert thrust(game.up(key).frames()) == (0, 0)


def test_a_tap_between_two_ticks_is_not_lost(game):
    game.fly(level_of())
    tick = game.view.tick
    game.down("w").up("w").frames(each_s=1e-4)
    assert game.view.tick == tick
    assert thrust(game.frames()) == (1, 0)
    assert thrust(game.frames()) == (0, 0)


def test_losing_the_focus_pauses_and_no_key_sticks(game):
    game.fly(level_of()).down("w").frames().post(pygame.WINDOWFOCUSLOST).frames()
    tick = game.view.tick
    assert (game.wait(0.3).screen, game.view.tick) == ("Pause", tick)
    assert thrust(game.tap("return").frames()) == (0, 0)


def test_the_key_that_resumes_does_not_fire(game):
    game.fly(level_of(rock(0, 200))).tap("escape", "space").frames(2)
    assert (game.screen, game.view.defender.battery) == ("Play", 1)


def test_the_mouse_aims_from_the_defender_even_when_the_view_is_pinned(game):
    game.fly(level_of(slot=RelativeOrbit(y_d=600))).tap("c").wait(1)
    x, y = game.scene.stage.camera.point(game.view.own_state)
    assert x < game.app.canvas.rect.centerx - 200
    game.move((x + 100, y - 100)).post(pygame.MOUSEBUTTONDOWN, pos=game.pixel, button=1)
    up, along = game.frames().view.defender.beam.reach
    assert math.degrees(math.atan2(up, along)) == pytest.approx(45, abs=2)


def test_only_the_player_zooms(game):
    camera = game.fly("hounds").wait(1).scene.stage.camera
    assert game.app.canvas.rect.height / camera.scale == pytest.approx(1600)
    game.tap("minus").post(pygame.MOUSEWHEEL, y=-1).wait(1)
    assert game.app.canvas.rect.height / camera.scale == pytest.approx(3200, rel=0.01)


def test_both_keys_fly_home_and_the_plan_is_shown_to_be_cheaper(game):
    spent = {}
    for key in "qe":
        game.fly(level_of(slot=RelativeOrbit(y_d=700))).down(key).frames(15)
        costs = {x.split()[0]: x.split()[1] for x in game.words().split("\n") if "m/s ·" in x}
        assert float(costs["PLAN"]) < float(costs["GUIDE"])
        game.wait(25, until=lambda: game.view.slot_range < 10).up(key)
        assert game.view.slot_range < 10
        spent[key] = 30 - game.view.fuel[0]
    assert spent["e"] < 0.7 * spent["q"]


def test_retry_is_one_key_and_starts_the_same_level_afresh(game):
    first = digest(game.fly("hounds").view)
    game.wait(1).down("w").wait(0.5).up("w").tap("r")
    assert (len(game.app.scenes), digest(game.view)) == (2, first)


def test_captions_name_what_is_out_of_view_and_what_will_hit(game):
    game.app.change(captions=True)
    level = level_of(
        depot(0, -2000),
        rock(0, 300, vx=0.6, vy=-0.9),
        rock(0, -90, vy=0.3),
        attacker("pd", 0, 2400),
        attacker("nash", 0, 1700, at_s=1.5),
        slot=RelativeOrbit(y_d=-1900),
    )
    words = game.fly(level).words()
    for expected in ("FUEL 2.0 km", "HOUND 2.4 km", "STALKER INBOUND", "SLOT 1.9 km", "HIT 1.1 s"):
        assert expected in words


@pytest.mark.parametrize(
    ("thrust", "fuel", "verdict"),
    [(1.3, 20, "CAN FORCE A HIT"), (1.3, 3, "can be outrun"), (0.8, 20, "can be outrun")],
)
def test_an_attacker_shows_its_fuel_and_whether_it_can_force_a_hit(game, thrust, fuel, verdict):
    game.app.change(captions=True)
    words = game.fly(level_of(attacker("gutman", 0, 900, thrust=thrust, fuel=fuel))).words()
    assert f"LANCER  Δv {fuel}" in words
    assert verdict in words


@pytest.mark.parametrize(
    ("law", "tell"),
    [
        ("pd", "trailing"),
        ("nash", "appointment"),
        ("gutman", "impact"),
        ("hybrid", "studying you"),
        ("adaptive", "as Stalker"),
    ],
)
def test_each_attacker_s_tell_is_written_only_with_captions_on(game, law, tell):
    assert tell not in game.fly(level_of(attacker(law, 0, 1200))).frames(3).words()
    game.app.change(captions=True)
    assert tell in game.words()


def test_the_capture_zone_is_shown_on_request(game):
    game.fly(level_of(attacker("gutman", 0, 1200)))
    assert "CAPTURE ZONE" not in game.words()
    assert "nearest attacker can force" in game.tap("z").words()
    assert "No attacker" in game.fly(level_of()).tap("z").words()


def test_firing_as_the_run_ends_does_not_skip_the_debrief(game):
    game.fly(level_of(duration_s=0.2))
    for _ in range(12):
        game.tap("space").wait(0.3)
    assert game.screen == "Debrief"
    assert game.wait(0.5).tap("space").screen == "Play"


def test_a_hit_reddens_the_edge_and_shakes_unless_the_player_has_asked_for_less(game):
    def at_the_hit():
        game.fly(level_of(rock(0, 120, vy=-1))).frames(14)
        while game.view.defender.hull == 3:
            game.frames()
        x, _ = game.scene.stage.camera.point(game.view.own_state)
        return np.median(game.pixels()[:3, :, 0]), abs(x - game.app.canvas.rect.centerx)

    red, shake = at_the_hit()
    game.app.change(reduced_motion=True, reduced_flashing=True)
    calm_red, calm_shake = at_the_hit()
    assert red > calm_red + 30
    assert shake > 2 > calm_shake


def test_the_debrief_accounts_for_the_score_and_names_the_cause_with_a_tip(game):
    game.fly(level_of(attacker("gutman", 0, 500), hull=1))
    words = game.wait(9, until=lambda: game.screen != "Play").settle().words()
    for expected in ("DESTROYED", "A Lancer landed", "Holding the slot", "Hold Space", "FUEL"):
        assert expected in words
    assert game.tap("v").screen == "Viewer"
    assert game.tap("escape", "r").screen == "Play"


def test_a_medal_needs_a_win_and_its_score(game):
    verdicts = []
    for extra in ((), (rock(0, 100, vy=-1),)):
        game.fly(level_of(*extra, hull=1, duration_s=1, medals=(50, 600, 900)))
        words = game.wait(4).words().split("\n")
        verdicts.append([medal for medal in ("BRONZE", "SILVER", "GOLD") if medal in words])
    assert verdicts == [["SILVER"], []]


def test_a_rival_that_fails_ends_the_run_with_its_reason(game, tmp_path):
    from orbital_defense.arena.hosting.bot import attacking_pilot
    from orbital_defense.match.setup import law_and_rival

    (tmp_path / "bot.py").write_text("class Bot:\n    def command(self, view):\n        1 / 0\n")
    law, rival = law_and_rival(attacking_pilot(f"{tmp_path / 'bot.py'}:Bot"))
    game.fly(level_of(attacker("pd", 0, 900)), attacker=law, rival=rival).frames(3)
    assert "THE ATTACKER FORFEITS" in game.words() and "ZeroDivisionError" in game.scene.text
    assert game.choose("Leave").screen == "Title"
