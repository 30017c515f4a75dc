import random
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import msgspec
import pytest

from orbital_defense.game.events import Outcome
from orbital_defense.game.level import Level
from orbital_defense.store import scores as module
from orbital_defense.store.levels import find_level
from orbital_defense.store.scores import Score, Scores, level_key

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "scores-format-1.sqlite"


def score(points, level="hounds", difficulty="normal", outcome=Outcome.WON, seed=0, **more):
    return Score(level, difficulty, points, 600, outcome, seed, 1.7e9, **more)


def top(scores, **options):
    return [row.score for row in scores.top("hounds", "normal", **options)]


def test_a_score_is_ranked_within_its_level_and_difficulty():
    scores = Scores()
    scores.add(score(900, difficulty="easy"))
    scores.add(score(900, level="survival"))
    standings = [scores.add(score(points)) for points in (100, 300, 300, 200)]
    assert standings == [(1, None), (1, 100), (2, 300), (3, 300)]
    assert [standing.new_best for standing in standings] == [True, True, False, False]


def test_the_table_holds_the_top_ten_with_all_their_marks():
    marked = score(99, seed=2**63 - 1, attacker="nash", speed=0.5, daily=True)
    for one in (*map(score, range(12)), marked):
        Scores().add(one)
    assert top(Scores()) == [99, *range(11, 2, -1)]
    assert Scores().top("hounds", "normal", seed=marked.seed) == [marked]


def test_progress_is_the_best_winning_score():
    scores = Scores()
    for one in (score(5), score(7), score(6), score(3, difficulty="hard")):
        scores.add(one)
    scores.add(score(99, outcome=Outcome.DESTROYED))
    scores.add(score(99, level="survival", outcome=Outcome.STRANDED))
    assert Scores().progress() == {"hounds": {"normal": 7, "hard": 3}}


def test_reading_creates_nothing(home):
    assert (top(Scores()), Scores().progress(), home.exists()) == ([], {}, False)


def test_an_edited_level_or_one_with_a_shipped_id_has_scores_of_its_own():
    shipped = find_level("hounds").level
    longer, shorter = (msgspec.structs.replace(shipped, duration_s=s) for s in (999.0, 9.0))
    assert level_key("hounds", shipped) == "hounds@2"
    assert level_key("hounds", find_level("hounds@1").level) == "hounds"
    assert len({level_key("hounds", level) for level in (shipped, longer, shorter)}) == 3


def test_a_levels_fingerprint_never_changes():
    """Or players would lose their own levels' scores at an update."""
    level = Level(format=1, name="Mine", duration_s=30.0)
    spelt_out = msgspec.structs.replace(level, altitude_km=float("500"))
    assert level_key("mine", level) == level_key("mine", spelt_out) == "mine@3249c49b369f"


def test_a_corrupt_file_is_set_aside_and_said_once(home):
    home.mkdir()
    for number in (1, 2):
        scores = Scores()
        scores.path.write_bytes(content := b"not a database" * 99 * number)
        scores.add(score(5))
        aside = home / f"scores.damaged-{number}.sqlite"
        assert (top(Scores()), aside.read_bytes()) == ([5], content)
        assert aside.name in scores.take_notice()
        assert scores.take_notice() is None


@pytest.mark.parametrize("seed", range(25))
def test_cut_and_corrupt_files_never_raise_or_lose_the_new_score(home, seed):
    chance, content = random.Random(seed), bytearray(FORMAT_1.read_bytes())
    used = [place for place, byte in enumerate(content) if byte]
    for place in chance.sample(used, 3):
        content[place] = chance.randrange(256)
    home.mkdir()
    scores = Scores()
    scores.path.write_bytes(content[: chance.choice([None, None, chance.choice(used)])])
    scores.progress()
    top(scores)
    scores.add(score(10**6))
    assert top(scores)[0] == 10**6


def test_a_newer_file_is_refused_by_name_and_left_untouched():
    scores = Scores()
    scores.add(score(5))
    with closing(sqlite3.connect(scores.path)) as database:
        database.execute("PRAGMA user_version = 2")
    content = scores.path.read_bytes()
    scores.add(score(7))
    assert (top(scores), scores.path.read_bytes()) == ([7], content)
    assert "scores format 2, from a newer" in scores.take_notice()
    assert scores.take_notice() is None


def test_with_nowhere_to_write_scores_count_until_the_game_closes(home):
    home.write_text("a file, where the folder should be")
    scores = Scores()
    assert [scores.add(score(points)).rank for points in (7, 5)] == [1, 2]
    assert (top(scores), scores.progress()) == ([7, 5], {"hounds": {"normal": 7}})
    assert "cannot be used" in scores.take_notice()


def test_a_score_held_up_by_a_second_game_is_saved_with_the_next(monkeypatch):
    monkeypatch.setattr(module, "_WRITE_WAIT_S", 0.01)
    scores = Scores()
    scores.add(score(1))
    with closing(sqlite3.connect(scores.path)) as other:
        other.execute("BEGIN IMMEDIATE")
        scores.add(score(2))
    assert top(Scores()) == [1]
    scores.add(score(3))
    assert top(Scores()) == top(scores) == [3, 2, 1]


def test_games_that_write_at_once_lose_nothing():
    with ThreadPoolExecutor(4) as games:
        list(games.map(lambda points: Scores().add(score(points)), range(16)))
    assert top(Scores(), most=99) == list(range(15, -1, -1))


def test_the_file_kept_from_format_1_still_opens(home):
    home.mkdir()
    scores = Scores()
    shutil.copy(FORMAT_1, scores.path)
    assert scores.top("survival", "hard") == [
        score(8200, "survival", "hard", Outcome.DESTROYED, 42, attacker="pd", speed=0.7, daily=True)
    ]
    assert scores.add(score(5000)) == (2, 9100)
    assert (scores.progress(), scores.take_notice()) == ({"hounds": {"normal": 9100}}, None)


@pytest.mark.parametrize("length", [0, 1, 2, 16, 63, 99, 100, 512, 4096, 8192, -4096])
@pytest.mark.parametrize("use", [Scores.progress, lambda scores: scores.add(score(5))])
def test_a_file_cut_to_any_length_is_set_aside_with_a_notice(home, length, use):
    home.mkdir()
    scores, content = Scores(), FORMAT_1.read_bytes()[:length]
    scores.path.write_bytes(content)
    use(scores)
    assert "was damaged" in scores.take_notice()
    assert (home / "scores.damaged-1.sqlite").read_bytes() == content


def test_a_first_score_that_cannot_be_written_leaves_no_file_to_be_taken_for_damage(
    home, monkeypatch
):
    scores = Scores()
    with monkeypatch.context() as patch:
        patch.setattr(module, "_INDEX", "as if the disk had filled")
        scores.add(score(5))
    assert (list(home.iterdir()), scores.all_saved) == ([], False)
    scores.add(score(7))
    assert (top(Scores()), scores.all_saved) == ([7, 5], True)


def test_scores_are_kept_in_a_folder_of_any_name(tmp_path):
    path = tmp_path / "a b%20#é&mode=ro" / "scores.sqlite"
    Scores(path).add(score(5))
    assert (top(Scores(path)), list(path.parent.iterdir())) == ([5], [path])


def test_a_resumed_runs_old_score_goes_only_as_its_new_one_is_written(monkeypatch):
    scores = Scores()
    scores.add(score(9, outcome=Outcome.STOPPED))
    with monkeypatch.context() as patch:
        patch.setattr(module, "_INSERT", "INSERT INTO scores VALUES (?,?,?,?,?,?,?,?,?,? + NULL)")
        assert scores.add(score(7)) == (1, None)
    assert top(Scores()) == [9]
    scores.add(score(1, seed=1))
    assert top(Scores()) == [7, 1]
