"""What the screen shows of shields, bursts, cues, small depots and the chain."""

import math
from unittest.mock import patch

import numpy as np
import pygame
import pytest

from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening
from orbital_defense.game.level import BurstTable, Depot
from orbital_defense.pilots.cues import BURST_PLAY_S
from orbital_defense.pilots.meeting import meetings
from orbital_defense.pilots.prompts import prompts
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.cues import MARK_SIZE
from orbital_defense.ui.draw.fight.hud import Hud
from orbital_defense.ui.draw.fight.moment import SHIELD_SIZE, throttle_of
from orbital_defense.ui.draw.fight.stage import Stage
from orbital_defense.ui.menus import field_guide
from orbital_defense.ui.play import tips
from tests.scenes import AHEAD, attacker, distance, level_of, rock, with_own
from tests.ui.fights import burst_at, fight, flown, small_depot, ticks_of


class Shot:
    """The first of these ticks for which `when` holds, drawn on black at 1280×720."""

    def __init__(self, seen, when, **changes):
        stage, canvas = Stage(seen[0][0], Hud("", "")), Canvas(pygame.Surface((1280, 720)))
        for view, minds in seen:
            stage.see(view, minds)
            stage.advance(1 / 60, 1 / 60)
            if when(view, minds):
                break
        else:
            pytest.fail("that moment never came")
        stage.view = self.view = with_own(view, **changes)
        with patch.object(Canvas, "text", autospec=True, side_effect=Canvas.text) as text:
            stage.draw(canvas, frame=canvas.rect)
        self.words = [call.args[1] for call in text.call_args_list]
        self.camera, self.pixels = stage.camera, pygame.surfarray.array3d(canvas.surface)

    def ring(self, position, radius, angles=None):
        """The brightness round a circle."""
        angles = np.linspace(0, math.tau, 180) if angles is None else angles
        x, y = self.camera.point(position)
        xs, ys = np.rint([x + radius * np.cos(angles), y - radius * np.sin(angles)]).astype(int)
        return self.pixels[xs, ys].max(axis=1)

    def lit(self, radius):
        """The share of a circle round the defender that is bright."""
        return (self.ring(self.view.own_state, radius) > 150).mean()


def within(play_s):
    return lambda view, minds: any(x.play_s <= play_s for x in prompts(view, minds))


def happens(what):
    return lambda view, _: any(event.what is what for event in view.events)


def at_tick(tick):
    return lambda view, _: view.tick == tick


@pytest.mark.parametrize(("speed", "marked"), [(0, False), (6, True)])
def test_a_rock_out_of_view_is_marked_at_the_edge_if_it_is_within_reach(speed, marked):
    seen = flown(level_of(rock(0, 1900, 1.5, -speed), duration_s=1))
    with patch.object(Canvas, "shape", autospec=True, side_effect=Canvas.shape) as shape:
        Shot(seen, at_tick(1))
    assert ("rock" in [call.args[1] for call in shape.call_args_list]) == marked


def test_the_ring_closes_on_the_fixed_one_at_the_moment_to_burst():
    seen = flown(fight("gutman"))
    shots = [Shot(seen, within(play_s)) for play_s in (1.2, 0.9, BURST_PLAY_S)]
    radii = [np.mean([r for r in range(42, 150) if shot.lit(r) > 0.85]) for shot in shots]
    assert radii[0] > radii[1] + 15 > radii[2] + 30
    assert radii[2] == pytest.approx(MARK_SIZE, abs=1.5)
    assert ["NOW" in shot.words for shot in shots] == [False, False, True]
    assert not {"CAN FORCE A HIT", "can be outrun"} & {*shots[1].words}


def test_a_stalkers_ring_is_dashed_and_says_to_sidestep():
    shot = Shot(flown(fight("nash")), within(1.0))
    assert 0.2 < max(shot.lit(radius) for radius in range(70, 120)) < 0.6
    assert "SIDESTEP" in shot.words


def test_a_shield_faces_the_motion_and_is_gone_when_open():
    seen = flown(fight("gutman"))
    whole, open_ = (Shot(seen, within(1.0), **x) for x in ({}, {"shielded": frozenset()}))
    state = whole.view.states[1]
    front = math.atan2(state[3], state[4]) + np.linspace(-0.6, 0.6, 20)
    assert whole.ring(state, SHIELD_SIZE, front).min() > 200
    assert np.median(whole.ring(state, SHIELD_SIZE, front + math.pi)) < 150
    assert np.median(open_.ring(state, SHIELD_SIZE, front)) < 100


def test_a_beam_on_a_shield_is_thinner_than_one_that_burns_and_says_so():
    seen = flown(fight("gutman"), field_guide.sit_and_fire)
    splashing, burning = (
        Shot(seen, lambda view, _: distance(view) < 350, **changes)
        for changes in ({}, {"shielded": frozenset()})
    )
    x, y = map(round, burning.camera.point(burning.view.states[:2].mean(axis=0)))
    light = [shot.pixels[x - 8 : x + 8, y - 8 : y + 8].sum() for shot in (splashing, burning)]
    assert light[1] > 1.4 * light[0] > 0
    assert "shielded" in splashing.words
    assert "OPEN" in burning.words


def test_a_burst_counts_as_full_thrust_and_its_copy_is_named():
    seen = flown(fight("hybrid"), lambda view, _: Command(burst=view.tick == 150))
    assert math.hypot(*throttle_of(seen[150][0], 0)) == pytest.approx(1)
    assert math.hypot(*throttle_of(seen[151][0], 1)) == pytest.approx(1)
    assert "COPIED" in Shot(seen, at_tick(155)).words


def test_the_recharge_is_shown_on_the_craft_and_in_the_gauges():
    seen = flown(
        fight(), lambda view, _: Command((0, 1), burst=True) if not view.tick else Command()
    )
    charging, ready = Shot(seen, at_tick(30)), Shot(seen, at_tick(70))
    top = np.radians(np.linspace(62, 118, 30))
    shares = [(x.ring(x.view.own_state, 36, top) > 150).mean() for x in (charging, ready)]
    assert shares == pytest.approx([0.5, 1], abs=0.12)
    assert "0.5 s" in charging.words
    assert "ready" in ready.words


def test_a_late_dodge_pops_up_with_its_points():
    seen = flown(fight("gutman"), burst_at(0.32))
    assert {"+120", "LATE DODGE"} <= {*Shot(seen, happens(Happening.DODGE)).words}


def test_the_chain_is_written_as_it_grows_and_as_it_lapses():
    seen = flown(fight(depots=(small_depot(0, at_s=0.5), small_depot(0, at_s=1))))
    grown = Shot(seen, at_tick(ticks_of(seen, Happening.REFUEL)[1] + 1))
    assert grown.words.count("×3") == 3  # by the score, on the ring, and over the depot
    assert "8 s" in grown.words
    assert "CHAIN DOWN TO ×2" in Shot(seen, happens(Happening.CHAIN_LAPSE)).words


def test_small_depots_have_no_captions_and_the_best_mark_is_brightest():
    depots = (Depot(count=4, loop_m=(300, 480), life_s=20, fuel=2.5, radius_m=22),)
    shot = Shot(flown(fight(depots=depots, duration_s=1)), at_tick(20))
    best, *_, worst = meetings(shot.view)
    assert np.percentile(shot.ring(best.position, 13), 70) > 200
    assert 60 < np.percentile(shot.ring(worst.position, 6), 70) < 200
    assert not [words for words in shot.words if words.startswith(("FUEL ", "dock"))]


def test_a_ring_counts_down_a_depots_last_seconds():
    seen = flown(fight(depots=(small_depot(-700, life_s=9),)))
    shots = (Shot(seen, at_tick(tick)) for tick in (60, 270, 450))
    shares = [(x.ring(x.view.states[1], 14.5) > 200).mean() for x in shots]
    assert shares == pytest.approx([0, 0.75, 0.25], abs=0.12)


def test_a_dry_tank_is_told_as_a_setback():
    seen = flown(fight(fuel=0.5), lambda view, _: AHEAD)
    assert any("FOR NOW" in words for words in Shot(seen, at_tick(40)).words)


def debrief(game, level):
    game.fly(level, bot="idle").wait(20, lambda: game.screen == "Debrief")
    return game.words()


def test_the_debrief_lists_only_what_the_level_can_pay(game):
    words = debrief(game, fight("gutman", hull=1))
    assert "Late dodges" in words
    assert "Bursts 0  ·  Best chain ×1" in words
    assert "Soft docks" not in words
    assert "Debris cleared" not in words
    assert "as the ring closes" in words


def test_a_tip_is_true_under_the_levels_own_rules(launch):
    wraith, game = tips.lore()["hybrid"], launch((1280, 720))
    assert wraith.counter in debrief(game, fight("hybrid", hull=1))
    assert "Burst as the ring" in debrief(
        game, fight("hybrid", hull=1, burst=BurstTable(copied=False))
    )
    first_rules = debrief(game, level_of(attacker("hybrid", 0, 900), hull=1, laser=False))
    assert wraith.unshielded in first_rules
    assert "Late dodges" not in first_rules
