"""The hybrid pursuer against the paper's evaders, beside the two laws that it is made of."""

import math
from dataclasses import dataclass, fields

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.guidance.hybrid import Switch
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.lab.pursuit import STEP_S, Evader, HybridChase, Pursuer, Pursuit
from orbital_defense.lab.report import Finding, Progress, StudyReport, median_of, share_of
from orbital_defense.lab.settings import HybridSettings

SOURCE = (
    "Tang, Ye, Luo, Low and Sun, A Hybrid Game Strategy for the Pursuit of Out-of-Control"
    " Spacecraft under Incomplete-Information (2022)"
)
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
_LEAST_ADVANTAGE = 0.1  # m/s²
_BATCH = 100  # chases at once, which bounds the memory for their curves
_EFFORT_UNIT = "km²/s³"
PAPER: dict[str, float | str] = {
    "lq_hybrid_capture": 134,
    "lq_hybrid_switch": 128,
    "norm_hybrid_capture": 81,
    "norm_hybrid_switch": 68,
    "norm_hybrid_fuel": 0.0035 / 0.0037,
    "random_hybrid_capture": 120,
    "random_hybrid_switch": 117,
    "random_lq_capture": "none",
    # Their Table 1, which has no unit.
    "lq_hybrid_effort": 0.0015,
    "norm_norm_effort": 0.0037,
    "norm_hybrid_effort": 0.0035,
    "random_hybrid_effort": 0.0007,
}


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
    topics = {"Complete information: the LQ saddle pair": _outcome("saddle", "both LQ", pair)}
    chases: dict[Evader, dict[str, HybridChase]] = {evader: {} for evader in CASES}
    seeds, runs = range(settings.seed, settings.seed + settings.runs), {}
    for evader, title in CASES.items():
        for name, pursuer in pursuers.items():
            if evader == "random":
                chases[evader][name], runs[name] = _many(pursuit, pursuer, seeds)
            else:
                (chases[evader][name],) = pursuit.fly(pursuer, evader)
            progress(sum(map(len, chases.values())) / (len(CASES) * len(pursuers) + 1))
        if evader == "random":
            topics[f"{title}, over {settings.runs} seed(s)"] = _distributions(runs)
            title = f"One of those chases: seed {settings.seed} alone"
        topics[title] = _case(evader, chases[evader])
    (knowing,) = pursuit.fly(pursuers["hybrid"], "knowing")
    saturated_s = _saturated_s(knowing, settings)
    topics["Remark 1: the evader that knows the pursuer's estimate"] = _remark(
        knowing, chases["lq"]["lq"], saturated_s
    )
    notes = [
        f'A capture or a switch of "none" means none within {settings.horizon_s:g} s.',
        "Assumed, since the text gives none: the pursuer's start, the horizon, the capture radius,"
        " the error bound ε, and how long the random evader holds a direction. All are options.",
        "The second trigger is ours: it also switches when capture is guaranteed within"
        f" --strike-s, with a hysteresis of {strike.hysteresis:g}. The Wraith has such"
        " a trigger, but other weights, a fading error and a wider hysteresis. The robustness study"
        " flies the Wraith itself.",
        "Not reproduced: the switch and capture times. The auxiliary error is about the evader's"
        " change of velocity over the observer's gain, so the switch time follows the unknown ε."
        " Against the random evader it is also a matter of chance.",
        "The paper's fuel has no unit. It is probably ½∫|u|² dt in km²/s³, which fits its"
        " norm-based case. Not reproduced: its other two cases, and the fuel that the hybrid saves"
        " against the norm-based evader.",
        "Remark 1 holds only until a thruster saturates. The evader adds the estimate to its own"
        " thrust, so the observer integrates, and both craft wind up towards their limits.",
    ]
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
    return StudyReport(SOURCE, topics, notes, data)


def _many(pursuit: Pursuit, pursuer: Pursuer, seeds: range) -> tuple[HybridChase, SeedOutcomes]:
    """Returns the first seed's whole chase, and every seed's outcome."""
    rows = []
    for at in range(0, len(seeds), _BATCH):
        flown = pursuit.fly(pursuer, "random", seeds[at : at + _BATCH])
        rows += [[getattr(chase, field.name) for field in fields(SeedOutcomes)] for chase in flown]
        if not at:
            first = flown[0]
    return first, SeedOutcomes(*np.array(rows).T)


def _distributions(runs: dict[str, SeedOutcomes]) -> list[Finding]:
    findings = []
    for name, flown in runs.items():
        key, caught = f"random_{name}", np.isfinite(flown.capture_s)
        findings.append(share_of(f"{key}_capture_rate", f"{PURSUERS[name]}: captures", caught))
        medians = [("capture", "time, where it does", flown.capture_s, "s")]
        if not caught.all():
            missed = flown.closest[~caught]
            medians.append(("closest", "least range, where it does not", missed, "m"))
        medians += [
            ("delta_v", "delta-v", flown.delta_v, "m/s"),
            ("effort", "½∫|u|² dt", flown.effort, _EFFORT_UNIT),
        ]
        switches = name in ("hybrid", "strike")
        if switches:
            medians.append(("switch", "first switch, where there is one", flown.switch_s, "s"))
        findings += [
            median_of(
                f"{key}_{what}_median", f"  {label}", samples, unit, PAPER.get(f"{key}_{what}")
            )
            for what, label, samples, unit in medians
        ]
        if switches:
            switched = np.isfinite(flown.switch_s)
            findings.append(share_of(f"{key}_switch_rate", "  switches", switched))
    return findings


def _saturated_s(chase: HybridChase, settings: HybridSettings) -> float:
    limits = np.array([settings.pursuer_accel, settings.evader_accel])
    full = (magnitude(chase.thrusts) >= limits * (1 - 1e-9)).any(axis=1)
    return STEP_S * float(full.argmax()) if full.any() else math.inf


def _remark(knowing: HybridChase, unobserved: HybridChase, saturated_s: float) -> list[Finding]:
    """The paper's (49) says that the chase is the same as the one with no observer."""
    shared = min(len(knowing.range), len(unobserved.range))
    paths = [-np.diff(chase.positions[:shared], axis=1)[:, 0] for chase in (knowing, unobserved)]
    gaps = magnitude(paths[0] - paths[1])
    early = gaps[STEP_S * np.arange(shared) <= saturated_s]
    return [
        Finding("knowing_saturated", "a thruster first saturates", saturated_s, "s"),
        Finding(
            "knowing_early_gap",
            "gap from the chase with no observer, until then",
            float(early.max()),
            "m",
            0.0,
        ),
        Finding("knowing_gap", "the same, over the whole chase", float(gaps.max()), "m", 0.0),
        *_outcome("knowing_hybrid", PURSUERS["hybrid"], knowing),
        _finding("knowing_hybrid_switch", "  first switch", knowing.switch_s, "s"),
    ]


def _case(evader: Evader, chases: dict[str, HybridChase]) -> list[Finding]:
    findings = []
    for name, chase in chases.items():
        key = f"{evader}_{name}"
        findings += _outcome(key, PURSUERS[name], chase)
        if name in ("hybrid", "strike"):
            both_capture = max(chase.capture_s, chases["norm"].capture_s) < math.inf
            fuel = chase.delta_v / chases["norm"].delta_v if both_capture else math.inf
            error = float(chase.estimate_error.mean())
            findings += [
                _finding(f"{key}_fuel", "  delta-v over norm-based alone", fuel, "times"),
                _finding(f"{key}_switch", "  first switch", chase.switch_s, "s"),
                _finding(f"{key}_error", "  mean estimation error", error, "m/s²"),
            ]
    return findings


def _outcome(key: str, pursuer: str, chase: HybridChase) -> list[Finding]:
    findings = [_finding(f"{key}_capture", f"{pursuer}: capture", chase.capture_s, "s")]
    if chase.capture_s == math.inf:
        findings += [
            _finding(f"{key}_closest", "  least range", chase.closest, "m"),
            _finding(f"{key}_closest_s", "  reached at", chase.closest_s, "s"),
        ]
    return [
        *findings,
        _finding(f"{key}_delta_v", "  delta-v", chase.delta_v, "m/s"),
        _finding(f"{key}_effort", "  ½∫|u|² dt", chase.effort, _EFFORT_UNIT),
    ]


def _finding(key: str, label: str, ours: float, unit: str) -> Finding:
    return Finding(key, label, ours, unit, PAPER.get(key))
