import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from orbital_defense.errors import BadInput
from orbital_defense.orbit import transfer_cost
from orbital_defense.orbit.earth import MU
from orbital_defense.orbit.transfer import ATMOSPHERE, Orbit, cost_grid, plan_transfer

LOW = Orbit(7e6, 8e6, 0.1)
radii = st.floats(ATMOSPHERE, 3e8)
orbits = st.builds(lambda a, b, i: Orbit(*sorted((a, b)), i), radii, radii, st.floats(0, math.pi))


def km(q, Q, degrees):
    return Orbit(q * 1e3, Q * 1e3, math.radians(degrees))


def speed(radius, q, Q):
    return np.sqrt(MU * (2 / radius - 2 / (q + Q)))


def cost_at_split(start, end, split):
    """The paper's (13), from the vis-viva equation and velocity vectors."""
    (q0, Q0, i0), (q1, Q1, i1) = start, end
    here, there, between = (q0, Q1, (q0, Q1)) if Q1 > Q0 else (Q0, q1, (q1, Q0))
    first = speed(here, *between) * np.exp(1j * split * (i1 - i0)) - speed(here, q0, Q0)
    second = speed(there, q1, Q1) * np.exp(1j * (1 - split) * (i1 - i0)) - speed(there, *between)
    return abs(first) + abs(second)


@pytest.mark.parametrize(
    ("start", "end", "cost", "splits"),
    [
        (km(6678.14, 6678.14, 0), km(42164, 42164, 0), 3892.553, [0]),
        (km(6678.14, 6678.14, 28.5), km(42164, 42164, 0), 4231.305, [0.077]),
        (km(7000, 7400, 0), km(6900, 7800, 2), 288.636, [0.625]),
        (km(7000, 7000, 0), km(7000, 7000, 10), 1315.364, [0, 1]),
    ],
)
def test_costs_and_splits_match_independent_values(start, end, cost, splits):
    assert transfer_cost(start, end) == pytest.approx(cost, abs=1e-3)
    assert round(plan_transfer(start, end).split, 3) in splits


def test_no_split_is_cheaper_even_where_the_cost_has_two_minima():
    rng = np.random.default_rng(1)
    ends = np.geomspace(1e-7, 0.5, 1500)
    splits = np.concatenate(([0], ends, 1 - ends[-2::-1], [1]))
    humped = 0
    for _ in range(400):
        apsides = 7e6 * (1 + 10 ** rng.uniform(-4, rng.uniform(-3, 1.5), (2, 2)))
        start, end = Orbit(*sorted(apsides[0])), Orbit(*sorted(apsides[1]), rng.uniform(0, 3.14))
        costs = cost_at_split(start, end, splits)
        humped += costs[len(ends)] > max(costs[0], costs[-1])
        assert costs.min() - 0.01 < transfer_cost(start, end) < costs.min() + 1e-4
    assert humped > 100


@given(orbits, orbits)
def test_the_way_back_costs_the_same(one, other):
    assert transfer_cost(one, other) == pytest.approx(transfer_cost(other, one), abs=1e-4)


@given(orbits)
def test_staying_put_is_free(orbit):
    assert transfer_cost(orbit, orbit) == plan_transfer(orbit, orbit).cost == 0


@given(orbits, orbits)
def test_a_plan_is_two_single_burns_that_add_up_to_the_cost(start, end):
    plan = plan_transfer(start, end)
    assert plan.cost == pytest.approx(transfer_cost(start, end), abs=1e-6)
    assert plan.cost == pytest.approx(cost_at_split(start, end, plan.split), abs=1e-6)
    for burn, before, after in (plan.first, start, plan.between), (plan.second, plan.between, end):
        assert burn.radius == plan.between[burn.at_apoapsis]
        gained = speed(burn.radius, *after[:2]) - speed(burn.radius, *before[:2])
        assert burn.speed_change == pytest.approx(gained, abs=1e-6)
        assert burn.turn == pytest.approx(after.inclination - before.inclination, abs=1e-12)


def test_arrays_broadcast_and_agree_with_single_orbits():
    q, Q, i = np.ix_(np.linspace(6.6e6, 7.5e6, 30), np.linspace(7.5e6, 9e6, 31), np.arange(11) / 9)
    costs = transfer_cost(LOW, (q, Q, i))
    assert costs.shape == (30, 31, 11)
    single = transfer_cost(LOW, (7.5e6, 9e6, 1.0))
    assert type(single) is float
    assert costs[-1, -1, 9] == pytest.approx(single)


def test_a_map_prices_impossible_cells_at_infinity():
    costs = cost_grid(LOW, ([6e6, 7.5e6, 9e6], 8e6, 0.2))
    assert costs.tolist() == [math.inf, transfer_cost(LOW, (7.5e6, 8e6, 0.2)), math.inf]


@pytest.mark.parametrize(
    ("orbit", "cause"),
    [
        ((8e6, 7e6, 0), "periapsis is above its apoapsis, by 1,000 km"),
        ((6.4e6, 7e6, 0), "periapsis is inside the atmosphere"),
        (([7e6, 500e3], 8e6, 0), "it is 500 km from the Earth's centre"),
        ((7e6, math.nan, 0), "apoapsis must be finite"),
        ((7e6, 1e200, 0), "apoapsis must be at most"),
        ((7e6, 8e6, 28.5), "inclination must be from 0 to π rad"),
        (("low", 8e6, 0), "periapsis must be a number"),
        ((7e6, 8e6), r"must be \(periapsis, apoapsis, inclination\)"),
        (([7e6] * 2, [8e6] * 3, 0), "do not broadcast"),
    ],
)
def test_a_bad_orbit_is_named_with_its_cause(orbit, cause):
    with pytest.raises(BadInput, match=f"second orbit.*{cause}"):
        transfer_cost(LOW, orbit)
