import msgspec
import numpy as np
import pytest

from orbital_defense.errors import BadInput
from orbital_defense.game import tuning
from orbital_defense.match.rerun import TakeOver, verify, why_not_take_over
from orbital_defense.pilots.attackers.hound import Hound
from orbital_defense.store.replay.library import Library
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.replay.records import Outline
from orbital_defense.store.scores import Scores
from tests.scenes import UP
from tests.tapes import (
    Live,
    busy,
    busy_hands,
    busy_setup,
    edited,
    facts,
    file_of,
    fly,
    frames_of,
    quiet_setup,
    rewrite,
    saved,
)


@pytest.fixture
def replay_of(tmp_path):
    return lambda content: Replay(saved(tmp_path, content))


def more_score(stretch):
    rewrite(stretch.world, "score", lambda row, points: points + (row >= 37))


def other_command(stretch):
    """The defender's first command becomes one step stronger than the thrust that it got."""
    leg = stretch.legs[0]
    leg.refused = b"\1".ljust(len(leg.thrust), b"\0")


def moved(stretch):
    stretch.keyframe.states = (np.frombuffer(stretch.keyframe.states) + 1e-6).tobytes()


def test_a_replay_verifies_without_asking_any_pilot(replay_of, monkeypatch):
    replay, seen = replay_of(busy().content), []
    monkeypatch.setattr(Hound, "steer", None)
    assert verify(replay, lambda *progress: seen.append(progress)).verified
    assert seen[-1] == (replay.ticks, replay.ticks)


@pytest.mark.parametrize(
    ("frame", "edit", "tick", "what"),
    [
        (3, more_score, 137, "score"),
        (2, other_command, 1, "thrust"),
        (4, moved, 201, "positions"),
        (1, lambda level: level["depots"][0].update(at_s=2), 120, "objects"),
        (-1, lambda ending: ending["summary"].update(score=10**6), 426, "score"),
        (-1, lambda ending: ending["summary"].update(digest="0"), 426, "digest"),
        (-1, lambda ending: ending["summary"].update(full_digest="0"), 426, "full_digest"),
    ],
)
def test_verifying_names_the_first_tick_that_differs(replay_of, frame, edit, tick, what):
    verdict = verify(replay_of(edited(busy().content, frame, edit)))
    assert verdict == (False, f"Tick {tick} is the first that differs, in its {what}.", tick)


@pytest.mark.parametrize(("key", "value"), [("level_key", "siege@2"), ("level_name", "Siege")])
def test_a_header_must_describe_the_level_inside(replay_of, key, value):
    verdict = verify(replay_of(edited(busy().content, 0, lambda x: x.update({key: value}))))
    assert not verdict.verified
    assert verdict.message.endswith(f"the level inside, in its {key.removeprefix('level_')}.")


@pytest.mark.parametrize(
    ("key", "change", "what"),
    [
        ("marks", lambda marks: [*marks, (100, "kill")], "marks"),
        ("marks", lambda marks: [(0, "kill"), *marks], "marks"),
        ("marks", lambda marks: marks[:-1], "marks"),
        ("track", lambda track: track[:-4] + np.float32(9).tobytes(), "plotted path"),
        ("track", lambda track: track + np.float32([999] * 6).tobytes(), "plotted path"),
    ],
)
def test_what_the_scrub_bar_and_the_plots_show_is_verified_too(replay_of, key, change, what):
    parts = frames_of(busy().content)
    outline = msgspec.msgpack.decode(parts[2].payload, type=Outline)
    setattr(outline, key, change(getattr(outline, key)))
    parts[2] = parts[2].tag, msgspec.msgpack.encode(outline)
    assert verify(replay_of(file_of(parts))).message.endswith(f"in its {what}.")


def test_a_change_of_rules_that_kept_its_version_is_caught(replay_of, monkeypatch):
    replay = replay_of(busy().content)
    monkeypatch.setattr(tuning, "LOCKED_DRAIN", 0.1)
    assert verify(replay).first_difference == next(x.tick for x in busy().views if x.defender.beam)


def test_a_cut_replay_agrees_as_far_as_it_goes_but_is_not_verified(replay_of):
    verdict = verify(replay_of(busy().content[:-300]))
    assert (verdict.verified, verdict.first_difference) == (False, None)
    assert "cut short" in verdict.message


def test_attackers_fly_on_from_a_take_over_as_they_would_have(replay_of):
    taking = TakeOver(replay_of(busy().content), 230, Scores())
    progress = []
    while not taking.done:
        taking.advance(wall_s=0)
        progress.append(taking.progress)
    assert progress == [tick / 230 for tick in range(1, 231)]
    while not taking.match.view.outcome:
        taking.match.step(busy_hands(taking.match.view))
        taking.run.add(taking.match)
    assert taking.run.finish().result().summary == busy().summary


def test_a_take_over_is_recorded_whole_and_marked_and_sets_no_record(replay_of):
    taking = TakeOver(replay_of(busy().content), 50, Scores())
    taking.advance()
    for _ in range(20):
        taking.match.step(UP)
        taking.run.add(taking.match)
    result = taking.run.finish().result()
    replay = Replay(result.replay)
    assert (replay.header.taken_over_at, replay.ticks, result.standing) == (50, 70, None)
    assert facts(replay.view_at(50)) == facts(busy().views[50])
    assert facts(replay.view_at(51)) != facts(busy().views[51])
    assert verify(replay).verified


def test_taking_over_at_the_end_leaves_a_tick_to_fly():
    replay = Replay(fly(Scores(), quiet_setup(1)).finish().result().replay)
    taking = TakeOver(replay, 10**6, Scores())
    taking.advance()
    assert (taking.match.view.tick, taking.match.view.outcome) == (59, None)
    taking.run.discard()


def test_a_take_over_that_goes_astray_says_so_and_leaves_no_file(replay_of):
    taking = TakeOver(replay_of(edited(busy().content, 3, more_score)), 200, Scores())
    with pytest.raises(BadInput, match="tick 137"):
        taking.advance()
    after = fly(Scores(), quiet_setup()).finish().result()
    assert [entry.path for entry in Library().entries()] == [after.replay]


def test_a_rivals_replay_verifies_but_cannot_be_taken_over(replay_of):
    replay = replay_of(Live(busy_setup(tuning.RIVAL), most_ticks=30).content)
    assert verify(replay).verified
    assert why_not_take_over(replay_of(busy().content)) is None
    with pytest.raises(BadInput, match="never loads code"):
        TakeOver(replay, 10, Scores())


def test_a_replay_that_names_a_file_as_its_attacker_gets_no_further(replay_of):
    content = edited(busy().content, 0, lambda header: header.update(attacker="bot.py:Bot"))
    assert "unknown attacker" in why_not_take_over(replay_of(content))
