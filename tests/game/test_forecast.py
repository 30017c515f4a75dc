"""The forecast, against the match itself."""

import numpy as np
import pytest

from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.events import Happening
from orbital_defense.game.forecast import HORIZON_TICKS, forecast
from orbital_defense.game.rules.air import AirTable
from orbital_defense.orbit import transition
from orbital_defense.orbit.targeting import PLANE
from tests.game.test_worlds import MARS, MOON
from tests.scenes import Scene, rock

ONE_GUST = AirTable(density=4e-10, gust_density=8e-9, gust_s=1.25, calm_s=10)


def error(scene, rows):
    """The most that the forecast of each part of a state is out, over the whole horizon."""
    told = forecast(scene.view, slice(1, None), rows)
    flown = scene.step(times=HORIZON_TICKS).views[-HORIZON_TICKS:]
    return np.abs(told - [view.states[rows][:, PLANE] for view in flown]).max(axis=(0, 1))


def test_with_no_forces_it_is_the_closed_form():
    view = Scene(rock(100, 300, 0.2, -0.4)).view
    phi = transition(view.conditions.n, TICK_ORBIT_S * np.array([7, 500]))[0]
    told = forecast(view, [7, 500], [1])[:, 0]
    assert told == pytest.approx((phi @ view.states[1])[:, PLANE], rel=1e-14)


def test_it_follows_paths_round_the_asteroid():
    scene = Scene(rock(400, 0, 0, -0.56), rock(-290, 0, 0, 0.52), **MOON)
    assert (error(scene, [0, 2, 3]) < [0.5, 0.5, 1e-3, 1e-3]).all()


def test_it_allows_for_a_gust_that_has_been_announced():
    scene = Scene(rock(0, 900, drag=-0.01), air=ONE_GUST, drag=0.05, **MARS)
    scene.play(15, until=Happening.GUST_WARNING).step(times=3)
    assert (error(scene, [0, 1])[:2] < 0.5).all()
    assert scene.count(Happening.GUST) == 1
