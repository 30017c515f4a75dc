import math

import numpy as np
import pytest
from pytest import approx

from orbital_defense.lab import gain
from orbital_defense.orbit.transfer import Orbit, apsis_speed, plan_transfer
from tests.lab.studies import findings, plots
from tests.slopes import slopes as closed_form


def test_the_four_cases_the_slopes_the_gains_and_the_endgame(study):
    ours, paper, _, folder, _ = study("reach")
    cases = [ours[f"case_{letter}"] for letter in "abcd"]
    assert cases == ["disjoint", "evader inside pursuer", "overlapping", "pursuer inside evader"]
    assert ours["escape_b"] is None
    assert ours["escape_c"] == approx(39.84, abs=0.01)
    assert ours["J_q_6800_7600"] == approx(-1.4242e-6, rel=1e-4)

    assert ours["planar_gain"] == ours["planar_gain_45000"] == 0
    assert ours["planar_gain_300000"] > 10
    assert ours["tilted_gain"] == approx(56, abs=2)
    assert ours["tilted_cost"] == approx(724, rel=0.05)
    assert ours["swapped_gain"] == 0
    assert ours["carry_on_loss"] < 1e-6

    for key in ("miss_per_q", "miss_per_Q"):
        assert ours[key] == approx(paper[key], rel=1e-5)
    assert ours["even_eccentricity"] == approx(0.69, abs=0.005)
    assert len(plots(folder)) == 5


def test_the_endgame_is_flown_so_a_large_burn_departs_from_the_first_order_formula(study):
    ours, paper, *_ = study("reach")
    assert 0.95 < ours["miss_per_q_far"] / paper["miss_per_q_far"] < 0.99
    # From a circle, half an orbit after a burn: CW gives 3π/n behind for each 4/n up.
    assert gain.flown_ratio(7e6, 7e6) == approx(3 * math.pi / 4, rel=1e-5)


def test_the_random_moves_are_reported_as_a_share_and_a_distribution(study):
    ours, _, spread, *_ = study("reach")
    assert ours["planar_gain_45000_rate"] == 0 < spread["planar_gain_45000_rate"]["high"]
    share, gains = spread["planar_gain_300000_rate"], spread["planar_gain_300000_median"]
    assert share["low"] < ours["planar_gain_300000_rate"] < share["high"] < 1
    assert gains["trials"] == round(share["trials"] * ours["planar_gain_300000_rate"] / 100)
    assert 0 < gains["low"] < gains["high"] < ours["planar_gain_300000"]


def test_without_the_dogleg_nothing_gains_and_the_planar_move_loses_nothing(study):
    ours = study("reach").ours
    assert ours["no_dogleg_gain"] == ours["no_dogleg_loss"] == 0
    assert ours["planar_move_loss"] > 10
    assert 0 < ours["tilted_gain_affordable"] < ours["tilted_gain"]


def test_the_three_burn_transfer_turns_at_its_slowest_point():
    low, geostationary = Orbit(6678.14e3, 6678.14e3, math.radians(28.5)), Orbit(42164e3, 42164e3)
    turn = 2 * 1607.84 * math.sin(math.radians(14.25))
    assert gain.without_dogleg(low, geostationary) == approx(3892.553 + turn, abs=0.05)
    assert gain.without_dogleg(geostationary, low) == approx(3892.553 + turn, abs=0.05)


@pytest.mark.parametrize("apsides", [(7200e3, 8500e3), (6800e3, 7600e3)])
@pytest.mark.parametrize("degrees", [0, 2, 15, 60])
def test_j_i_is_the_height_of_the_pursuers_burn_triangle_less_the_evaders_least_speed(
    apsides, degrees
):
    evader, pursuer = Orbit(*apsides, math.radians(degrees)), Orbit(7000e3, 8000e3)
    transfer = plan_transfer(pursuer, evader)
    burn = transfer.first if transfer.first.at_apoapsis else transfer.second
    speeds = apsis_speed(burn.radius, (pursuer.periapsis, evader.periapsis))
    height = speeds.prod() * math.sin(burn.turn) / burn.delta_v
    slopes = gain.slopes(evader, pursuer)
    assert slopes[2] == approx(height - apsis_speed(*apsides[::-1]), rel=1e-4)
    if not degrees:
        assert slopes[:2] == approx(np.array(closed_form(evader, pursuer)), rel=1e-4)


def test_between_planes_every_slope_is_below_zero(study):
    ours = study("reach").ours
    for name in ("J_q", "J_Q", "J_i"):
        assert ours[f"tilted_{name}"] < 0 == ours[f"tilted_{name}_rate"]


def test_a_circular_evader_cannot_raise_its_periapsis():
    ours, _ = findings("reach", "--evader-km", 8200, 8200, "--tilt-deg", 0)
    assert ours["tilted_J_q"] == "no such move"
