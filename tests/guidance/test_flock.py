"""What Olfati-Saber's law promises, with the Gnat's gains and thrust limit, on the CW equations."""

from functools import cache

import numpy as np
import pytest

from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.guidance.flock import Flock, Gains, Obstacle
from orbital_defense.guidance.thrust import saturate
from orbital_defense.orbit.cw import Step, system_matrix
from orbital_defense.pilots.attackers.gnat import gains_for
from tests.scenes import N, planar

LIMIT, SPACING = tuning.BREEDS["flock"].thrust * tuning.DEFENDER_ACCEL, tuning.SWARM_SPACING
LAW, STEP = Flock(N, SPACING, gains_for(LIMIT)), Step(N, TICK_ORBIT_S)


def cloud(side, along):
    """A loose square of craft, each with a velocity of its own."""
    chance, states = np.random.default_rng(0), np.zeros((side * side, 6))
    grid = np.indices((side, side)).reshape(2, -1).T - (side - 1) / 2
    states[:, :2] = 80 * grid + chance.uniform(-15, 15, grid.shape) + (0, along)
    states[:, 3:5] = chance.uniform(-0.3, 0.3, grid.shape)
    return states


def flown(states, ticks, leader=None, obstacles=()):
    """Each tick's states, less those of a leader that coasts."""
    history, leader = [], np.zeros((1, 6)) if leader is None else leader[None]
    for _ in range(ticks):
        states = STEP(states, saturate(LAW.accel(states - leader, None, obstacles), LIMIT))
        leader = STEP(leader, np.zeros((1, 3)))
        history.append(states - leader)
    return np.array(history)


@cache
def chase():
    return flown(cloud(6, 1200), 1100, planar(200, -100, 0.3, -0.44))


def nearest(states):
    gaps = np.linalg.norm(states[..., :, None, :3] - states[..., None, :, :3], axis=-1)
    return np.sort(gaps, axis=-1)[..., 1]


def test_the_demand_is_the_papers_sum_over_every_pair():
    states, unit, gains = 0.5 * cloud(5, 300), SPACING / 7, gains_for(LIMIT)
    states[:, 2] = np.linspace(-20, 20, 25)

    def norm(z):
        return (np.sqrt(1 + 0.1 * np.dot(z, z)) - 1) / 0.1

    def bump(z):
        return 1 if z < 0.2 else (1 + np.cos(np.pi * (z - 0.2) / 0.8)) / 2 if z <= 1 else 0

    def sigma(z):
        return z / np.sqrt(1 + np.dot(z, z))

    for own, demand in zip(states, LAW.accel(states), strict=True):
        u = -gains.leader[0] * sigma(own[:3] / unit) - gains.leader[1] * own[3:]
        for other in states:
            z = (other - own)[:3] / unit
            a_ij, n_ij = bump(norm(z) / norm(8.4)), z / np.sqrt(1 + 0.1 * z @ z)
            u += gains.lattice[0] * a_ij * (5 * sigma(norm(z) - norm(7.0) + 0.75) - 3) / 2 * n_ij
            u += gains.lattice[1] * a_ij * (other - own)[3:]
        assert demand + system_matrix(N)[3:] @ own == pytest.approx(u, abs=1e-12)


def test_with_no_pull_from_a_leader_neighbours_settle_one_spacing_apart():
    law = Flock(N, SPACING, Gains(gains_for(LIMIT).lattice, (0, 0), (0, 0.01)))
    states = np.array([planar(0, 0), planar(0, 54), planar(54, 27)])
    for _ in range(300):
        states = STEP(states, law.accel(states))
    assert nearest(states) == pytest.approx(SPACING, rel=0.01)


def test_round_its_leader_the_flock_is_a_lattice_a_little_squeezed():
    gaps = nearest(chase()[-1])
    assert 0.7 * SPACING < gaps.min() <= gaps.max() < SPACING


def test_the_velocities_come_to_agree():
    spreads = chase()[:, :, 3:5].std(axis=1).max(axis=1)
    assert spreads[-1] < 0.05 * spreads[0]


def test_no_two_craft_ever_touch():
    assert nearest(chase()[::3]).min() > 2 * tuning.SWARM_RADIUS


def test_the_flocks_centre_tracks_a_leader_that_moves():
    centre = chase()[-1].mean(axis=0)
    assert np.linalg.norm(centre[:3]) < SPACING / 3
    assert np.linalg.norm(centre[3:]) < 0.01


def test_a_flock_splits_round_an_obstacle_and_joins_again():
    sphere = Obstacle(planar(0, 700), 100.0, 120.0)
    history = flown(cloud(4, 1300), 800, obstacles=[sphere])
    assert np.linalg.norm(history[..., :2] - (0, 700), axis=-1).min() > sphere.radius
    sides = history[np.abs(history[..., 1] - 700).argmin(axis=0), np.arange(16), 0]
    assert min((sides > 100).sum(), (sides < -100).sum()) >= 4
    assert nearest(history[-1]).max() < 1.2 * SPACING > np.abs(history[-1, :, :2].mean(0)).max()


def test_flocks_in_one_batch_do_not_see_each_other():
    one, other = 0.6 * cloud(3, 100), 0.5 * cloud(3, 130)
    together = LAW.accel(np.vstack((one, other)), np.repeat((0, 1), 9))
    assert together == pytest.approx(np.vstack((LAW.accel(one), LAW.accel(other))), abs=1e-12)
