"""The hybrid pursuer against the paper's evaders, beside the two laws that it is made of."""

import math
from typing import TYPE_CHECKING

import numpy as np
from msgspec import Struct

from orbital_defense.arena.charts import AMBER, EVADER, GREEN, GREY, INK, PURSUER
from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.guidance.hybrid import Switch
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.lab.pursuit import STEP_S, Evader, HybridChase, Pursuer, Pursuit
from orbital_defense.lab.report import Progress, Sheet, Slide, StudyReport, wording
from orbital_defense.lab.settings import HybridSettings

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_WORDS = wording("hybrid")
CASES, PURSUERS = _WORDS.labels["cases"], _WORDS.labels["pursuers"]
_EVADERS: tuple[Evader, ...] = "lq", "norm", "random"
SWITCHING = "hybrid", "strike"
_LEAST_ADVANTAGE = 0.1  # m/s²
_BATCH = 100  # chases at once, which bounds the memory for their curves

_COLOURS = {"lq": GREY, "hybrid": AMBER, "strike": PURSUER, "norm": GREEN}


class SeedOutcomes(Struct, frozen=True):
    """These are one pursuer's outcomes against the random evader, with an entry for each seed."""

    capture_s: Floats  # inf where there is none by the horizon, as is the next
    switch_s: Floats
    closest: Floats
    delta_v: Floats
    effort: Floats


class HybridData(Struct, frozen=True):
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
    chases: dict[Evader, dict[str, HybridChase]] = {evader: {} for evader in _EVADERS}
    seeds, runs = range(settings.seed, settings.seed + settings.runs), {}
    for evader in _EVADERS:
        title = CASES[evader]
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
        rows += [
            [getattr(chase, name) for name in SeedOutcomes.__struct_fields__] for chase in flown
        ]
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


def _title(data: HybridData, evader: Evader) -> str:
    return f"Case 3: random, seed {data.seed}" if evader == "random" else CASES[evader]


def _draw_range(slide: Slide, data: HybridData) -> None:
    panels = slide.panels("Four pursuers against three evaders", 2, 3, legend=6)
    for column, (evader, chases) in enumerate(data.chases.items()):
        ranges, fuel = panels[column], panels[3 + column]
        for name, chase in chases.items():
            colour, times = _COLOURS[name], data.step_s * np.arange(len(chase.range))
            width = 4.5 if name == "hybrid" else 2  # it often lies under the second trigger's
            path = np.append(times, chase.capture_s), np.append(chase.range, chase.closest)
            ranges.semilogy(*path, color=colour, lw=width, label=PURSUERS[name])
            spent = magnitude(chase.thrusts[:, 0]).cumsum() * data.step_s
            fuel.plot(times, spent, color=colour, lw=width)
            fuel.plot(chase.capture_s, spent[-1], "*", color=colour, ms=15, mec=INK, zorder=3)
            at_switch = np.interp(chase.switch_s, times, chase.range)
            ranges.plot(chase.switch_s, at_switch, "o", color=colour, mec=INK, zorder=3)
        ranges.set(title=_title(data, evader), ylim=(1, None))
        fuel.set_xlabel("time (s)")
        fuel.sharex(ranges)
    panels[0].set_ylabel("range (m)")
    panels[3].set_ylabel("pursuer's delta-v (m/s)")
    panels[5].plot([], [], "o", color="white", mec=INK, label="switch")
    panels[5].plot([], [], "*", color="white", mec=INK, ms=15, label="capture")


def _draw_observer(slide: Slide, data: HybridData) -> None:
    panels = slide.panels(
        "Inside the hybrid with a second trigger: it studies, then it strikes", 3, 3, legend=4
    )

    def draw(axes: "Axes", values: Floats, colour: str, label: str | None = None) -> None:
        axes.plot(data.step_s * np.arange(len(values)), values, color=colour, lw=1.5, label=label)

    for column, (evader, chases) in enumerate(data.chases.items()):
        chase = chases["strike"]
        thrust, estimate, auxiliary = panels[column::3]
        draw(thrust, magnitude(chase.thrusts[:, 0]), PURSUER, "pursuer")
        draw(thrust, magnitude(chase.thrusts[:, 1]), EVADER, "evader")
        draw(estimate, chase.estimate_error, INK)
        draw(auxiliary, chase.auxiliary_error, INK)
        auxiliary.axhline(data.error_bound, color=GREEN, linestyle=":", label="error bound ε")
        for axes in (thrust, estimate, auxiliary):
            axes.axvline(chase.switch_s, color=AMBER, linestyle="--", label="first switch")
            axes.set_ylim(bottom=0)
        thrust.set_title(_title(data, evader))
        auxiliary.set_xlabel("time (s)")
    names = ("thrust\n(m/s²)", "estimation error\n(m/s²)", "auxiliary error\n(m)")
    for axes, name in zip(panels[::3], names, strict=True):
        axes.set_ylabel(name)


def _draw_paths(slide: Slide, data: HybridData) -> None:
    """Draws the paper's Figs. 3, 10 and 17, each seen along two axes."""
    panels = slide.panels("The printed hybrid and its evader, in the orbit's frame", 2, 3, legend=6)
    for column, (evader, chases) in enumerate(data.chases.items()):
        chase = chases["hybrid"]
        km, last = chase.positions / 1e3, len(chase.range) - 1
        for axes, up in zip(panels[column::3], (1, 2), strict=True):
            for craft, (name, colour) in enumerate((("pursuer", PURSUER), ("evader", EVADER))):
                path, style = km[:, craft, (0, up)], ("-", "--")[craft]
                axes.plot(*path.T, style, color=colour, label=name)
                axes.plot(*path[0], "D", color=colour, mec=INK)
            for when_s, marker, size, label in (
                (chase.switch_s, "o", 8, "switch"),
                (chase.capture_s, "*", 16, "capture"),
                (chase.closest_s if np.isinf(chase.capture_s) else np.inf, "X", 10, "least range"),
            ):
                if np.isfinite(when_s):
                    place = km[min(round(when_s / data.step_s), last), 0, (0, up)]
                    axes.plot(*place, marker, color=AMBER, mec=INK, ms=size, label=label)
        outcome = f"capture at {chase.capture_s:.0f} s"
        if np.isinf(chase.capture_s):
            outcome = f"{chase.closest:,.1f} m at best, in {data.horizon_s:g} s"
        panels[column].set_title(f"{_title(data, evader)}\n{outcome}")
        panels[3 + column].set_xlabel("radial, x (km)")
    panels[0].plot([], [], "D", color="white", mec=INK, label="start")
    panels[0].set_ylabel("along-track, y (km)")
    panels[3].set_ylabel("cross-track, z (km)")


def _draw_random(slide: Slide, data: HybridData) -> None:
    count = data.runs["hybrid"].capture_s.size
    switches, captures = slide.panels(f"The random evader, over {count} seed(s)", 1, 2, legend=5)
    times = np.linspace(0, data.horizon_s, 801)
    for name, runs in data.runs.items():
        lines = [(captures, runs.capture_s)]
        if name in SWITCHING:
            lines.append((switches, runs.switch_s))
        for axes, events in lines:
            so_far = 100 * (events <= times[:, None]).mean(axis=1)
            axes.plot(times, so_far, color=_COLOURS[name], label=PURSUERS[name])
    for axes, event, title in ((switches, "switch", "Switched"), (captures, "capture", "Captured")):
        paper_s = _WORDS.paper[f"random_hybrid_{event}"]
        axes.axvline(float(paper_s), color=INK, ls=":", label="the paper's one chase")
        axes.set(title=f"{title} by this time", xlabel="time (s)", ylabel="share of seeds (%)")
        axes.set(xlim=(0, data.horizon_s), ylim=(-2, 102))


def _draw_remark(slide: Slide, data: HybridData) -> None:
    thrust, ranges = slide.panels(
        "Remark 1: an evader that knows the pursuer's estimate", 1, 2, legend=4
    )
    for chase, style, case in (
        (data.knowing, "-", "Remark 1"),
        (data.chases["lq"]["lq"], "--", "no observer"),
    ):
        times = data.step_s * np.arange(len(chase.range))
        for craft, (name, colour) in enumerate((("pursuer", PURSUER), ("evader", EVADER))):
            burn = magnitude(chase.thrusts[:, craft])
            thrust.plot(times, burn, style, color=colour, label=f"{name}, {case}")
        ranges.plot(times, chase.range, style, color=INK, label=f"range, {case}")
    for axes in (thrust, ranges):
        axes.axvline(data.saturated_s, color=GREY, ls=":", label="a thruster saturates")
        axes.axvline(data.knowing.switch_s, color=AMBER, ls=":", label="first switch")
        axes.set(xlabel="time (s)", ylim=(0, None))
    thrust.set(title="The estimate feeds on itself", ylabel="thrust (m/s²)")
    ranges.set(title="The paper's (49) says that these are one curve", ylabel="range (m)")


FIGURES = {
    "range": _draw_range,
    "observer": _draw_observer,
    "paths": _draw_paths,
    "random": _draw_random,
    "remark": _draw_remark,
}
