import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orbital_defense.errors import BadInput
from orbital_defense.orbit import transition, two_impulse
from tests.scenes import N, planar

states = st.tuples(*[st.floats(-2000, 2000)] * 3, *[st.floats(-2, 2)] * 3).map(np.array)


def test_vallados_example_6_15_to_eight_decimals():
    first, _ = two_impulse([-70.933, 20.357, -11.17, 0, 0, 0], np.zeros(6), 1.0854102839e-3, 300)
    assert first == pytest.approx([0.27419084, 0.01346672, 0.03590798], abs=1e-8)


@given(states, states, st.floats(10, 2700))
def test_the_two_burns_arrive_at_the_target(state, target, orbit_s):
    first, second = (np.r_[0, 0, 0, burn] for burn in two_impulse(state, target, N, orbit_s))
    assert transition(N, orbit_s)[0] @ (state + first) + second == pytest.approx(target, abs=1e-7)


def test_at_a_whole_orbit_it_can_move_along_track_but_not_up():
    first, second = two_impulse(planar(0, -1000), planar(), N, math.tau / N)
    assert first == pytest.approx([0, -1000 * N / (3 * math.tau), 0], abs=1e-9)
    assert second == pytest.approx(-first, abs=1e-9)
    with pytest.raises(BadInput, match="pick another time"):
        two_impulse(planar(100, 0), planar(), N, math.tau / N)


@pytest.mark.parametrize("orbit_s", [0, -5, math.inf, math.nan])
def test_an_impossible_flight_time_is_refused(orbit_s):
    with pytest.raises(BadInput, match="flight time"):
        two_impulse(planar(1), planar(), N, orbit_s)
