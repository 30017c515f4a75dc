import math

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orbital_defense.errors import BadInput
from orbital_defense.game import tuning
from orbital_defense.game.clock import ticks
from orbital_defense.game.escape import rules
from orbital_defense.game.escape.chase import Chase, Place
from orbital_defense.game.escape.rules import fight_after, resolve
from orbital_defense.game.level import Setup
from orbital_defense.match.match import Match
from orbital_defense.match.modes.escape import choose_orbit
from orbital_defense.orbit import transfer_cost
from orbital_defense.orbit.earth import EARTH_RADIUS, MU
from tests.chases import scenario

LEVEL = scenario()
HOME = Place(450, 850, 28)


def radii(place):
    return EARTH_RADIUS + 1e3 * place[0], EARTH_RADIUS + 1e3 * place[1], math.radians(place[2])


def fought(level, place, pilot="idle"):
    chase = resolve(level, 0, place)
    match = Match(fight_after(Setup("chase", level), chase))
    return chase.settle(match.play(match.defender(pilot)))


def test_the_fight_has_the_chosen_orbits_mean_motion_and_the_fuel_that_is_left():
    place = Place(500, 880, 28)
    match = Match(fight_after(Setup("chase", LEVEL), resolve(LEVEL, 0, place)))
    view = match.view
    low, high, _ = radii(place)
    assert view.conditions.n == pytest.approx(math.sqrt(MU / ((low + high) / 2) ** 3))
    assert view.fuel[0] == pytest.approx(55 - transfer_cost(radii(HOME), radii(place)), abs=0.005)
    match.play(match.defender("idle"), ticks(tuning.WARNING_PLAY_S))
    its_bill = transfer_cost(radii((340, 720, 28)), radii(place))
    assert match.view.fuel[1] == pytest.approx(96 - its_bill, abs=0.005)


def test_an_escape_scores_by_the_fuel_kept_against_the_best():
    best, wasteful = (resolve(LEVEL, 0, x) for x in (choose_orbit(LEVEL), Place(610, 850, 28)))
    assert best.escaped and wasteful.escaped
    assert best.worth == 100_000
    assert wasteful.merit == pytest.approx(wasteful.evader.left / best.evader.left)
    assert 50_000 < wasteful.worth < 80_000


def test_no_fight_can_score_as_much_as_the_worst_escape():
    station = len(tuning.RINGS) * ticks(rules.FIGHT_PLAY_S)
    bonuses = max(tuning.KILL_BONUS, tuning.RUN_DRY_BONUS) + tuning.NEAR_MISS_BONUS
    assert rules.ARRIVAL_POINTS + station + bonuses + tuning.HULL_BONUS < rules.ESCAPE_POINTS
    assert resolve(LEVEL, 0, Place(563, 850, 28)).worth <= rules.ARRIVAL_POINTS


def test_a_pursuer_that_arrives_with_nothing_is_beaten_at_once():
    bill = resolve(LEVEL, 0, HOME).pursuer.cost
    summary = fought(scenario(pursuer_fuel=bill), HOME)
    assert (summary.outcome, summary.counts["run_dry"]) == ("won", 1)
    assert summary.ticks < ticks(3)


@pytest.mark.parametrize(("fuel", "pursuer_fuel"), [(0.0, 96.0), (55.0, 9000.0)])
def test_an_empty_tank_or_a_huge_foe_ends_the_fight_soon_and_earns_no_arrival(fuel, pursuer_fuel):
    summary = fought(scenario(fuel, pursuer_fuel=pursuer_fuel), HOME)
    assert summary.outcome in ("stranded", "destroyed")
    assert summary.ticks < ticks(12)
    assert "arrival" not in summary.points


def test_a_hidden_tank_comes_from_the_seed_and_a_lucky_guess_beats_the_sure_answer():
    level = scenario(pursuer_fuel=80.0, hidden_fuel=20.0)
    sure = [resolve(level, seed, choose_orbit(level)) for seed in range(20)]
    assert len({chase.pursuer.tank for chase in sure}) == 20
    assert all(80 <= x.pursuer.tank <= 100 and x.escaped and x.merit == 1 for x in sure)
    gambles = [resolve(level, seed, Place(540, 850, 28)) for seed in range(20)]
    assert {chase.escaped for chase in gambles} == {True, False}
    assert all((chase.worth > 100_000) == chase.escaped for chase in gambles)


@pytest.mark.parametrize(
    ("place", "named"),
    [
        (Place(900, 850, 28), r"periapsis\), 900 km, is above the high point"),
        (Place(99, 850, 28), "inside the atmosphere"),
        (Place(450, 60_000, 28), "above the limit"),
        (Place(450, 850, 28.1), "keeps your tilt at 28°"),
        (Place(700, 850, 28), r"costs 67\.\d\d m/s, and the tank holds 55"),
        (Place(math.nan, 850, 28), "finite"),
    ],
)
def test_an_orbit_that_cannot_be_chosen_is_refused_by_name(place, named):
    with pytest.raises(BadInput, match=named):
        resolve(LEVEL, 0, place)


heights = st.sampled_from([100.0, 101.0, 400.0, 2000.0, 50_000.0])
starts = st.tuples(heights, heights, st.sampled_from([0.0, 28.0, 180.0])).map(
    lambda start: (*sorted(start[:2]), start[2])
)
tanks = st.sampled_from([0.0, 0.0005, 50.0, 10_000.0])


@settings(max_examples=25)
@given(tanks, starts, starts, tanks, tanks, st.booleans())
def test_the_strategist_can_afford_its_choice_in_any_scenario(fuel, own, other, its, more, tilt):
    level = scenario(fuel, own, other, its, hidden_fuel=more, tilt=tilt)
    chase = resolve(level, 0, choose_orbit(level))
    assert chase.evader.left >= 0
    assert msgspec.msgpack.decode(msgspec.msgpack.encode(chase), type=Chase) == chase


def test_one_hit_is_capture_and_the_transfer_counts_as_fuel_spent():
    place = Place(500, 880, 28)
    summary = fought(LEVEL, place)
    assert (summary.outcome, summary.hits) == ("destroyed", 1)
    assert summary.delta_v == pytest.approx(transfer_cost(radii(HOME), radii(place)))


def test_an_arrival_scores_by_the_defenders_share_of_the_fuel_that_is_left():
    chase = resolve(LEVEL, 0, HOME)
    assert chase.merit == pytest.approx(55 / (55 + chase.pursuer.left))


def test_with_no_sure_escape_from_a_hidden_tank_the_mark_is_the_best_against_the_real_one():
    level = scenario(pursuer_fuel=80.0, hidden_fuel=100.0)
    chase = next(x for seed in range(50) if (x := resolve(level, seed, HOME)).pursuer.tank < 96)
    assert chase.best_escapes
    assert chase.best == choose_orbit(scenario(pursuer_fuel=chase.pursuer.tank))


def test_a_lucky_guess_earns_at_most_twice_the_merit_of_the_sure_answer():
    level = scenario(pursuer_fuel=0.0, hidden_fuel=115.0)
    lucky = next(x for seed in range(50) if (x := resolve(level, seed, HOME)).escaped)
    assert (lucky.best_escapes, lucky.merit) == (True, 2)
