import numpy as np
import pytest

from orbital_defense.arena.testbed.flight import fly
from orbital_defense.arena.testbed.options import terms_for
from orbital_defense.arena.testbed.terms import TASKS, Ending, shade_rate
from orbital_defense.game.clock import TICK_ORBIT_S
from tests.duels import Coast, coasted, flown, placed

FAR = [0, 5000, 0, 0, 0, 0]


def brief(**options):
    return terms_for("pd", seconds=0.05, **options)


def endings(results):
    return [Ending(ending) for ending in results.ending]


def share(results, ending=Ending.CAPTURE):
    return np.mean(results.ending == ending)


@pytest.mark.parametrize("task", ["capture", "rendezvous", "guard"])
def test_each_task_is_a_contest_between_its_own_pilots(task):
    assert 0.1 < share(flown(*TASKS[task][:2], 60, task=task)) < 0.9
    assert share(flown(TASKS[task].attacker, "idle", task=task)) == 1


def test_in_shade_each_of_its_own_pilots_does_better_than_one_that_ignores_the_sun():
    def score(attacker, defender):
        return flown(attacker, defender, task="shade").score.mean()

    assert score("pd", "slip") < score("shadow", "slip") < 0.8 * score("shadow", "hold")


@pytest.mark.parametrize("task", TASKS)
def test_packs_and_debris_work_in_every_task_on_three_axes(task):
    results = flown(*TASKS[task][:2], 12, task=task, pack=2, debris=400, space="3d", range=400)
    assert {Ending.ATTACKER_CRASHED, Ending.DEFENDER_CRASHED} & set(endings(results))
    assert np.isfinite(results.closest_m).all()


def test_a_pass_between_two_ticks_is_a_capture_and_its_closest_approach_is_exact():
    results = coasted(brief(), [[x, -100, 0, 0, 60, 0] for x in (29, 32)])
    assert endings(results) == [Ending.CAPTURE, Ending.TIME_UP]
    assert results.closest_m[0] == pytest.approx(30)  # where the encounter stopped
    assert results.closest_m[1] == pytest.approx(32, abs=0.5)
    assert results.closest_speed == pytest.approx([60, 60], abs=0.01)


def test_a_rendezvous_needs_a_slow_arrival():
    results = coasted(
        brief(task="rendezvous"), [[0, -31, 0, 0, speed, 0] for speed in (0.55, 0.65)]
    )
    assert endings(results) == [Ending.CAPTURE, Ending.TIME_UP]


def test_debris_that_crosses_a_craft_within_one_tick_destroys_it():
    rocks = [[0, -100, 0, 0, 60, 0], [0, 4900, 0, 0, 60, 0], [90, -100, 0, 0, 60, 0]]
    results = coasted(brief(debris=1), [FAR] * 3, debris=rocks)
    assert endings(results) == [Ending.DEFENDER_CRASHED, Ending.ATTACKER_CRASHED, Ending.TIME_UP]


def test_a_pack_goes_on_when_one_of_it_is_lost():
    pack, rock = [FAR, [0, -100, 0, 0, 10, 0]], [0, 4900, 0, 0, 60, 0]
    results = coasted(brief(pack=2, debris=1), [pack], debris=[rock])
    assert (endings(results), results.ticks[0]) == ([Ending.CAPTURE], 3)


def test_the_guard_must_meet_the_attacker_before_it_reaches_the_ward():
    guards = [[0, y, 0, 0, 0, 0] for y in (-80, 80)]
    results = coasted(brief(task="guard"), [[0, -100, 0, 0, 60, 0]] * 2, defender=guards)
    assert endings(results) == [Ending.INTERCEPTED, Ending.CAPTURE]


def test_the_guards_score_is_kspdgs():
    results = coasted(brief(task="guard"), [[0, 200, 0, 0, 0, 0]], defender=[[0, 250, 0, 0, 0, 0]])
    assert results.score[0] == pytest.approx(200**2 + 1e6 / 50.1)


def test_shade_pays_most_100_m_towards_the_sun_and_adds_up_over_time():
    offsets = np.array([[100, 0, 0], [-100, 0, 0], [0, 100, 0], [400, 0, 0]], float).T[..., None]
    rates = shade_rate(offsets, np.array([[1.0], [0], [0]]))[:, 0]
    assert rates == pytest.approx([1, -1, 0, np.exp(-0.9)])
    terms = brief(task="shade")
    starts = placed(terms, [[0, 100, 0, 0, 0, 0]])
    starts.sun[:, 0] = 0, 1, 0
    assert fly(terms, starts, Coast, Coast)[0].score[0] == pytest.approx(3 * TICK_ORBIT_S, rel=1e-3)
