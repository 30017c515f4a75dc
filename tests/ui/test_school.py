"""Each lesson, flown with the keys that its lines name."""

import pytest

from orbital_defense.game.clock import ticks
from orbital_defense.game.lesson import Lesson
from orbital_defense.store.levels import find_level
from tests.scenes import Scene


def doing(game, step, *keys):
    """Hold the keys until this step, counted from 1, is passed."""
    lesson = game.scene.match.world.lesson
    game.down(*keys).wait(30, until=lambda: lesson.passed >= step).up(*keys)
    assert lesson.passed == step


def tap(game, key, wall_s):
    game.down(key).wait(wall_s).up(key)


def slot(game):
    tap(game, "d", 0.7)
    doing(game, 1)
    doing(game, 3, "q")


def drift(game):
    tap(game, "d", 0.3)
    doing(game, 3)
    up, along = game.view.states[0, :2]
    assert up > 300
    assert along < 0
    doing(game, 4, "q")


def depot(game):
    """The ace flies this one, told that it is short of fuel."""
    play = game.scene
    pilot = play.match.defender("ace")
    play._command = lambda: pilot.command(play.match.view._replace(fuel={0: 4.0}))
    doing(game, 2)


def laser(game):
    doing(game, 2, "space")
    doing(game, 3)


def hound(game):
    doing(game, 3, "space")


@pytest.mark.parametrize("fly", [slot, drift, depot, laser, hound])
def test_each_lesson_is_passed_in_under_a_minute_by_doing_as_it_says(game, fly):
    game.app.change(reduced_motion=True)
    game.fly(f"school-{fly.__name__}")
    assert "{" not in game.words()
    play = game.scene
    fly(game)
    assert play.match.view.outcome == "won"
    assert play.match.view.tick < ticks(60)
    game.wait(1.5).settle()
    assert game.app.career.best_win(play.flight.listed) is not None
    assert game.tap("return").scene.flight.listed == game.app.career.after(play.flight.listed)


@pytest.mark.parametrize("name", ["slot", "drift", "depot", "laser"])
def test_a_lesson_waits_for_the_player(name):
    lesson, scene = Lesson(find_level(f"school-{name}").level.steps), Scene().play(5)
    assert not any(lesson.watch(view) for view in scene.views)


def test_a_lesson_can_be_skipped(game):
    game.tap("return", "escape").choose("Skip")
    assert game.scene.flight.listed.id == "school-drift"
