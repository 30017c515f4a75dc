"""Each lesson, flown with the keys that its lines name and by what the screen shows."""

from concurrent.futures import Future

import pytest

from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.level import Entry, LessonStep, Level, Setup
from orbital_defense.match.match import Match
from orbital_defense.match.setup import setup_named
from orbital_defense.pilots import cues
from orbital_defense.pilots.course import chart
from orbital_defense.pilots.guide import guide_thrust
from orbital_defense.pilots.solvers import Solver
from tests.ui.learner import follow_the_arrow

LESSONS = ["slot", "drift", "depot", "laser", "hound", "burst"]


class _LateAnswer(Future):
    def __init__(self, request):
        super().__init__()
        self.set_result(chart(request))
        self._polls = 0

    def done(self):
        self._polls += 1
        return self._polls > ticks(4)


@pytest.fixture(autouse=True)
def slow_solver(monkeypatch):
    """No lesson flies the plan, so its dear courses come as seldom as on a slow machine."""
    monkeypatch.setattr(Solver, "submit", lambda self, request: _LateAnswer(request))


def told(game, *names):
    """The present line names these keys."""
    words = game.words()
    assert all(f"[{name}]" in words for name in names), words
    return game


def doing(game, step, *keys):
    """Hold the keys until this step, counted from 1, is passed."""
    lesson = game.scene.match.world.lesson
    told(game, *(key.title() for key in keys))
    game.down(*keys).wait(30, until=lambda: lesson.passed >= step).up(*keys)
    assert lesson.passed == step


def tap(game, key, wall_s):
    game.down(key).wait(wall_s).up(key)


def slot(game, seed=0):
    follow_the_arrow(told(game, "W A S D"), lambda: game.view.outcome, seed)


def drift(game):
    tap(told(game, "D"), "d", 0.3)
    doing(game, 3)
    up, along = game.view.own_state[:2]
    assert up > game.view.conditions.rings[0]
    assert along < 0
    doing(game, 4, "q")


def depot(game, seed=0):
    follow_the_arrow(told(game, "W A S D"), lambda: game.view.outcome, seed)
    assert game.scene.match.world.tally.best_chain >= 3


def laser(game):
    doing(game, 1, "space")
    game.down("space")
    doing(game, 2)
    doing(game.up("space"), 3)


def hound(game):
    doing(game, 1)
    doing(game, 3, "space")


def ring_closes(view, early_s):
    """What the ring round the defender shows."""
    due_s = cues.BURST_PLAY_S + early_s
    return any(cues.impact_play_s(view, row) <= due_s for row in view.roster.attackers)


def burst(game, early_s=0.0):
    told(game, "Left Shift").wait(1).tap("lshift")
    doing(game, 1)
    doing(game, 2, "q")
    told(game, "Space", "Left Shift").down("q", "space")
    end = game.view.tick + ticks(45)
    while not game.view.outcome and game.view.tick < end:
        if game.view.burst_ready and ring_closes(game.view, early_s):
            game.tap("lshift")
        game.frames(each_s=0.05)
    game.up("q", "space")


@pytest.mark.parametrize("fly", [slot, drift, depot, laser, hound, burst])
def test_each_lesson_is_passed_in_under_a_minute_by_doing_as_it_says(game, fly):
    game.app.change(reduced_motion=True)
    game.fly(f"school-{fly.__name__}")
    assert "{" not in game.words()
    play = game.scene
    fly(game)
    assert play.match.view.outcome == "won"
    assert play.match.view.tick < ticks(60)
    assert play.match.view.defender.hull == play.match.view.defender.craft.full_hull
    game.wait(1.5).settle()
    assert game.app.career.best_win(play.options.listed) is not None
    assert game.tap("return").scene.options.listed == game.app.career.after(play.options.listed)


def test_those_are_all_the_lessons_in_order_and_under_todays_rules(game):
    lessons = [(x.id, x.level.format) for x in game.app.career.of_mode("school")]
    assert lessons == [(f"school-{name}", 2) for name in LESSONS]


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("fly", [slot, depot])
def test_other_hands_follow_the_arrow_to_the_end_too(game, fly, seed):
    fly(game.fly(f"school-{fly.__name__}").wait(2 * seed), seed)
    assert game.view.outcome == "won"


@pytest.mark.parametrize("early_s", [-0.2, 0.3])
def test_a_burst_that_is_a_little_off_the_cue_still_passes(game, early_s):
    burst(game.fly("school-burst"), early_s)
    assert game.view.outcome == "won"


def flown(name, hands, play_s=90):
    match = Match(setup_named(f"school-{name}", "normal", None, 0))
    while not match.view.outcome and match.view.tick < ticks(play_s):
        match.step(hands(match.view))
    return match.world


def homeward(view):
    return tuple(guide_thrust(view.conditions.n, view.from_slot)[:2].tolist())


@pytest.mark.parametrize("name", LESSONS)
def test_no_lesson_passes_itself_or_kills_a_learner_who_only_watches(name):
    assert flown(name, lambda view: Command(), 120).outcome is None


@pytest.mark.parametrize(
    ("name", "hands"),
    [
        ("drift", lambda view: Command(homeward(view), lock=True)),
        ("depot", lambda view: Command(homeward(view), lock=True)),
        ("laser", lambda view: Command((0, 1) if view.tick < 20 else homeward(view))),
        ("hound", lambda view: Command((0, 1) if view.tick % 240 < 20 else homeward(view))),
        ("burst", lambda view: Command(homeward(view), lock=True)),
        ("burst", lambda view: Command(lock=True, burst=view.tick == 60)),
        ("burst", lambda view: Command((1, 0) if ring_closes(view, 0.8) else homeward(view),
                                       lock=True, burst=view.tick == 60)),
    ],
)  # fmt: skip
def test_no_lesson_is_passed_without_what_it_teaches(name, hands):
    assert flown(name, hands).outcome is None


def test_a_depot_that_is_reached_under_thrust_is_not_coasted_into():
    def chasing(view):
        rows = list(view.roster.rows_of(Kind.DEPOT))
        offsets = view.own_state - view.states[rows]
        offset = min(offsets, key=lambda x: x[:2] @ x[:2], default=view.from_slot)
        return Command(tuple(guide_thrust(view.conditions.n, offset)[:2].tolist()))

    world = flown("depot", chasing, 20)
    assert world.summary().depots
    assert world.lesson.passed == 0


def test_a_tanker_that_comes_to_a_coasting_learner_is_not_coasted_into():
    step = LessonStep(say="Coast.", until="coast_in")
    level = Level(format=2, name="Scene", steps=(step,), tankers=(Entry(position=(0, 300)),))
    match = Match(Setup("scene", level))
    summary = match.play(match.defender("idle"), ticks(20))
    assert (summary.depots, match.world.lesson.passed) == (1, 0)


def test_a_learner_who_overdoes_it_is_told_the_way_back_and_is_not_stranded(game):
    tap(game.fly("school-drift"), "d", 2)
    doing(game, 3)
    assert "Hold [Q] to fly back" in game.words()
    play = game.scene
    game.down("q").wait(90, until=lambda: game.screen != "LessonPlay")
    assert play.match.view.outcome == "won"


def test_a_learner_who_pushes_backwards_and_drifts_ahead_is_not_left_waiting(game):
    tap(game.fly("school-drift"), "a", 0.5)
    tap(game.wait(7), "d", 0.3)
    assert "Hold [Q] to fly back" in game.wait(3).words()
    assert game.scene.match.world.lesson.step.until == "fall_behind"
    game.down("q").wait(45, until=lambda: game.view.slot_range < 200).up("q")
    drift(game)
    assert game.view.outcome == "won"


@pytest.mark.parametrize("name", ["slot", "depot"])
def test_a_learner_who_burns_the_whole_tank_starts_again(game, name):
    play = game.fly(f"school-{name}").scene
    game.down("w").wait(30, until=lambda: game.scene is not play).up("w")
    assert (game.scene.options, game.view.tick < ticks(1)) == (play.options, True)
    assert "starts again" in game.notices


def test_a_learner_who_runs_dry_near_the_slot_is_told_of_the_tanker_and_flies_on(game):
    game.fly("school-depot")
    for key in "wssw" * 20:
        if game.view.fuel[0]:
            tap(game, key, 0.2)
    assert "Wait for the tanker" in game.words()
    play = game.scene
    game.wait(20, until=lambda: game.view.fuel[0])
    assert game.scene is play
    assert "coast into" in game.words().replace("\n", " ")


def test_a_lesson_can_be_skipped(game):
    game.tap("return", "escape").choose("Skip")
    assert game.scene.options.listed.id == "school-drift"


def test_going_on_from_a_failed_last_lesson_keeps_the_chosen_difficulty_and_law(game):
    game.app.change(difficulty="easy", attacker="nash")
    game.fly(game.app.career.of_mode("school")[-1].id).scene.match.world.defenders[0].hull = 0
    flight = (
        game.wait(3, until=lambda: game.screen == "Debrief").wait(0.6).choose("Next").scene.options
    )
    assert flight.listed == game.app.career.of_mode("campaign")[0]
    assert (flight.difficulty, flight.attacker) == ("easy", "nash")
