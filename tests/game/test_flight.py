"""Time, thrust, fuel and commands."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orbital_defense.game import clock
from orbital_defense.game.command import STEPS, Command, rounded
from orbital_defense.game.events import Happening
from orbital_defense.orbit import transition
from tests.scenes import AHEAD, UP, N, Scene, planar, rock

finite = st.floats(allow_nan=False, allow_infinity=False)
vectors = st.tuples(finite, finite) | st.tuples(st.floats(-2, 2), st.floats(-2, 2))


def test_a_tick_is_a_third_of_ten_orbit_seconds_and_an_orbit_takes_28_s_of_play():
    assert clock.ticks(1) == 60
    assert pytest.approx(10 / 3) == clock.TICK_ORBIT_S
    assert math.tau / N / clock.WARP == pytest.approx(28.4, abs=0.05)


def test_everything_moves_by_the_cw_equations():
    view = Scene(rock(300, -900, 0.2, -0.4)).play(2, UP).view
    phi, gamma = transition(N, 400)
    assert view.states[0] == pytest.approx(gamma @ [0.006, 0, 0], abs=1e-9)
    assert view.states[1] == pytest.approx(phi @ planar(300, -900, 0.2, -0.4), abs=1e-3)


@pytest.mark.parametrize(
    ("stick", "share"), [((1, 0), 1), ((1, 1), 1), ((-40, 9), 1), ((0.3, 0.4), 0.5)]
)
def test_thrust_is_analogue_and_no_faster_on_a_diagonal(stick, share):
    view = Scene().step(Command(stick)).view
    thrust = np.linalg.norm(view.accels[0])
    assert thrust == pytest.approx(0.006 * share, rel=3e-3)
    assert 30 - view.fuel[0] == pytest.approx(thrust * clock.TICK_ORBIT_S)


def test_the_last_burn_is_cut_to_what_the_tank_holds_and_then_the_thruster_is_dead():
    scene = Scene(fuel=0.05).step(AHEAD, times=5)
    assert [view.accels[0, 1] for view in scene.views[1:]] == pytest.approx(
        [0.006, 0.006, 0.003, 0, 0], abs=1e-5
    )
    assert scene.view.fuel[0] == 0
    assert scene.ticks_of(Happening.TANK_DRY) == [3]
    assert scene.match.world.summary().delta_v == pytest.approx(0.05)


def test_a_view_stays_as_it_was_while_the_match_goes_on():
    scene = Scene(rock(0, 300)).step(Command((1, 0), lock=True))
    view = scene.view
    before = view.states.tolist(), view.accels.tolist(), dict(view.fuel), dict(view.heat)
    scene.play(1, Command((0, -1), lock=True))
    assert (view.states.tolist(), view.accels.tolist(), view.fuel, view.heat) == before


@given(vectors, st.none() | vectors, st.booleans())
def test_a_rounded_command_is_whole_steps_within_the_limit_and_rounds_to_itself(thrust, aim, lock):
    command = rounded(Command(thrust, aim, lock))
    for x, y in (command.thrust, command.aim or (0, 0)):
        assert x * x + y * y <= 1
        assert (x * STEPS, y * STEPS) == (int(x * STEPS), int(y * STEPS))
    assert rounded(command) == command


def test_a_short_aim_keeps_its_direction_and_a_zero_aim_is_none():
    assert rounded(Command(aim=(3e-9, -4e-9))).aim == pytest.approx((0.6, -0.8), abs=1e-3)
    assert rounded(Command(aim=(0, 0), lock=True)) == Command(lock=True)


@pytest.mark.parametrize("command", [Command((math.nan, 0)), Command(aim=(0, math.inf))])
def test_a_command_that_is_not_finite_is_refused(command):
    with pytest.raises(ValueError, match="must be finite"):
        rounded(command)
