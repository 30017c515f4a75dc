import numpy as np
import pytest

from orbital_defense.guidance.pd import PD
from orbital_defense.guidance.thrust import magnitude, saturate, unit
from orbital_defense.orbit.cw import Step, system_matrix
from tests.scenes import N, planar


@pytest.mark.parametrize("damping", [0.5, 0.8, 2.0])
def test_each_axis_closes_as_a_second_order_system_of_the_chosen_damping(damping):
    closed = system_matrix(N)
    closed[3:] += PD(N, 0.0075, damping).accel(np.eye(6)).T
    expected = np.kron([[0, 1], [-(0.0075**2), -2 * damping * 0.0075]], np.eye(3))
    np.testing.assert_allclose(closed, expected, atol=1e-15)


def test_the_reference_return_costs_4_9_m_s_at_the_thrust_limit():
    law, step, state, spent = PD(N, 0.0075), Step(N, 10 / 3), planar(200, -800)[None], 0
    for _ in range(round(np.pi / N * 0.3)):
        thrust = saturate(law.accel(state), 0.006)
        state, spent = step(state, thrust), spent + magnitude(thrust)[0] * 10 / 3
    assert spent == pytest.approx(4.9, abs=0.05)
    assert np.abs(state).max() < 0.01


def test_the_spring_pulls_no_harder_beyond_its_longest_pull():
    near, edge, far = PD(N, 0.01, longest_pull=500).accel(np.outer([100, 500, 9000], planar(0, 1)))
    assert near[1] == pytest.approx(-0.01)
    assert far == pytest.approx(edge)


def test_saturation_keeps_the_direction_and_leaves_small_and_zero_thrust_alone():
    thrusts = np.array([[3.0, 4, 0], [0.3, 0.4, 0], [0, 0, 0]])
    np.testing.assert_allclose(saturate(thrusts, 1), [[0.6, 0.8, 0], [0.3, 0.4, 0], [0, 0, 0]])
    assert not unit(thrusts)[2].any()
