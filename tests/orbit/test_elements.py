import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orbital_defense.errors import BadInput
from orbital_defense.orbit import Elements, elements_from_state, state_from_elements, transition
from tests.scenes import N

REFERENCE = Elements(x_d=40, y_d=-300, a_e=250, beta=0.5, z_max=30, gamma=1)
offsets, sizes, angles = st.floats(-1e4, 1e4), st.floats(1, 1e4), st.floats(-3.1, 3.1)
speeds = st.floats(-10, 10)


def test_the_reference_elements_give_the_reference_state_after_1000_s_to_six_decimals():
    expected = [44.497328, -116.568823, 15.290326, 0.138258, -0.076362, -0.028567]
    assert state_from_elements(REFERENCE, N, 1000) == pytest.approx(expected, abs=5e-7)
    stepped = transition(N, 1000)[0] @ state_from_elements(REFERENCE, N)
    assert stepped == pytest.approx(expected, abs=5e-7)


@given(st.builds(Elements, offsets, offsets, sizes, angles, sizes, angles))
def test_elements_round_trip(elements):
    again = elements_from_state(state_from_elements(elements, N), N)
    assert again == pytest.approx(elements, abs=1e-8)


@given(st.tuples(offsets, offsets, offsets, speeds, speeds, speeds))
def test_states_round_trip_even_with_no_ellipse_or_no_swing(state):
    assert state_from_elements(elements_from_state(state, N), N) == pytest.approx(state, abs=1e-8)


def test_a_coasting_craft_keeps_its_shape_while_its_centre_drifts():
    times = np.linspace(0, 9000, 7)
    along = elements_from_state(transition(N, times)[0] @ state_from_elements(REFERENCE, N), N)
    for name in ("x_d", "a_e", "z_max", "gamma"):
        assert getattr(along, name) == pytest.approx(getattr(REFERENCE, name))
    assert along.y_d == pytest.approx(-300 - 1.5 * N * 40 * times)


def test_a_state_that_is_not_a_six_vector_is_refused():
    with pytest.raises(BadInput, match=r"\(x, y, z, vx, vy, vz\)"):
        elements_from_state([0, 1200, 0, 0], N)
