from pathlib import Path

import numpy as np
import pygame
import pytest
from msgspec.structs import replace

from orbital_defense.game.escape import scenario as costs
from orbital_defense.game.escape.chase import Place
from orbital_defense.game.escape.rules import resolve
from orbital_defense.match.modes.escape import choose_orbit
from orbital_defense.store.levels import Listed, find_level
from orbital_defense.store.replay.library import Library
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.modes.escape.chart import shading
from orbital_defense.ui.modes.escape.cursor import Cursor
from orbital_defense.ui.modes.escape.transfers import Recap
from orbital_defense.ui.play.mode_screens import start
from orbital_defense.ui.replay.viewer import open_replay
from tests.chases import SHIPPED, scenario
from tests.cli.terminal import run
from tests.ui.pad import Pad

OLD_REPLAY = Path(__file__).parents[2] / "fixtures" / "escape-format-1.odr"


def begin(game, level, **terms):
    listed = find_level(level) if isinstance(level, str) else Listed("chase", level, False)
    start(game.app, listed, RunOptions(listed, **terms))
    return game.frames()


def safe(game):
    return game.scene.board.verdict()[0] == "ESCAPE"


def creep(game, step):
    for _ in range(40):
        if not safe(game):
            step()
    assert safe(game)


def into_a_fight(game):
    begin(game, "escape-first").scene.cursor.put(560, 850, 28)
    return game.tap("return").choose("Skip", "Fight")


def test_keys_alone_go_from_the_title_to_gold_and_on_to_the_next_scenario(game):
    game.tap(*["down"] * 5, "return", "return").down("d")
    game.wait(5, until=lambda: game.scene.board.its.left < 4).up("d")
    creep(game, lambda: game.tap("right"))
    game.tap("return").wait(0.5).tap("return").settle()
    assert game.scene.medal == "gold"
    assert game.app.career.best_win(find_level("escape-first")) == game.scene.summary.score
    assert game.tap("return").scene.options.listed.id == "escape-circle"
    assert game.app.settings.level == "escape-circle"


def test_the_mouse_alone_reaches_gold_with_a_plane_change(game):
    scene = begin(game, "escape-tilt").scene
    game.click(scene.board.views(scene.parts)[0].point(Place(600, 650)))
    for _ in range(26):
        game.post(pygame.MOUSEWHEEL, y=1)
    creep(game.frames(), lambda: game.click(scene.dials.ends(scene.parts.dials)[2, 1].center))
    assert game.choose("Commit").scene.medal == "gold"


def test_the_mouse_alone_can_fly_the_fight(game):
    into_a_fight(game).move((640, 600)).post(pygame.MOUSEBUTTONDOWN, pos=game.pixel, button=1)
    up, along, _ = game.frames(3).view.accels[0]
    assert (up, along) == pytest.approx((-0.006, 0), abs=3e-4)


def test_a_pad_alone_reaches_gold(game):
    pad = Pad(begin(game, "escape-hidden"))
    try:
        pad.tilt(left_x=0.7)
        game.wait(9, until=lambda: game.scene.board.its.cost > 637)
        pad.tilt(left_x=0)
        creep(game, lambda: pad.tap("right"))
        pad.tap("a")
    finally:
        pad.unplug()
    assert game.scene.medal == "gold"


@pytest.mark.parametrize("name", SHIPPED)
def test_the_cursors_steps_are_fine_enough_for_every_gold(name):
    level = find_level(name).level
    cursor, worths = Cursor(costs.Scenario(level)), []
    for axis in range(3):
        for steps in (-2, 2):
            cursor.put(*choose_orbit(level))
            cursor.step(axis, steps)
            worths.append(resolve(level, 0, cursor.place).worth)
    won_fight = 0 if max(worths) > 50_000 else 1200  # the least that one adds
    assert max(worths) + won_fight >= level.medals[2]


def test_the_cursor_never_leaves_the_real_orbits(game):
    cursor = begin(game, "escape-air").down("down", "left").wait(4).scene.cursor
    assert cursor.place == (100, 100, 40)
    game.up("down", "left").tap("right", "equals")
    assert cursor.place == (100.5, 100.5, 40)


def test_an_orbit_that_costs_too_much_cannot_be_committed(game):
    begin(game, "escape-first").scene.cursor.put(660, 1000, 28)
    assert game.tap("return").choose("Commit").screen == "Choosing"
    assert "cannot pay" in game.scene.tutor.line(game.app.controls)
    assert "cannot pay" not in game.tap("r").scene.tutor.line(game.app.controls)


def test_the_first_scenario_teaches_a_line_at_a_time_in_the_players_own_keys(game):
    game.app.change(bindings=replace(game.app.settings.bindings, up=("key:i", "", "")))
    scene, lines = begin(game, "escape-first").scene, []
    assert game.wait(2).scene.tutor.passed == 0
    assert game.tap("i").scene.cursor.place.high_km > 850
    for place in ((450, 900), (500, 900), (650, 1000), (570, 850)):
        lines.append(scene.tutor.line(game.app.controls))
        scene.cursor.put(*place, 28)
        game.wait(2, until=lambda: scene.tutor.passed == len(lines))
    assert "[I]" in lines[0] and len(set(lines)) == 4
    assert "[Enter]" in scene.tutor.line(game.app.controls)


def test_the_map_looks_the_same_whatever_the_hidden_tank(game):
    game.app.change(reduced_motion=True)
    pictures, tanks = [], []
    for seed in (1, 2):
        begin(game, "escape-hidden", seed=seed).scene.cursor.put(2600, 7000, 63)
        pictures.append(game.wait(0.3 + 0.2 * seed).pixels())
        tanks.append(game.tap("return").scene.chase.pursuer.tank)
        assert game.scene.over  # with reduced motion, nothing is animated
    assert np.array_equal(*pictures)
    assert abs(tanks[0] - tanks[1]) > 1


def test_the_shading_agrees_with_the_costs():
    known = costs.Scenario(find_level("escape-tilt").level)
    image = shading(known, 52.28, None, (300, 300), 1.0).image
    red, green, blue = pygame.surfarray.array3d(image).astype(int).transpose(2, 0, 1)
    least, most = known.window
    low = np.linspace(least.low_km, most.low_km, 300)[:, None]
    yours, its = known.costs(low, np.linspace(most.high_km, least.high_km, 300), 52.28)
    escape, followed = (yours < 59) & (its > 151), its < 149
    assert escape.sum() > 500
    assert (green > np.maximum(red + 30, blue))[escape].all()
    assert not (green > np.maximum(red + 30, blue))[followed].any()


def test_a_fight_is_scored_filed_and_replayed_after_its_transfers(game):
    into_a_fight(game).wait(9, until=lambda: game.screen != "EscapePlay").settle()
    assert (game.screen, game.scene.medal) == ("AfterTheFight", "bronze")
    (filed,) = Library().entries()
    assert filed.best and filed.summary == game.scene.summary
    assert game.choose("Watch").screen == "Recap"
    assert game.choose("Skip").wait(3, until=lambda: game.screen != "Recap").screen == "Viewer"
    game.choose("Take over").wait(2, until=lambda: game.screen == "EscapePlay")
    assert game.view.conditions.altitude_km == 705
    game.tap("escape").choose("Leave the level", "Race it")
    assert (game.screen, game.view.conditions.altitude_km) == ("EscapePlay", 705)


def test_a_clean_escapes_replay_has_no_ghost_to_race(game):
    begin(game, scenario(pursuer_fuel=10.0)).tap("return", "escape").settle()
    assert game.choose("Replays", "More", "Race").screen == "Replays"
    assert "no fight" in game.notices


def test_an_old_replay_plays_with_no_cost_code(game, monkeypatch, tmp_path):
    monkeypatch.setattr(costs, "plan_transfer", None)
    monkeypatch.setattr(costs, "cost_grid", None)
    assert Replay(OLD_REPLAY).summary.score == 100_000
    open_replay(game.app, OLD_REPLAY)
    while not game.frames().scene.over:
        game.scene.age_s += 0.3
    assert game.scene.verdict()[0] == "Escaped"
    assert (
        run("replay", OLD_REPLAY, "--export", tmp_path / "a.png", "--size", "320x180").status == 0
    )
    assert pygame.surfarray.array3d(pygame.image.load(tmp_path / "a.png")).std() > 10


def test_the_replay_command_opens_on_the_transfers(monkeypatch):
    shown = []
    monkeypatch.setattr(App, "run", lambda app: (shown.append(type(app.scene)), app.close()))
    assert run("replay", OLD_REPLAY).status == 0
    assert shown == [Recap]


def test_a_players_own_scenario_is_listed_under_escape(game, home):
    (home / "levels").mkdir(parents=True, exist_ok=True)
    text = (Path(__file__).parents[3] / "levels" / "escape-air.toml").read_text()
    (home / "levels" / "mine.toml").write_text(text.replace("Thin Air", "Mine"))
    assert "mine" not in [x.id for x in game.choose("Campaign").scene.levels]
    assert game.tap("escape").choose("Escape", "Mine").screen == "Choosing"
