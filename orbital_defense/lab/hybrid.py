"""The hybrid pursuer against three evaders, beside the two laws that it is made of."""

import math
from dataclasses import dataclass

from orbital_defense.errors import BadInput
from orbital_defense.guidance.hybrid import Switch
from orbital_defense.lab.pursuit import STEP_S, Chase, Evader, Pursuer, Pursuit, Settings
from orbital_defense.lab.report import Finding, Progress, Report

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
    "strike": "hybrid, as the Wraith",
    "norm": "norm-based alone",
}
_LEAST_ADVANTAGE = 0.1  # m/s²
_PAPER: dict[str, float | str] = {
    "lq_hybrid_capture": 134,
    "lq_hybrid_switch": 128,
    "norm_hybrid_capture": 81,
    "norm_hybrid_switch": 68,
    "norm_hybrid_fuel": 0.0035 / 0.0037,
    "random_hybrid_capture": 120,
    "random_hybrid_switch": 117,
    "random_lq_capture": "none",
}


@dataclass(frozen=True)
class Data:
    step_s: float
    error_bound: float
    saddle_pair: Chase
    chases: dict[Evader, dict[str, Chase]]


def run(settings: Settings, progress: Progress) -> Report[Data]:
    if settings.pursuer_accel < settings.evader_accel + _LEAST_ADVANTAGE:
        raise BadInput(
            f"--pursuer-accel must exceed --evader-accel by {_LEAST_ADVANTAGE} m/s² or more:"
            " the norm-based law needs a capture to steer for"
        )
    if math.hypot(*settings.start_m) <= settings.capture_radius:
        raise BadInput("--start-m is already within --capture-radius of the evader")
    pursuers: dict[str, Pursuer] = {
        "lq": "lq",
        "hybrid": Switch(settings.error_bound, strike_s=0.0, hysteresis=1.0),
        "strike": Switch(settings.error_bound, settings.strike_s),
        "norm": "norm",
    }
    pursuit = Pursuit(settings)
    pair = pursuit.fly("saddle", "saddle")
    topics = {"Complete information: the LQ saddle pair": _outcome("saddle", "both LQ", pair)}
    chases: dict[Evader, dict[str, Chase]] = {evader: {} for evader in CASES}
    for evader, title in CASES.items():
        for name, pursuer in pursuers.items():
            chases[evader][name] = pursuit.fly(pursuer, evader)
            progress(sum(map(len, chases.values())) / (len(CASES) * len(pursuers)))
        topics[title] = _case(evader, chases[evader])
    notes = [
        "Assumed, since the text gives none: the pursuer's start, the horizon, the capture radius"
        " and the error bound ε (all options), and a new random direction each second.",
        "Not reproduced: the switch and capture times. The auxiliary error is about the evader's"
        " change of velocity over the observer's gain, so the switch time follows the unknown ε."
        " Against a gentle evader it never fires, and the LQ phase passes wide. So the Wraith"
        " also switches when capture is guaranteed within --strike-s.",
        "Not reproduced: the fuel saved against the norm-based evader. Both pursuers burn at"
        " nearly full thrust there, and the hybrid takes longer. The paper's fuel has no unit, so"
        " only its ratio is shown. Against the random evader, copying its thrust wastes fuel.",
    ]
    return Report(SOURCE, topics, notes, Data(STEP_S, settings.error_bound, pair, chases))


def _case(evader: Evader, chases: dict[str, Chase]) -> list[Finding]:
    findings = []
    for name, chase in chases.items():
        key = f"{evader}_{name}"
        findings += _outcome(key, PURSUERS[name], chase)
        if name in ("hybrid", "strike"):
            both_capture = max(chase.capture_s, chases["norm"].capture_s) < math.inf
            fuel = chase.delta_v / chases["norm"].delta_v if both_capture else math.inf
            error = float(chase.estimate_error.mean())
            findings += [
                _finding(f"{key}_fuel", "  over norm-based alone", fuel, "times"),
                _finding(f"{key}_switch", "  first switch", chase.switch_s, "s"),
                _finding(f"{key}_error", "  mean estimation error", error, "m/s²"),
            ]
    return findings


def _outcome(key: str, pursuer: str, chase: Chase) -> list[Finding]:
    findings = [_finding(f"{key}_capture", f"{pursuer}: capture", chase.capture_s, "s")]
    if chase.capture_s == math.inf:
        findings += [
            _finding(f"{key}_closest", "  least range", chase.closest, "m"),
            _finding(f"{key}_closest_s", "  reached at", chase.closest_s, "s"),
        ]
    return [*findings, _finding(f"{key}_delta_v", "  delta-v", chase.delta_v, "m/s")]


def _finding(key: str, label: str, ours: float, unit: str) -> Finding:
    return Finding(key, label, ours, unit, _PAPER.get(key))
