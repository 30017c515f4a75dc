import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from orbital_defense.orbit.cw import transition
from orbital_defense.orbit.earth import EARTH_RADIUS, MU, mean_motion
from orbital_defense.orbit.two_body import J2, EquatorialFrame, coast, gravity

RADIUS, N = EARTH_RADIUS + 500e3, mean_motion(500e3)
TIMES = np.linspace(0, math.tau / N, 5)
STATE = np.array([300.0, -900, 200, 0.2, -0.6, 0.1])


def test_gravity_is_the_slope_of_the_potential():
    def potential(place):
        r = np.linalg.norm(place)
        return MU / r * (1 - J2 * (EARTH_RADIUS / r) ** 2 * (1.5 * (place[2] / r) ** 2 - 0.5))

    place = np.array([4e6, -3e6, 5e6])
    slope = [(potential(place + step) - potential(place - step)) / 20 for step in 10 * np.eye(3)]
    assert gravity(place) == pytest.approx(slope, rel=1e-8)


def test_a_craft_ahead_on_the_same_circle_stays_there_to_a_millimetre():
    ahead = np.array([[RADIUS * (math.cos(0.01) - 1), RADIUS * math.sin(0.01), 0, 0, 0, 0]])
    assert np.abs(coast(ahead, RADIUS, 0.9, TIMES, j2=0) - ahead[:, :3]).max() < 1e-3


def test_close_in_it_agrees_with_cw():
    near = STATE / 100
    linear = transition(N, TIMES)[0][:, :3] @ near
    assert coast(near[None], RADIUS, 0.9, TIMES, j2=0)[:, 0] == pytest.approx(linear, abs=2e-3)


def test_the_rotating_frame_agrees_with_the_inertial_one():
    frame = EquatorialFrame(RADIUS, j2=0)
    flown = solve_ivp(
        lambda _, state: frame.rates(state, np.zeros(3)),
        TIMES[[0, -1]],
        STATE,
        t_eval=TIMES,
        rtol=1e-10,
    )
    inertial = coast(STATE[None], RADIUS, 0.0, TIMES, j2=0)[:, 0]
    assert pytest.approx(inertial, abs=0.01) == flown.y[:3].T
