import numpy as np
import pytest
from pytest import approx

from orbital_defense.guidance import saddle
from orbital_defense.guidance.hybrid import Switch
from orbital_defense.lab.pursuit import N, Pursuit, solve_norm_based
from orbital_defense.lab.settings import HybridSettings
from tests.lab.studies import plots


@pytest.fixture
def ours(study):
    return study("hybrid").ours


def test_against_the_norm_based_evader_the_hybrid_is_slower_and_dearer(ours):
    assert ours["norm_norm_capture"] == approx(71.9, abs=0.1)
    assert ours["norm_hybrid_capture"] == approx(75, abs=0.5)
    assert ours["norm_hybrid_fuel"] == approx(1.035, abs=0.01)
    # The auxiliary error grows at the evader's 8 m/s² over the gain, and ε is 100 m.
    assert ours["norm_hybrid_switch"] == approx(100 / 8, abs=0.6)


def test_without_the_observer_no_evader_is_caught(ours):
    assert [ours[f"{evader}_lq_capture"] for evader in ("lq", "norm", "random")] == [None] * 3
    assert ours["random_lq_closest"] > 50 * ours["random_hybrid_closest"]


def test_the_printed_switch_never_fires_on_the_lq_evader_but_the_second_trigger_does(ours):
    assert ours["lq_hybrid_switch"] is ours["lq_hybrid_capture"] is None
    assert ours["lq_strike_capture"] == approx(102, abs=2)
    assert ours["lq_strike_fuel"] == approx(0.79, abs=0.05)
    assert 0 < ours["random_strike_capture"] - ours["random_strike_switch"] <= 10.5


def test_the_informed_evader_forces_the_saddle_pairs_path(ours):
    """Over a long horizon the two closed loops have the same poles."""
    assert ours["lq_lq_closest"] == approx(ours["saddle_closest"], rel=0.01)
    assert ours["lq_lq_closest_s"] == approx(ours["saddle_closest_s"], abs=0.5)


def test_the_observer_tracks_a_steady_evader_and_not_a_random_one(ours, study):
    assert ours["norm_hybrid_error"] < 0.2
    assert ours["random_hybrid_error"] > 4
    names = ("observer", "paths", "random", "range", "remark")
    assert plots(study("hybrid").folder) == [f"hybrid-{name}" for name in names]


def test_the_random_evader_is_reported_over_many_seeds(study):
    found = study("hybrid")
    runs = found.document("hybrid-data")["data"]["runs"]["hybrid"]
    assert sum(time is not None for time in runs["switch_s"][:10]) == 8
    assert (runs["switch_s"][8], runs["capture_s"][8]) == approx((101, 110), abs=0.6)
    assert found.ours["random_hybrid_switch"] is runs["switch_s"][0] is None
    rate, times = (found.spread[f"random_hybrid_switch_{x}"] for x in ("rate", "median"))
    assert 60 < rate["low"] < found.ours["random_hybrid_switch_rate"] < rate["high"] < 90
    assert rate["trials"] == 100
    assert times["low"] < found.paper["random_hybrid_switch_median"] < times["high"]
    assert "never fires" not in found.printed


def test_a_seed_flies_the_same_chase_alone_as_in_a_batch(study):
    pursuit = Pursuit(HybridSettings())
    (alone,) = pursuit.fly(Switch(100, 0, 1), "random", [8])
    runs = study("hybrid").document("hybrid-data")["data"]["runs"]["hybrid"]
    for key, values in runs.items():
        assert getattr(alone, key) == approx(values[8], rel=1e-3)


def test_no_random_evader_outlasts_the_games_value(study):
    found = study("hybrid")
    times = found.document("hybrid-data")["data"]["runs"]["norm"]["capture_s"]
    assert max(times) < found.ours["norm_norm_capture"]


def test_the_papers_norm_based_law_is_the_games_saddle_point_on_so_short_a_chase():
    states = np.random.default_rng(0).normal(size=(6, 6)) * np.repeat((1000, 40), 3)
    states[0] = 100, 0, 0, -100, 0, 0  # a fast pass, whose window is a fiftieth of a second
    quick, exact = solve_norm_based(states, N, 2, 0.5), saddle.solve(states, N, 2, 0.5)
    assert quick.time_to_go == approx(exact.time_to_go, rel=1e-4)
    assert quick.miss_direction[1:] == approx(exact.miss_direction[1:], abs=1e-3)


def test_fuel_is_printed_both_as_delta_v_and_in_the_papers_probable_measure(study):
    ours, paper, *_ = study("hybrid")
    assert ours["norm_norm_delta_v"] == approx(10 * 71.9, abs=1)
    assert ours["norm_norm_effort"] == approx(0.01**2 * 71.9 / 2, rel=2e-3)
    assert paper["norm_norm_effort"] == 0.0037
    for key in ours:
        assert key.replace("delta_v", "effort") in ours


def test_no_pursuer_is_called_the_wraith(study):
    findings = study("hybrid").document("hybrid")["findings"]
    assert not [x for x in findings if "Wraith" in x["label"] + x["topic"]]


def test_remark_1_holds_until_a_thruster_saturates_and_then_fails(ours):
    assert 3 < ours["knowing_saturated"] < 10
    assert ours["knowing_early_gap"] < 1e-6
    assert ours["knowing_gap"] > 1000
    assert ours["knowing_saturated"] < ours["knowing_hybrid_switch"]
    assert ours["knowing_hybrid_capture"] < 100


def test_the_paths_start_where_the_paper_says_and_meet(study):
    chase = study("hybrid").document("hybrid-data")["data"]["chases"]["norm"]["hybrid"]
    paths = np.array(chase["positions"])
    assert paths[0].tolist() == [[1500, 500, 0], [0, 0, 0]]
    assert (paths[1, 1] - paths[0, 1]) / 0.1 == approx([-50, 0, 10], abs=0.5)
    assert np.linalg.norm(paths[-1, 0] - paths[-1, 1]) < 12  # one step before the capture
