import math

import highspy
import numpy as np
import pytest

from orbital_defense.errors import BadInput
from orbital_defense.guidance.fuel_plan import Infeasible, SolverFailed, fuel_plan
from orbital_defense.guidance.pd import PD
from orbital_defense.guidance.thrust import magnitude, saturate
from orbital_defense.orbit import Elements, elements_from_state, state_from_elements, transition
from tests.scenes import N, planar

START, ORIGIN, HALF_ORBIT_S, LIMIT = planar(200, -800), np.zeros(6), math.pi / N, 0.006


def test_the_half_orbit_transfer_costs_the_reference_value():
    plan = fuel_plan(START, ORIGIN, N, HALF_ORBIT_S, LIMIT)
    # The reference pays for each of the 16 directions in a mix. One thruster pays for their sum.
    edges = math.tau * (np.arange(16) + 0.5) / 16
    mixed = (plan.accels[:, :2] @ [np.cos(edges), np.sin(edges)]).max(axis=1) / np.cos(edges[0])
    assert mixed.sum() * plan.step_s == pytest.approx(0.933, abs=5e-4)
    assert 0.933 * math.cos(math.pi / 16) <= plan.delta_v <= 0.933
    assert plan.states[-1] == pytest.approx(ORIGIN, abs=1e-6)


def test_pd_pays_five_times_as_much_for_the_same_transfer():
    law, (phi, gamma), state, spent = PD(N, 0.0075), transition(N, 2.0), START, 0.0
    for _ in range(round(HALF_ORBIT_S / 2)):
        accel = saturate(law.accel(state), LIMIT)
        state, spent = phi @ state + gamma @ accel, spent + 2 * magnitude(accel)
    assert spent == pytest.approx(4.9, abs=0.05)
    assert spent > 5 * fuel_plan(START, ORIGIN, N, HALF_ORBIT_S, LIMIT).delta_v


def test_a_hurried_plan_uses_the_whole_limit_and_no_more():
    goal = planar(-50, 100, 0.1, -0.2)
    plan = fuel_plan(START, goal, N, 950, LIMIT)
    assert magnitude(plan.accels).max() == pytest.approx(LIMIT, rel=1e-9)
    assert plan.states[-1] == pytest.approx(goal, abs=1e-6)


def test_a_cross_track_swing_is_stopped_for_its_speed_at_the_node():
    plan = fuel_plan([0, 0, 300, 0, 0, 0], ORIGIN, N, HALF_ORBIT_S, LIMIT)
    assert plan.delta_v == pytest.approx(300 * N, rel=2e-3)
    assert plan.states[-1] == pytest.approx(ORIGIN, abs=1e-6)


@pytest.mark.parametrize("goal", [ORIGIN, [0, 0, 300, 0, 0, 0]])
@pytest.mark.parametrize("status", ["kSolveError", "kIterationLimit", "kTimeLimit", "kUnknown"])
def test_a_solver_that_gives_up_is_not_taken_to_say_that_no_plan_exists(monkeypatch, goal, status):
    answer = getattr(highspy.HighsModelStatus, status)
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _: answer)
    with pytest.raises(SolverFailed, match="the solver failed: "):
        fuel_plan(START, goal, N, HALF_ORBIT_S, LIMIT, steps=5)


def test_numbers_that_the_solver_refuses_are_a_failure():
    with pytest.raises(SolverFailed, match="too large"):
        fuel_plan(START, ORIGIN, N, HALF_ORBIT_S, 1e14)


def test_a_plan_is_found_after_other_code_has_given_highs_more_threads():
    highspy.Highs.resetGlobalScheduler(True)
    theirs = highspy.Highs()
    theirs.setOptionValue("output_flag", False)
    theirs.setOptionValue("threads", 2)
    theirs.addVar(0, 1)
    try:
        theirs.run()
        plan = fuel_plan(START, ORIGIN, N, HALF_ORBIT_S, LIMIT)
    finally:
        highspy.Highs.resetGlobalScheduler(True)
    assert plan.delta_v == pytest.approx(fuel_plan(START, ORIGIN, N, HALF_ORBIT_S, LIMIT).delta_v)


def test_too_little_time_is_said_plainly():
    with pytest.raises(Infeasible, match="in 300 s: it needs more thrust or more time"):
        fuel_plan(START, ORIGIN, N, 300, LIMIT)
    with pytest.raises(Infeasible):
        fuel_plan(ORIGIN, [0, 5000, 0, 0, 0, 0], N, 100, LIMIT, steps=5)


def test_a_goal_given_as_elements_is_met():
    goal = state_from_elements(Elements(40, -300, 250, 0.5), N)
    plan = fuel_plan(START, goal, N, HALF_ORBIT_S, LIMIT)
    assert elements_from_state(plan.states[-1], N)[:4] == pytest.approx((40, -300, 250, 0.5))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"state": [1, 2]}, "state must be"),
        ({"goal": np.zeros((2, 6))}, "one six-vector"),
        ({"goal": [math.nan] * 6}, "finite"),
        ({"orbit_s": 0}, "flight time"),
        ({"max_accel": math.inf}, "max_accel"),
        ({"steps": 0}, "steps"),
        ({"n": -1}, "mean motion"),
    ],
)
def test_bad_input_names_its_cause(change, cause):
    given = {"state": START, "goal": ORIGIN, "n": N, "orbit_s": 1000, "max_accel": LIMIT}
    with pytest.raises(BadInput, match=cause):
        fuel_plan(**given | change)
