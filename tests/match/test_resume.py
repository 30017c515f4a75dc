"""A run is saved between waves, and goes on from there as if it had never been left."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from orbital_defense.game.command import COAST, Command
from orbital_defense.game.events import Outcome
from orbital_defense.game.level import Setup
from orbital_defense.game.rules.run import RunState
from orbital_defense.match.match import Match
from orbital_defense.match.rerun import saved_run, verify
from orbital_defense.match.run import Run, wait_for_disk
from orbital_defense.pilots.turret import perfect_aim
from orbital_defense.store.replay import frames
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.saved_run import SavedRun
from orbital_defense.store.scores import Scores
from tests.runs import fly_on, short_run

ROOT = Path(__file__).parents[2]
FIXTURE = ROOT / "tests" / "fixtures" / "saved-run-format-2.odr"
LEVEL = "short-run"


def hands(view):
    """They keep no memory, so they fly a resumed run as they would have flown on."""
    return Command((0.1, 0.0) if view.tick % 50 < 9 else (0.0, 0.0), perfect_aim(view))


def left_at_offers(scores, setup=None, **options):
    match = Match(setup or short_run(start=("slug", "twin", "tank")))
    run = Run(match, scores, **options)
    fly_on(match, run, hands, until_offers=True)
    run.finish().result()
    return match


def placed(content):
    path = SavedRun("survival").path
    path.parent.mkdir(parents=True)
    path.write_bytes(content)
    return path


def test_a_resumed_run_ends_as_the_unbroken_one_does_and_its_whole_replay_verifies():
    scores = Scores()
    unbroken = left_at_offers(scores)
    saved, notice = saved_run(LEVEL)
    assert (saved.view.offers, notice) == (unbroken.view.offers, None)
    match, run = saved.resume(scores)
    fly_on(match, run, hands)
    fly_on(unbroken, None, hands)
    result = run.finish().result()
    assert result.summary == unbroken.world.summary()
    assert (result.summary.outcome, len(result.summary.picks)) == (Outcome.WON, 2)
    assert verify(Replay(result.replay)).verified

    (score,) = scores.top(run.header.level_key, "normal")  # the one that it was left with is gone
    assert score.score == result.summary.score
    assert saved_run(LEVEL) == (None, None)


def test_a_run_that_is_left_in_a_wave_goes_on_from_the_offers_before_it():
    scores = Scores()
    tick = left_at_offers(scores, short_run(pressure=0)).view.tick
    match, run = saved_run(LEVEL)[0].resume(scores)
    for _ in range(20):
        match.step(COAST)
        run.add(match)
    run.finish().result()
    assert saved_run(LEVEL)[0].view.tick == tick


def test_a_game_that_is_killed_between_waves_keeps_the_run():
    code = """
import os
from tests.runs import *
from orbital_defense.match.match import Match
from orbital_defense.match.run import Run, wait_for_disk
from orbital_defense.store.scores import Scores
match = Match(short_run(pressure=0))
fly_on(match, Run(match, Scores()), lambda view: COAST, until_offers=True)
wait_for_disk()
print(*match.view.offers, flush=True)
os._exit(9)
"""
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 9, done.stderr
    assert saved_run(LEVEL)[0].view.offers == tuple(done.stdout.split())


@pytest.mark.parametrize("options", [{"pilot": "ace"}, {"taken_over_at": 0}])
def test_a_run_that_is_not_the_players_own_is_not_saved(options):
    left_at_offers(Scores(), short_run(pressure=0), **options)
    assert saved_run(LEVEL) == (None, None)


def test_the_daily_run_is_saved_apart_from_any_other():
    left_at_offers(Scores(), short_run(1, pressure=0))
    left_at_offers(Scores(), short_run(2, pressure=0), daily=True)
    assert [saved_run(LEVEL, daily)[0].setup.seed for daily in (False, True)] == [1, 2]


def test_a_new_run_that_ends_before_its_first_offers_leaves_the_saved_one_alone():
    left_at_offers(Scores(), short_run(1, pressure=0))
    match = Match(short_run(2, pressure=0))
    run, match.world.defenders[0].hull = Run(match, Scores()), 0
    fly_on(match, run, hands)
    assert run.finish().result().summary.outcome is Outcome.DESTROYED
    assert saved_run(LEVEL)[0].setup.seed == 1


def flipped(content):
    middle = len(content) // 2
    return content[:middle] + bytes([content[middle] ^ 1]) + content[middle + 1 :]


@pytest.mark.parametrize(
    "harm",
    [
        lambda content: b"",
        lambda content: b"not a replay",
        lambda content: content[:-5],
        lambda content: content[: len(content) // 2],
        flipped,
        lambda content: (FIXTURE.parent / "replay-format-1.odr").read_bytes(),
    ],
    ids=["empty", "text", "cut at the end", "cut in half", "one bit", "another replay"],
)
def test_a_damaged_saved_run_is_set_aside_whole_with_a_notice(harm):
    content = harm(FIXTURE.read_bytes())
    path = placed(content)
    saved, notice = saved_run("survival")
    (aside,) = path.parent.iterdir()
    assert saved is None
    assert "is damaged" in notice and str(aside) in notice
    assert aside != path and aside.read_bytes() == content
    assert saved_run("survival") == (None, None)


def test_a_saved_run_from_a_newer_game_is_left_alone_and_never_written_over():
    preamble = len(frames.PREAMBLE)
    newer = frames.PREAMBLE[:-2] + b"\x63\x00" + FIXTURE.read_bytes()[preamble:]
    path = placed(newer)
    saved, notice = saved_run("survival")
    assert (saved, path.read_bytes()) == (None, newer)
    assert "newer" in notice
    left_at_offers(Scores(), Setup("survival", short_run(pressure=0).level))
    assert newer in [file.read_bytes() for file in path.parent.iterdir()]


def test_a_run_that_cannot_be_saved_goes_on_and_says_why(home):
    home.mkdir()
    (home / "saved").write_text("a file in the folder's place")
    match = Match(short_run(pressure=0))
    run = Run(match, Scores())
    fly_on(match, run, hands, until_offers=True)
    run.finish().result()
    assert "The run could not be saved" in run.take_notice()


def test_the_saved_run_of_format_2_opens_and_flies_on():
    shutil.copy(FIXTURE, placed(b""))
    saved, notice = saved_run("survival")
    assert (RunState.of(saved.view).wave, len(saved.view.defender.build), notice) == (2, 1, None)
    match, run = saved.resume(Scores())
    match.pick(saved.view.offers[1])
    summary = match.play(match.defender("veteran"), saved.view.tick + 300, run.add)
    assert match.view.defender.build == (*saved.view.defender.build, saved.view.offers[1])
    assert summary.score > saved.view.score
    assert verify(Replay(run.finish().result().replay)).verified


def dies(match, run):
    """Fly on from the offers with no hull left."""
    match.step(COAST)
    run.add(match)
    match.world.defenders[0].hull = 0
    fly_on(match, run, hands)
    assert run.finish().result().summary.outcome is Outcome.DESTROYED


def waiting_at_offers(seed):
    match = Match(short_run(seed, pressure=0, waves=4))
    run = Run(match, Scores())
    fly_on(match, run, hands, until_offers=True)
    wait_for_disk()
    return match, run


def full_disk(*_):
    raise OSError(28, "No space left on device")


def test_a_run_that_ends_leaves_the_save_of_another_windows_run():
    first_window = waiting_at_offers(1)
    left_at_offers(Scores(), short_run(2, pressure=0))
    dies(*first_window)
    assert saved_run(LEVEL)[0].setup.seed == 2


def test_a_run_that_ends_leaves_a_later_save_of_the_same_run_and_deletes_its_own():
    waiting_at_offers(1)[1].finish().result()
    behind, ahead = (saved_run(LEVEL)[0].resume(Scores()) for _ in range(2))
    fly_on(*ahead, hands, until_offers=True)
    dies(*behind)
    assert saved_run(LEVEL)[0].view.tick == ahead[0].view.tick
    dies(*ahead)
    assert saved_run(LEVEL) == (None, None)


def test_a_resumed_run_that_ends_in_its_first_wave_deletes_the_save_that_it_came_from():
    waiting_at_offers(1)[1].finish().result()
    dies(*saved_run(LEVEL)[0].resume(Scores()))
    assert saved_run(LEVEL) == (None, None)


def test_a_save_that_another_window_made_meanwhile_is_set_aside_and_not_written_over():
    match, run = waiting_at_offers(1)
    left_at_offers(Scores(), short_run(2, pressure=0))
    assert len(list(SavedRun(LEVEL).path.parent.iterdir())) == 1  # that run was asked to replace
    fly_on(match, run, hands, until_offers=True)
    run.finish().result()
    (aside,) = SavedRun(LEVEL).path.parent.glob("*.aside-*")
    assert (saved_run(LEVEL)[0].setup.seed, Replay(aside).header.seed) == (1, 2)
    assert str(aside) in run.take_notice()


def test_a_run_that_could_never_save_leaves_the_older_save(monkeypatch):
    left_at_offers(Scores(), short_run(1, pressure=0))
    monkeypatch.setattr(Path, "write_bytes", full_disk)
    dies(*waiting_at_offers(2))
    assert saved_run(LEVEL)[0].setup.seed == 1


def test_the_score_is_on_the_disk_before_the_save_goes(monkeypatch):
    match, run = waiting_at_offers(1)
    entered, contest = [], (run.header.level_key, "normal")
    monkeypatch.setattr(SavedRun, "delete_own", lambda _: entered.extend(Scores().top(*contest)))
    dies(match, run)
    assert [score.outcome for score in entered] == [Outcome.DESTROYED]


def test_a_run_whose_score_cannot_be_written_keeps_its_save(home):
    match, run = waiting_at_offers(1)
    (home / "scores.sqlite").mkdir()
    dies(match, run)
    assert saved_run(LEVEL)[0].setup.seed == 1
