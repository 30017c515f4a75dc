"""The Stalker and the tanker."""

import numpy as np
import pytest

from orbital_defense.game.command import COAST
from orbital_defense.game.events import Happening
from orbital_defense.pilots.attackers.stalker import Stalker
from tests.scenes import UP, Scene, entering, heading, planar, tanker

PING = Stalker.terms.ping_ticks
MET = (Happening.DOCK, Happening.REFUEL)


def test_stalker_sees_a_burn_only_at_its_next_ping():
    quiet, burnt = (Scene(entering("nash", 0)).step(times=PING + 1) for _ in range(2))
    quiet.step(times=PING)
    burnt.step(UP, times=PING)
    pairs = zip(quiet.views, burnt.views, strict=True)
    same = [np.array_equal(a.accels[1], b.accels[1]) for a, b in pairs]
    assert same == [True] * (2 * PING + 1) + [False]


def test_stalker_counts_down_to_an_appointment_that_it_keeps():
    scene = Scene(entering("nash", 0))
    seen = scene.minds()
    (appointment,) = {round(view.tick + 60 * mind.countdown_play_s) for view, mind in seen}
    assert appointment - 10 <= scene.ticks_of(Happening.HIT)[0] <= appointment
    assert all(round(view.tick + 60 * mind.ping_play_s) % PING == 0 for view, mind in seen)
    assert {mind.aim for _, mind in seen} == {(0.0, 0.0)}


def dodge(degrees, pings_left):
    """Whether a burn of 0.4 s, just after the ping with so many to go, spoils the appointment."""
    scene = Scene(entering("nash", 0)).step()
    appointment = round(60 * scene.mind.countdown_play_s)
    start = appointment - pings_left * PING + 1
    burn = heading(degrees)
    end = scene.chase(
        lambda v: burn if start <= v.tick < start + 24 else COAST, appointment / 60 + 1
    )
    return end is not Happening.HIT


@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
def test_stalker_misses_a_burn_made_late_in_its_count_but_not_the_same_burn_made_early(degrees):
    assert dodge(degrees, pings_left=2)
    assert not dodge(degrees, pings_left=6)


def test_stalker_that_missed_books_again_and_comes_back():
    scene = Scene(entering("nash", 0))
    assert scene.chase(lambda view: UP if 290 <= view.tick < 314 else COAST) is Happening.HIT
    assert scene.view.tick > 384 + 5 * PING


def test_stalker_is_the_most_frugal_of_the_four_laws():
    def spent(law):
        last, _ = Scene(entering(law, 0)).minds()[-1]
        return last.roster.bodies[1].tank - last.fuel[1]

    assert spent("nash") < min(map(spent, ("pd", "gutman", "hybrid")))


@pytest.mark.parametrize("start", [(380, 1600), (-380, 1600), (900, 0)])
def test_tanker_comes_to_a_defender_who_does_not_help_and_brakes_to_meet_it(start):
    scene = Scene(tanker(*start)).play(10, until=MET)
    speeds = [np.linalg.norm(view.states[1, 3:]) for view in scene.views[:-1]]
    assert sum(map(scene.count, MET)) == 1
    assert speeds[-1] < 0.5 * max(speeds)


def test_tanker_meets_a_defender_who_is_adrift():
    scene = Scene(tanker(0, 1600), start=planar(200, -500, 0.4, -0.6)).play(20, until=MET)
    assert sum(map(scene.count, MET)) == 1
