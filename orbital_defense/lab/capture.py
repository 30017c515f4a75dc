"""Capture times in the oscillator game, and how far CW motion and real orbits depart from them."""

import math
from dataclasses import dataclass

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.guidance import saddle
from orbital_defense.guidance.reach import reach_table
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.lab import kepler_chase, oscillator
from orbital_defense.lab.oscillator import Oscillator, circling, closed_form_time
from orbital_defense.lab.report import Finding, Progress, StudyReport
from orbital_defense.lab.settings import CaptureSettings
from orbital_defense.orbit.cw import transition
from orbital_defense.orbit.earth import mean_motion

SOURCE = "Selvakumar and Bakolas, A Pursuit-Evasion Game in the Orbital Plane"
RATE = math.pi / 4
_ALTITUDE = 500e3
_CW_RANGE = 1200.0
FAR_ABOVE = 2500.0  # m; a start from which the game's thrusts capture only after an orbit
_KEPLER_RANGES = (100.0, 300.0, 1200.0)


@dataclass(frozen=True)
class OscillatorChase:
    deputy_thrust: float
    time: float
    paths: Floats  # (deputy, chief) × time × (x, y); empty if there is no capture

    @property
    def miss(self) -> float:
        if not self.paths.size:
            return math.inf
        return float(magnitude(self.paths[0, -1] - self.paths[1, -1]))


@dataclass(frozen=True)
class LevelSets:
    """The level sets give the capture time in s from rest, by place (radial × along-track)."""

    axis: Floats
    oscillator: Floats
    cw: Floats  # inf where there is none within one orbit
    orbit_s: float
    far_above_s: float  # from FAR_ABOVE; inf if there is none within two orbits


@dataclass(frozen=True)
class CaptureData:
    one_orbit: list[OscillatorChase]
    two_orbits: list[OscillatorChase]
    distance: float  # between the craft on one orbit
    times: Floats
    capturable: Floats  # thrust × time: the greatest distance from which capture takes that long
    level_sets: LevelSets
    kepler: list[kepler_chase.Chases]


def run(settings: CaptureSettings, progress: Progress) -> StudyReport[CaptureData]:
    chief = circling(1.0, RATE, math.radians(settings.phase_deg), settings.chief_thrust)
    alike = [circling(1.0, RATE, 0.0, thrust) for thrust in settings.deputy_thrust]
    unlike = [
        circling(settings.deputy_radius, settings.deputy_rate * RATE, 0.0, deputy.thrust)
        for deputy in alike
    ]
    one, two = (
        [_chase(deputy, chief, oscillator.capture_time(deputy, chief)) for deputy in deputies]
        for deputies in (alike, unlike)
    )
    near = [
        _chase(deputy, chief, oscillator.capture_time(deputy, chief, settings.capture_radius))
        for deputy in alike
    ]
    progress(0.2)
    distance = 2 * math.sin(math.radians(settings.phase_deg) / 2)
    topics = {
        "One orbit: time to capture (the paper's closed form (12))": [
            finding
            for deputy in alike
            for finding in _one_orbit(deputy, chief, distance, settings.capture_radius)
        ],
        "One orbit: the capture condition": [
            Finding(
                "least_thrust",
                f"least T_D that captures within {oscillator.PERIODS} orbits",
                chief.thrust + distance / _unit_reach(oscillator.PERIODS * math.tau / RATE),
                paper=chief.thrust + RATE**2 * distance / 2,
            ),
            Finding("flown_miss", "greatest miss, flown to those times", _worst(one), "LU", 0.0),
            Finding(
                "near_flown_miss",
                "the same, for those with a radius",
                _worst(near),
                "LU",
                min(settings.capture_radius, distance),
            ),
        ],
        "Different orbits (the paper's (18) as printed)": [
            finding
            for deputy, chase in zip(unlike, two, strict=True)
            for finding in _two_orbits(deputy, chief, chase)
        ],
    }
    level_sets = _level_sets(settings)
    topics["CW motion at 500 km, from rest (the paper's (12) at the same rate)"] = [
        *_cw(settings),
        Finding(
            "cw_far_above", f"{FAR_ABOVE:g} m above, within two orbits", level_sets.far_above_s, "s"
        ),
    ]
    progress(0.5)
    accels = settings.pursuer_accel, settings.evader_accel
    kepler = [kepler_chase.chases(_ALTITUDE, behind, accels) for behind in _KEPLER_RANGES]
    topics["Two-body gravity at 500 km: the paper's law, through the Levi-Civita map"] = [
        finding for chases in kepler for finding in _kepler(chases)
    ]
    notes = [
        f'A time of "none" means none within {oscillator.PERIODS} periods for the oscillators,'
        " half a period for the paper's (12), and one orbit for CW and two-body motion.",
        f"On two-body gravity a capture is at {tuning.HIT_RADIUS:g} m. Both laws steer for"
        f" {kepler_chase.AIM_RADIUS:g} m, which is what the paper's column is for. An open-loop"
        " flight ends with its plan. Where the paper promises nothing, its law is not flown.",
        "The paper plots its results and prints none, so its column holds what its formulas give.",
        "Not reproduced: the bound (14). It covers half a period; a deputy that reverses its"
        " thrust each half period captures from beyond it.",
        "Not reproduced: (18), whose chief's term has a sign slip. Flown, its times miss.",
        "The closed form does not carry over to CW motion, so the game solves that exactly.",
        "On a real orbit thrust changes the oscillator's rate, and the two craft's clocks part. The"
        " paper's game leaves out both, so its open-loop solution holds only for short chases.",
    ]
    times = np.linspace(0, 15, 301)
    capturable = np.array([deputy.reach(times) - chief.reach(times) for deputy in alike])
    data = CaptureData(one, two, distance, times, capturable, level_sets, kepler)
    return StudyReport(SOURCE, topics, notes, data)


def _chase(deputy: Oscillator, chief: Oscillator, time: float) -> OscillatorChase:
    paths = oscillator.fly(deputy, chief, time) if time < math.inf else np.empty((2, 0, 2))
    return OscillatorChase(deputy.thrust, time, paths)


def _worst(chases: list[OscillatorChase]) -> float:
    return max((chase.miss for chase in chases if chase.paths.size), default=math.inf)


def _unit_reach(time: float) -> float:
    return float(circling(1.0, RATE, 0.0, 1.0).reach(np.array(time)))


def _one_orbit(deputy: Oscillator, chief: Oscillator, apart: float, near: float) -> list[Finding]:
    return [
        Finding(
            f"{key}_{deputy.thrust:g}",
            f"T_D = {deputy.thrust:g}{within}",
            oscillator.capture_time(deputy, chief, radius),
            "TU",
            closed_form_time(apart, RATE, deputy.thrust - chief.thrust, radius),
        )
        for key, radius, within in (("time", 0.0, ""), ("near_time", near, f", within {near:g} LU"))
    ]


def _two_orbits(deputy: Oscillator, chief: Oscillator, ours: OscillatorChase) -> list[Finding]:
    printed = _chase(deputy, chief, oscillator.printed_capture_time(deputy, chief))
    name = f"{deputy.thrust:g}"
    return [
        Finding(f"two_orbit_time_{name}", f"T_D = {name}: time", ours.time, "TU", printed.time),
        Finding(f"two_orbit_miss_{name}", f"T_D = {name}: miss", ours.miss, "LU", printed.miss),
    ]


def _cw(settings: CaptureSettings) -> list[Finding]:
    n, advantage = mean_motion(_ALTITUDE), settings.pursuer_accel - settings.evader_accel
    shortcut = closed_form_time(_CW_RANGE, n, advantage, tuning.HIT_RADIUS)
    starts = _CW_RANGE * np.eye(6)[[1, 0]]
    exact = saddle.solve(starts, n, advantage, tuning.HIT_RADIUS).time_to_go
    return [
        Finding(f"{key}_{place}", f"{_CW_RANGE:g} m {place}, {how}", time, "s", shortcut)
        for key, how, times in (
            ("cw", "solved", exact),
            ("table", "from the game's table", _tabled(settings, starts)),
        )
        for place, time in zip(("ahead", "above"), times, strict=True)
    ]


def _kepler(chases: kepler_chase.Chases) -> list[Finding]:
    key, start = f"kepler_{chases.behind_m:g}", f"{chases.behind_m:g} m behind"
    rows = (
        (
            "open_loop",
            f"{start}, open loop: capture",
            chases.open_loop.capture_s,
            "s",
            chases.promised_s,
        ),
        ("open_loop_closest", "  least range", chases.open_loop.closest, "m", None),
        (
            "replanned",
            "  solved afresh, against the CW evader",
            chases.replanned.capture_s,
            "s",
            None,
        ),
        ("cw", "  the CW law, against the same", chases.cw.capture_s, "s", None),
    )
    return [Finding(f"{key}_{row[0]}", *row[1:]) for row in rows]


def _later_capture(start: Floats, n: float, advantage: float) -> float:
    """Scans `saddle`'s V(T) over two orbits, where its solver stops at one."""
    times, angles = np.linspace(0, 2 * math.tau / n, 400), np.linspace(0, math.tau, 3600)
    normals = np.stack((np.cos(angles), np.sin(angles), 0 * angles), axis=1)
    miss = transition(n, times)[0][:, :3] @ start @ normals.T
    gap = (miss - advantage * saddle.reach_along(n, times, normals)).max(axis=1) - tuning.HIT_RADIUS
    if gap.min() > 0:
        return math.inf
    bracket = (gap <= 0).argmax() - np.arange(2)
    return float(np.interp(0, gap[bracket], times[bracket]))


def _tabled(settings: CaptureSettings, states: Floats) -> Floats:
    advantage = settings.pursuer_accel - settings.evader_accel
    table = reach_table(mean_motion(_ALTITUDE), (advantage,), tuning.HIT_RADIUS)
    capture = table.solve(states, np.full(len(states), np.inf))
    return np.where(capture.found, capture.time_to_go, np.inf)


def _level_sets(settings: CaptureSettings) -> LevelSets:
    n, advantage = mean_motion(_ALTITUDE), settings.pursuer_accel - settings.evader_accel
    axis = max(2.2 * advantage / n**2, 4 * tuning.HIT_RADIUS) * np.linspace(-1, 1, 201)
    states = np.zeros((axis.size, axis.size, 6))
    states[..., 0], states[..., 1] = axis[:, None], axis
    circles = np.vectorize(closed_form_time)(magnitude(states), n, advantage, tuning.HIT_RADIUS)
    cw = _tabled(settings, states.reshape(-1, 6)).reshape(circles.shape)
    later_s = _later_capture(FAR_ABOVE * np.eye(6)[0], n, advantage)
    return LevelSets(axis, circles, cw, math.tau / n, later_s)
