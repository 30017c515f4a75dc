import math

import numpy as np
import pytest

from orbital_defense.errors import BadInput
from orbital_defense.guidance.escape import (
    Box,
    Case,
    Orbiter,
    cheapest_escape,
    classify,
    reach_box,
    reachable,
)
from orbital_defense.orbit.transfer import ATMOSPHERE, Orbit, cost_grid, transfer_cost

PURSUER, EVADER = Orbit(7000e3, 8000e3, 0.5), Orbit(7200e3, 8500e3, 0.5)
BASELINE = transfer_cost(PURSUER, EVADER)


def grid(box, lines):
    return np.ix_(*(np.unique(np.linspace(*span, lines)) for span in zip(*box, strict=True)))


@pytest.mark.parametrize("tilt", [False, True])
@pytest.mark.parametrize(
    ("evader_tank", "pursuer_tank", "case"),
    [
        (50, BASELINE - 50.1, Case.DISJOINT),
        (50, BASELINE - 49.9, Case.OVERLAPPING),
        (50, BASELINE + 49.9, Case.OVERLAPPING),
        (50, BASELINE + 50.1, Case.EVADER_INSIDE),
        (BASELINE + 50.1, 50, Case.PURSUER_INSIDE),
        (0, 0, Case.DISJOINT),
    ],
)
def test_the_four_cases_change_where_the_sets_touch(evader_tank, pursuer_tank, case, tilt):
    assert classify(Orbiter(EVADER, evader_tank), Orbiter(PURSUER, pursuer_tank), tilt) == case


def test_craft_that_keep_to_different_planes_never_meet():
    evader, pursuer = Orbiter(EVADER._replace(inclination=0.51), 50), Orbiter(PURSUER, 900)
    assert classify(evader, pursuer, tilt=False) == Case.DISJOINT
    assert classify(evader, pursuer) == Case.EVADER_INSIDE


def test_with_room_to_run_an_escape_costs_what_the_pursuer_has_spare():
    escape = cheapest_escape(Orbiter(EVADER, 300), Orbiter(PURSUER, BASELINE + 100), tilt=False)
    assert escape.cost == pytest.approx(100, abs=1e-3)
    assert escape.orbit.apoapsis == EVADER.apoapsis
    assert escape.orbit.periapsis > EVADER.periapsis


def test_an_evader_already_out_of_reach_stays_put():
    assert cheapest_escape(Orbiter(EVADER, 0), Orbiter(PURSUER, BASELINE - 1)) == (EVADER, 0)


def test_a_twin_with_the_same_tank_cannot_be_shaken():
    assert cheapest_escape(Orbiter(EVADER, 200), Orbiter(EVADER, 200)) is None


def test_a_search_keeps_to_its_box():
    evader, pursuer = Orbiter(EVADER, 900), Orbiter(PURSUER, BASELINE + 100)
    box = Box(Orbit(7100e3, 8400e3, 0.4), Orbit(7300e3, 8600e3, 0.6))
    escape = cheapest_escape(evader, pursuer, within=box)
    assert (np.clip(escape.orbit, *box) == escape.orbit).all()
    assert escape.cost > 101
    assert cheapest_escape(evader, pursuer, tilt=False, within=box) is None


@pytest.mark.parametrize("seed", range(12))
def test_brute_force_finds_no_cheaper_escape(seed):
    rng, tilt = np.random.default_rng(seed), seed % 2 == 1
    start, chaser = (
        Orbit(*sorted(ATMOSPHERE + 10 ** rng.uniform(4, 6.5, 2)), 0.5 + tilt * rng.uniform(0, 0.05))
        for _ in range(2)
    )
    spare = rng.uniform(20, 400)
    evader, pursuer = (
        Orbiter(start, 2 * spare),
        Orbiter(chaser, transfer_cost(chaser, start) + spare),
    )
    escape = cheapest_escape(evader, pursuer, tilt)

    cells = grid(reach_box(evader, tilt), 40 if tilt else 300)
    safe = cost_grid(start, cells)[reachable(evader, cells) & ~reachable(pursuer, cells)]

    assert (escape is None) == (safe.size == 0)
    if escape:
        assert transfer_cost(chaser, escape.orbit) > pursuer.tank
        assert transfer_cost(start, escape.orbit) == pytest.approx(escape.cost)
        assert escape.cost <= safe.min() + 1e-3


@pytest.mark.parametrize("tank", [30, 600, 2500])
def test_the_reach_box_holds_every_reachable_orbit(tank):
    craft = Orbiter(EVADER, tank)
    least, most = np.array(reach_box(craft))
    cells = grid((least - 0.2 * (most - least), most + 0.2 * (most - least)), 41)
    reached = np.array(np.broadcast_arrays(*cells))[:, reachable(craft, cells)].T
    assert len(reached) > 20
    assert ((reached >= least) & (reached <= most)).all()


@pytest.mark.parametrize("tank", [-1, math.nan, math.inf])
def test_a_bad_tank_is_named(tank):
    with pytest.raises(BadInput, match="tank must be finite and at least 0"):
        Orbiter(EVADER, tank)
