from itertools import combinations

import pygame
import pytest

from orbital_defense.game.tuning import BREEDS
from orbital_defense.match.modes.survival import daily_seed
from orbital_defense.store.settings import Bindings
from orbital_defense.ui.draw import lettering
from orbital_defense.ui.input.signals import DIRECTIONS, Press
from orbital_defense.ui.menus.options import ACTIONS
from tests import released
from tests.scenes import CLOSE_PASS, level_of

WAYS = [
    (),
    ("Campaign",),
    ("Survival",),
    ("Escort",),
    ("Versus",),
    ("Flight school",),
    ("Field guide",),
    ("Watch",),
    ("Replays",),
    ("Replays", "More"),
    ("Replays", "More", "Name"),
    ("Replays", "Scene"),
    ("Options",),
    ("Options", "Controls"),
    ("Options", "Pads"),
]


def with_a_run(game):
    game.fly(level_of(duration_s=0.5, medals=(10_000, 20_000, 30_000))).wait(3).settle()
    assert game.screen == "Debrief"
    return game


def every_screen(game):
    yield with_a_run(game).screen
    game.choose("Leave")
    for way in WAYS:
        yield game.choose(*way).screen
        game.app.pop(len(game.app.scenes) - 1)
    yield game.fly("first-light").tap("p").screen


def test_one_press_starts_the_first_lesson_and_two_skip_it(launch):
    game = launch()
    assert game.tap("return").scene.options.listed.level.mode == "school"
    game.app.change(school_offered=False)
    game = launch()
    assert game.tap("down", "return").scene.options.listed.id == "first-light"
    assert launch().tap("return").scene.options.listed.id == "first-light"


@pytest.mark.parametrize("returning", [False, True])
def test_every_widget_of_every_screen_is_reached_by_directions_alone(launch, home, returning):
    if returning:
        released.move_in(home)
    game = launch()
    for screen in every_screen(game):
        scene, reached = game.scene, set()
        waiting = [scene.focus]
        while waiting:
            reached.add(start := waiting.pop())
            for nav, (across, _) in DIRECTIONS.items():
                scene.focus = start
                if not (across and type(scene.laid_out()[start]).__name__ == "Choice"):
                    scene.press(Press("", nav))
                    waiting += {scene.focus} - reached - set(waiting)
        scene.focus = 0
        assert len(reached) == len(scene.laid_out()), screen


@pytest.mark.parametrize(
    ("size", "scale"), [((960, 540), 125), ((1280, 540), 100), ((800, 600), 75)]
)
@pytest.mark.parametrize("returning", [False, True])
def test_no_text_is_off_the_screen_or_on_other_text(launch, home, size, scale, returning):
    if returning:
        released.move_in(home)
    game = launch(size)
    game.app.change(interface_scale=scale)
    game.frames()
    for screen in every_screen(game):
        if screen in ("FieldGuide", "Viewer", "Pause"):  # play's own captions move about
            continue
        texts = [(words, box) for words, box in game.texts() if not words.startswith("×")]
        assert all(game.app.canvas.rect.contains(box) for _, box in texts), screen
        for (a, one), (b, other) in combinations(texts, 2):
            assert len(a + b) == 2 or not one.colliderect(other), (screen, a, b)


@pytest.mark.parametrize("returning", [False, True])
def test_no_label_is_cut_short_at_the_largest_interface_scale(launch, home, monkeypatch, returning):
    if returning:
        released.move_in(home)
    cut, shortened = set(), lettering.shortened

    def noting(text, *how):
        if shortened(text, *how) != text:
            cut.add(text)
        return shortened(text, *how)

    monkeypatch.setattr(lettering, "shortened", noting)
    game = launch((960, 540))
    game.app.change(interface_scale=125)
    for _ in every_screen(game.frames()):
        game.frames()
    assert cut == set()


def test_the_chosen_difficulty_and_law_are_flown_and_remembered(launch):
    game = launch().choose("Campaign")
    for label, clicks in (("Difficulty", 1), ("Attackers", 3)):
        for _ in range(clicks):
            box = game.widget(label).box
            game.click((box.right - 20, box.centery))
    game = launch().choose("Campaign").tap("down", "return")
    setup = game.scene.match.world.setup
    assert (setup.level_id, setup.difficulty, setup.attacker) == ("hounds", "hard", "gutman")


def test_the_player_s_levels_are_listed_and_a_broken_one_is_named(game, home):
    (home / "levels").mkdir(parents=True)
    renamed = CLOSE_PASS.read_text("utf-8").replace("Close", "Мой {0}")
    (home / "levels" / "mine.toml").write_text(renamed, "utf-8")
    (home / "levels" / "broken.toml").write_text("format = 1\nnmae = 'x'")
    game.choose("Campaign")
    assert "broken.toml" in game.notices
    while game.scene.laid_out()[game.scene.focus].label != "Мой {0} Pass":
        game.tap("down")
    assert "Мой {0} Pass" in game.wait(0.5).words()
    assert game.tap("return").scene.options.listed.id == "mine"


def test_survival_is_new_each_time_and_the_daily_run_is_not(game):
    seeds = []
    for label in ("Play", "Play", "Daily"):
        game.choose("Survival", label)
        seeds.append(game.scene.match.world.setup.seed)
        game.wait(6).app.pop(2)
    assert seeds[0] != seeds[1]
    assert seeds[2] == daily_seed()
    assert game.settle().choose("Survival").words().count("0:0") == 3


def test_watch_sets_the_chosen_bot_against_the_chosen_law(game):
    game.choose("Watch").tap("down", "left", "down", "right", "right", "up", "up", "return")
    assert (game.scene.options.bot, game.scene.options.attacker) == ("veteran", "nash")
    assert "FLOWN BY VETERAN" in game.words()


def test_the_field_guide_has_a_live_chase_for_each_attacker(game):
    game.choose("Field guide")
    for law in BREEDS:
        view = game.wait(0.2).scene.chase.match.view
        assert view.roster.bodies[1].law == law
        assert view.accels[1].any()
        assert "COUNTER" in game.words()
        game.tap("right")


def test_a_rebound_key_flies_and_is_saved_and_is_named_in_lessons(launch):
    game = launch().choose("Options", "Controls").tap("return", "i")
    game = launch().tap("return")
    assert "[I A S D]" in game.words()
    assert game.down("i").frames().view.accels[0, 0] > 0
    assert game.up("i").down("w").frames().view.accels[0, 0] == 0


def test_a_conflict_is_caught_and_taking_the_key_swaps_the_two(game):
    game.choose("Options", "Controls").tap("return", "s")
    assert "Thrust down" in game.words()
    assert game.choose("Cancel").app.settings.bindings == Bindings()
    bindings = game.tap("return", "s").choose("Take it").app.settings.bindings
    assert (bindings.up[0], bindings.down[0]) == ("key:s", "key:w")
    assert game.choose("Reset all", "Reset them").app.settings.bindings == Bindings()


def test_a_mouse_button_can_be_bound_and_waiting_or_escape_binds_nothing(game):
    game.choose("Options", "Controls").tap("return", "escape", "return").wait(5.2).tap("i")
    assert (game.screen, game.app.settings.bindings) == ("Rebinding", Bindings())
    game.tap("return").click((5, 5), button=7)
    assert game.app.settings.bindings.up[0] == "mouse:7"


def test_every_action_has_a_row_and_the_burst_can_be_rebound(launch):
    game = launch((1280, 720)).choose("Options", "Controls")
    assert list(ACTIONS) == list(Bindings.__struct_fields__)
    assert {*ACTIONS.values(), "Left Shift", "Middle click"} <= set(game.words().split("\n"))
    game.choose("Left Shift").tap("x")
    assert launch().fly("lancers").tap("x").view.defender.recharge_ticks


def test_each_option_is_saved(launch):
    game = launch().choose("Options")
    before = game.app.settings
    for _ in game.scene.laid_out()[1:-1]:
        game.tap("down", "left")
    after = launch().app.settings
    changed = [
        key for key in before.__struct_fields__ if getattr(before, key) != getattr(after, key)
    ]
    assert len(changed) == 12


def test_the_layout_follows_the_window_s_real_size(game):
    game.app.window.native.size = (1000, 400)
    game.frames(2)
    assert game.app.canvas.surface.size == (1000, 400)
    assert game.choose("Options").screen == "Options"


def test_closing_the_window_in_play_keeps_the_run(game, home):
    game.fly("hounds").wait(1).post(pygame.QUIT).frames()
    assert not game.app.scenes
    game.settle()
    assert len(list((home / "replays").glob("*.odr"))) == 1
