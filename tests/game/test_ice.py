"""Lanes of ice."""

import numpy as np
import pytest

from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening
from orbital_defense.game.level import Setup
from orbital_defense.game.rules.ice import IceTable, Lane
from orbital_defense.match.rerun import verify
from orbital_defense.store.replay.reader import Replay
from tests.scenes import LOCK, UP, Scene, attacker, level_of
from tests.store.test_levels import faults_in
from tests.tapes import Live, facts, saved

SATURN = {"format": 3, "body": "saturn"}
WALL = IceTable((Lane(300, 0, 40, (40, 40)),), reach_m=2000)
FAST = IceTable((Lane(2500, 200, 200), Lane(-2500, 200, 200)), reach_m=2000)


def ice(view):
    return view.states[[body.terrain for body in view.roster.bodies]]


def test_lanes_keep_their_heights_and_are_renewed_out_of_sight_without_end():
    scene = Scene(ice=FAST, **SATURN).play(25)
    first, last = scene.views[0], scene.view
    assert first.roster.row.keys() & last.roster.row.keys() == {0}
    assert len(ice(last)) == pytest.approx(40, abs=5)
    assert np.abs(np.abs(ice(last)[:, 0]) - 2500).max() <= 100.001
    assert ice(last)[:, 4] == pytest.approx(-1.5 * last.conditions.n * ice(last)[:, 0])
    assert len({id(view.roster) for view in scene.views}) == 6
    for body, state in zip(last.roster.bodies, last.states, strict=True):
        if body.born_tick == last.tick:
            assert state[1] * state[4] < 0
            assert body.armed_tick == last.tick + 90


def test_the_seed_lays_the_ice_and_leaves_gaps_and_a_clear_start():
    lanes = IceTable((Lane(60, 0, 50, (20, 30), gap_m=200, gap_every_m=600),))
    one, same, other = (ice(Scene(ice=lanes, seed=x, **SATURN).view) for x in (1, 1, 2))
    assert np.array_equal(one, same)
    assert not np.array_equal(one[:9], other[:9])
    assert np.hypot(one[:, 0], one[:, 1]).min() > 170
    assert 6 <= (np.diff(np.sort(one[:, 1])) >= 259.9).sum() <= 11


def test_ice_hurts_the_defender_and_kills_an_attacker_and_leaves_no_fragments():
    scene = Scene(attacker("gutman", 700, 0), ice=WALL, **SATURN).play(3, until=Happening.LURE)
    assert scene.count(Happening.LURE) == 1
    scene.play(3, UP, until=Happening.HIT)
    assert scene.view.defender.hull == 2
    assert all(body.terrain for body in scene.view.roster.bodies[1:])


def test_a_lock_passes_ice_over_and_an_aimed_beam_cuts_it():
    scene = Scene(ice=WALL, **SATURN).play(0.2, LOCK)
    assert scene.view.defender.battery == 1
    assert scene.play(0.6, Command(aim=(1, 0))).count(Happening.SHOT) == 1


def test_a_replay_seeks_across_a_renewal_and_verifies(tmp_path):
    live = Live(Setup("ice", level_of(ice=FAST, **SATURN)), lambda _: Command(), 320)
    replay = Replay(saved(tmp_path, live.content))
    for view in live.views[::-10]:
        assert facts(replay.view_at(view.tick)) == facts(view)
    assert verify(replay).verified


@pytest.mark.parametrize(
    ("lane", "fault"),
    [
        ("height_m = 0", "ice.lanes[1].height_m: a lane level with the slot never moves"),
        ("height_m = 100, width_m = 300", "ice.lanes[1].width_m: expected at most 100"),
        ("height_m = 100, radius_m = [50, 20]", "ice.lanes[1].radius_m: expected the least first"),
        (
            ", ".join(["height_m = 99, spacing_m = 10 }, { width_m = 0"] * 3) + ", height_m = 9",
            "ice.lanes: expected at most 1500",
        ),
    ],
)
def test_a_lane_that_cannot_be_is_named_with_its_key(tmp_path, lane, fault):
    (found,) = faults_in(tmp_path, f'format = 3\nname = "Ice"\nice.lanes = [{{ {lane} }}]')
    assert found.startswith(fault)
