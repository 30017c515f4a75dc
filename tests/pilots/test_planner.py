import sys
from concurrent.futures import Future
from contextlib import closing

import highspy
import numpy as np
import pytest

from orbital_defense.game.events import Happening
from orbital_defense.game.level import RelativeOrbit
from orbital_defense.pilots.course import Request, chart
from orbital_defense.pilots.planner import Planner
from orbital_defense.pilots.solvers import OffFrame
from tests.scenes import UP, N, Scene, depot, planar

FAR = planar(200, -800)


def spent(scene):
    return scene.match.world.tally.delta_v


@pytest.mark.parametrize("keys", [{}, {"altitude_km": 35_786}, {"slot": RelativeOrbit(a_e=500)}])
def test_it_arrives_when_it_said_for_what_it_said_and_stays(keys):
    scene, planner = Scene(start=FAR, **keys), Planner()
    planner.look(scene.view)
    plan = planner.plan
    scene.step(planner.command, len(plan.thrusts) + 180)
    assert max(view.slot_range for view in scene.views[plan.arrival_tick + 24 :]) < 3
    assert spent(scene) == pytest.approx(plan.delta_v, rel=0.03)
    assert planner.plan is None


def test_the_guide_is_charted_from_the_same_state_as_it_would_really_fly():
    scene, planner = Scene(start=FAR), Planner(compare=True)
    planner.look(scene.view)
    plan, guide, *_ = planner.chart
    scene.step(scene.pilot("hold"), len(guide.thrusts))
    assert plan.path[0] == pytest.approx(guide.path[0])
    assert guide.path == pytest.approx(np.array([v.states[0, :2] for v in scene.views]), abs=1)
    assert guide.delta_v == pytest.approx(spent(scene), rel=0.01)
    assert plan.delta_v < guide.delta_v / 3


def test_it_docks_softly_and_then_comes_home():
    scene, planner = Scene(depot(150, 600, -0.2, -0.4)), Planner(haste=0.4)
    target = scene.view.roster.bodies[1].id
    scene.play(12, lambda view: planner.command(view, target))
    assert scene.count(Happening.DOCK) == 1
    assert scene.view.slot_range < 3


def test_it_plans_afresh_after_a_shove():
    scene, planner = Scene(start=FAR), Planner(haste=0.4)
    scene.play(1, planner.command).play(1, UP).play(10, planner.command)
    assert scene.view.slot_range < 3


def test_a_small_tank_gets_a_slower_plan():
    rich, poor = (chart(Request(N, 0, FAR, np.zeros(6), fuel, 0.4)).plan for fuel in (30, 1.1))
    assert poor.delta_v <= 1.1 < rich.delta_v
    assert poor.play_s > rich.play_s


@pytest.mark.parametrize(
    ("start", "fuel", "words"),
    [(FAR, 0.2, "Not enough fuel: needs 0."), (planar(0, 0, 90), 30, "Out of reach within 30 s")],
)
def test_with_no_plan_it_says_why_and_spends_nothing(start, fuel, words):
    scene, planner = Scene(start=start, fuel=fuel), Planner()
    scene.step(planner.command, 5)
    assert planner.chart.trouble.startswith(words)
    assert planner.plan is None
    assert spent(scene) == 0


def test_a_solvers_failure_is_not_called_out_of_reach_and_spares_the_plan_in_hand(monkeypatch):
    scene, flying, fresh = Scene(start=FAR), Planner(haste=0.4), Planner()
    flying.look(scene.view)
    plan = flying.plan
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    fresh.look(scene.view)
    assert (fresh.plan, fresh.chart.trouble) == (None, "The planner's solver failed")
    scene.step(flying.command, len(plan.thrusts) + 24)
    assert scene.view.slot_range < 3


@pytest.mark.parametrize(("late_ticks", "play_s"), [(20, 11), (70, 16), (130, 24)])
def test_answers_that_come_late_still_bring_it_home(late_ticks, play_s):
    class Late:
        lead_ticks = OffFrame.lead_ticks

        def submit(self, request):
            asked.append((scene.view.tick, request, Future()))
            return asked[-1][2]

    def fly(view):
        if asked and view.tick >= asked[0][0] + late_ticks:
            _, request, answer = asked.pop(0)
            answer.set_result(chart(request))
        return planner.command(view)

    asked, planner = [], Planner(Late(), haste=0.4)
    scene = Scene(start=FAR)
    scene.play(play_s, fly)
    assert scene.view.slot_range < 3


def test_off_the_frame_another_process_gives_the_same_answer(monkeypatch):
    request = Request(N, 7, FAR, np.zeros(6), 30, 0.2)
    expected = chart(request).plan
    monkeypatch.setattr("orbital_defense.pilots.solvers.chart", None)  # not in this process
    with closing(OffFrame()) as solver:
        plan = solver.submit(request).result(60).plan
    assert plan.states == pytest.approx(expected.states)


@pytest.mark.parametrize("python", ["missing", "broken"])
def test_if_that_process_fails_there_is_still_an_answer(python, monkeypatch, tmp_path):
    if python == "missing":
        monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    else:
        monkeypatch.setenv("PYTHONHOME", str(tmp_path))
    with closing(OffFrame()) as solver:
        assert solver.submit(Request(N, 0, FAR, np.zeros(6), 30, 0.2)).result(60).plan
