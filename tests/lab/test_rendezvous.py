import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm

from orbital_defense.guidance.nash import Player, SampledNash
from orbital_defense.lab.deviation import deviations
from orbital_defense.lab.rendezvous import PrintedNash
from tests.lab.studies import findings, lab, plots

N, START, WARY = 1e-3, np.array([1000.0, 0, -1700, 0, -2, 0]), Player(10, 10, 10, 20)


def test_misses_match_independent_values_and_no_player_gains_by_straying(study):
    ours, paper, _, folder, _ = study("rendezvous")
    expected = {
        "miss_sampled": 0.028,
        "miss_sampled_disturbed": 0.063,
        "miss_samples_100": 0.36,
        "miss_open_loop": 2.7,
        "miss_open_loop_disturbed": 35,
    }
    assert {key: ours[key] for key in expected} == approx(expected, rel=0.02)
    assert paper["miss_sampled"] == approx(0.036, abs=5e-4)
    assert (ours["disturbance_gain"], ours["worst_case"]) == (approx(0.755, abs=1e-3), "exists")
    sweep = [miss for key, miss in ours.items() if key.startswith("miss_samples_")]
    assert sweep == sorted(sweep, reverse=True)
    assert max(ours[f"{gain}_{j}"] for gain in ("saving", "harm") for j in (1, 2)) < 1e-12
    assert ours["equilibrium"] == "yes"
    names = ("approach", "equilibrium", "position", "velocity")
    assert plots(folder) == [f"rendezvous-{name}" for name in names]


def test_the_printed_law_is_further_from_the_papers_speed_and_the_gap_is_unexplained(study):
    found = study("rendezvous")
    assert found.ours["speed_printed"] == approx(0.017, abs=5e-4)
    assert found.ours["speed_exact"] == found.ours["speed_sampled"] == approx(0.0097, abs=5e-5)
    assert "unexplained: the sampled-data speeds" in found.printed


def test_the_printed_law_is_an_option_and_only_near_an_equilibrium():
    ours, _ = findings("rendezvous", "--law", "printed", "--seconds", 50, "--samples", 100)
    assert ours["speed_sampled"] == ours["speed_printed"] != approx(ours["speed_exact"], rel=0.01)
    assert 1e-9 < ours["saving_1"] < 0.1
    assert ours["equilibrium"] == "no"


def test_the_printed_laws_model_is_the_papers_matrix():
    A = np.eye(6, k=3)
    A[3, 0], A[4, 1], A[3, 4], A[4, 3] = N * N, N * N, 2 * N, -2 * N
    game = PrintedNash(N, (WARY, WARY), 1, 1)
    assert game.coast(700) == approx(expm(700 * A), abs=1e-9)


def test_the_riccati_matrix_gives_the_exact_thrust_at_a_sample():
    game = SampledNash(N, (WARY, WARY), 1, 30)
    P = game.riccati(np.zeros(1))
    assert -P[0, :, :, 3:] / 10 == approx(game.gains(0, 0), abs=1e-10)


def test_with_too_few_samples_it_says_that_there_is_no_worst_case():
    status, out, _ = lab("rendezvous", "--samples", 100, "--disturbance", 0)
    words = " ".join(out.split())
    assert status == 0
    assert "not an equilibrium: the largest eigenvalue of W_d K is 170," in words
    assert "disturbance 1 nothing unbounded" in words
    assert "an equilibrium yes no" in words


@pytest.mark.parametrize("interval_s", [1.0, 1.25, 10.0])
def test_the_flown_disturbance_wins_exactly_when_the_eigenvalue_passes_one(interval_s):
    game = SampledNash(N, (WARY, WARY), interval_s, 40, need_worst_case=False)
    tried = deviations(game, WARY, 40 * interval_s, START, 0)
    assert np.isinf(tried.most_harm).tolist() == [interval_s > 1] * 2
    assert tried.best_saving.max() < 1e-12
    # The harm of the worst push, less its price, is the price times the eigenvalue less 1.
    price = 20 * tried.sizes[-1] ** 2 * 40 * interval_s / 2
    cost = START @ game.values[0, -1] @ START / 2
    assert tried.harmful_changes[0, -1] * cost / price + 1 == approx(
        game.disturbance_gain, rel=1e-3
    )


def test_the_equilibrium_check_catches_a_strategy_made_for_other_weights():
    game = SampledNash(N, (WARY, WARY), 50, 20, need_worst_case=False)
    assert deviations(game, WARY, 1000, START, 0).best_saving.max() < 1e-12
    assert deviations(game, Player(10, 10, 10, 40), 1000, START, 0).best_saving.min() > 1e-4
