"""The sampled-data Nash law, checked by flying it and adding up each player's cost."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from orbital_defense.errors import BadInput
from orbital_defense.guidance.nash import Player, SampledNash
from orbital_defense.orbit import transition
from orbital_defense.orbit.cw import system_matrix
from tests.scenes import N

START = np.array([300, -900, 200, 0.2, 0.1, -0.1])
INTERVAL, SAMPLES, PARTS = 200.0, 4, 100
DT = INTERVAL / PARTS
PLAIN = (Player(1.0, 1e4, effort=1e6), Player([2.0, 0.5, 1.0], 3e4, effort=4e6))
WARY = (Player(1.0, 1e4, 1e6, disturbance=8e6), Player([2.0, 0.5, 1.0], 3e4, 4e6, disturbance=2e7))


def fly(players, deviant=0, extra_thrust=0.0, extra_disturbance=0.0):
    """Both costs. The deviant adds to its thrust or its disturbance in the first interval."""
    game = SampledNash(N, players, INTERVAL, SAMPLES)
    gains = np.array([game.gains(j, (np.arange(PARTS) + 0.5) * DT) for j in (0, 1)])
    efforts = np.array([p.effort for p in players])
    fears = np.array([min(p.disturbance, 1e30) for p in players])
    (phi, gamma), state, costs = transition(N, DT), START, np.zeros(2)
    for left in range(SAMPLES, 0, -1):
        thrusts = gains[:, left] @ state
        disturbances = -thrusts * (efforts / fears)[:, None, None]
        if left == SAMPLES:
            thrusts[deviant] += extra_thrust
            disturbances[deviant] += extra_disturbance
        costs += DT / 2 * efforts * (thrusts**2).sum(axis=(1, 2))
        costs -= DT / 2 * fears * (disturbances**2).sum(axis=(1, 2))
        first, second = thrusts + disturbances
        for accel in first - second:
            state = phi @ state + gamma @ accel
    return costs + game.values[:, 0] @ state @ state / 2


@pytest.mark.parametrize("players", [PLAIN, WARY])
def test_the_value_matrices_foretell_each_players_cost_to_0_01_percent(players):
    values = SampledNash(N, players, INTERVAL, SAMPLES).values[:, SAMPLES]
    assert fly(players) == pytest.approx(values @ START @ START / 2, rel=1e-4)


@pytest.mark.parametrize("player", [0, 1])
@pytest.mark.parametrize("players", [PLAIN, WARY])
def test_neither_player_gains_by_deviating(players, player):
    nudge, settled = np.random.default_rng(player).normal(0, 2e-5, 3), fly(players)[player]
    more, less = (fly(players, player, sign * nudge)[player] - settled for sign in (1, -1))
    assert more > 0
    assert less == pytest.approx(more, rel=0.02)  # no slope, only curvature


@pytest.mark.parametrize("player", [0, 1])
def test_no_other_disturbance_is_worse_than_the_one_planned_for(player):
    nudge, settled = np.random.default_rng(player).normal(0, 2e-5, 3), fly(WARY)[player]
    for sign in (1, -1):
        assert fly(WARY, player, extra_disturbance=sign * nudge)[player] < settled


@pytest.mark.parametrize(("fear", "bounded"), [(3e6, True), (2.4e6, False)])
def test_the_disturbance_gain_passes_1_where_a_disturbance_starts_to_pay_for_itself(fear, bounded):
    players = Player(1.0, 0.0, effort=1e3, disturbance=fear), Player(0.0, 0.0, effort=np.inf)
    game = SampledNash(N, players, INTERVAL, 1, need_worst_case=False)
    # The most squared miss that any blind thrust history buys, for each unit of its own cost.
    levers = np.hstack(transition(N, (np.arange(PARTS) + 0.5) * DT)[0][:, :3, 3:])
    assert game.disturbance_gain == pytest.approx(np.linalg.norm(levers, 2) ** 2 * DT / fear, 1e-3)
    assert (game.disturbance_gain < 1) == bounded


def test_over_one_interval_it_solves_the_coupled_open_loop_riccati_equations():
    A, game = system_matrix(N), SampledNash(N, WARY, 800, 1, need_worst_case=False)
    S = [np.diag([0, 0, 0, 1, 1, 1]) * (1 / p.effort - 1 / p.disturbance) for p in WARY]

    def backwards(_, flat):
        P = flat.reshape(2, 6, 6)
        return (P @ A + A.T @ P - P @ (S[0] @ P[0] + S[1] @ P[1])).ravel()

    solved = solve_ivp(backwards, (0, 800), game.values[:, 0].ravel(), rtol=1e-9, atol=1e-9)
    P = solved.y[:, -1].reshape(2, 6, 6)
    for j, sign in enumerate((-1, 1)):
        expected = sign * P[j, 3:] / WARY[j].effort
        np.testing.assert_allclose(game.gains(j, 0)[1, 0], expected, rtol=1e-5, atol=1e-12)


def test_a_player_who_will_not_help_never_thrusts():
    game = SampledNash(N, (WARY[0], Player(1.0, 1.0, effort=np.inf)), INTERVAL, SAMPLES)
    assert game.gains(0, 0).any()
    assert not game.gains(1, 0).any()


@pytest.mark.parametrize(
    ("player", "cause"),
    [
        (Player(1.0, 0.0, effort=1e3, disturbance=500), "no bounded Nash solution"),
        (Player(1.0, 0.0, effort=1e3, disturbance=4e3), "the disturbance has no worst case"),
        (Player(-1.0, 0.0, effort=1e3), "position weight must be symmetric and not negative"),
        (Player(1.0, [1, 2], effort=1e3), "velocity weight must be a finite number"),
        (Player(1.0, 0.0, effort=0), "effort weight must be above 0"),
    ],
)
def test_weights_with_no_solution_get_a_clear_error(player, cause):
    with pytest.raises(BadInput, match=cause):
        SampledNash(N, (player, Player(0.0, 0.0, effort=np.inf)), INTERVAL, SAMPLES)
