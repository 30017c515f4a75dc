"""The LQ law, the observer and the switch."""

import decimal
import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.linalg import solve_continuous_are

from orbital_defense.errors import BadInput
from orbital_defense.guidance import lq
from orbital_defense.guidance.hybrid import Observer, Switch, compensated
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.orbit.cw import Step, system_matrix
from tests.scenes import N, planar

DT = 10 / 3
A, B, POSITION = system_matrix(N), np.eye(6, 3, k=-3), np.diag([1.0, 1, 1, 0, 0, 0])
PUSH = np.array([0.002, -0.005, 0.001])


def test_the_riccati_solution_agrees_with_integrating_its_equation():
    def backwards(_, flat):
        P = flat.reshape(6, 6)
        return (P @ A + A.T @ P + POSITION - P @ B @ B.T @ P * (1 / 1e9 - 1 / 4e9)).ravel()

    solved = solve_ivp(backwards, (0, 900), 50 * POSITION.ravel(), rtol=1e-10, atol=1e-8)
    ours = lq.riccati(N, lq.Costs(final=50, running=1, pursuer=1e9, evader=4e9), 900)[-1]
    np.testing.assert_allclose(ours, solved.y[:, -1].reshape(6, 6), rtol=1e-6, atol=1e-6)


def steady_gain():
    return lq.gain(lq.riccati(N, lq.Costs(0, 1, 1e9), 8000)[-1], 1e9)


def test_over_a_long_horizon_the_gain_is_that_of_the_algebraic_equation():
    P = solve_continuous_are(A, B, POSITION, 1e9 * np.eye(3))
    np.testing.assert_allclose(steady_gain(), -B.T @ P / 1e9, rtol=1e-6, atol=1e-12)


def test_an_evader_whose_thrust_is_cheaper_gets_a_clear_error():
    with pytest.raises(BadInput, match="no bounded LQ solution"):
        lq.riccati(N, lq.Costs(final=50, running=1, pursuer=1e9, evader=1e8), 900)


def watch(observer, disturbance, ticks, law=None):
    """The memory and the relative state after each tick."""
    step, relative = Step(N, DT), planar(200, -900)[None]
    memory, chance, seen = observer.start(relative), np.random.default_rng(0), []
    for tick in range(ticks):
        own = law(relative, memory) if law else chance.normal(0, 0.006, (1, 3))
        observer.expect(memory, relative, own)
        relative = step(relative, own + disturbance(tick))
        observer.measure(memory, relative)
        seen.append((memory[0].copy(), relative[0]))
    return map(np.array, zip(*seen, strict=True))


@pytest.mark.parametrize("rate", [0.01, 1.0, 100.0])  # Euler's method is unstable above 0.6
def test_the_estimate_converges_at_its_rate_whatever_the_pursuer_does(rate):
    memories, _ = watch(Observer(N, DT, rate), lambda tick: PUSH, 60)
    expected = np.outer(1 - np.exp(-rate * DT * np.arange(1, 61)), PUSH)
    np.testing.assert_allclose(Observer.disturbance(memories), expected, atol=1e-12)


def test_the_auxiliary_error_is_the_gap_to_a_system_driven_by_the_estimate():
    def coast(relative, memory):
        return np.zeros((1, 3))

    memories, states = watch(Observer(N, DT, 0.02), lambda t: PUSH * math.sin(t / 9), 80, coast)
    step, auxiliary = Step(N, DT), planar(200, -900)[None]
    for estimate in [np.zeros(3), *Observer.disturbance(memories[:-1])]:
        auxiliary = step(auxiliary, estimate[None])
    assert Observer.error(memories[-1]) == pytest.approx(magnitude((states[-1] - auxiliary[0])[:3]))
    assert Observer.error(memories[-1]) > 1


def test_a_fading_error_dies_away_once_the_estimate_is_good():
    kept, faded = (
        Observer.error(next(watch(Observer(N, DT, 0.02, fade_s), lambda tick: PUSH, 400)))
        for fade_s in (math.inf, 80)
    )
    assert kept[-1] > 100
    assert faded[-1] < 0.01 < 1 < faded.max()


def test_the_estimate_closes_the_gap_at_which_the_lq_law_alone_stalls():
    gain = steady_gain()

    def final_range(trust):
        def law(relative, memory):
            return compensated(gain, relative, trust * Observer.disturbance(memory))

        _, states = watch(Observer(N, DT, 0.02), lambda tick: PUSH, 900, law)
        return magnitude(states[-1, :3])

    assert final_range(trust=1) < 0.1 < 100 < final_range(trust=0)


@pytest.mark.parametrize(
    ("error", "capture_s", "commits", "stays"),
    [
        (50, math.inf, True, True),
        (0, 300, True, True),
        (13, math.inf, False, True),
        (0, 1200, False, True),
        (12, 1201, False, False),
    ],
)
def test_the_switch_trips_on_error_or_a_near_capture_with_hysteresis(
    error, capture_s, commits, stays
):
    now = Switch(50, 300, hysteresis=4).committed(np.array([False, True]), error, capture_s)
    assert now.tolist() == [commits, stays]


@pytest.mark.parametrize(("effort", "dt"), [(1e11, 9.0), (1e5, 2.0), (1e-2, 2.0), (1.0, 0.0)])
def test_the_hamiltonians_exponential_matches_its_series_summed_to_fifty_digits(effort, dt):
    A = system_matrix(1.1e-3)
    authority, Q = np.diag([0, 0, 0, 1, 1, 1]), np.diag([1, 1, 1, 0, 0, 0])
    matrix = np.block([[-A, authority / effort], [Q, A.T]]) * dt
    with decimal.localcontext(prec=50):
        exact, term = (np.vectorize(decimal.Decimal)(x) for x in (matrix, np.eye(12)))
        total = term
        for order in range(1, 70):
            term = term @ exact / order
            total = total + term
    assert np.allclose(lq._exponential(matrix), total.astype(float), rtol=1e-11, atol=0)
