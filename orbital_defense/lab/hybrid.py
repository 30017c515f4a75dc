"""The hybrid pursuer against the paper's evaders, beside the two laws that it is made of."""

import math
from dataclasses import dataclass, fields

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.guidance.hybrid import Switch
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.lab.pursuit import STEP_S, Evader, HybridChase, Pursuer, Pursuit
from orbital_defense.lab.report import Progress, Sheet, StudyReport
from orbital_defense.lab.settings import HybridSettings

CASES: dict[Evader, str] = {
    "lq": "Case 1: the informed LQ evader",
    "norm": "Case 2: the norm-based evader",
    "random": "Case 3: the random evader",
}
PURSUERS = {
    "lq": "LQ, no observer",
    "hybrid": "hybrid, as printed",
    "strike": "hybrid, second trigger",
    "norm": "norm-based alone",
}
SWITCHING = "hybrid", "strike"
_LEAST_ADVANTAGE = 0.1  # m/s²
_BATCH = 100  # chases at once, which bounds the memory for their curves


@dataclass(frozen=True)
class SeedOutcomes:
    """These are one pursuer's outcomes against the random evader, with an entry for each seed."""

    capture_s: Floats  # inf where there is none by the horizon, as is the next
    switch_s: Floats
    closest: Floats
    delta_v: Floats
    effort: Floats


@dataclass(frozen=True)
class HybridData:
    step_s: float
    error_bound: float
    saddle_pair: HybridChase
    chases: dict[Evader, dict[str, HybridChase]]  # against the random evader, of the first seed
    runs: dict[str, SeedOutcomes]
    knowing: HybridChase  # the printed hybrid against the evader of Remark 1
    saturated_s: float  # when a craft first reaches its thrust limit in that chase
    horizon_s: float
    seed: int


def run(settings: HybridSettings, progress: Progress) -> StudyReport[HybridData]:
    if settings.pursuer_accel < settings.evader_accel + _LEAST_ADVANTAGE:
        raise BadInput(
            f"--pursuer-accel must exceed --evader-accel by {_LEAST_ADVANTAGE} m/s² or more:"
            " the norm-based law needs a capture to steer for"
        )
    if math.hypot(*settings.start_m) <= settings.capture_radius:
        raise BadInput("--start-m is already within --capture-radius of the evader")
    strike = Switch(settings.error_bound, settings.strike_s, hysteresis=4.0)
    pursuers: dict[str, Pursuer] = {
        "lq": "lq",
        "hybrid": Switch(settings.error_bound, strike_s=0.0, hysteresis=1.0),
        "strike": strike,
        "norm": "norm",
    }
    pursuit = Pursuit(settings)
    (pair,) = pursuit.fly("saddle", "saddle")
    sheet = Sheet("hybrid", settings=settings, hysteresis=strike.hysteresis)
    sheet.topic("saddle", chase="saddle", pursuer="both LQ")
    _outcome(sheet, pair)
    chases: dict[Evader, dict[str, HybridChase]] = {evader: {} for evader in CASES}
    seeds, runs = range(settings.seed, settings.seed + settings.runs), {}
    for evader, title in CASES.items():
        for name, pursuer in pursuers.items():
            if evader == "random":
                chases[evader][name], runs[name] = _many(pursuit, pursuer, seeds)
            else:
                (chases[evader][name],) = pursuit.fly(pursuer, evader)
            progress(sum(map(len, chases.values())) / (len(CASES) * len(pursuers) + 1))
        for name, flown in runs.items() if evader == "random" else ():
            sheet.topic("seeds", case=title, chase=f"random_{name}", pursuer=PURSUERS[name])
            _distribution(sheet, flown, name in SWITCHING)
        for name, chase in chases[evader].items():
            sheet.topic(evader, case=title, chase=f"{evader}_{name}", pursuer=PURSUERS[name])
            _outcome(sheet, chase)
            if name in SWITCHING:
                _switch(sheet, chase, chases[evader]["norm"])
    (knowing,) = pursuit.fly(pursuers["hybrid"], "knowing")
    saturated_s = _saturated_s(knowing, settings)
    _remark(sheet, knowing, chases["lq"]["lq"], saturated_s)
    data = HybridData(
        STEP_S,
        settings.error_bound,
        pair,
        chases,
        runs,
        knowing,
        saturated_s,
        settings.horizon_s,
        settings.seed,
    )
    return sheet.report(data)


def _many(pursuit: Pursuit, pursuer: Pursuer, seeds: range) -> tuple[HybridChase, SeedOutcomes]:
    """Returns the first seed's whole chase, and every seed's outcome."""
    rows = []
    for at in range(0, len(seeds), _BATCH):
        flown = pursuit.fly(pursuer, "random", seeds[at : at + _BATCH])
        rows += [[getattr(chase, field.name) for field in fields(SeedOutcomes)] for chase in flown]
        if not at:
            first = flown[0]
    return first, SeedOutcomes(*np.array(rows).T)


def _distribution(sheet: Sheet, flown: SeedOutcomes, switches: bool) -> None:
    caught = np.isfinite(flown.capture_s)
    sheet.share("capture_rate", caught)
    sheet.median("capture_median", flown.capture_s)
    if not caught.all():
        sheet.median("closest_median", flown.closest[~caught])
    sheet.median("delta_v_median", flown.delta_v)
    sheet.median("effort_median", flown.effort)
    if switches:
        sheet.median("switch_median", flown.switch_s)
        sheet.share("switch_rate", np.isfinite(flown.switch_s))


def _saturated_s(chase: HybridChase, settings: HybridSettings) -> float:
    limits = np.array([settings.pursuer_accel, settings.evader_accel])
    full = (magnitude(chase.thrusts) >= limits * (1 - 1e-9)).any(axis=1)
    return STEP_S * float(full.argmax()) if full.any() else math.inf


def _remark(
    sheet: Sheet, knowing: HybridChase, unobserved: HybridChase, saturated_s: float
) -> None:
    """The paper's (49) says that the chase is the same as the one with no observer."""
    shared = min(len(knowing.range), len(unobserved.range))
    paths = [-np.diff(chase.positions[:shared], axis=1)[:, 0] for chase in (knowing, unobserved)]
    gaps = magnitude(paths[0] - paths[1])
    early = gaps[STEP_S * np.arange(shared) <= saturated_s]
    sheet.topic("remark", chase="knowing_hybrid", pursuer=PURSUERS["hybrid"])
    sheet.add("knowing_saturated", saturated_s)
    sheet.add("knowing_early_gap", float(early.max()))
    sheet.add("knowing_gap", float(gaps.max()))
    _outcome(sheet, knowing)
    sheet.add("switch", knowing.switch_s)


def _switch(sheet: Sheet, hybrid: HybridChase, norm: HybridChase) -> None:
    both_capture = max(hybrid.capture_s, norm.capture_s) < math.inf
    sheet.add("fuel", hybrid.delta_v / norm.delta_v if both_capture else math.inf)
    sheet.add("switch", hybrid.switch_s)
    sheet.add("error", float(hybrid.estimate_error.mean()))


def _outcome(sheet: Sheet, chase: HybridChase) -> None:
    sheet.add("capture", chase.capture_s)
    if chase.capture_s == math.inf:
        sheet.add("closest", chase.closest)
        sheet.add("closest_s", chase.closest_s)
    sheet.add("delta_v", chase.delta_v)
    sheet.add("effort", chase.effort)
