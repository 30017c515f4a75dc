"""A replay shows what the live run showed, in this version and in later ones."""

import math
import random

import msgspec
import numpy as np
import pytest

from orbital_defense.errors import BadInput
from orbital_defense.game import tuning
from orbital_defense.game.bodies import ORDNANCE, Kind
from orbital_defense.game.bounds import MOST_STORED_BODIES
from orbital_defense.game.command import COAST
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.level import Setup
from orbital_defense.match.match import Match
from orbital_defense.match.recording import header_for
from orbital_defense.match.rerun import verify
from orbital_defense.pilots.attackers.hound import Hound
from orbital_defense.store.replay import records
from orbital_defense.store.replay.header import Prologue
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.replay.writer import closing, opening
from tests.scenes import attacker, level_of
from tests.tapes import (
    FORMAT_1,
    Live,
    busy,
    busy_setup,
    edited,
    facts,
    file_of,
    frames_of,
    quiet_setup,
    saved,
)


@pytest.fixture
def replay(tmp_path):
    return Replay(saved(tmp_path, busy().content))


def test_the_busy_scene_has_all_that_the_other_tests_rely_on():
    wanted = {"warning", "shot", "kill", "run_dry", "tank_dry", "end"}
    assert wanted <= {event.what for view in busy().views for event in view.events}
    assert busy().summary.depots
    kinds = {body.kind for view in busy().views for body in view.roster.bodies}
    of_rules = {Kind.WARD, Kind.SOLID, Kind.WEAK_POINT, Kind.GATE, Kind.CARGO, *ORDNANCE}
    assert kinds == set(Kind) - of_rules  # those are in the tests of their rules


def test_every_tick_is_exactly_the_live_one_in_any_order(replay):
    ticks = range(replay.ticks + 1)
    assert len(ticks) == len(busy().views)
    for tick in (*ticks, *reversed(ticks), *random.Random(1).sample(ticks, 20)):
        assert facts(replay.view_at(tick)) == facts(busy().views[tick])
    assert (replay.summary, replay.damage) == (busy().summary, None)


def test_every_crafts_commands_are_kept_even_when_a_dry_tank_refuses_them(replay):
    assert [replay.commands_from(tick) for tick in range(replay.ticks)] == busy().commands


@pytest.mark.parametrize("ticks", [0, 1, records.STRETCH_TICKS, records.STRETCH_TICKS + 1])
def test_a_run_can_stop_at_any_tick(tmp_path, ticks):
    live = Live(busy_setup(), most_ticks=ticks)
    replay = Replay(saved(tmp_path, live.content))
    assert (replay.ticks, replay.summary, replay.damage) == (ticks, live.summary, None)
    assert facts(replay.view_at(ticks + 5)) == facts(live.views[-1])
    assert facts(replay.view_at(-5)) == facts(live.views[0])
    assert replay.track.ticks[[0, -1]].tolist() == [0, ticks]


def test_a_craft_shows_its_thrust_in_the_tick_that_destroys_it(tmp_path):
    live = Live(Setup("ram", level_of(attacker("gutman", 0, 900), hull=1)), lambda view: COAST)
    replay = Replay(saved(tmp_path, live.content))
    assert replay.summary.outcome is Outcome.DESTROYED
    limit = live.views[0].roster.bodies[1].max_accel
    assert replay.accels_from(replay.ticks - 1)[1, :2] / limit == pytest.approx(
        live.commands[-1][1].thrust
    )


def minds_beside_live(replay, ticks):
    for tick in ticks:
        roster = replay.view_at(tick).roster
        for key, mind in replay.minds_at(tick).items():
            if live := busy().minds[tick].get(key):
                yield roster.bodies[roster.row[key]].law, mind, live


def test_minds_are_the_live_ones_at_each_sample(replay):
    laws, sampled = set(), [t for t in range(1, replay.ticks) if t % 100 in (0, 34, 68)]
    for law, mind, live in minds_beside_live(replay, sampled):
        laws.add(law)
        assert (mind.law, mind.striking) == (live.law, live.striking)
        assert mind.countdown_play_s == pytest.approx(live.countdown_play_s, abs=0.01)
        assert mind.aim == pytest.approx(live.aim, abs=0.06)
        assert mind.estimate == pytest.approx(live.estimate, abs=1e-6)
    assert laws == {law for law, breed in tuning.BREEDS.items() if not breed.brood}


def test_between_samples_a_stalker_keeps_time_and_a_hound_follows_its_prey(replay):
    pairs = list(minds_beside_live(replay, range(34, replay.ticks)))
    stalker, hound = ([pair[1:] for pair in pairs if pair[0] == law] for law in ("nash", "pd"))
    assert max(math.dist(mind.aim, live.aim) for mind, live in hound) < 0.1
    # A ping in the last moments of its life has no later sample to show it.
    assert np.mean([mind[2:4] == live[2:4] for mind, live in stalker]) > 0.9


def test_marks_and_the_track_cover_the_whole_run(replay):
    marked = {Happening.HIT, Happening.KILL, Happening.LURE, Happening.REFUEL, Happening.DOCK}
    events = [(view.tick, event.what) for view in busy().views for event in view.events]
    assert replay.marks == [event for event in events if event[1] in marked]
    assert 0 < np.diff(replay.track.ticks).min() <= np.diff(replay.track.ticks).max() <= 20
    for tick, position, slot, fuel in zip(*replay.track, strict=True):
        view = busy().views[int(tick)]
        assert (*position, *slot, fuel) == pytest.approx(
            (*view.states[0, :2], *view.slot[:2], view.fuel[0]), abs=1e-3
        )


def test_it_plays_the_same_after_the_tuning_and_a_law_have_changed(tmp_path, monkeypatch):
    old = busy()
    monkeypatch.setattr(tuning, "DEFENDER_ACCEL", 0.009)
    monkeypatch.setattr(tuning, "LASER_RANGE", 100.0)
    monkeypatch.setattr(tuning, "RULES_VERSION", tuning.RULES_VERSION + 1)
    monkeypatch.setattr(Hound, "steer", lambda self, age, relative, fuel: np.zeros((1, 3)))
    assert Live(busy_setup()).summary.digest != old.summary.digest

    replay = Replay(saved(tmp_path, old.content))
    assert [facts(replay.view_at(view.tick)) for view in old.views] == list(map(facts, old.views))
    verdict = verify(replay)
    assert not verdict.verified
    assert "rules version" in verdict.message
    assert "still plays" in verdict.message


def test_it_plays_when_its_level_is_no_longer_one_that_loads(tmp_path):
    content = edited(busy().content, 1, lambda level: level.update(retired_key=1))
    replay = Replay(saved(tmp_path, content))
    assert facts(replay.view_at(300)) == facts(busy().views[300])
    assert "retired_key" in verify(replay).message


def test_keys_frames_events_and_kinds_that_it_does_not_know_are_passed_over(tmp_path):
    def invent(stretch):
        stretch.events[0].what = "supernova"
        stretch.keyframe.added[1].kind = "comet"

    content = edited(busy().content, 0, lambda header: header.update(weather="fine"))
    content = edited(content, -1, lambda ending: ending["summary"].update(style=10))
    parts = frames_of(edited(content, 2, invent))
    replay = Replay(saved(tmp_path, file_of([*parts[:3], (b"?", b"news"), *parts[3:]])))
    assert (replay.summary, replay.damage) == (busy().summary, None)
    assert replay.view_at(0).events == busy().views[0].events[1:]
    assert replay.view_at(0).roster.bodies[1].kind is Kind.DEBRIS


def test_the_format_has_room_for_all_that_the_rules_allow():
    assert tuning.MOST_BODIES <= MOST_STORED_BODIES


def test_a_prologue_can_stand_for_a_run_with_no_fight(tmp_path):
    class Getaway(msgspec.Struct):
        perigee_km: float

    match = Match(quiet_setup())
    header = header_for(match, "script", Prologue.of("escape", Getaway(7000.0)))
    content = opening(header, match.world.setup.level) + closing(busy().summary)
    replay = Replay(saved(tmp_path, content))
    assert (replay.has_fight, replay.ticks, replay.damage) == (False, 0, None)
    assert replay.summary == busy().summary
    assert replay.header.prologue.read(Getaway) == Getaway(7000.0)
    with pytest.raises(BadInput, match="no fight"):
        replay.view_at(0)
    with pytest.raises(BadInput, match="prologue cannot be read"):
        replay.header.prologue.read(Prologue)


def test_the_file_kept_from_format_1_still_plays():
    """Never record this file again: it stands for every replay that players already have."""
    replay = Replay(FORMAT_1)
    views = [replay.view_at(tick) for tick in range(replay.ticks + 1)]
    assert (replay.header.level_id, replay.header.seed, replay.damage) == ("busy", 7, None)
    assert (replay.ticks, replay.summary.score, views[-1].outcome) == (426, 7978, Outcome.WON)
    assert sum(len(view.events) for view in views) == 26
    assert {body.kind for view in views for body in view.roster.bodies} >= {"tanker", "depot"}
    assert views[250].states[0, :2] == pytest.approx([35.782381, 25.609268], abs=1e-6)
    assert views[250].fuel[0] == pytest.approx(1.374114, abs=1e-6)
    assert [mind.law for mind in replay.minds_at(250).values()] == ["nash", "hybrid", "nash"]
    assert replay.marks == [
        (60, "kill"),
        (241, "dock"),
        (273, "kill"),
        (295, "refuel"),
        (414, "hit"),
    ]
