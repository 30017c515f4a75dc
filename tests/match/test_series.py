"""A match of Versus, and the stand-in for its attacker."""

import math

from msgspec.structs import replace

from orbital_defense.game.command import COAST
from orbital_defense.game.events import Outcome
from orbital_defense.game.tally import Tally
from orbital_defense.match.match import Match
from orbital_defense.match.modes.versus import LancerRun, Series
from orbital_defense.match.setup import setup_named
from orbital_defense.pilots.challenger import Challenger, saddle_arrow

FIRST = setup_named("versus", "normal", None, 7)
HIT, HELD, LEFT = (Tally().summary(x, 100, "") for x in (Outcome.DESTROYED, Outcome.WON, None))


def test_each_player_attacks_once_from_each_start():
    series, turns = Series(FIRST), []
    for _ in range(4):
        turns.append((series.attacker, series.setup.seed))
        series.add(HIT)
    assert turns == [(0, 7), (1, 7), (0, 8), (1, 8)]
    assert (series.wins, series.winner) == ((2, 2), None)


def test_a_match_is_won_only_after_a_pair_of_rounds():
    series, winners = Series(FIRST), []
    for summary in (HELD, HIT, HELD, HELD):
        series.add(summary)
        winners.append(series.winner)
    assert (series.wins, winners) == ((1, 3), [None, None, None, 1])


def test_a_round_that_was_left_is_played_again():
    series = Series(FIRST)
    assert series.add(LEFT) is None
    assert (series.attacker, series.setup) == (0, FIRST)


def test_a_player_alone_always_attacks_from_a_new_start():
    series = Series(FIRST, swap=False)
    for _ in range(3):
        series.add(HIT)
    assert (series.attacker, series.setup.seed, series.winner) == (0, 10, 0)


def lancer_ticks(setup, defender):
    lancer = LancerRun(setup, defender)
    lancer.advance()
    return lancer.ticks


def test_following_the_arrow_exactly_takes_about_the_lancers_time():
    match = Match(FIRST)
    while not (view := match.view).outcome:
        rows = view.roster.attackers
        arrows = {view.roster.bodies[row].id: saddle_arrow(view, row) for row in rows}
        assert all(math.isclose(math.hypot(*x), 1, rel_tol=1e-6) for x in arrows.values())
        match.step(COAST, {key: COAST._replace(thrust=x) for key, x in arrows.items()})
    assert abs(view.tick - lancer_ticks(FIRST, "idle")) <= 2


def test_there_is_no_lancers_time_where_the_lancer_loses():
    brief = replace(FIRST, level=replace(FIRST.level, duration_s=3))
    assert lancer_ticks(brief, "idle") is None


def test_the_challenger_flies_on_keys_and_catches_a_defender_that_sits_still():
    match, thrusts = Match(FIRST), set()

    def note(match):
        thrusts.update(command.thrust for key, command in match.commands.items() if key)

    summary = match.play(match.defender("hold"), after_tick=note, opponent=Challenger(7))
    assert summary.outcome is Outcome.DESTROYED
    assert {round(math.degrees(math.atan2(*thrust))) % 45 for thrust in thrusts} == {0}
