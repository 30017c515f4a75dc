"""Writes brahe.json, the reference values of test_motion.py. It needs `pip install brahe`.

It imports nothing of the game's. Gravity, the integrator and the frame's axes are all brahe's.
"""

import json
import math
from pathlib import Path

import brahe
import numpy as np

TICK_S = 10 / 3
EPOCH = brahe.Epoch.from_datetime(2024, 1, 1, 0, 0, 0.0, 0.0, brahe.TimeSystem.UTC)
ORBITS = [  # truth, space, altitude in km, eccentricity, inclination and true anomaly in degrees
    ("kepler", "plane", 500, 0, 0, 0),
    ("kepler", "3d", 2000, 0.2, 0, 130),
    ("j2", "plane", 300, 0.01, 0, 250),
    ("j2", "3d", 500, 0, 51.6, 70),
    ("j2", "3d", 1200, 0.1, 98, 200),
]
START = np.array([600, -900, 500, -0.5, -0.8, 0.3])
THRUST = np.array([3, -4, 2]) / 1000  # m/s², in the turning frame


def propagator(truth, state, **more):
    forces = brahe.ForceModelConfig.two_body()
    if truth == "j2":
        forces = brahe.ForceModelConfig(
            gravity=brahe.GravityConfiguration.earth_zonal(brahe.ZonalHarmonicsDegree.J2),
            frame_transform=brahe.FrameTransformationModel.EARTH_ROTATION_ONLY,
        )
    steps = brahe.NumericalPropagationConfig.high_precision().with_max_step(5.0)
    return brahe.NumericalOrbitPropagator(EPOCH, state, steps, forces, None, **more)


def after(seconds, flight):
    flight.propagate_to(EPOCH + seconds)
    return flight.current_state()


def case(truth, space, altitude_km, eccentricity, inclination_deg, anomaly_deg):
    size, degrees = brahe.R_EARTH + 1000 * altitude_km, brahe.AngleFormat.DEGREES
    mean_anomaly = brahe.anomaly_true_to_mean(anomaly_deg, eccentricity, angle_format=degrees)
    elements = np.array([size, eccentricity, inclination_deg, 0, 0, mean_anomaly], float)
    slot = brahe.state_koe_to_eci(elements, degrees)
    if truth == "j2":  # the slot's speed allows for the bulge's pull where it starts
        pull = brahe.accel_earth_zonal_gravity(slot[:3], 2)
        slot[3:] *= math.sqrt(-(pull @ slot[:3]) * np.linalg.norm(slot[:3]) / brahe.GM_EARTH)

    # J2 rolls the frame, which brahe's own conversion leaves out, so difference its axes.
    ahead, behind = (
        brahe.rotation_rtn_to_eci(after(dt, propagator(truth, slot))) for dt in (0.125, -0.125)
    )
    flat = np.array([1, 1, space == "3d"])
    start, thrust, axes = START * np.tile(flat, 2), THRUST * flat, brahe.rotation_rtn_to_eci(slot)
    drift = axes @ start[3:] + (ahead - behind) / 0.25 @ start[:3]
    craft = slot + np.concatenate((axes @ start[:3], drift))

    ticks = math.ceil(brahe.orbital_period(size) / TICK_S)
    reference = propagator(truth, slot)
    end = after(ticks * TICK_S, reference)
    after(ticks * TICK_S + 60, reference)

    def burn(seconds, *_):
        push = brahe.rotation_rtn_to_eci(reference.state_eci(EPOCH + seconds)) @ thrust
        return np.concatenate((np.zeros(3), push))

    flights = propagator(truth, craft), propagator(truth, craft, control_input=burn)
    coasted, burned = (brahe.state_eci_to_rtn(end, after(ticks * TICK_S, x))[:3] for x in flights)
    options = {"truth": truth, "space": space, "altitude_km": altitude_km}
    options |= {"eccentricity": eccentricity, "inclination_deg": inclination_deg}
    return {
        "terms": options,
        "anomaly_deg": anomaly_deg,
        "ticks": ticks,
        "start": start.tolist(),
        "thrust": thrust.tolist(),
        "coasted": coasted.round(5).tolist(),
        "burned": burned.round(5).tolist(),
    }


if __name__ == "__main__":
    brahe.set_global_eop_provider(brahe.StaticEOPProvider.from_zero())
    constants = {"mu": brahe.GM_EARTH, "radius": brahe.R_EARTH, "j2": brahe.J2_EARTH}
    head = json.dumps({"brahe": brahe.__version__, **constants})[:-1]
    rows = ",\n".join(json.dumps(case(*orbit)) for orbit in ORBITS)
    Path(__file__).with_name("brahe.json").write_text(f'{head}, "cases": [\n{rows}\n]}}\n')
