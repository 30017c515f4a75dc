"""No unavoidable hit: in every shipped level, a threat shows well before it can land."""

from itertools import takewhile

import numpy as np
import pytest

from benchmarks import notice
from benchmarks.scripted import pilot_for
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S, ticks
from orbital_defense.game.events import Happening
from orbital_defense.game.level import Setup
from orbital_defense.game.placement import slot_state
from orbital_defense.game.schedule import arrivals
from orbital_defense.game.world import World
from orbital_defense.match.match import Match
from orbital_defense.orbit import transition
from orbital_defense.store.levels import catalogue
from tests.scenes import AHEAD, N, Scene, distance, level_of, planar, rock

SHIPPED = {listed.id: listed.level for listed in catalogue().levels if listed.shipped}
STEP = 3  # ticks
# The slot, and the top, bottom and ends of the inner ring.
POSTS = tuning.RINGS[0] * np.array([[0, 0], [1, 0], [-1, 0], [0, 1], [0, -1]])


def passes(level, seed):
    """Each time that a rock comes to touch a defender at a post: when, and its notice, in s."""
    conditions = World(Setup("level", level, "expert", None, seed)).conditions
    n, end = conditions.n, conditions.duration_ticks or ticks(100)
    coast = transition(n, TICK_ORBIT_S * np.arange(0, end, STEP))[0][:, :2]
    coming = arrivals(Setup("level", level, "expert", None, seed), n)
    for body, state in takewhile(lambda arrival: arrival.body.born_tick < end, coming):
        if body.kind is not Kind.DEBRIS:
            continue
        from_slot = state - slot_state(level, n, body.born_tick)
        path = coast[: (end - body.born_tick) // STEP] @ from_slot
        up, along = np.abs(path - POSTS[:, None]).transpose(2, 0, 1)
        steps = np.arange(len(path))
        hidden = (up >= notice.HALF_HEIGHT) | (along >= notice.HALF_WIDTH)
        shown_since = np.maximum.accumulate(np.where(hidden, steps + 1, 0), axis=1)
        touching = np.hypot(up, along) <= body.radius + tuning.DEFENDER_RADIUS
        touching &= body.born_tick + STEP * steps >= body.armed_tick
        for post, step in zip(*touching.nonzero(), strict=True):
            shown = STEP * (step - shown_since[post, step])
            yield (body.born_tick + STEP * step) / TICKS_PER_PLAY_S, shown / TICKS_PER_PLAY_S


def test_every_rock_is_on_the_screen_in_good_time_for_a_defender_in_the_inner_ring():
    for name, level in SHIPPED.items():
        for seed in (0, 1):
            assert all(shown >= tuning.FAIR_PLAY_S for _, shown in passes(level, seed)), name


def test_that_check_catches_a_rock_that_is_too_fast():
    x, y, _, vx, vy, _ = transition(N, -300)[0] @ planar(0, 0, -5, 0)
    level = level_of(rock(x, y, vx, vy), duration_s=5)
    assert 0 < min(shown for _, shown in passes(level, 0)) < 1


def test_a_rock_that_the_defender_thrusts_into_at_speed_was_marked_in_good_time():
    def flown(*rocks):
        scene = Scene(*rocks, start=planar(0, 0, 0, 5), duration_s=5)
        return [scene.match.step(AHEAD) for _ in range(ticks(2.5))]

    end = transition(N, -ticks(2.2) * TICK_ORBIT_S)[0] @ (
        flown()[ticks(2.2)].states[0] * [1, 1, 0, 0, 0, 0]
    )
    views = flown(rock(*end[[0, 1, 3, 4]]))
    (hit,) = (view for view in views for event in view.events if event.what is Happening.HIT)
    early = views[hit.tick - ticks(tuning.FAIR_PLAY_S)]
    assert distance(early) > notice.HALF_WIDTH and not notice.outlook(early).approaches
    assert notice.notice_play_s(views[: hit.tick - 1], early.roster.bodies[1]) >= tuning.FAIR_PLAY_S


@pytest.mark.parametrize("name", [name for name, level in SHIPPED.items() if level.duration_s])
def test_what_strikes_a_defender_in_its_slot_was_announced_and_waits_for_the_briefing(name):
    match = Match(Setup(name, SHIPPED[name], "expert"))
    _, hits = notice.fly(match, pilot_for(match, "hold"), ticks(25))
    assert hits or SHIPPED[name].mode != "campaign"
    assert all(hit.notice_play_s >= tuning.FAIR_PLAY_S for hit in hits)
    assert all(hit.play_s >= 5 for hit in hits if SHIPPED[name].mode == "campaign")
