"""Two craft that both steer to meet, by the sampled-data Nash law, on the nonlinear J2 model."""

import math
from dataclasses import dataclass

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.guidance.nash import Player, SampledNash
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.lab.deviation import SHAPES, Deviations, deviations
from orbital_defense.lab.printed_nash import PrintedNash
from orbital_defense.lab.report import Progress, Sheet, StudyReport
from orbital_defense.lab.settings import RendezvousSettings
from orbital_defense.orbit.earth import EARTH_RADIUS, mean_motion
from orbital_defense.orbit.two_body import EquatorialFrame

_RADIUS = 7378e3
_STARTS = np.outer((1, -1), (500, 0, -866.0254, 0, -0.9962, 0))
_FINAL_WEIGHT = 10.0
_LAWS = {"exact": SampledNash, "printed": PrintedNash}
_ROUNDING = 1e-9  # of the cost
_SWEEP = (1, 3, 10, 30, 100, 300, 1000)
_CALM_STEP_S, _SHAKEN_STEP_S = 2.0, 0.125  # the control disturbance has a period of 1 s
_CURVED_STEP_S = 0.5  # the printed law's thrust bends within a second of the end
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
class RendezvousFlight:
    orbit_s: Floats
    states: Floats  # time × craft × 6

    @property
    def relative(self) -> Floats:
        relative: Floats = self.states[:, 0] - self.states[:, 1]
        return relative

    @property
    def miss(self) -> float:
        return float(magnitude(self.relative[-1, :3]))

    @property
    def speed(self) -> float:
        return float(magnitude(self.relative[-1, 3:]))


@dataclass(frozen=True)
class RendezvousData:
    flights: dict[str, RendezvousFlight]
    paper_misses: dict[str, float]
    misses_by_samples: dict[int, float]
    deviations: Deviations
    no_worst_case: list[int]  # the counts of samples at which the disturbance has none
    equilibrium: bool  # whether no deviation gained


def run(settings: RendezvousSettings, progress: Progress) -> StudyReport[RendezvousData]:
    n = mean_motion(_RADIUS - EARTH_RADIUS)
    trusting = Player(_FINAL_WEIGHT, _FINAL_WEIGHT, settings.effort_weight)
    wary = Player(_FINAL_WEIGHT, _FINAL_WEIGHT, settings.effort_weight, settings.disturbance_weight)

    def game(player: Player, samples: int, law: str = settings.law) -> SampledNash:
        interval_s = settings.seconds / samples
        return _LAWS[law](n, (player, player), interval_s, samples, need_worst_case=False)

    sampled, flights = game(wary, settings.samples), {}
    # Open-loop Nash is the same game with one look, at the start, and no disturbance player.
    for name, strategy in (("sampled", sampled), ("open_loop", game(trusting, 1, "exact"))):
        for suffix, disturbance in (("", 0.0), ("_disturbed", settings.disturbance)):
            flights[name + suffix] = _fly(strategy, settings.seconds, disturbance)
            progress(len(flights) / 6)
    swept = {count: game(wary, count) for count in _SWEEP}
    sweep = {count: _fly(each, settings.seconds, 0.0).miss for count, each in swept.items()}
    progress(5 / 6)

    misses = {name: math.hypot(*final[:3]) for name, final in _TABLE.items()}
    speeds = {name: math.hypot(*final[3:]) for name, final in _TABLE.items()}
    sheet = Sheet("rendezvous")
    for name, flight in flights.items():
        sheet.topic("misses", flight=name, label=LABELS[name])
        sheet.add("miss", flight.miss, misses[name])
        sheet.topic("speeds")
        sheet.add("speed", flight.speed, speeds[name])
    for law in _LAWS:
        flight = flights["sampled"]
        if law != settings.law:
            flight = _fly(game(wary, settings.samples, law), settings.seconds, 0.0)
        sheet.topic("laws", law=law)
        sheet.add("law_miss", flight.miss, misses["sampled"])
        sheet.add("law_speed", flight.speed, speeds["sampled"])
    sheet.topic("sweep")
    for count, miss in sweep.items():
        sheet.add("swept_miss", miss, count=count)

    sheet.topic("worst_case")
    sheet.add("disturbance_gain", sampled.disturbance_gain)
    sheet.add("worst_case", "none" if _unbounded(sampled) else "exists")
    if _unbounded(sampled):
        sheet.warn("no_worst_case", gain=sampled.disturbance_gain)
    if doubtful := [count for count, each in swept.items() if _unbounded(each)]:
        sheet.warn("doubtful_rows", counts=", ".join(map(str, doubtful)))

    tried = deviations(sampled, wary, settings.seconds, _STARTS[0] - _STARTS[1], settings.seed)
    equilibrium = bool(max(*tried.best_saving, *tried.most_harm) < _ROUNDING)
    sheet.topic("strays", shapes=SHAPES + 1)
    for key, gains in (("saving", tried.best_saving), ("harm", tried.most_harm)):
        for craft, gain in enumerate(gains, start=1):
            sheet.add(key, "unbounded" if math.isinf(gain) else gain, craft=craft)
    sheet.add("equilibrium", "yes" if equilibrium else "no")
    return sheet.report(RendezvousData(flights, misses, sweep, tried, doubtful, equilibrium))


def _unbounded(game: SampledNash) -> bool:
    return game.disturbance_gain >= 1


def _fly(game: SampledNash, seconds: float, disturbance: float) -> RendezvousFlight:
    """Flies by classical Runge-Kutta. Steps end on the sample times, where the thrust jumps."""
    samples = game.values.shape[1] - 1
    interval_s = seconds / samples
    calm_s = _CURVED_STEP_S if isinstance(game, PrintedNash) else _CALM_STEP_S
    steps = math.ceil(interval_s / (_SHAKEN_STEP_S if disturbance else calm_s))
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
    return RendezvousFlight(h * kept, np.array(states)[kept])
