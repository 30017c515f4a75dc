"""Shields, bursts and the chain, through a replay: played, verified, exported and taken over."""

import csv
from functools import cache

import numpy as np
import pytest

from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.events import Happening
from orbital_defense.game.level import BurstTable, ChainTable, Depot, Setup, ShieldsTable
from orbital_defense.match.rerun import TakeOver, verify
from orbital_defense.orbit import transition
from orbital_defense.store.replay.columns import column
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.replay.table import write_csv
from orbital_defense.store.scores import Scores
from tests.scenes import N, attacker, depot, level_of
from tests.tapes import Live, busy_hands, edited, facts, rewrite, saved


def hands(view):
    """It presses in and out of the recharge, on a keyframe, and with and without a direction."""
    command = busy_hands(view)._replace(burst=view.tick in (20, 45, 75, 99, 170, 230, 400))
    return command._replace(thrust=(0, 0)) if view.tick > 160 else command


@cache
def flown():
    level = level_of(
        depot(0, 0, fuel=0.2, charge=0.25, count=2),
        Depot(loop_m=(900, 950), life_s=3, fuel=2),
        attacker("hybrid", 0, -1300),
        attacker("adaptive", 100, 900),
        attacker("pd", 0, 420),
        format=2,
        fuel=4,
        hull=9,
        rescue=True,
        rescue_fuel=2,
        duration_s=8,
        rings_m=(360.0,),
        shields=ShieldsTable(),
        burst=BurstTable(recharge_s=0.5),
        chain=ChainTable(lapse_s=1),
    )
    return Live(Setup("bursts", level), hands)


@pytest.fixture
def replay(tmp_path):
    return Replay(saved(tmp_path, flown().content))


def test_every_view_and_command_comes_back_as_it_was(replay):
    live = flown()
    wanted = {"burst", "expiry", "chain_lapse", "chain_break", "tank_dry"}
    assert live.summary.counts.keys() >= wanted
    assert live.summary.counts[Happening.BURST] > live.summary.bursts > 3
    for view in live.views:
        stored = replay.view_at(view.tick)
        assert stored.fuel == pytest.approx(view.fuel)
        assert facts(stored._replace(fuel=view.fuel)) == facts(view)
    assert [replay.commands_from(tick) for tick in range(replay.ticks)] == live.commands
    assert replay.summary == live.summary
    assert verify(replay).verified


def test_each_row_of_the_csv_leads_to_the_next_by_the_cw_step(replay, tmp_path):
    write_csv(replay, tmp_path / "run.csv", 0, None, lambda *_: None)
    with (tmp_path / "run.csv").open() as file:
        rows = np.array([row[4:] for row in csv.reader(file) if row[2] == "0"], dtype=float)
    stepped = rows[:-1] @ np.hstack(transition(N, TICK_ORBIT_S)).T
    assert stepped == pytest.approx(rows[1:, :6], abs=1e-5)
    assert np.linalg.norm(rows[20, 6:]) * TICK_ORBIT_S == pytest.approx(0.8)


@pytest.mark.parametrize("tick", [21, 47, 100])
def test_taken_over_in_mid_copy_or_with_a_press_remembered_it_goes_on_as_it_did(replay, tick):
    taken = TakeOver(replay, tick, Scores())
    taken.advance()
    while not taken.match.view.outcome:
        taken.match.step(hands(taken.match.view))
    assert taken.match.world.summary() == replay.summary
    taken.run.discard()


FORGERIES = {
    "presses": lambda stretch: stretch.presses.clear(),
    "bursts": lambda stretch: stretch.world.pop("bursts"),
    "shielded": lambda stretch: stretch.defenders[0].pop("shielded"),
    "chain": lambda stretch: stretch.defenders[0].update(chain=column([5])),
    "chain_ticks": lambda stretch: stretch.defenders[0].pop("chain_ticks"),
}
IMPOSSIBLE = {
    "a burst with no craft": lambda stretch: rewrite(
        stretch.world, "bursts", lambda row, _: {77: (0, 1)} if row == 100 else {}
    ),
    "too many rows": lambda stretch: stretch.defenders[0].update(chain=column([1] * 101 + [2])),
    "too long a chain": lambda stretch: stretch.defenders[0].update(chain=column([101])),
    "no defender": lambda stretch: stretch.defenders.clear(),
}


@pytest.mark.parametrize("field", FORGERIES)
def test_a_forged_record_does_not_verify(tmp_path, field):
    content = edited(flown().content, 2, FORGERIES[field])
    assert not verify(Replay(saved(tmp_path, content))).verified


@pytest.mark.parametrize("fault", IMPOSSIBLE)
def test_an_impossible_record_is_damage_and_what_came_before_plays(tmp_path, fault):
    replay = Replay(saved(tmp_path, edited(flown().content, 3, IMPOSSIBLE[fault])))
    assert replay.view_at(150).tick == 100
    assert replay.damage
