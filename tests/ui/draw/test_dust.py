import numpy as np
import pygame
import pytest
from scipy.integrate import solve_ivp

from orbital_defense.game.clock import WARP
from orbital_defense.orbit import mean_motion
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.fight.dust import STEP_PLAY_S, Dust

N = mean_motion(500e3)


def drawn(dust, share=1.0):
    """How much light it adds to a black screen."""
    canvas, camera = Canvas(pygame.Surface((1280, 720)), dust=share), Camera()
    camera.aim(canvas.rect, 0, 0j, (0, 0))
    dust.draw(canvas, camera, N, None)
    return int(pygame.surfarray.array3d(canvas.surface).sum())


@pytest.fixture
def dust():
    dust = Dust()
    drawn(dust)
    return dust


def test_motes_above_the_slot_fall_behind_and_those_below_run_ahead(dust):
    x, _, vx, vy = dust.states.T
    assert vy == pytest.approx(-1.5 * N * x)
    assert not vx.any()
    assert x.min() < -700 < 700 < x.max()


def test_pushed_motes_coast_on_the_cw_equations(dust):
    def rates(_, state):
        x, _, vx, vy = state
        return vx, vy, 3 * N * N * x + 2 * N * vy, -2 * N * vx

    dust.push(0j, 400, 2.0)
    pushed = np.flatnonzero(dust.states[:, 2])
    starts = dust.states[pushed]
    assert len(pushed) > 20
    assert np.hypot(starts[:, 0], starts[:, 1]).max() < 400
    assert (starts[:, 0] * starts[:, 2] > 0).all()  # outwards

    dust.advance(6.5 * STEP_PLAY_S)
    span = 0, 6 * STEP_PLAY_S * WARP
    truth = [solve_ivp(rates, span, start, rtol=1e-11, atol=1e-11).y[:, -1] for start in starts]
    assert dust.states[pushed] == pytest.approx(np.array(truth), abs=1e-6)


def test_a_slow_machine_is_given_less_of_it(dust):
    assert drawn(dust, 0.25) / drawn(dust) == pytest.approx(0.25, abs=0.1)
    assert drawn(dust, 0.0) == 0
