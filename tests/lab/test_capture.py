from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from orbital_defense.lab.capture import FIGURES, LevelSets
from orbital_defense.lab.report import Slide
from tests.lab.studies import findings, plots


@pytest.fixture
def run(study):
    found = study("capture")
    return found.ours, found.paper, found.folder


def test_times_on_one_orbit_match_the_closed_form_and_end_in_capture(run):
    ours, paper, _ = run
    for thrust, time in (("1", 2.095890), ("1.2", 1.113106), ("1.5", 0.774127)):
        assert (ours[f"time_{thrust}"], paper[f"time_{thrust}"]) == approx((time, time), abs=1e-6)
        assert ours[f"near_time_{thrust}"] == approx(paper[f"near_time_{thrust}"], abs=1e-9)
        assert ours[f"near_time_{thrust}"] < time - 0.1
    assert ours["flown_miss"] < 1e-7
    assert ours["near_flown_miss"] == approx(0.05, abs=1e-7)


def test_a_deputy_outside_the_papers_bound_still_captures(run):
    ours, paper, _ = run
    assert ours["least_thrust"] < 0.94 < paper["least_thrust"]
    assert paper["time_0.94"] is None
    assert ours["time_0.94"] == approx(5.596141, abs=1e-6)


def test_on_different_orbits_the_corrected_time_captures_and_the_printed_one_misses(run):
    ours, paper, _ = run
    for thrust, time in (("1", 1.510649), ("1.2", 0.916763), ("1.5", 0.679957)):
        assert ours[f"two_orbit_time_{thrust}"] == approx(time, abs=1e-6)
        assert ours[f"two_orbit_miss_{thrust}"] < 1e-7
    assert paper["two_orbit_miss_1"] == approx(0.026, abs=5e-4)


def test_cw_favours_the_track_where_the_oscillator_has_no_favourite(run):
    ours, paper, folder = run
    assert (ours["cw_ahead"], ours["cw_above"]) == approx((1166.6, 4241.2), abs=0.2)
    assert (ours["table_ahead"], ours["table_above"]) == approx((1166.6, 4241.2), rel=2e-3)
    assert paper["cw_ahead"] == paper["cw_above"]
    assert plots(folder) == [f"capture-{x}" for x in ("condition", "kepler", "level-sets", "paths")]


def test_white_on_the_level_sets_is_named_for_how_long_was_searched(study):
    found = study("capture")
    sets = found.document("capture-data")["data"]["level_sets"]
    sets = LevelSets(**{key: np.array(value, dtype=float) for key, value in sets.items()})
    assert np.isnan(sets.cw[np.abs(sets.axis - 2500).argmin(), 100])
    assert found.ours["cw_far_above"] == approx(6133, abs=0.5)  # by expm, quadrature and brentq
    FIGURES["level-sets"](slide := Slide(), SimpleNamespace(level_sets=sets))
    circles, cw, _ = slide.figure.axes
    assert "none within half an orbit (47 min)" in circles.get_title()
    assert "none within one orbit (95 min)" in cw.get_title()
    assert [text.get_text() for text in cw.texts] == ["from here: 102 min"]
    assert "none within 4 periods" in found.printed


def test_on_a_real_orbit_the_papers_open_loop_holds_only_for_a_short_chase(run):
    ours, paper, _ = run
    assert ours["kepler_100_open_loop"] == approx(paper["kepler_100_open_loop"], rel=0.02)
    assert ours["kepler_300_open_loop"] is ours["kepler_1200_open_loop"] is None
    assert 30 < ours["kepler_300_open_loop_closest"] < ours["kepler_1200_open_loop_closest"]


def test_solved_afresh_it_captures_but_later_than_the_cw_law(run):
    ours, _, _ = run
    assert ours["kepler_1200_cw"] == approx(1166.6, abs=7)  # the CW value, within two ticks
    late = [ours[f"kepler_{m}_replanned"] / ours[f"kepler_{m}_cw"] for m in (100, 300, 1200)]
    assert 1 <= late[0] < late[1] < late[2] < 1.5


def test_a_weaker_pursuer_never_captures():
    ours, _ = findings("capture", "--deputy-thrust", 0.8, "--pursuer-accel", 0.005)
    assert ours["time_0.8"] is ours["cw_ahead"] is ours["table_ahead"] is None
    assert ours["cw_far_above"] is ours["kepler_1200_replanned"] is None
