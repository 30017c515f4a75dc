import math

import numpy as np
import pytest

from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening
from tests.scenes import Scene, distance, entering


def circling(view):
    turn = math.tau * view.tick / 300
    return Command((0.5 * math.cos(turn), 0.5 * math.sin(turn)))


def test_hound_brakes_as_it_closes_and_says_so():
    seen = Scene(entering("pd", 0)).minds()
    speeds = [np.linalg.norm(view.states[1, 3:]) for view, _ in seen]
    assert speeds[-1] < 0.25 * max(speeds)
    assert not seen[0][1].striking
    assert all(mind.striking for view, mind in seen if distance(view) < 300)


@pytest.mark.parametrize("x", [-380, 380])
def test_hound_trails_a_defender_who_keeps_moving_until_it_is_dry(x):
    still = Scene(entering("pd", x))
    assert still.chase(still.pilot("hold")) is Happening.HIT

    moving = Scene(entering("pd", x))
    assert moving.chase(circling) is Happening.RUN_DRY
    assert min(map(distance, moving.views)) < 150  # it did catch up


def test_hound_spends_far_longer_in_range_of_the_laser_than_a_lancer():
    def ticks_in_range(law):
        seen = Scene(entering(law, 0)).minds()
        return sum(distance(view) < view.defender.craft.laser_range for view, _ in seen)

    assert ticks_in_range("pd") > 2.5 * ticks_in_range("gutman")
