"""Quick cousins of the bands that `benchmarks.balance` measures, so that a regression shows."""

from itertools import islice
from math import ceil
from statistics import median

import pytest

from benchmarks import niches
from benchmarks.balance import CAMPAIGN
from benchmarks.scripted import LAZY, LOCK_KEY, STRAIGHT_VETERAN, pilot_for
from orbital_defense.game.clock import ticks
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.match.match import Match
from orbital_defense.match.setup import setup_named

NAMES = list(CAMPAIGN)


def flown(name, pilot, difficulty, seed=0, play_s=None):
    match = Match(setup_named(name, difficulty, None, seed))
    return match.play(pilot_for(match, pilot), play_s and ticks(play_s))


def wins(names, pilot, difficulty):
    return [name for name in names if flown(name, pilot, difficulty).outcome is Outcome.WON]


def at_least(count, results):
    """No more matches are flown than it takes to tell."""
    return len(list(islice(filter(None, results), count))) == count


def test_holding_the_slot_and_doing_nothing_else_wins_no_level():
    assert wins(NAMES, "hold", "easy") == []
    # Where the slot keeps still, the two fly alike.
    assert wins([name for name in NAMES if CAMPAIGN[name].slot], "idle", "easy") == []


@pytest.mark.parametrize(
    ("name", "pilot", "difficulty"),
    [
        ("first-light", "hide-behind", "expert"),
        ("hounds", "bolt-90", "easy"),
        ("the-stream", "hide-ahead", "expert"),
        ("fumes", "hide-behind", "normal"),
        ("unarmed", "evade", "easy"),
    ],
)
def test_fleeing_earns_no_medal(name, pilot, difficulty):
    summary = flown(name, pilot, difficulty)
    assert summary.outcome is not Outcome.WON or summary.score < CAMPAIGN[name].medals[0]


def test_a_newcomer_who_only_holds_the_lock_key_wins_the_first_level_and_not_the_third():
    first = flown(NAMES[0], LOCK_KEY, "easy")
    assert first.outcome is Outcome.WON
    assert Happening.BATTERY_FLAT not in first.counts
    assert first.score < CAMPAIGN[NAMES[0]].medals[2]
    assert wins(NAMES[2:3], LOCK_KEY, "easy") == []


def test_a_turret_with_perfect_aim_wins_at_most_one_level_after_the_second():
    assert len(wins(NAMES[2:], "turret", "normal")) <= 1


@pytest.mark.parametrize("pilot", LAZY)
def test_no_lazy_bot_lasts_the_siege(pilot):
    assert wins(["siege"], pilot, "normal") == []


def test_the_veteran_wins_most_levels_and_scores_less_for_meeting_depots_in_straight_lines():
    names = ["the-appointment", "lancers", "fumes", "the-warden", "carousel"]
    curved, straight = (
        [flown(name, pilot, "normal") for name in names] for pilot in ("veteran", STRAIGHT_VETERAN)
    )
    assert sum(run.outcome is Outcome.WON for run in curved) >= 3
    assert sum(run.score for run in straight) < sum(run.score for run in curved)


def test_the_novice_wins_the_opening_on_easy_and_loses_the_ending_on_expert():
    assert at_least(3, (wins([name], "novice", "easy") for name in NAMES[:4]))
    assert wins(NAMES[-4:], "novice", "expert") == []


def test_expert_gets_past_the_ace():
    match = Match(setup_named("siege", "expert", None, 0))
    ace = match.defender("ace")
    while (summary := match.play(ace, match.view.tick + 60)).hits < 2:
        assert not match.view.outcome, summary


def test_the_novices_survival_shortens_with_difficulty():
    expert = median(flown("survival", "novice", "expert", seed, 110).ticks for seed in range(3))
    enough = max(ticks(60), ceil(expert / 0.85**2))  # for the median on normal
    assert enough <= ticks(110)
    normal = (flown("survival", "novice", "normal", seed, enough / ticks(1)) for seed in range(3))
    assert at_least(2, (run.ticks >= enough for run in normal))


def test_each_law_is_best_at_something():
    half = niches.FULL_TANK / 2
    duels = [("hold", 4, 0), ("random", 40, 0), ("lq", 8, 0), ("ace", 1, 0), ("evade", 20, 0, half)]
    rows = []
    for terms in [*duels, ("evade", 60, 0)]:  # the dearest is flown only if a law still needs it
        rows.append(niches.duels(*terms))
        if all(niches.niches(rows).values()):
            return
    pytest.fail(str(niches.niches(rows)))
