"""The campaign has the shape that the manual describes, and each gold can be won."""

import numpy as np
import pytest

from benchmarks.balance import CAMPAIGN
from benchmarks.flights import fly
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.schedule import possible_attackers
from orbital_defense.game.tuning import BREEDS, DIFFICULTIES
from orbital_defense.game.world import World
from orbital_defense.match.setup import levels_named, setup_named
from orbital_defense.orbit import transition

# Trying these first only saves time.
LIKELIEST_SEED = {"tanker-run": 1, "fumes": 2, "high-ground": 1}


@pytest.mark.parametrize("name", CAMPAIGN)
def test_the_ace_wins_gold_on_normal_with_an_attacker_nearly_always_in_view(name):
    """A chase turns on last bits that differ between machines, so it has a few skies to try."""
    seeds = sorted(range(6), key=lambda seed: seed != LIKELIEST_SEED.get(name))
    flights = (fly(name, "ace", "normal", seed) for seed in seeds)
    golden = next(
        (x for x in flights if x.won and x.summary.score >= CAMPAIGN[name].medals[2]), None
    )
    assert golden, "no gold in six runs"
    assert golden.in_view >= 0.8 or name == "the-stream"


def test_every_level_is_on_the_new_rules_and_only_one_is_about_debris_alone():
    for level in CAMPAIGN.values():
        assert level.burst and level.chain and (level.shields or not level.defender.laser)
    assert [name for name, level in CAMPAIGN.items() if not level.attackers] == ["the-stream"]


def test_there_are_at_least_twelve_levels_of_one_to_three_minutes_with_short_briefings():
    assert len(CAMPAIGN) >= 12
    for level in CAMPAIGN.values():
        assert 60 <= level.duration_s <= 180
        assert len(level.briefing) <= 100


@pytest.mark.parametrize("difficulty", DIFFICULTIES)
def test_each_attacker_is_met_alone_before_it_is_met_in_company(difficulty):
    met = set()
    for name in levels_named("campaign,worlds"):
        laws = {x.law for x in possible_attackers(setup_named(name, difficulty, None, 0))}
        assert laws <= met or len(laws) == 1, name
        met |= laws
    assert met == set(BREEDS)


def test_the_burst_satellite_spreads_out_and_is_back_at_the_slot_an_orbit_later():
    world = World(setup_named("what-goes-around", "easy", None, 0))
    for _ in range(6):
        view = world.step({})
    pieces, n = view.states[list(view.roster.rows_of(Kind.DEBRIS))], view.conditions.n
    half, whole = (
        np.linalg.norm(transition(n, turns * 2 * np.pi / n)[0][:2] @ pieces.T, axis=0)
        for turns in (0.5, 1)
    )
    assert half.min() > view.conditions.rings[-1]
    assert whole.max() < 1.1 * view.conditions.rings[0]
    assert 2 * 2 * np.pi / n < view.conditions.duration_ticks * TICK_ORBIT_S


def test_the_long_nights_lancers_and_wraiths_all_strike_in_the_dark():
    level = CAMPAIGN["the-long-night"]
    conditions = World(setup_named("the-long-night", "expert", None, 0)).conditions
    strong = [entry for entry in level.attackers if entry.strategy in ("gutman", "hybrid")]
    assert len(strong) > 2
    for entry in strong:
        for play_s in np.arange(entry.at_s, level.duration_s - 4, entry.every_s):
            assert not conditions.sunlit(60 * (play_s + 4))
