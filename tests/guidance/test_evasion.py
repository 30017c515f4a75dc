import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orbital_defense.guidance.escape import (
    carry_on,
    differenced_grid,
    miss_ratios,
    no_loss_directions,
)
from orbital_defense.orbit.earth import MU
from orbital_defense.orbit.transfer import ATMOSPHERE, Orbit, transfer_cost
from tests.slopes import slopes

PURSUER = Orbit(7000e3, 8000e3)
radii = st.floats(ATMOSPHERE, 45_000e3)
orbits = st.builds(lambda a, b: Orbit(*sorted((a, b))), radii, radii)


@pytest.mark.parametrize(
    ("q", "Q", "expected"),
    [
        (7200e3, 8500e3, (0, -7.946e-7)),
        (6800e3, 8500e3, (0, -3.0505e-6)),
        (7200e3, 7600e3, (-6.4872e-6, 0)),
        (6800e3, 7600e3, (-1.4242e-6, 0)),
    ],
)
def test_slopes_match_independent_values_and_finite_differences(q, Q, expected):
    evader = Orbit(q, Q)
    assert slopes(evader, PURSUER) == pytest.approx(expected, rel=1e-4)
    away = np.diag(np.sign(np.subtract(evader, PURSUER)))[:2]
    stepped = differenced_grid(evader, PURSUER, tuple((evader + away).T))
    assert slopes(evader, PURSUER) == pytest.approx(tuple(stepped), rel=1e-4, abs=1e-11)


@pytest.mark.parametrize(
    ("q", "Q", "expected"),
    [
        (7200e3, 8500e3, {("periapsis", True, "circular")}),
        (6800e3, 8500e3, {("periapsis", False, "atmosphere")}),
        (7200e3, 7600e3, {("apoapsis", False, "circular")}),
        (6800e3, 7600e3, {("apoapsis", False, "circular")}),
        (7200e3, 8000e3, {("periapsis", True, "circular"), ("apoapsis", False, "circular")}),
        (
            7000e3,
            8500e3,
            {
                ("periapsis", True, "circular"),
                ("periapsis", False, "atmosphere"),
                ("apoapsis", True, None),
            },
        ),
    ],
)
def test_each_quadrant_has_its_no_loss_directions_and_limits(q, Q, expected):
    assert {way[:3] for way in no_loss_directions(Orbit(q, Q), PURSUER)} == expected


@given(orbits, orbits)
def test_a_no_loss_direction_loses_nothing_all_the_way_to_its_limit(evader, pursuer):
    ways = no_loss_directions(evader, pursuer)
    assert ways
    for way in ways:
        path = np.linspace(evader, np.minimum(way.end, 1e8), 5)
        assert differenced_grid(evader, pursuer, tuple(path.T)) == pytest.approx(0, abs=1e-7)


def test_a_circular_evader_is_cornered():
    assert [way.runway for way in no_loss_directions(Orbit(9e6, 9e6), PURSUER)] == [0]


@pytest.mark.parametrize("q", [6800e3, 7200e3])
@pytest.mark.parametrize("Q", [7700e3, 8500e3])
def test_between_planes_only_continuing_the_pursuers_last_burn_is_free(q, Q):
    evader = Orbit(q, Q, 0.03)
    assert no_loss_directions(evader, PURSUER) == []
    end = carry_on(evader, PURSUER, 50)
    assert transfer_cost(evader, end) == pytest.approx(50)
    assert differenced_grid(evader, PURSUER, end) == pytest.approx(0, abs=1e-6)
    assert differenced_grid(evader, PURSUER, end._replace(inclination=0.03)) < -0.1


@given(orbits, orbits)
def test_no_planar_move_gains_the_evader_anything_out_to_45_000_km(evader, pursuer):
    line = np.geomspace(ATMOSPHERE, 45_000e3, 40)
    assert np.nanmax(differenced_grid(evader, pursuer, (line[:, None], line, 0))) < 1e-7


@pytest.mark.parametrize("apsis", [0, 1])
def test_miss_ratios_match_keplers_third_law(apsis):
    q, Q = apsides = 7000e3, 12_000e3
    late_s = math.pi * (
        math.sqrt(((q + Q + 10) / 2) ** 3 / MU) - math.sqrt(((q + Q) / 2) ** 3 / MU)
    )
    speed = math.sqrt(MU * (2 / apsides[apsis] - 2 / (q + Q)))
    assert miss_ratios((q, Q, 0))[apsis] == pytest.approx(late_s * speed / 10, rel=1e-5)
