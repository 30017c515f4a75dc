import math

import numpy as np
import pytest

from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.events import Happening
from orbital_defense.game.level import Depot, RelativeOrbit
from orbital_defense.orbit import transition
from orbital_defense.pilots.meeting import meetings
from tests.scenes import N, Scene, depot, planar


def circling(beta_deg, **keys):
    return Depot(orbit=RelativeOrbit(a_e=400, beta_deg=beta_deg), fuel=1, radius_m=22, **keys)


@pytest.mark.parametrize("beta_deg", range(0, 360, 60))
def test_its_burn_and_a_coast_meet_the_depot_at_the_mark_where_a_straight_line_misses(beta_deg):
    def coast_after_the_burn(n):
        (meeting,) = meetings(Scene(circling(beta_deg)).view, n)
        scene = Scene(circling(beta_deg), start=planar(0, 0, *meeting.burn))
        return meeting, scene.play(meeting.ticks / 60, until=Happening.REFUEL)

    meeting, scene = coast_after_the_burn(None)
    assert scene.count(Happening.REFUEL) == 1
    assert math.hypot(*meeting.burn) < 0.8
    then = transition(N, meeting.ticks * TICK_ORBIT_S)[0] @ scene.views[0].states[1]
    assert meeting.position == pytest.approx(then[:2])
    assert not any(meetings(scene.views[-30])[0].burn)  # it is on course
    assert coast_after_the_burn(1e-8)[1].count(Happening.REFUEL) == 0


def test_the_cheapest_comes_first_and_large_or_expiring_depots_are_left_out():
    scene = Scene(circling(90), circling(0), circling(180, life_s=0.5), depot(0, 100))
    found = meetings(scene.view)
    assert {meeting.row for meeting in found} == {1, 2}
    assert np.diff([meeting.price for meeting in found]) > 0
