import numpy as np
import pytest

from orbital_defense.guidance import capture_time
from orbital_defense.guidance.zone import capture_outline
from tests.scenes import N, planar


@pytest.mark.parametrize(("pursuer", "evader"), [(0.0078, 0.006), (0.006, 0.0)])
def test_from_the_outline_capture_takes_the_time_that_it_is_drawn_for(pursuer, evader):
    for x, y in capture_outline(N, pursuer - evader, 30, 400, np.zeros(2))[::17]:
        assert capture_time(planar(x, y), N, pursuer, evader, 30) == pytest.approx(400, rel=0.01)


def test_the_zone_lies_upstream_of_a_moving_pursuer_and_capture_from_it_is_never_later():
    corners = capture_outline(N, 0.0018, 30, 400, np.array([0.0, -2.0]))
    assert corners[:, 1].min() > 300
    for x, y in corners.mean(axis=0) + 0.99 * (corners - corners.mean(axis=0))[::17]:
        assert capture_time(planar(x, y, 0, -2), N, 0.0078, 0.006, 30) <= 400


def test_a_stronger_evader_has_no_zone():
    assert len(capture_outline(N, -0.001, 30, 400, np.zeros(2))) == 0
