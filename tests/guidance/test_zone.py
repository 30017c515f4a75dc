import numpy as np
import pytest

from orbital_defense.guidance import capture_time
from orbital_defense.guidance.zone import Contest, can_capture, capture_outline
from tests.scenes import N, planar


@pytest.mark.parametrize(("pursuer", "evader"), [(0.0078, 0.006), (0.006, 0.0)])
def test_from_the_outline_capture_takes_the_time_that_it_is_drawn_for(pursuer, evader):
    for x, y in capture_outline(N, Contest(pursuer, evader, np.inf, 30), 400, np.zeros(2))[::17]:
        assert capture_time(planar(x, y), N, pursuer, evader, 30) == pytest.approx(400, rel=0.01)


def test_the_zone_lies_upstream_of_a_moving_pursuer_and_capture_from_it_is_never_later():
    corners = capture_outline(N, Contest(0.0078, 0.006, np.inf, 30), 400, np.array([0.0, -2.0]))
    assert corners[:, 1].min() > 300
    for x, y in corners.mean(axis=0) + 0.99 * (corners - corners.mean(axis=0))[::17]:
        assert capture_time(planar(x, y, 0, -2), N, 0.0078, 0.006, 30) <= 400


def test_a_stronger_evader_has_no_zone():
    assert len(capture_outline(N, Contest(0.005, 0.006, np.inf, 30), 400, np.zeros(2))) == 0


@pytest.mark.parametrize(("fuel", "felt_accel"), [(np.inf, 0.006), (0.0, 0.0)])
@pytest.mark.parametrize("state", [(0, 1200, 0, 0), (600, -900, -0.5, 0.8), (-90, 40, 0, 0)])
def test_capture_is_forced_just_when_the_exact_time_is_within_the_horizon(state, fuel, felt_accel):
    exact = capture_time(planar(*state), N, 0.0078, felt_accel, 30)
    contest = Contest(0.0078, 0.006, fuel, 30)
    assert can_capture(N, contest, planar(*state), 1.005 * exact)
    assert not can_capture(N, contest, planar(*state), 0.995 * exact)


def test_a_short_burn_takes_its_delta_v_times_the_time_left_from_the_zone():
    # With almost no orbit, the radius is l + ρ_P T²/2 − Δv (T − b/2).
    corners = capture_outline(1e-6, Contest(0.006, 0.006, 0.6, 30), 400, np.zeros(2))
    assert np.hypot(*corners.T) == pytest.approx(30 + 480 - 0.6 * 350, rel=0.005)


def test_a_stronger_evader_escapes_from_any_range_once_it_can_pay_for_one_late_dodge():
    def caught(fuel):
        return can_capture(N, Contest(0.005, 0.006, fuel, 30), planar(0, 500), 5000)

    assert caught(1.0)
    assert not caught(2.0)
