"""Two craft that both steer to meet, by the sampled-data Nash law, on the nonlinear J2 model.

`PrintedNash` is Liu et al.'s law as they print it: (20) and (22), designed on their matrix (5).
(22) is the exponential of the closed loop at the present moment, times the time since the sample.
That would be exact if P stood still in an interval. Their matrix leaves gravity to the disturbance,
so it describes free flight as seen from the turning frame. Its misprint, 2θ̇² for 2θ̇, is corrected.
"""

import math
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from msgspec import Struct
from numpy.typing import ArrayLike
from scipy.linalg import expm

from orbital_defense.arena.charts import EVADER, GREEN, GREY, INK, PURSUER
from orbital_defense.arrays import Floats
from orbital_defense.guidance.nash import Player, SampledNash
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.lab.deviation import SHAPES, Deviations, deviations
from orbital_defense.lab.report import Progress, Sheet, Slide, StudyReport, wording
from orbital_defense.lab.settings import RendezvousSettings
from orbital_defense.orbit.earth import EARTH_RADIUS, mean_motion
from orbital_defense.orbit.two_body import EquatorialFrame

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TURN = np.array([[0.0, 1, 0], [-1, 0, 0], [0, 0, 0]])
_PLANE = np.diag([1.0, 1, 0])
_I, _O = np.eye(3), np.zeros((3, 3))

_RADIUS = 7378e3
_STARTS = np.outer((1, -1), (500, 0, -866.0254, 0, -0.9962, 0))
_FINAL_WEIGHT = 10.0
_ROUNDING = 1e-9  # of the cost
_SWEEP = (1, 3, 10, 30, 100, 300, 1000)
_CALM_STEP_S, _SHAKEN_STEP_S = 2.0, 0.125  # the control disturbance has a period of 1 s
_CURVED_STEP_S = 0.5  # the printed law's thrust bends within a second of the end
_WORDS = wording("rendezvous")
_TABLE, LABELS = _WORDS.tables["finals"], _WORDS.labels["flights"]


class PrintedNash(SampledNash):
    def coast(self, seconds: ArrayLike) -> Floats:
        t, spin = np.asarray(seconds, dtype=float)[..., None, None], self._n * _TURN
        turned = _I + (np.cos(self._n * t) - 1) * _PLANE + np.sin(self._n * t) * _TURN
        by_position, by_velocity = turned @ (_I - t * spin), turned * t
        rates = [spin @ by_position - turned @ spin, spin @ by_velocity + turned]
        return np.block([[by_position, by_velocity], rates])

    def gains(self, player: int, since_sample_s: ArrayLike) -> Floats:
        since = np.atleast_1d(np.asarray(since_sample_s, dtype=float))
        P = self.riccati(since)
        A = np.block([[_O, _I], [self._n**2 * _PLANE, 2 * self._n * _TURN]])
        closed_loop = np.tile(A, (*P.shape[1:3], 1, 1))
        closed_loop[..., 3:, :] -= (self._authority[:, None, None] @ P[..., 3:, :]).sum(axis=0)
        predicted = expm(closed_loop * since[:, None, None])
        sign = 1 if player else -1
        gains: Floats = sign * self._willing[player] @ P[player, ..., 3:, :] @ predicted
        return gains


_LAWS = {"exact": SampledNash, "printed": PrintedNash}


class RendezvousFlight(Struct, frozen=True):
    orbit_s: Floats
    states: Floats  # time × craft × 6

    @property
    def relative(self) -> Floats:
        return self.states[:, 0] - self.states[:, 1]

    @property
    def miss(self) -> float:
        return float(magnitude(self.relative[-1, :3]))

    @property
    def speed(self) -> float:
        return float(magnitude(self.relative[-1, 3:]))


class RendezvousData(Struct, frozen=True):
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


def _draw_approach(slide: Slide, data: RendezvousData) -> None:
    paths, ranges = slide.panels("Two craft steer to meet, and looking again pays", 1, 2)
    states = data.flights["sampled"].states
    for craft, colour in enumerate((GREEN, INK)):
        up, along, _ = states[:, craft, :3].T
        paths.plot(along, up, color=colour, marker="D", markevery=[0], label=f"craft {craft + 1}")
    paths.plot(along[-1], up[-1], "*", color=INK, markersize=16)
    paths.set(title="Paths, seen on the orbit plane", xlabel="along-track (m)", ylabel="radial (m)")
    paths.set_aspect("equal", adjustable="datalim")
    paths.legend(loc="upper center", bbox_to_anchor=(0.5, -0.11))
    for name, flight in data.flights.items():
        colour = EVADER if name.startswith("sampled") else PURSUER
        ranges.semilogy(
            flight.orbit_s[-1] - flight.orbit_s,
            magnitude(flight.relative[:, :3]),
            "--" if name.endswith("disturbed") else "-",
            color=colour,
            label=f"{LABELS[name]}: {flight.miss:.2g} m (paper {data.paper_misses[name]:.2g})",
        )
    ranges.set(title="Range, and the final miss", xlabel="time to go (s)", ylabel="range (m)")
    ranges.set_xscale("asinh", linear_width=1)
    ranges.set_xticks((0, 1, 10, 100, 1000), labels=("0", "1", "10", "100", "1000"))
    ranges.set_xlim(flight.orbit_s[-1], 0)
    ranges.legend(loc="upper center", bbox_to_anchor=(0.5, -0.11))


def _draw_by_axis(slide: Slide, data: RendezvousData, quantity: str, unit: str, first: int) -> None:
    """Draws the paper's Figs. 2, 3, 5 and 6 beside their last seconds, where the laws differ."""
    panels = slide.panels(f"Relative {quantity}: craft 1 less craft 2", 2, 2, legend=6)
    for name, flight in data.flights.items():
        row, law = name.endswith("disturbed"), name.removesuffix("_disturbed")
        whole, end = panels[2 * row : 2 * row + 2]
        last = flight.orbit_s >= min(0.97 * flight.orbit_s[-1], flight.orbit_s[-3])
        for k, (axis, colour) in enumerate(zip("xyz", (PURSUER, GREEN, EVADER), strict=True)):
            values, style = flight.relative[:, first + k], "-" if law == "sampled" else "--"
            whole.plot(flight.orbit_s, values, style, color=colour, label=f"{axis}, {LABELS[law]}")
            end.plot(flight.orbit_s[last], values[last], style, color=colour)
        whole.set_ylabel(f"{'With' if row else 'Without'} the thrust error\n{quantity} ({unit})")
    panels[0].set_title("The whole approach")
    panels[1].set_title("Its end")
    for axes in panels:
        axes.axhline(0, color=GREY, linewidth=0.8, zorder=1)
    for axes in panels[2:]:
        axes.set_xlabel("time (s)")


def _draw_equilibrium(slide: Slide, data: RendezvousData) -> None:
    verdict = "No player gains" if data.equilibrium else "Not an equilibrium: a player gains"
    misses, craft, disturbance = slide.panels(f"{verdict} by straying", 1, 3, legend=6)
    by_samples = data.misses_by_samples
    misses.loglog(list(by_samples), list(by_samples.values()), "o-", color=EVADER, label="ours")
    doubtful = data.no_worst_case, [by_samples[count] for count in data.no_worst_case]
    misses.plot(*doubtful, "o", color=EVADER, mfc="white", label="no worst case")
    misses.plot(1000, data.paper_misses["sampled"], "s", color=INK, label="the paper")
    misses.set(title="Miss against looks", xlabel="number of samples", ylabel="final miss (m)")
    _strays(craft, disturbance, data.deviations)


def _strays(craft: "Axes", disturbance: "Axes", tried: Deviations) -> None:
    sizes = tried.sizes * 1e3
    for axes, changes in ((craft, tried.cost_changes), (disturbance, tried.disturbance_changes)):
        axes.plot(
            sizes, 100 * changes.reshape(-1, sizes.size).T, color=GREEN, lw=1, label="random shapes"
        )
        axes.axhline(0, color=INK, linewidth=1)
        axes.set(xlabel="size of the stray (mm/s²)", ylabel="change in the craft's cost (%)")
    harm = 100 * tried.harmful_changes.T
    disturbance.plot(sizes, harm, color=PURSUER, label="the most harmful shape")
    craft.set_title("A craft strays\n(below 0, it gains)")
    disturbance.set_title("Its disturbance strays\n(above 0, it gains)")


FIGURES = {
    "approach": _draw_approach,
    "position": partial(_draw_by_axis, quantity="position", unit="m", first=0),
    "velocity": partial(_draw_by_axis, quantity="velocity", unit="m/s", first=3),
    "equilibrium": _draw_equilibrium,
}
