"""The shipped scenarios: each one's idea, its best answer and its gold."""

import numpy as np
import pytest

from orbital_defense.game.escape.rules import best_against, fight_after, resolve
from orbital_defense.game.escape.scenario import Scenario, as_orbit
from orbital_defense.game.level import Setup
from orbital_defense.guidance.escape import no_loss_directions
from orbital_defense.match.match import Match
from orbital_defense.match.modes.escape import choose_orbit
from orbital_defense.orbit import transfer_cost
from orbital_defense.orbit.earth import EARTH_RADIUS
from orbital_defense.store.levels import catalogue, find_level
from tests.chases import SHIPPED


def level_named(name):
    return find_level(name).level


def spare_fuel(known, tilts=None):
    """Each craft's, on every orbit of a plain grid that is wider than the map."""
    (least, most), nodes = known.window, 130 if known.may_tilt else 600
    if tilts is None:
        spread = np.linspace(least.tilt_deg - 0.1, most.tilt_deg + 0.1, 71)
        tilts = spread if known.may_tilt else [known.start.tilt_deg]
    heights = (np.linspace(least[k] - 20, most[k] + 20, nodes).clip(100) for k in (0, 1))
    low, high, tilt = np.meshgrid(*heights, tilts)
    ends = EARTH_RADIUS + 1e3 * np.minimum(low, high), EARTH_RADIUS + 1e3 * high, np.radians(tilt)
    yours = known.tank - transfer_cost(as_orbit(known.start), ends)
    affordable = tuple(part[yours >= 0] for part in ends)
    its = known.most_pursuer_tank - transfer_cost(as_orbit(known.pursuer), affordable)
    return yours[yours >= 0], its


def fly(level, place, seed):
    chase = resolve(level, seed, place)
    match = Match(fight_after(Setup("chase", level, seed=seed), chase))
    return chase.settle(match.play(match.defender("ace"), 0 if chase.escaped else None))


def test_these_are_all_of_the_shipped_scenarios():
    assert [x.id for x in catalogue().levels if x.level.escape] == SHIPPED


@pytest.mark.parametrize("name", SHIPPED)
def test_brute_force_comes_near_the_best_answer_and_never_beats_it(name):
    level = level_named(name)
    known = Scenario(level)
    best, (yours, its) = best_against(level, known.most_pursuer_tank), spare_fuel(known)
    assert best.escapes == (its < 0).any() == (name != "escape-stand")
    if best.escapes:
        assert best.kept - 0.25 < yours[its < 0].max() <= best.kept + 0.005
    else:
        assert best.share - 0.005 < (yours / (yours + its)).max() <= best.share + 1e-4


@pytest.mark.parametrize("name", SHIPPED)
def test_the_strategist_and_the_ace_reach_gold(name):
    level = level_named(name)
    runs = (fly(level, choose_orbit(level), seed) for seed in range(4))
    golds = [run.outcome == "won" and run.score >= level.medals[2] for run in runs]
    assert sum(golds) >= (3 if name == "escape-stand" else 4)


def test_with_no_way_out_the_ace_is_caught_unless_it_bleeds_the_pursuer():
    level = level_named("escape-stand")
    assert sum(fly(level, Scenario(level).start, seed).outcome == "won" for seed in range(3)) <= 1


@pytest.mark.parametrize("name", ["escape-circle", "escape-stand"])
def test_the_circular_line_ends_the_even_trade_before_the_pursuer_is_dry(name):
    known = Scenario(level_named(name))
    (way,) = no_loss_directions(as_orbit(known.start), as_orbit(known.pursuer))
    assert way.limit == "circular"
    assert transfer_cost(as_orbit(known.pursuer), way.end) < known.least_pursuer_tank


def test_the_only_escape_from_above_is_just_over_the_atmosphere():
    known = Scenario(level_named("escape-air"))
    low, high = np.meshgrid(np.arange(100, 500), np.arange(100, 600))
    yours, its = known.costs(low, high, known.start.tilt_deg)
    assert 100 < high[(yours <= known.tank) & (its > known.most_pursuer_tank)].max() < 160


def test_the_plane_change_is_needed():
    known = Scenario(level_named("escape-tilt"))
    assert spare_fuel(known, [known.start.tilt_deg])[1].min() > 0


def test_the_hint_leads_to_the_best_answer_to_the_hidden_tank():
    level = level_named("escape-hidden")
    known, best = Scenario(level), choose_orbit(level)
    (way,) = no_loss_directions(as_orbit(known.start), as_orbit(known.pursuer))
    assert (way.apsis, way.rising) == ("periapsis", True)
    assert best.low_km > known.start.low_km
    assert best.high_km == pytest.approx(known.start.high_km, abs=0.01)
