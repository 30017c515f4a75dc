"""One stage draws any set of rules, and any number of defenders."""

import sys
from itertools import combinations
from unittest.mock import patch

import numpy as np
import pygame
import pytest
from msgspec.structs import replace

from orbital_defense import resources
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.level import Setup
from orbital_defense.game.rules.boss import BossTable
from orbital_defense.game.rules.run import RunTable
from orbital_defense.game.rules.ward import WardTable
from orbital_defense.match.match import Match
from orbital_defense.store.levels import find_level
from orbital_defense.ui import layers
from orbital_defense.ui.draw import sprites
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.hud import Hud
from orbital_defense.ui.draw.fight.stage import Stage
from orbital_defense.ui.draw.icons import card_of
from orbital_defense.ui.sound.listener import Listener
from tests.scenes import with_own
from tests.ui.fights import fight
from tests.ui.runs import begin, play_on, remove_boss, rest, take, to_offers

WARD = WardTable(name="Relay")
BOSS = replace(fight(duration_s=None), format=3, boss=BossTable(id="warden"))

_A_LAYER = """
from orbital_defense.ui.draw.fight.hud import Readout
from orbital_defense.ui.draw.fight.layer import Layer
from orbital_defense.ui.sound.listener import Soundtrack

class Gusts(Layer):
    def arrange(self, board, view):
        board.middle.append(Readout(99, 20, lambda canvas, box: canvas.text("GUST", box.midleft)))

class Wind(Soundtrack):
    def music(self, view):
        return {"wind": 1.0}
"""


def picture(view, hud=None):
    """Its pixels, its words, and the stage that drew it on black."""
    canvas, stage = Canvas(pygame.Surface((640, 360)), dust=0), Stage(view, hud)
    with patch.object(Canvas, "text", autospec=True, side_effect=Canvas.text) as text:
        stage.draw(canvas, frame=canvas.rect)
    words = [call.args[1] for call in text.call_args_list]
    return pygame.surfarray.array3d(canvas.surface), words, stage


def with_rule(name):
    view = Match(Setup("scene", fight())).view
    return view._replace(rules={name: None})


def overlapping(texts):
    return [(a, b) for (a, one), (b, other) in combinations(texts, 2) if one.colliderect(other)]


def over_the_top(game):
    return [(words, box) for words, box in game.texts() if box.top < 250]


def test_a_new_rule_is_drawn_and_heard_by_adding_one_file(tmp_path, monkeypatch):
    view, listener = with_rule("gusts"), Listener()
    assert "GUST" not in picture(view, Hud("", ""))[1]
    (tmp_path / "gusts.py").write_text(_A_LAYER)
    monkeypatch.setattr(layers, "__path__", [*layers.__path__, str(tmp_path)])
    with patch.dict(sys.modules):
        assert "GUST" in picture(view, Hud("", ""))[1]
        listener.hear(view, {})
    assert listener.levels["wind"] == 1


@pytest.mark.parametrize("name", ["fog", "", "run.gear", "..", "__init__", "__pycache__"])
def test_a_rule_with_no_layer_draws_nothing(name):
    view = with_rule(name)
    assert np.array_equal(picture(view)[0], picture(view._replace(rules={}))[0])


@pytest.mark.parametrize("ward", [None, WARD])
def test_a_campaign_level_shows_its_boss_and_any_ward_clear_of_each_other(game, ward):
    texts = over_the_top(game.fly(replace(BOSS, ward=ward, briefing="Beat it.")).wait(0.5))
    words = [words for words, _ in texts]
    assert words.count("THE HIGH WARDEN") == 2  # over its hull, and in its banner
    assert ("RELAY" in words) == bool(ward)
    assert "Beat it." in words
    assert not overlapping(texts)


def test_a_boss_in_a_run_with_a_ward_shows_all_three(game):
    run = RunTable(first_wave=4, pressure=0)
    level = replace(find_level("survival").level, format=3, ward=WARD, run=run)
    begin(game, instead=replace(level, briefing=""))  # an empty wave ends before that has gone
    assert {"WAVE 4 OF 15", "RELAY"} <= {words for words, _ in game.texts()}
    texts = over_the_top(take(to_offers(game)))
    assert {"THE HIGH WARDEN", "RELAY"} <= {words for words, _ in texts}
    assert card_of(game.view.picks[-1]).name in [words for words, _ in texts]
    assert not overlapping(texts)


def test_the_debrief_of_a_boss_and_a_ward_has_the_parts_of_both(game):
    game.fly(replace(BOSS, ward=WARD)).scene.match.world.defenders[0].hull = 0
    words = rest(play_on(game)).words()
    assert game.screen == "Debrief"
    for part in ("DESTROYED", "Wounds dealt", "Relay's hull left", "ward hit"):
        assert part in words


def test_a_level_that_is_won_by_beating_its_boss_says_so(game):
    assert "BOSS DOWN" in rest(play_on(remove_boss(game.fly(BOSS)))).words()


def test_an_upgrade_or_a_craft_that_the_window_does_not_know_is_drawn_plainly():
    view = Match(Setup("run", find_level("survival").level)).view
    craft = replace(view.defender.craft, id="zeppelin")
    strange = with_own(view, craft=craft, build=("railgun",), kit={"rails": 3})
    assert np.array_equal(picture(strange)[0], picture(view)[0])
    assert "HULL" in picture(strange, Hud("", ""))[1]


def test_a_craft_takes_its_shape_from_its_own_file(tmp_path, monkeypatch):
    (tmp_path / "craft").mkdir()
    (tmp_path / "craft" / "kite.toml").write_text("[[shape]]\npoints = [[1, 0], [0, 1], [-1, 0]]")
    view = with_rule("none")
    usual = picture(view)[0]
    with monkeypatch.context() as there:
        for module in (sprites, resources):
            there.setattr(module, "shipped", lambda name: tmp_path)
        craft = sprites._craft() | sprites._craft.__wrapped__()
    monkeypatch.setattr(sprites, "_craft", lambda: craft)
    monkeypatch.setattr(sprites, "_shapes", sprites._shapes.__wrapped__)
    kite = with_own(view, craft=replace(view.defender.craft, id="kite"))
    assert not np.array_equal(picture(kite)[0], usual)


def two_defenders(partner=COAST):
    match = Match(Setup("scene", fight(), craft=("sentinel", "sentinel")))
    for _ in range(90):
        match.step(COAST, {1: Command((0, 1))})
    return match.step(COAST, {1: partner})


def test_every_defender_is_drawn_with_its_beam():
    view = two_defenders(Command(aim=(1, 0)))
    pixels, _, stage = picture(view)
    x, y = (round(part / 2) for part in stage.camera.point(view.states[1]))
    assert pixels[x - 2 : x + 3, y - 2 : y + 3].max() > 200
    above = np.s_[x - 2 : x + 3, y - 50]
    assert pixels[above].max() > picture(two_defenders())[0][above].max() + 60


def test_the_camera_and_the_instruments_follow_the_views_seat():
    view = two_defenders()
    assert view.fuel[0] > view.fuel[1] + 0.1
    for seat in (0, 1):
        _, words, stage = picture(view.seen_from(seat), Hud("", ""))
        assert stage.camera.at == pytest.approx(complex(*view.states[seat, :2]))
        assert f"Δv {view.fuel[seat]:.1f}" in words
