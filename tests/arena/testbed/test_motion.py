import json
import math
from pathlib import Path

import numpy as np
import pytest
from msgspec.structs import replace

from benchmarks.duels import first_starts
from orbital_defense.arena.testbed import motion
from orbital_defense.arena.testbed.options import terms_for
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.orbit import transition, two_body
from tests.duels import placed

BRAHE = json.loads(Path(__file__).with_name("brahe.json").read_text())


def misses_of_brahe(case):
    """Metres from it after an orbit, for a craft that burns all the way and for debris."""
    terms = replace(terms_for("pd", debris=1), **case["terms"])
    starts = placed(terms, [case["start"]], debris=[case["start"]])
    starts.anomaly[:] = math.radians(case["anomaly_deg"])
    truth, accels = motion.motion_for(terms, starts), np.zeros((3, 2, 1))
    accels[:, 1, 0] = case["thrust"]
    for _ in range(case["ticks"]):
        truth.step(accels)
    ends = truth.craft[:3, 1, 0] - case["burned"], truth.debris[:3, 0, 0] - case["coasted"]
    return np.linalg.norm(ends, axis=1)


@pytest.mark.parametrize("case", BRAHE["cases"], ids=lambda case: str(case["terms"].values()))
def test_after_an_orbit_the_truth_is_within_10_cm_of_brahe(case, monkeypatch):
    monkeypatch.setattr(two_body, "MU", BRAHE["mu"])
    monkeypatch.setattr(two_body, "EARTH_RADIUS", BRAHE["radius"])
    monkeypatch.setattr(motion, "EARTH_RADIUS", BRAHE["radius"])
    monkeypatch.setattr(motion, "J2", BRAHE["j2"])
    assert misses_of_brahe(case).max() < 0.1


def test_close_to_a_circular_orbit_two_body_motion_is_cw_and_the_sun_turns_alike():
    terms = terms_for("pd", task="shade", space="3d", range=50)
    starts, accels = first_starts(terms, 3, 0), np.full((3, 2, 3), 1e-4)
    linear, true = (motion.motion_for(replace(terms, truth=x), starts) for x in ("cw", "kepler"))
    for _ in range(300):
        linear.step(accels)
        true.step(accels)
    phi, gamma = transition(terms.n, 300 * TICK_ORBIT_S)
    exact = np.tensordot(phi, starts.craft, 1) + np.tensordot(gamma, accels, 1)
    np.testing.assert_allclose(linear.craft, exact, atol=1e-9)
    np.testing.assert_allclose(true.craft, exact, atol=0.01)
    np.testing.assert_allclose(true.sun, linear.sun, atol=1e-9)
    assert np.abs(true.sun - starts.sun).max() > 0.5
