"""The guide arrow can be trusted from anywhere that a run can be saved."""

import numpy as np
import pytest

from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.guidance.pd import PD
from orbital_defense.orbit import mean_motion, transition
from orbital_defense.pilots.guide import guide_thrust
from tests.scenes import N, Scene, planar


def ring(range_m, speed):
    """States all round the slot, each moving in one of four directions."""
    return np.array(
        [
            planar(range_m * np.cos(a), range_m * np.sin(a), speed * np.cos(b), speed * np.sin(b))
            for a in np.radians(range(0, 360, 30))
            for b in a + np.radians([0, 90, 180, 270])
        ]
    )


@pytest.mark.parametrize(
    ("altitude_km", "range_m", "speed"),
    [(500, 1200, 3), (500, 2400, 1.5), (500, 2900, 0.5), (200, 2400, 1), (20_200, 3000, 3)],
)
def test_it_gets_home_on_two_thirds_of_a_tank_before_the_link_fades(altitude_km, range_m, speed):
    n, states, step = mean_motion(altitude_km * 1000), ring(range_m, speed), 5
    phi, gamma = transition(n, step * TICK_ORBIT_S)
    spent, unlinked_ticks = 0, 0
    for _ in range(ticks(30) // step):
        accels = tuning.DEFENDER_ACCEL * guide_thrust(n, states)
        states = states @ phi.T + accels @ gamma.T
        spent += np.linalg.norm(accels, axis=1) * step * TICK_ORBIT_S
        unlinked_ticks += step * (np.linalg.norm(states[:, :2], axis=1) > tuning.LINK_RANGE)
    assert np.abs(states[:, :2]).max() < 5
    assert spent.max() < 20
    assert unlinked_ticks.max() < ticks(tuning.LINK_PLAY_S)


@pytest.mark.parametrize("pilot", ["hold", "novice"])
def test_a_pilot_who_follows_it_comes_back_from_high_above_and_rising(pilot):
    scene = Scene(start=planar(2000, 0, 1.5, 0))
    view = scene.play(25, scene.pilot(pilot), until=lambda view: view.slot_range < 100).view
    assert view.slot_range < 100


def test_inside_the_rings_it_is_the_pd_law():
    states = ring(tuning.RINGS[-1], 2)
    demand = PD(N, 0.0075).accel(states) / tuning.DEFENDER_ACCEL
    limited = demand / np.maximum(np.linalg.norm(demand, axis=1, keepdims=True), 1)
    assert guide_thrust(N, states) == pytest.approx(limited)


def test_it_never_jumps_on_the_way_out():
    for edge in ring(3500, 2)[::5]:
        arrows = guide_thrust(N, np.linspace(0.1, 1, 1000)[:, None] * edge)
        assert np.abs(np.diff(arrows, axis=0)).max() < 0.05
