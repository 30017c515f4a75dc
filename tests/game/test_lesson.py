"""What each step of a lesson waits for."""

import pytest

from orbital_defense.game import tuning
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.level import LessonStep
from tests.scenes import AHEAD, BACK, UP, Scene, attacker, depot, planar, tanker


def lesson(until, *entries, **keys):
    return Scene(*entries, steps=(LessonStep("Do this.", until),), **keys)


def passed(scene, script=COAST):
    return scene.play(1.6, script).view.outcome is Outcome.WON


def test_a_step_that_is_done_at_once_stays_up_for_a_second():
    steps = (LessonStep("Burn.", "burn", 0.01),) * 2
    first, second = Scene(steps=steps).play(3, UP).ticks_of(Happening.STEP)
    assert min(first, second - first) >= ticks(1)


def test_what_was_done_for_one_step_does_not_count_towards_the_next():
    steps = (LessonStep("Burn.", "burn", 0.01),) * 2
    assert Scene(steps=steps).step(UP).play(2.5).count(Happening.STEP) == 1


@pytest.mark.parametrize(("way", "counts"), [(AHEAD, True), (BACK, False), (UP, False)])
def test_only_thrust_ahead_counts_as_a_forward_burn(way, counts):
    assert passed(lesson("burn_forward"), way) == counts


@pytest.mark.parametrize(("along", "held"), [(99, True), (101, False)])
def test_holding_the_slot_means_the_innermost_ring(along, held):
    assert passed(lesson("hold", start=planar(0, along))) == held


@pytest.mark.parametrize(("sun_deg", "charged"), [(-30, True), (130, False)])
def test_charging_counts_only_in_sunlight(sun_deg, charged):
    assert passed(lesson("charge", sun_deg=sun_deg)) == charged


@pytest.mark.parametrize(("speed", "docked"), [(0.4, True), (1.5, False)])
def test_a_fast_touch_is_a_refuel_but_not_a_docking(speed, docked):
    assert passed(lesson("refuel", depot(0, 0, speed)))
    assert passed(lesson("dock", depot(0, 0, speed))) == docked


@pytest.mark.parametrize(
    ("supply", "coast_play_s", "counts"),
    [(depot, 1.1, True), (depot, 0.9, False), (tanker, 1.1, False)],
)
def test_coasting_in_takes_a_depot_and_a_second_with_no_thrust(supply, coast_play_s, counts):
    scene = lesson("coast_in", supply(0, 0, at_s=0.3 + coast_play_s)).play(0.3, Command((0.01, 0)))
    assert passed(scene) == counts
    assert scene.count(Happening.DOCK) == 1


def test_a_learner_who_strays_keeps_the_link():
    scene = lesson("burn", start=planar(0, tuning.LINK_RANGE + 100)).play(0.2)
    assert scene.view.defender.link == 1


def test_an_attacker_that_runs_dry_has_been_beaten():
    assert passed(lesson("beat", attacker("gutman", 0, 900, fuel=0.01)))


@pytest.mark.parametrize(("along", "behind"), [(-50, True), (50, False)])
def test_falling_behind_means_trailing_the_slot(along, behind):
    assert passed(lesson("fall_behind", start=planar(0, along))) == behind
