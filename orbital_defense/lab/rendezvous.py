"""Two craft that both steer to meet, by the sampled-data Nash law, on the nonlinear J2 model."""

import math
from dataclasses import dataclass

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.guidance.nash import Player, SampledNash
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.lab.deviation import Deviations, deviations
from orbital_defense.lab.report import Finding, Progress, Report
from orbital_defense.orbit.earth import EARTH_RADIUS, mean_motion
from orbital_defense.orbit.two_body import EquatorialFrame

SOURCE = (
    "Liu, Chen, Zhang and Li, Sample data game strategy for active rendezvous with disturbance"
    " rejection (2022)"
)
_RADIUS = 7378e3
_STARTS = np.outer((1, -1), (500, 0, -866.0254, 0, -0.9962, 0))
_FINAL_WEIGHT = 10.0
_SWEEP = (1, 3, 10, 30, 100, 300, 1000)
_CALM_STEP_S, _SHAKEN_STEP_S = 2.0, 0.125  # the control disturbance has a period of 1 s
# Their Table 1: the final relative position and velocity.
_TABLE = {
    "sampled": (0.0114, -0.0197, -0.0278, -0.0014, 0.0024, 0.0034),
    "sampled_disturbed": (0.0661, 0.0329, 0.0260, -0.0078, -0.0037, -0.0028),
    "open_loop": (-0.4212, 2.9643, 3.9104, -0.0597, -0.0072, -0.1057),
    "open_loop_disturbed": (0.1914, 3.5040, 4.4685, -0.0767, -0.0182, -0.1194),
}
LABELS = {
    "sampled": "sampled-data",
    "sampled_disturbed": "sampled-data, disturbed",
    "open_loop": "open-loop",
    "open_loop_disturbed": "open-loop, disturbed",
}


@dataclass(frozen=True)
class Settings:
    samples: int
    seconds: float
    disturbance: float
    effort_weight: float
    disturbance_weight: float
    seed: int


@dataclass(frozen=True)
class Flight:
    orbit_s: Floats
    states: Floats  # time × craft × 6

    @property
    def relative(self) -> Floats:
        relative: Floats = self.states[:, 0] - self.states[:, 1]
        return relative

    @property
    def miss(self) -> float:
        return float(magnitude(self.relative[-1, :3]))


@dataclass(frozen=True)
class Data:
    flights: dict[str, Flight]
    paper_misses: dict[str, float]
    misses_by_samples: dict[int, float]
    deviations: Deviations


def run(settings: Settings, progress: Progress) -> Report[Data]:
    n = mean_motion(_RADIUS - EARTH_RADIUS)
    trusting = Player(_FINAL_WEIGHT, _FINAL_WEIGHT, settings.effort_weight)
    wary = Player(_FINAL_WEIGHT, _FINAL_WEIGHT, settings.effort_weight, settings.disturbance_weight)

    def game(player: Player, samples: int) -> SampledNash:
        interval_s = settings.seconds / samples
        return SampledNash(n, (player, player), interval_s, samples, need_worst_case=False)

    sampled, flights = game(wary, settings.samples), {}
    # Open-loop Nash is the same game with one look, at the start, and no disturbance player.
    for name, strategy in (("sampled", sampled), ("open_loop", game(trusting, 1))):
        for suffix, disturbance in (("", 0.0), ("_disturbed", settings.disturbance)):
            flights[name + suffix] = _fly(strategy, settings.seconds, disturbance)
            progress(len(flights) / 6)
    swept = {count: game(wary, count) for count in _SWEEP}
    sweep = {count: _fly(each, settings.seconds, 0.0).miss for count, each in swept.items()}
    progress(5 / 6)
    start = _STARTS[0] - _STARTS[1]
    tried = deviations(sampled, wary, n, settings.seconds, start, settings.seed)

    paper = {name: math.hypot(*final[:3]) for name, final in _TABLE.items()}
    topics = {
        "Final miss (their Table 1)": [
            Finding(f"miss_{name}", LABELS[name], flight.miss, "m", paper[name])
            for name, flight in flights.items()
        ],
        "Final relative speed (their Table 1)": [
            Finding(
                f"speed_{name}",
                LABELS[name],
                float(magnitude(flight.relative[-1, 3:])),
                "m/s",
                math.hypot(*_TABLE[name][3:]),
            )
            for name, flight in flights.items()
        ],
        "Final miss against the number of samples, undisturbed": [
            Finding(f"miss_samples_{count}", f"{count} sample(s)", miss, "m")
            for count, miss in sweep.items()
        ],
        "The disturbance has a worst case only if the largest eigenvalue of W_d K is below 1": [
            Finding("disturbance_gain", "largest eigenvalue", sampled.disturbance_gain),
            Finding("worst_case", "a worst case", "none" if _unbounded(sampled) else "exists"),
        ],
        "The equilibrium: the most that a lone deviation saves, as a share of the cost": [
            Finding(f"saving_{j + 1}", f"craft {j + 1}", saving, paper="nothing")
            for j, saving in enumerate(tried.best_saving)
        ],
    }
    notes = [
        *_worst_case_notes(sampled, swept),
        "The law is designed on the CW matrix, as in the game. The paper's own matrix leaves"
        " gravity to the disturbance, and has a misprint.",
        "Not reproduced: the sampled-data speeds, twice the paper's, where the misses agree to a"
        " fifth. Both depend on the shape of the thrust in the last interval, which we solve"
        " exactly and the paper's (22) approximates.",
        "With very few samples the craft overshoot, for they push against a disturbance that never"
        " comes.",
        "Not reproduced: the open-loop rows. From rest, a thrust error of 0.1 sin(2πt) m/s² leaves"
        " a mean drift of 0.016 m/s on each axis, or 16 m in 1,000 s, which a law that never looks"
        " cannot remove. The paper's two rows differ by 1 m, so its baseline probably saw the"
        " state. We assume one look, at the start, and no disturbance player.",
    ]
    return Report(SOURCE, topics, notes, Data(flights, paper, sweep, tried))


def _unbounded(game: SampledNash) -> bool:
    return game.disturbance_gain >= 1


def _worst_case_notes(sampled: SampledNash, swept: dict[int, SampledNash]) -> list[str]:
    notes = []
    if _unbounded(sampled):
        notes.append(
            "With these settings the disturbance has no worst case, so this is not an equilibrium:"
            f" the largest eigenvalue of W_d K is {sampled.disturbance_gain:.3g}, and must be"
            " below 1. The craft fly the same formulas, and the deviations vary only their thrust."
            " Raise --samples or --disturbance-weight."
        )
    if counts := [str(count) for count, game in swept.items() if _unbounded(game)]:
        notes.append(
            f"In the rows for {', '.join(counts)} sample(s) the disturbance has no worst case."
            " They show what the formulas do, and are not equilibria."
        )
    return notes


def _fly(game: SampledNash, seconds: float, disturbance: float) -> Flight:
    """Classical Runge-Kutta, with steps that end on the sample times, where the thrust jumps."""
    samples = game.values.shape[1] - 1
    interval_s = seconds / samples
    steps = math.ceil(interval_s / (_SHAKEN_STEP_S if disturbance else _CALM_STEP_S))
    h, since = interval_s / steps, np.linspace(0, interval_s, 2 * steps + 1)
    gains = np.stack([game.gains(player, since) for player in (0, 1)], axis=2)
    rates, states = EquatorialFrame(_RADIUS).rates, [_STARTS]
    for sample in range(samples):
        thrusts = gains[samples - sample] @ (states[-1][0] - states[-1][1])
        # The three components of the paper's e₁ are all this one sine.
        thrusts[:, 0] += disturbance * np.sin(math.tau * (sample * interval_s + since))[:, None]
        for start, middle, end in zip(thrusts[:-1:2], thrusts[1::2], thrusts[2::2], strict=True):
            now = states[-1]
            k1 = rates(now, start)
            k2 = rates(now + h / 2 * k1, middle)
            k3 = rates(now + h / 2 * k2, middle)
            k4 = rates(now + h * k3, end)
            states.append(now + h / 6 * (k1 + 2 * (k2 + k3) + k4))
    last = len(states) - 1
    kept = np.append(np.arange(0, last, max(last // 1000, 1)), last)
    return Flight(h * kept, np.array(states)[kept])
