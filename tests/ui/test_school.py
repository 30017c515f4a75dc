"""Each lesson, flown with the keys that its lines name."""

import pytest

from orbital_defense.arena.match import Match
from orbital_defense.arena.setup import setup_named
from orbital_defense.game.clock import ticks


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
    doing(game, 2, "q")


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


@pytest.mark.parametrize("name", ["slot", "drift", "depot", "laser", "hound"])
def test_no_lesson_passes_itself(name):
    match = Match(setup_named(f"school-{name}", "normal", None, 0))
    assert match.play(match.defender("idle"), ticks(70)).outcome != "won"


def test_a_learner_who_overdoes_it_is_told_the_way_back_and_is_not_stranded(game):
    tap(game.fly("school-drift"), "d", 2)
    doing(game, 3)
    assert "Hold [Q] to fly back" in game.words()
    play = game.scene
    game.down("q").wait(90, until=lambda: game.screen != "Play")
    assert play.match.view.outcome == "won"


def test_a_lesson_can_be_skipped(game):
    game.tap("return", "escape").choose("Skip")
    assert game.scene.flight.listed.id == "school-drift"


def test_going_on_from_a_failed_last_lesson_keeps_the_chosen_difficulty_and_law(game):
    game.app.change(difficulty="easy", attacker="nash")
    game.fly(game.app.career.of_mode("school")[-1].id).scene.match.world.hull = 0
    flight = (
        game.wait(3, until=lambda: game.screen == "Debrief").wait(0.6).choose("Next").scene.flight
    )
    assert flight.listed == game.app.career.of_mode("campaign")[0]
    assert (flight.difficulty, flight.attacker) == ("easy", "nash")
