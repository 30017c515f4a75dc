import pytest
from pytest import approx

from tests.lab.studies import findings, plots


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("capture")
    return *findings("capture", "--out", folder), folder


def test_times_on_one_orbit_match_the_closed_form_and_end_in_capture(study):
    ours, paper, _ = study
    for thrust, time in (("1", 2.095890), ("1.2", 1.113106), ("1.5", 0.774127)):
        assert (ours[f"time_{thrust}"], paper[f"time_{thrust}"]) == approx((time, time), abs=1e-6)
        assert ours[f"near_time_{thrust}"] == approx(paper[f"near_time_{thrust}"], abs=1e-9)
        assert ours[f"near_time_{thrust}"] < time - 0.1
    assert ours["flown_miss"] < 1e-7


def test_a_deputy_outside_the_papers_bound_still_captures(study):
    ours, paper, _ = study
    assert ours["least_thrust"] < 0.94 < paper["least_thrust"]
    assert paper["time_0.94"] is None
    assert ours["time_0.94"] == approx(5.596141, abs=1e-6)


def test_on_different_orbits_the_corrected_time_captures_and_the_printed_one_misses(study):
    ours, paper, _ = study
    for thrust, time in (("1", 1.510649), ("1.2", 0.916763), ("1.5", 0.679957)):
        assert ours[f"two_orbit_time_{thrust}"] == approx(time, abs=1e-6)
        assert ours[f"two_orbit_miss_{thrust}"] < 1e-7
    assert paper["two_orbit_miss_1"] == approx(0.026, abs=5e-4)


def test_cw_favours_the_track_where_the_oscillator_has_no_favourite(study):
    ours, paper, folder = study
    assert (ours["cw_ahead"], ours["cw_above"]) == approx((1166.6, 4241.2), abs=0.2)
    assert (ours["table_ahead"], ours["table_above"]) == approx((1166.6, 4241.2), rel=2e-3)
    assert paper["cw_ahead"] == paper["cw_above"]
    assert plots(folder) == ["capture-condition", "capture-level-sets", "capture-paths"]


def test_a_weaker_pursuer_never_captures():
    ours, _ = findings("capture", "--deputy-thrust", 0.8, "--pursuer-accel", 0.005)
    assert ours["time_0.8"] is ours["cw_ahead"] is ours["table_ahead"] is None
