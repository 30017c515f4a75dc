"""A player comes back with the first release's folder, and finds all that they had earned."""

import pytest

from orbital_defense.game.events import Outcome
from orbital_defense.store.levels import find_level
from orbital_defense.store.replay import library
from orbital_defense.store.replay.library import Library
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.scores import Score, Scores
from orbital_defense.ui.app.career import medal
from orbital_defense.ui.replay.viewer import open_replay, show_replay
from tests import released
from tests.cli.terminal import run


@pytest.fixture
def game(launch, home):
    released.move_in(home)
    return launch()


def lines(game):
    return game.words().split("\n")


def lose(game):
    game.scene.match.world.defenders[0].hull = 0
    return game.wait(6, until=lambda: game.screen == "Debrief").wait(0.6).settle()


def test_old_wins_are_on_show_with_the_medals_that_they_won_then(game):
    game.choose("Campaign")
    for name, score, shown in (("hounds", 19476, "19 476"), ("lancers", 19657, "19 657")):
        old = find_level(f"{name}@1").level
        row = game.widget(find_level(name).level.name)
        assert (row.best, row.old) == (None, (score, medal(old, score)))
        assert f"first rules: {shown}" in " ".join(game.words().split())
        assert f"won {row.old.medal}" in row.hint
    assert "earned" not in game.words()
    assert game.widget("First Light").old is None
    game.app.change(difficulty="easy")
    assert game.widget("First Light").old.score == 10678


def test_an_old_medal_goes_by_the_old_levels_scores_whatever_todays_are(launch):
    for name, place in (("hounds", 0), ("lancers", 1), ("wraiths", 2)):
        least = find_level(f"{name}@1").level.medals[place]
        Scores().add(Score(name, "normal", least, 3600, Outcome.WON, 0, 0.0))
    rows = launch().choose("Campaign").scene.laid_out()
    won = {row.listed.id: row.old.medal for row in rows if getattr(row, "old", None)}
    assert won == {"hounds": "bronze", "lancers": "silver", "wraiths": "gold"}


def test_old_lessons_are_marked_and_old_wins_do_not_move_what_is_up_next(game):
    shown = lines(game.choose("Flight school"))
    assert (shown.count("first rules: passed"), shown.count("passed")) == (2, 0)
    assert game.scene.focus == 0
    assert game.tap("escape").choose("Play").scene.options.listed == find_level("first-light")


def test_escape_and_the_players_own_level_keep_their_scores_unmarked(game):
    assert game.choose("Campaign").widget("Close Pass").best == 13057
    assert game.widget("Close Pass").old is None
    rows = game.tap("escape").choose("Escape").scene.laid_out()
    assert {getattr(row, "best", None) for row in rows} == {None, 100000, 41731}
    assert "first rules" not in game.words()


def test_old_survival_runs_have_a_table_of_their_own(game):
    def table():
        return [" ".join(line.split()) for line in lines(game)]

    game.choose("Survival", "Play")
    lose(game.wait(1))
    assert "Your first score here" in game.words()
    game.choose("Leave")
    assert {"BEST RUNS · NORMAL", "best 21 606", "0:01"} <= set(table())
    assert "21 606" not in table()
    game.choose("Under the first rules")
    assert {"UNDER THE FIRST RULES · NORMAL", "21 606", "1:33"} <= set(table())
    assert "0:01" not in table()
    game.app.change(difficulty="hard")
    assert "first rules" not in game.words().casefold()


def test_a_new_run_meets_no_old_ghost_and_no_old_best(game):
    assert game.app.settings.ghost
    assert "GHOST" not in game.fly("lancers").wait(1).words()
    assert "Your first score here" in lose(game).words()
    assert [x.score for x in Scores().top("lancers", "normal")] == [19657]
    assert len(Scores().top("lancers@2", "normal")) == 1
    assert "GHOST" in game.fly("lancers@1").wait(1).words()


def test_old_replays_are_marked_and_outlast_pruning_beside_the_new_best(game, monkeypatch):
    monkeypatch.setattr(library, "RECENT_RUNS", 0)
    game.fly("lancers").scene.match.world.tally.award("station", 50_000)
    lose(game).choose("Leave")
    Library().prune()
    entries = Library().entries()
    assert {x.path.name for x in entries} > released.FACTS["runs"].keys()
    assert {"lancers", "lancers@2"} <= {x.header.level_key for x in entries if x.best}
    shown = lines(game.choose("Replays"))
    assert (shown.count("first rules, best"), shown.count("best")) == (3, 3)


@pytest.mark.parametrize("level", ["lancers", "survival", "school-hound"])
def test_an_old_replay_is_raced_and_retried_on_its_own_sky_and_filed_with_the_old(
    game, home, level
):
    replay = Replay(released.replay_of(level, home))
    difficulty = replay.header.difficulty
    filed = len(Scores().top(level, difficulty))
    open_replay(game.app, replay.path)
    assert "FIRST RULES" in game.wait(0.5).words()
    for key in "gr":
        setup = game.tap(key).scene.match.world.setup
        assert (setup.level, setup.seed) == (find_level(f"{level}@1").level, replay.header.seed)
        view = game.wait(1.2).view
        assert view.roster.bodies == replay.view_at(view.tick).roster.bodies
        assert "GHOST" in game.words()
        assert "FIRST RULES" in game.words()
    assert [widget.label for widget in lose(game).scene.laid_out()] == ["Retry", "Watch", "Leave"]
    assert len(Scores().top(level, difficulty)) == filed + 1
    assert Scores().top(f"{level}@2", difficulty) == []
    assert game.choose("Retry").scene.match.world.setup == setup


def test_an_old_replay_is_taken_over_under_its_own_rules_where_there_is_no_burst(game, home):
    show_replay(game.app, Replay(released.replay_of("lancers", home)), 2)
    for key in "tr":
        game.tap(key).wait(5, until=lambda: game.screen == "Play")
        assert game.scene.options.listed == find_level("lancers@1")
        assert "FIRST RULES" in game.words()
    game.wait(3.5).tap("q").wait(0.3)  # the key that this player's burst was given
    assert game.scene.match.world.tally.bursts == 0
    game.app.pop()
    game.settle()
    newest = max(Library().entries(), key=lambda x: x.path.stat().st_mtime)
    assert (newest.header.level_key, newest.best) == ("lancers", False)
    assert run("replay", newest.path, "--verify").status == 0


def test_the_burst_is_on_a_free_key_that_the_prompts_name_and_shift_still_flies_home(game):
    assert "Q\nburst" in game.fly("lancers").words()
    tally = game.scene.match.world.tally
    game.tap("lshift").click((5, 5), button=2)
    assert tally.bursts == 0
    game.tap("q")
    assert tally.bursts == 1
    assert game.down("lshift").frames(2).view.accels[0].any()


def test_the_old_depot_lesson_can_still_be_passed_on_the_guide_key(game):
    game.fly("school-depot@1").down("lshift").wait(60, until=lambda: game.screen != "LessonPlay")
    assert game.up("lshift").screen == "Debrief"
    career = game.settle().app.career
    assert career.best_win(find_level("school-depot@1"))
    assert career.best_win(find_level("school-depot")) is None
