import pytest
from pytest import approx

from tests.lab.studies import findings, plots


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("hybrid")


@pytest.fixture(scope="module")
def ours(folder):
    return findings("hybrid", "--out", folder)[0]


def test_against_the_norm_based_evader_the_hybrid_is_slower_and_dearer(ours):
    assert ours["norm_norm_capture"] == approx(71.9, abs=0.1)
    assert ours["norm_hybrid_capture"] == approx(75, abs=0.5)
    assert ours["norm_hybrid_fuel"] == approx(1.035, abs=0.01)
    # The auxiliary error grows at the evader's 8 m/s² over the gain, and ε is 100 m.
    assert ours["norm_hybrid_switch"] == approx(100 / 8, abs=0.6)


def test_without_the_observer_no_evader_is_caught(ours):
    assert [ours[f"{evader}_lq_capture"] for evader in ("lq", "norm", "random")] == [None] * 3
    assert ours["random_lq_closest"] > 50 * ours["random_hybrid_closest"]


def test_the_printed_switch_never_fires_on_a_gentle_evader_but_the_wraiths_does(ours):
    assert ours["lq_hybrid_switch"] is ours["lq_hybrid_capture"] is None
    assert ours["lq_strike_capture"] == approx(102, abs=2)
    assert ours["lq_strike_fuel"] == approx(0.79, abs=0.05)
    assert 0 < ours["random_strike_capture"] - ours["random_strike_switch"] <= 10.5


def test_the_informed_evader_forces_the_saddle_pairs_path(ours):
    """Over a long horizon the two closed loops have the same poles."""
    assert ours["lq_lq_closest"] == approx(ours["saddle_closest"], rel=0.01)
    assert ours["lq_lq_closest_s"] == approx(ours["saddle_closest_s"], abs=0.5)


def test_the_observer_tracks_a_steady_evader_and_not_a_random_one(ours, folder):
    assert ours["norm_hybrid_error"] < 0.2
    assert ours["random_hybrid_error"] > 4
    assert plots(folder) == ["hybrid-observer", "hybrid-range"]
