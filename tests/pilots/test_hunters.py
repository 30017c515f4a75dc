"""What holds for all five attackers."""

import numpy as np
import pytest

from benchmarks.duels import duel
from orbital_defense.arena.testbed.terms import Terms
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.events import Happening
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.orbit.cw import Step
from orbital_defense.pilots.hunter import Matchup
from orbital_defense.pilots.registry import HUNTERS
from tests.scenes import LOCK, UP, N, Scene, entering, planar, rock

LAWS = list(tuning.BREEDS)


@pytest.mark.parametrize("difficulty", tuning.DIFFICULTIES)
@pytest.mark.parametrize("law", LAWS)
def test_hits_an_idle_defender_from_the_entry_that_takes_longest(law, difficulty):
    scene = Scene(entering(law, -380), difficulty=difficulty)  # low and ahead, so drifting away
    assert scene.chase(play_s=12) is Happening.HIT


@pytest.mark.parametrize("law", LAWS)
def test_hits_an_idle_defender_from_the_quickest_entry_too(law):
    assert Scene(entering(law, -380, side=-1)).chase(play_s=7) is Happening.HIT


@pytest.mark.parametrize("law", LAWS)
def test_a_locked_laser_kills_it_before_it_hits(law):
    assert Scene(entering(law, 380)).chase(LOCK) is Happening.KILL


@pytest.mark.parametrize("law", LAWS)
def test_cannot_react_to_a_command_before_it_has_moved_the_defender(law):
    coasting, burning = (Scene(entering(law, 0)).step(times=96) for _ in range(2))
    coasting.step()
    burning.step(UP)
    assert burning.view.accels[1].any()
    assert np.array_equal(burning.view.accels[1], coasting.view.accels[1])


def test_knows_nothing_of_what_is_scheduled():
    alone = Scene(entering("adaptive", 0)).step(times=100)
    first = Scene(entering("adaptive", 0), entering("pd", 0, at_s=3), rock(0, -900, at_s=1))
    assert np.array_equal(first.step(times=100).view.states[1], alone.view.states[1])


def fly(law, starts, drop_first_at=None):
    """The last craft's thrust at each tick, against a defender who reverses once."""
    hunter, step = HUNTERS[law](Matchup(N, 0.0069), len(starts)), Step(N, TICK_ORBIT_S)
    relative, history = np.array(starts), []
    for tick in range(120):
        if tick == drop_first_at:
            kept = np.arange(len(relative)) > 0
            hunter.keep(kept)
            relative = relative[kept]
        accel = hunter.steer(tick, relative, np.full(len(relative), 14.0))
        assert magnitude(accel).max() <= 0.0069 * (1 + 1e-12)
        history.append(accel[-1])
        relative = step(relative, accel - [0.006 if tick < 40 else -0.006, 0, 0])
    return np.array(history)


@pytest.mark.parametrize("law", LAWS)
def test_a_craft_in_a_batch_flies_as_it_does_alone_even_when_others_drop_out(law):
    starts = [planar(50, -120), planar(300, 900, 0.2, -0.5), planar(-200, -1500)]
    together = fly(law, starts, drop_first_at=30)
    np.testing.assert_allclose(together, fly(law, starts[-1:]), atol=1e-6)


def test_the_warden_catches_the_evader_at_least_as_often_as_the_lancer():
    def catches(law):
        scenes = [Scene(entering(law, x)) for x in (-300, -100, 100, 300)]
        return sum(scene.chase(scene.pilot("evade")) is Happening.HIT for scene in scenes)

    assert 0 < catches("gutman") <= catches("adaptive")


def test_the_wraith_catches_an_evader_with_a_small_tank_more_often_than_the_lancer():
    lancer, wraith = (
        duel(law, "evade", Terms(breed.thrust, breed.tank, 12, 1200, 30), 40, 0).captures
        for law in ("gutman", "hybrid")
        for breed in [tuning.BREEDS[law]]
    )
    assert 0 < lancer < wraith
