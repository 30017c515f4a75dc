import subprocess
import sys
import threading
from pathlib import Path

import msgspec
import pytest

from orbital_defense.errors import BadInput
from orbital_defense.game import tuning
from orbital_defense.game.events import Outcome
from orbital_defense.match import recording
from orbital_defense.match.match import Match
from orbital_defense.match.recording import Recorder
from orbital_defense.match.run import Run
from orbital_defense.store.replay import frames
from orbital_defense.store.replay.library import Library
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.replay.writer import ReplayFile
from orbital_defense.store.scores import Scores
from tests.tapes import busy, busy_hands, busy_setup, fly, quiet_setup, saved

ROOT = Path(__file__).parents[2]


def in_another_game(code):
    preamble = "from tests.tapes import *; from orbital_defense.store.scores import Scores\n"
    return subprocess.run(
        [sys.executable, "-c", preamble + code], cwd=ROOT, capture_output=True, text=True
    )


def test_a_run_files_its_replay_and_its_score():
    scores = Scores()
    run = fly(scores, quiet_setup(1), speed=0.9, daily=True)
    run.set_speed(0.6)
    run.set_speed(1.0)
    result = run.finish().result()
    assert run.finish().result() is result
    assert (result.standing.new_best, run.take_notice()) == (True, None)

    replay = Replay(result.replay)
    (score,) = scores.top(replay.header.level_key, "normal")
    assert replay.summary == result.summary
    assert (score.score, score.ticks, score.outcome) == (result.summary.score, 60, Outcome.WON)
    assert (score.speed, score.daily) == (replay.header.speed, replay.header.daily) == (0.6, True)


@pytest.mark.parametrize(
    ("setup", "options", "counts"),
    [
        (quiet_setup(), {"pilot": "ace"}, False),
        (quiet_setup(), {"taken_over_at": 0}, False),
        (msgspec.structs.replace(quiet_setup(), attacker=tuning.RIVAL), {}, False),
        (quiet_setup(60), {"ticks": 400}, False),
        (quiet_setup(None), {"ticks": 100}, False),
        (quiet_setup(None), {"ticks": 400}, True),
    ],
    ids=["bot", "taken over", "own attacker", "abandoned", "quick retry", "endless and left"],
)
def test_only_a_players_own_whole_run_sets_a_record(setup, options, counts):
    scores = Scores()
    run = fly(scores, setup, **options)
    assert bool(run.finish().result().standing) == counts
    assert bool(scores.top(run.header.level_key, "normal")) == counts
    assert [entry.best for entry in Library().entries()] == [counts]


def test_minds_that_the_caller_has_anyway_are_kept_more_often(monkeypatch):
    live, match = busy(), Match(busy_setup())
    monkeypatch.setattr(Match, "minds", None)
    run = Run(match, Scores())
    for tick in range(1, 41):
        match.step(busy_hands(match.view))
        run.add(match, live.minds[tick])
    minds = Replay(run.finish().result().replay).minds_at(30)
    assert minds
    assert all(
        mind.aim == pytest.approx(live.minds[30][key].aim, abs=0.06) for key, mind in minds.items()
    )


def test_a_disk_that_hangs_does_not_hold_up_the_run(monkeypatch):
    awake, append = threading.Event(), ReplayFile.append
    monkeypatch.setattr(ReplayFile, "append", lambda *call: awake.wait(10) and append(*call))
    filing = fly(Scores(), quiet_setup(5)).finish()
    assert not filing.done()
    awake.set()
    assert Replay(filing.result().replay).ticks == 300


def test_a_home_that_cannot_be_written_never_ends_a_run(home):
    home.write_text("a file, where the folder should be")
    run = fly(Scores(), quiet_setup(3))
    result = run.finish().result()
    assert (result.summary.outcome, result.replay, result.standing.rank) == (Outcome.WON, None, 1)
    replay_notice, scores_notice = iter(run.take_notice, None)
    assert f"replay could not be saved to {Library().folder}: " in replay_notice
    assert "scores.sqlite cannot be used" in scores_notice


@pytest.mark.skipif(sys.platform == "win32", reason="it has no limit on a file's size to set")
def test_a_disk_that_fills_keeps_what_was_saved():
    earlier = fly(Scores(), quiet_setup())
    earlier.finish().result()
    game = in_another_game(
        "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (3000, 3000))\n"
        "run = fly(Scores(), quiet_setup(30))\n"
        "print(run.finish().result().summary.outcome, *iter(run.take_notice, None))"
    )
    assert game.stdout.startswith("won The rest of the replay could not be saved"), game.stderr
    cut, whole = Library().entries()
    assert (cut.damaged, whole.damaged) == (True, False)
    assert 0 < Replay(cut.path).ticks < 1800
    assert len(Scores().top(earlier.header.level_key, "normal")) == 1


def test_a_killed_game_leaves_a_replay_that_plays_to_within_two_seconds_of_the_end():
    game = in_another_game(
        "import os, time\n"
        "run = fly(Scores(), quiet_setup(60), ticks=499)\n"
        "time.sleep(0.3)\n"
        "os.kill(os.getpid(), 9)"
    )
    assert game.returncode and not game.stderr
    (entry,) = Library().entries()
    assert (entry.damaged, entry.in_progress) == (True, False)
    assert Replay(entry.path).ticks >= 499 - 120


def test_a_run_past_the_longest_replay_goes_on_unrecorded(monkeypatch):
    monkeypatch.setattr(recording, "MOST_TICKS", 150)
    run = fly(Scores(), quiet_setup(5))
    result = run.finish().result()
    assert (result.summary.ticks, Replay(result.replay).ticks) == (300, 100)
    assert "at most a day" in run.take_notice()


def test_a_recorder_replaces_an_old_replay_and_nothing_else(tmp_path):
    path = saved(tmp_path, busy().content)
    Recorder(Match(quiet_setup()), path, "idle").close()
    assert Replay(path).header.level_id == "quiet"
    for content in (b'name = "My level"\n', frames.SIGNATURE + b"\4\0"):
        with pytest.raises(BadInput, match="left as it is"):
            Recorder(Match(quiet_setup()), saved(tmp_path, content), "idle")
        assert path.read_bytes() == content


def test_two_recorders_cannot_share_a_file(tmp_path):
    path = tmp_path / "shared.odr"
    with Recorder(Match(quiet_setup()), path, "first"), pytest.raises(BadInput, match="another"):
        Recorder(Match(quiet_setup()), path, "second")
    assert Replay(path).header.pilot == "first"
