"""The levels beyond the Earth. `benchmarks.worlds` measures their balance."""

from collections import Counter

import pytest

from benchmarks.worlds import LEVELS, blinded, fly
from orbital_defense.game.clock import ticks
from orbital_defense.game.events import Happening
from orbital_defense.game.forecast import forecast
from orbital_defense.game.rules.goal import GOALS, goal_of
from orbital_defense.match.match import Match
from orbital_defense.match.setup import levels_named, setup_named


def test_each_new_world_has_two_levels_and_every_goal_has_one():
    assert Counter(x.body for x in LEVELS.values()) == {"moon": 2, "mars": 2, "saturn": 2}
    assert {goal_of(x.level) for x in levels_named("worlds").values()} == set(GOALS)
    assert all(0 < len(level.briefing) <= 100 for level in LEVELS.values())


def test_the_group_campaign_keeps_the_levels_that_it_was_released_with():
    released, added = levels_named("campaign"), levels_named("worlds")
    assert len(released) == 16
    assert max(x.level.order for x in released.values()) < min(
        x.level.order for x in added.values()
    )


@pytest.mark.parametrize("pilot", ["ace", "veteran", "novice"])
@pytest.mark.parametrize("name", ["moon-anvil", "saturn-needle"])
def test_a_bot_sets_off_without_striking_the_asteroid_or_the_ice(name, pilot):
    match = Match(setup_named(name, "easy", None, 0))
    summary = match.play(match.defender(pilot), ticks(6))
    assert summary.delta_v > 1
    assert Happening.HIT not in summary.counts


def test_the_ace_threads_the_needle():
    assert any(fly(("saturn-needle", "ace", seed)).won for seed in range(3))


@pytest.mark.parametrize("name", ["moon-anvil", "mars-lander", "saturn-needle"])
def test_a_blind_bot_foresees_another_sky(name):
    match = Match(setup_named(name, "normal", None, 0))
    while name == "mars-lander" and Happening.GUST not in match.world.tally.counts:
        match.world.step({})
    view, rows = match.view, list(range(len(match.view.states)))
    assert abs(forecast(view, [180], rows) - forecast(blinded(view), [180], rows)).max() > 15
