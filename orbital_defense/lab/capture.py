"""Capture times in the oscillator game, and how far CW motion departs from them."""

import math
from dataclasses import dataclass

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.guidance import saddle
from orbital_defense.guidance.reach import reach_table
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.lab import oscillator
from orbital_defense.lab.oscillator import Oscillator, closed_form_time
from orbital_defense.lab.report import Finding, Progress, Report
from orbital_defense.orbit.earth import mean_motion

SOURCE = "Selvakumar and Bakolas, A Pursuit-Evasion Game in the Orbital Plane"
RATE = math.pi / 4
_ALTITUDE = 500e3
_CW_RANGE = 1200.0


@dataclass(frozen=True)
class Settings:
    deputy_thrust: list[float]
    chief_thrust: float
    phase_deg: float
    capture_radius: float
    deputy_radius: float
    deputy_rate: float
    pursuer_accel: float
    evader_accel: float


@dataclass(frozen=True)
class Chase:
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
    """Capture time in seconds from rest at each place (radial × along-track) round the evader."""

    axis: Floats
    oscillator: Floats
    cw: Floats


@dataclass(frozen=True)
class Data:
    one_orbit: list[Chase]
    two_orbits: list[Chase]
    distance: float  # between the craft on one orbit
    times: Floats
    capturable: Floats  # thrust × time: the greatest distance from which capture takes that long
    level_sets: LevelSets


def run(settings: Settings, progress: Progress) -> Report[Data]:
    chief = Oscillator(1.0, RATE, math.radians(settings.phase_deg), settings.chief_thrust)
    alike = [Oscillator(1.0, RATE, 0.0, thrust) for thrust in settings.deputy_thrust]
    unlike = [
        deputy._replace(radius=settings.deputy_radius, rate=settings.deputy_rate * RATE)
        for deputy in alike
    ]
    one, two = (
        [_chase(deputy, chief, oscillator.capture_time(deputy, chief)) for deputy in deputies]
        for deputies in (alike, unlike)
    )
    progress(0.3)
    distance = 2 * math.sin(chief.phase / 2)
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
        ],
        "Different orbits (the paper's (18) as printed)": [
            finding
            for deputy, chase in zip(unlike, two, strict=True)
            for finding in _two_orbits(deputy, chief, chase)
        ],
    }
    progress(0.5)
    topics["CW motion at 500 km, from rest (the paper's (12) at the same rate)"] = _cw(settings)
    notes = [
        "The paper plots its results and prints none, so its column holds what its formulas give.",
        "Not reproduced: the bound (14). It covers half a period; a deputy that reverses its"
        " thrust each half period captures from beyond it.",
        "Not reproduced: (18), whose chief's term has a sign slip. Flown, its times miss.",
        "The closed form does not carry over to CW motion, so the game solves that exactly.",
    ]
    times = np.linspace(0, 15, 301)
    capturable = np.array([deputy.reach(times) - chief.reach(times) for deputy in alike])
    data = Data(one, two, distance, times, capturable, _level_sets(settings))
    return Report(SOURCE, topics, notes, data)


def _chase(deputy: Oscillator, chief: Oscillator, time: float) -> Chase:
    paths = oscillator.fly(deputy, chief, time) if time < math.inf else np.empty((2, 0, 2))
    return Chase(deputy.thrust, time, paths)


def _worst(chases: list[Chase]) -> float:
    return max((chase.miss for chase in chases if chase.paths.size), default=math.inf)


def _unit_reach(time: float) -> float:
    return float(Oscillator(1.0, RATE, 0.0, 1.0).reach(np.array(time)))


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


def _two_orbits(deputy: Oscillator, chief: Oscillator, ours: Chase) -> list[Finding]:
    printed = _chase(deputy, chief, oscillator.printed_capture_time(deputy, chief))
    name = f"{deputy.thrust:g}"
    return [
        Finding(f"two_orbit_time_{name}", f"T_D = {name}: time", ours.time, "TU", printed.time),
        Finding(f"two_orbit_miss_{name}", f"T_D = {name}: miss", ours.miss, "LU", printed.miss),
    ]


def _cw(settings: Settings) -> list[Finding]:
    n, advantage = mean_motion(_ALTITUDE), settings.pursuer_accel - settings.evader_accel
    shortcut = closed_form_time(_CW_RANGE, n, advantage, tuning.HIT_RADIUS)
    starts = _CW_RANGE * np.eye(6)[[1, 0]]
    exact = saddle.solve(starts, n, advantage, tuning.HIT_RADIUS).time_to_go
    return [
        Finding(f"{key}_{place}", f"{_CW_RANGE:g} m {place}, {how}", time, "s", shortcut)
        for key, how, times in (
            ("cw", "solved", exact),
            ("table", "from the Lancer's table", _tabled(settings, starts)),
        )
        for place, time in zip(("ahead", "above"), times, strict=True)
    ]


def _tabled(settings: Settings, states: Floats) -> Floats:
    advantage = settings.pursuer_accel - settings.evader_accel
    table = reach_table(mean_motion(_ALTITUDE), (advantage,), tuning.HIT_RADIUS)
    capture = table.solve(states, np.full(len(states), np.inf))
    return np.where(capture.found, capture.time_to_go, np.inf)


def _level_sets(settings: Settings) -> LevelSets:
    n, advantage = mean_motion(_ALTITUDE), settings.pursuer_accel - settings.evader_accel
    axis = max(2.2 * advantage / n**2, 4 * tuning.HIT_RADIUS) * np.linspace(-1, 1, 201)
    states = np.zeros((axis.size, axis.size, 6))
    states[..., 0], states[..., 1] = axis[:, None], axis
    circles = np.vectorize(closed_form_time)(magnitude(states), n, advantage, tuning.HIT_RADIUS)
    return LevelSets(axis, circles, _tabled(settings, states.reshape(-1, 6)).reshape(circles.shape))
