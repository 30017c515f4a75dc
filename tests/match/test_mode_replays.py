"""The run, Escort and Versus are recorded, verified and taken over like any other match."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from msgspec.structs import replace

from orbital_defense.game.clock import ticks
from orbital_defense.game.events import Happening
from orbital_defense.game.rules.versus import VersusTable
from orbital_defense.game.run.build import UPGRADES
from orbital_defense.match.match import Match
from orbital_defense.match.modes.survival import daily_seed, share_line
from orbital_defense.match.recording import Recorder, header_for
from orbital_defense.match.rerun import TakeOver, verify
from orbital_defense.match.setup import setup_named
from orbital_defense.pilots.challenger import Challenger
from orbital_defense.store.replay.header import PLAYER
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.scores import Scores, level_key
from tests.runs import empty_waves, short_run, take, to_offers
from tests.scenes import rock, with_own
from tests.tapes import edited, facts, frames_of, rewrite, saved

SETUPS = {
    "picks": (short_run(waves=3, pressure=0), 4),
    "boss": (short_run(waves=6, first_wave=10, start=tuple(UPGRADES), pressure=1), 14),
    "escort": (setup_named("escort-survey", "normal", None, 0), 12),
    "versus": (setup_named("versus", "normal", None, 0), 8),
}


@cache
def recorded(name):
    """Its file's content, and each tick's view."""
    setup, play_s = SETUPS[name]
    match = Match(setup)
    views, opponent = [match.view], Challenger(0) if VersusTable.of(setup.level) else None
    with TemporaryDirectory() as folder:
        path = Path(folder) / "live.odr"
        with Recorder(match, path, "veteran") as recorder:

            def note(match):
                recorder.add(match)
                views.append(match.view)

            match.play(match.defender("veteran"), ticks(play_s), note, opponent)
        return path.read_bytes(), views


@pytest.mark.parametrize("name", SETUPS)
def test_each_mode_plays_back_as_it_was_flown_verifies_and_can_be_taken_over(tmp_path, name):
    content, views = recorded(name)
    replay = Replay(saved(tmp_path, content))
    assert verify(replay).verified
    taken = TakeOver(replay, replay.ticks - 30, Scores())
    taken.advance()
    assert facts(taken.match.view) == facts(views[-31])
    assert taken.match.play(taken.match.defender("ace"), replay.ticks - 20).ticks == views[-21].tick
    taken.run.discard()


def test_a_replay_holds_each_pick_at_its_tick(tmp_path):
    content, views = recorded("picks")
    replay = Replay(saved(tmp_path, content))
    picks = [replay.pick_from(view.tick) for view in views]
    assert [bool(pick) for pick in picks] == [bool(view.offers) for view in views]
    assert tuple(filter(None, picks)) == replay.summary.picks == views[-1].picks
    assert [view.offers[0] for view in views if view.offers] != list(views[-1].picks)


@pytest.mark.parametrize("offered", [True, False])
def test_a_replay_whose_pick_was_changed_does_not_verify(tmp_path, offered):
    content, views = recorded("picks")
    at = next(view for view in views if view.offers)
    other = next(x for x in UPGRADES if (x in at.offers) == offered and x not in views[-1].picks)

    def swap(stretch):
        rewrite(stretch.world, "picks", lambda row, _: (other,) * (row > at.tick))

    first = [frame.tag for frame in frames_of(content)].index(b"S")
    verdict = verify(Replay(saved(tmp_path, edited(content, first, swap))))
    assert (verdict.verified, verdict.first_difference) == (False, at.tick + 1)


def test_taking_over_at_the_offers_allows_another_pick(tmp_path):
    content, views = recorded("picks")
    at = next(view for view in views if view.offers)
    taken = TakeOver(Replay(saved(tmp_path, content)), at.tick, Scores())
    taken.advance()
    other = next(offer for offer in at.offers if offer not in views[-1].picks)
    taken.match.pick(other)
    taken.match.play(taken.match.defender("hold"), at.tick + 10, taken.run.add)
    replay = Replay(taken.run.finish().result().replay)
    assert (replay.summary.picks, verify(replay).verified) == ((other,), True)


def test_the_busiest_builds_replay_shows_its_weapons_at_work():
    _, views = recorded("boss")
    happened = {event.what for view in views for event in view.events}
    assert happened >= {Happening.TELL, Happening.LAUNCH, Happening.KILL, Happening.BLAST}


def test_the_runs_scores_are_kept_apart_from_those_of_the_old_survival():
    setups = (setup_named(name, "normal", None, 0) for name in ("survival@1", "survival"))
    assert [level_key(x.level_id, x.level) for x in setups] == ["survival", "survival@2"]


def test_the_line_to_share_gives_the_day_the_waves_and_the_build():
    scene = empty_waves(rock(0, 0), seed=20270105, start=("lens",))
    to_offers(scene)
    take(scene, scene.view.offers[0])
    to_offers(scene)
    header = replace(header_for(scene.match, PLAYER), daily=True)
    terms, wave, score, marks, build = share_line(header, with_own(scene.view, hull=0)).split(" · ")
    assert (terms, wave) == ("Orbital Defense daily 2027-01-05, normal", "wave 2")
    assert (score, marks) == (f"{scene.view.score:,} points", "🟨🟩🟥")
    assert build.startswith("Long Lens, ")
    slowed = replace(header, speed=0.5, pilot="ace")
    assert "50% speed, flown by ace" in share_line(slowed, scene.view)
    assert 2025_00_00 < daily_seed() < 9999_00_00
