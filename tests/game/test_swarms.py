"""A swarm in a match: how it comes, stings, dies and is recorded."""

import numpy as np
import pytest

from benchmarks.duels import duel
from orbital_defense.arena.testbed.terms import Terms
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.command import COAST
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.level import Attacker, BurstTable, Setup, ShieldsTable
from orbital_defense.game.rules.air import AirTable
from orbital_defense.game.rules.asteroid import AsteroidTable
from orbital_defense.game.rules.goal import GoalTable
from orbital_defense.game.rules.ward import WardTable
from orbital_defense.game.swarms import Stings
from orbital_defense.match.match import Match
from orbital_defense.match.recording import Recorder
from orbital_defense.match.setup import setup_named
from orbital_defense.pilots.prompts import Move, prompts
from orbital_defense.store.replay.reader import Replay
from tests.scenes import BURST, LOCK, Scene, attacker, level_of, rock

BROOD = tuning.BREEDS["flock"].brood


def gnats(count, y=500, **keys):
    return attacker("flock", 0, y, count=count, **keys)


def test_a_swarm_is_announced_once_and_arrives_together_with_no_shields():
    scene = Scene(gnats(40, 1500, at_s=2), shields=ShieldsTable()).play(1)
    assert len(scene.view.inbound) == 1
    scene.play(1.1)
    assert scene.count(Happening.WARNING) == scene.count(Happening.ARRIVAL) == 1
    assert len(scene.view.roster.swarm) == 40
    assert not scene.view.defender.shielded


def test_a_brood_stands_for_each_attacker_but_a_levels_own_swarm_keeps_its_size_and_law():
    level = level_of(attacker("pd", 0, -900, count=2), gnats(20))
    for law, swarm, solo in (("flock", 20 + 2 * BROOD, 0), ("gutman", 20, 2)):
        roster = Match(Setup("scene", level, attacker=law)).view.roster
        assert (len(roster.swarm), len(roster.solo)) == (swarm, solo)
    assert len(Scene(gnats(1)).view.roster.swarm) == BROOD


def test_three_gnats_only_sting():
    scene = Scene(gnats(3, 300)).play(8, until=lambda view: not view.roster.swarm)
    assert (scene.count(Happening.STING), scene.view.defender.hull) == (3, 3)


def test_the_fourth_sting_is_a_hit_and_the_rest_of_the_swarm_waits_out_the_grace():
    scene = Scene(gnats(20, 300)).play(5, until=Happening.HIT)
    assert [view.defender.stings for view in scene.views[-2:]] == [3, 0]
    assert scene.view.defender.hull == 2
    assert len(scene.play(1.4).view.roster.swarm) == 16
    assert not scene.count(Happening.NEAR_MISS)


def test_stings_wear_off_one_by_one():
    assert [Stings(3, 100).at(tick) for tick in (249, 250, 400, 550, 9999)] == [3, 2, 1, 0, 0]


def test_a_ward_is_stung_as_a_defender_is():
    keys = {"format": 3, "ward": WardTable(), "start": np.array([0, -900.0, 0, 0, 0, 0])}
    scene = Scene(gnats(12, 300, hunts="ward"), **keys).play(5, until=Happening.WARD_HIT)
    assert (scene.count(Happening.STING), scene.view.roster.bodies[1].hull) == (3, 2)


def test_a_touch_of_the_beam_kills_and_a_brood_pays_as_one_attacker():
    scene = Scene(gnats(BROOD, 200)).play(0.5, LOCK)
    assert scene.ticks_of(Happening.KILL)[0] == 4
    points = sum(event.points for event in scene.events(Happening.KILL))
    assert points == pytest.approx(tuning.KILL_BONUS, abs=BROOD)


def test_gnats_crash_on_a_rock_and_leave_it_whole():
    scene = Scene(gnats(20, 700), rock(0, 560, size="large")).play(3)
    assert scene.count(Happening.LURE) >= 2
    assert len(scene.view.roster.rows_of(Kind.DEBRIS)) == 1


@pytest.mark.parametrize("wary", [False, True])
def test_a_swarm_flies_into_the_asteroid_unless_it_is_wary(wary):
    keys = {"format": 3, "body": "moon", "asteroid": AsteroidTable()}
    scene = Scene(gnats(10, 800, wary=wary), **keys).play(4)
    assert bool(scene.count(Happening.LURE)) != wary


def test_a_dry_gnat_leaves_no_wreck():
    scene = Scene(gnats(10, 1500, fuel=0.3)).play(1)
    assert (scene.count(Happening.RUN_DRY), len(scene.view.states)) == (10, 1)


def test_one_prompt_answers_a_swarm_and_its_burst_goes_away_and_holds_the_swarm_off():
    def obey(view):
        given = prompts(view, {})
        assert len(given) <= 1
        return BURST if given and given[0].move is Move.BURST and not view.tick % 6 else COAST

    still, bursting = (Scene(gnats(30), burst=BurstTable()) for _ in range(2))
    bursting.play(3, obey, until=Happening.BURST)
    assert bursting.view.bursts[0][1] < -0.6
    still.play(5, until=Happening.HIT)
    bursting.play(still.view.tick / 60 - bursting.view.tick / 60 + 0.5)
    assert not bursting.count(Happening.STING)


def test_a_gust_scatters_a_swarm():
    def spread(density):
        scene = Scene(gnats(30, 3000), format=3, body="mars", air=AirTable(density=density))
        return scene.play(1).view.states[1:, 4].std()

    assert spread(5e-8) > 5 * spread(0.0)


def test_a_brood_counts_as_one_towards_a_goal_that_was_not_written_for_swarms():
    level = level_of(attacker("pd", 0, 300), format=3, goal=GoalTable(kind="destroy", count=1))
    match = Match(Setup("scene", level, attacker="flock"))
    while not match.view.outcome:
        match.step(LOCK)
    assert (match.view.outcome, match.world.summary().kills) == (Outcome.WON, BROOD)


@pytest.mark.parametrize("level", ["survival", "versus", "escort-station"])
def test_gnats_can_be_chosen_in_every_mode(level):
    match = Match(setup_named(level, "normal", "flock", 0))
    summary = match.play(match.defender("veteran"), 600)
    assert summary.kills or summary.counts.get("sting")


def test_a_replay_of_a_crowd_has_the_same_bits_and_the_same_stings(tmp_path):
    level = level_of(gnats(60, 300), Attacker(strategy="pd"), hull=9, burst=BurstTable())
    match, views = Match(Setup("scene", level)), []
    with Recorder(match, tmp_path / "swarm.odr", "test") as recorder:
        for tick in range(250):
            views.append(match.step(BURST if tick == 200 else LOCK if tick > 150 else COAST))
            recorder.add(match)
    replay = Replay(tmp_path / "swarm.odr")
    assert any(view.defender.stings for view in views)
    for view in views:
        seen = replay.view_at(view.tick)
        assert np.array_equal(seen.states, view.states)
        assert (seen.roster.bodies, seen.defenders) == (view.roster.bodies, view.defenders)


@pytest.mark.parametrize("pack", [1, 5])
def test_a_pack_of_gnats_catches_an_idle_defender_in_a_duel(pack):
    assert duel("flock", "idle", Terms(3, 20, 30, 1200, 15, pack=pack), 4, 0).captures == 4
