"""The exact saddle-point solver, and the reach table that stands in for it in flight."""

import math

import numpy as np
import pytest

from orbital_defense.errors import BadInput
from orbital_defense.guidance import capture_time
from orbital_defense.guidance.reach import reach_table
from orbital_defense.guidance.saddle import solve, thrust_direction
from orbital_defense.guidance.thrust import magnitude, unit
from orbital_defense.orbit import transition
from tests.scenes import N, planar

REFERENCE = [  # x, y, vx, vy; the two thrust limits; the capture time at 30 m
    ((0, 1200, 0, 0), 0.0078, 0.006, 1166.6),
    ((0, 1200, 0, 0), 0.006, 0, 634.1),
    ((600, -900, -0.5, 0.8), 0.009, 0.006, 1404.9),
    ((1200, 0, 0, 0), 0.0078, 0.006, 4241.2),
    ((0, 1200, 0, 0), 0.005, 0.006, math.inf),
]
SKEW = np.array([300, -700, 500, 0.2, 0.1, -0.3])
NO_HORIZON = np.array([np.inf])


@pytest.mark.parametrize(("state", "pursuer", "evader", "expected"), REFERENCE)
def test_capture_time_is_within_0_05_percent_of_the_reference(state, pursuer, evader, expected):
    found = capture_time(planar(*state), N, pursuer, evader, 30)
    assert type(found) is float
    assert found == pytest.approx(expected, rel=5e-4)


@pytest.mark.parametrize(("state", "pursuer", "evader", "expected"), REFERENCE)
def test_the_table_is_within_0_5_percent_of_the_reference(state, pursuer, evader, expected):
    capture = reach_table(N, (pursuer - evader,), 30).solve(planar(*state)[None], NO_HORIZON)
    assert np.where(capture.found, capture.time_to_go, np.inf) == pytest.approx(expected, rel=5e-3)


def test_with_no_orbit_to_speak_of_it_is_the_schoolbook_answer():
    found = capture_time([300, 400, 1200, 0, 0, 0], 1e-6, 0.008, 0.006, 30)
    assert found == pytest.approx(math.sqrt(2 * (1300 - 30) / 0.002), rel=1e-4)


def final_range(state, orbit_s, pursuer, evader):
    """After each craft flies its thrust, given as a function of the time to go."""
    edges = np.linspace(orbit_s, 0, 401)
    to_go, gammas = (edges[1:] + edges[:-1]) / 2, transition(N, edges)[1][:, :3]
    pushed = np.einsum("kij,kj->i", gammas[:-1] - gammas[1:], pursuer(to_go) - evader(to_go))
    return magnitude(transition(N, orbit_s)[0][:3] @ state + pushed)


@pytest.mark.parametrize("state", [planar(600, -900, -0.5, 0.8), SKEW])
def test_best_play_ends_on_the_capture_radius_and_any_other_pursuit_ends_outside(state):
    orbit_s, xi = solve(state, N, 0.003, 30)

    def flying(limit, direction):
        return lambda to_go: limit * thrust_direction(N, to_go, direction)

    evader = flying(0.006, xi)
    assert final_range(state, orbit_s, flying(0.009, xi), evader) == pytest.approx(30, abs=0.1)
    for nudge in np.random.default_rng(0).normal(0, 0.1, (8, 3)):
        assert final_range(state, orbit_s, flying(0.009, unit(xi + nudge)), evader) > 30


def test_the_brief_window_of_a_fast_pass_is_not_stepped_over():
    state = transition(N, -500)[0] @ planar(0, 0, 0, 100)
    assert capture_time(state, N, 0.006, 0.006, 30) == pytest.approx(499.7, abs=0.01)


def test_inside_the_radius_capture_is_now():
    assert capture_time(planar(10, 10), N, 0, 0.006, 30) == 0


def test_a_batch_gives_what_each_craft_gives_alone():
    states, pursuers = np.array([planar(0, 1200), SKEW]), np.array([[0.005], [0.009]])
    alone = [[capture_time(s, N, p, 0.006, 30) for s in states] for (p,) in pursuers]
    assert capture_time(states, N, pursuers, 0.006, 30).tolist() == alone


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([0, 1200, 0, 0], N, 0.01, 0, 30), "relative_state must be"),
        ((planar(math.nan), N, 0.01, 0, 30), "relative_state must be finite"),
        ((SKEW, -N, 0.01, 0, 30), "mean motion"),
        ((SKEW, N, 0.01, -1, 30), "evader_accel must be at least 0"),
        ((SKEW, N, [1, 2], 0, [1, 2, 3]), "do not broadcast"),
    ],
)
def test_nonsense_is_refused_by_name(arguments, cause):
    with pytest.raises(BadInput, match=cause):
        capture_time(*arguments)


def scattered(count):
    return np.random.default_rng(1).normal(size=(count, 6)) * planar(400, 900, 0.4, 0.4)


@pytest.mark.parametrize("advantage", [0.0018, 0.006])
def test_the_table_agrees_with_the_solver_to_0_5_percent_and_two_degrees(advantage):
    states = scattered(25)
    exact = solve(states, N, advantage, 30)
    table = reach_table(N, (advantage,), 30).solve(states, np.full(25, np.inf))
    assert np.array_equal(table.found, np.isfinite(exact.time_to_go))
    found = table.found & (magnitude(states[:, :3]) > 30)  # inside, there is no direction
    assert found.sum() >= 20
    np.testing.assert_allclose(table.time_to_go[found], exact.time_to_go[found], rtol=5e-3)
    ours, theirs = (thrust_direction(N, s.time_to_go[found], s[1][found]) for s in (table, exact))
    assert np.vecdot(ours, theirs).min() > math.cos(math.radians(2))


def test_the_ladder_assumes_less_evasion_when_the_tank_cannot_pay():
    table, state = reach_table(N, (0.0018, 0.0048, 0.0078), 30), planar(0, 1200)
    capture = table.solve(np.array([state] * 3), np.array([1300.0, 900.0, 100.0]))
    assert capture.rung.tolist() == [0, 1, 2]
    assert capture.time_to_go[2] == pytest.approx(capture_time(state, N, 0.0078, 0, 30), rel=5e-3)


def test_the_tank_is_compared_with_the_capture_time_and_not_with_a_node_of_the_table():
    table, states = reach_table(N, (0.0018, 0.0048, 0.0078), 30), scattered(100)
    free = table.solve(states, np.full(100, np.inf))
    forced = free.found & (free.rung == 0) & (free.time_to_go > 0)
    assert forced.sum() > 50
    assert (table.solve(states, 1.001 * free.time_to_go).rung[forced] == 0).all()
    assert (table.solve(states, 0.999 * free.time_to_go).rung[forced] > 0).all()


def test_the_table_answers_a_large_batch_as_it_answers_each_craft():
    table, states = reach_table(N, (0.0018, 0.0048, 0.0078), 30), scattered(300)
    horizons = np.linspace(100, 3000, 300)
    together = table.solve(states, horizons)
    for i in range(0, 300, 13):
        alone = table.solve(states[i : i + 1], horizons[i : i + 1])
        assert alone.rung[0] == together.rung[i]
        assert alone.time_to_go[0] == pytest.approx(together.time_to_go[i], rel=1e-5)
