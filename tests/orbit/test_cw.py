import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.linalg import expm

from orbital_defense.errors import BadInput
from orbital_defense.orbit import mean_motion, transition
from orbital_defense.orbit.cw import Step, system_matrix
from tests.scenes import N

STATE = np.array([120, -800, 40, 0.3, -0.2, 0.1])
THRUST = np.array([0.002, -0.005, 0.001])


def test_mean_motion_at_500_km_is_the_reference_value_to_ten_figures():
    assert mean_motion(500e3) == pytest.approx(1.106782714e-3, abs=5e-13)


@pytest.mark.parametrize("altitude", [-1, math.nan, math.inf])
def test_an_impossible_altitude_is_refused(altitude):
    with pytest.raises(BadInput, match="altitude"):
        mean_motion(altitude)


# The series gives way to sines at 90.35 s.
@pytest.mark.parametrize("dt", [0, 1e-3, 10 / 3, 90.3, 90.4, 1000, 20_000, -700])
def test_the_step_is_the_matrix_exponential(dt):
    forced = np.zeros((9, 9))
    forced[:6, :6], forced[3:6, 6:] = system_matrix(N), np.eye(3)
    exact = expm(forced * dt)[:6]
    np.testing.assert_allclose(np.hstack(transition(N, dt)), exact, rtol=1e-9, atol=1e-12)


def test_the_step_agrees_with_integrating_the_equations_to_a_micrometre():
    def rates(_, state):
        x, _, z, vx, vy, _ = state
        return [
            *state[3:],
            *(THRUST + np.array([3 * N * N * x + 2 * N * vy, -2 * N * vx, -N * N * z])),
        ]

    flown = solve_ivp(rates, (0, 3000), STATE, method="DOP853", rtol=1e-12, atol=1e-12).y[:, -1]
    phi, gamma = transition(N, 3000)
    assert phi @ STATE + gamma @ THRUST == pytest.approx(flown, abs=1e-6)


@given(st.floats(-6000, 6000), st.floats(-6000, 6000))
def test_steps_compose(first, second):
    (phi_1, phi_2, phi), (gamma_1, gamma_2, gamma) = transition(N, [first, second, first + second])
    in_two = phi_2 @ (phi_1 @ STATE + gamma_1 @ THRUST) + gamma_2 @ THRUST
    assert in_two == pytest.approx(phi @ STATE + gamma @ THRUST, abs=1e-6)


def test_a_craft_steps_to_the_same_bits_alone_and_in_a_batch():
    chance, step = np.random.default_rng(0), Step(N, 10 / 3)
    states, accels = chance.normal(0, 500, (300, 6)), chance.normal(0, 0.006, (300, 3))
    together = step(states, accels)
    alone = [step(states[i : i + 1], accels[i : i + 1])[0] for i in range(300)]
    assert np.array_equal(together, alone)
    phi, gamma = transition(N, 10 / 3)
    np.testing.assert_allclose(together, states @ phi.T + accels @ gamma.T, atol=1e-10)


@pytest.mark.parametrize(
    ("n", "dt", "cause"), [(0, 1, "mean motion"), (N, math.nan, "dt"), (N, "soon", "dt")]
)
def test_a_step_that_makes_no_sense_is_refused(n, dt, cause):
    with pytest.raises(BadInput, match=cause):
        transition(n, dt)


def test_one_step_has_the_same_bits_alone_as_in_an_array():
    steps = np.geomspace(1e-3, 90, 20)  # the series' range, where a game's tick lies
    for step, *together in zip(steps, *transition(1.1e-3, steps), strict=True):
        assert np.array_equal(np.hstack(transition(1.1e-3, step)), np.hstack(together))
