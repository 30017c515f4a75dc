import numpy as np
from pytest import approx

from orbital_defense.guidance.nash import Player, SampledNash
from orbital_defense.lab.deviation import deviations
from tests.lab.studies import findings, lab, plots


def test_misses_match_independent_values_and_neither_craft_gains_by_straying(tmp_path):
    ours, paper = findings("rendezvous", "--out", tmp_path)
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
    assert max(ours["saving_1"], ours["saving_2"]) < 1e-12
    assert plots(tmp_path) == ["rendezvous-approach", "rendezvous-equilibrium"]


def test_with_too_few_samples_it_says_that_there_is_no_worst_case():
    status, out, _ = lab("rendezvous", "--samples", 100, "--disturbance", 0)
    words = " ".join(out.split())
    assert status == 0
    assert "not an equilibrium: the largest eigenvalue of W_d K is 170," in words


def test_the_equilibrium_check_catches_a_strategy_made_for_other_weights():
    n, start = 1e-3, np.array([1000.0, 0, -1700, 0, -2, 0])
    player, other = Player(10, 10, 10, 20), Player(10, 10, 10, 40)
    game = SampledNash(n, (player, player), 50, 20, need_worst_case=False)
    assert deviations(game, player, n, 1000, start, 0).best_saving.max() < 1e-12
    assert deviations(game, other, n, 1000, start, 0).best_saving.min() > 1e-4
