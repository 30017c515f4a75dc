"""Each pursuer's paths, range and fuel, the workings of the observer, and the odds."""

import numpy as np
from matplotlib.axes import Axes

from orbital_defense.arena.charts import AMBER, EVADER, GREEN, GREY, INK, PURSUER
from orbital_defense.arrays import Floats
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.lab.hybrid import CASES, PURSUERS, SWITCHING, HybridData
from orbital_defense.lab.plots import Slide
from orbital_defense.lab.pursuit import Evader
from orbital_defense.lab.report import wording

_COLOURS = {"lq": GREY, "hybrid": AMBER, "strike": PURSUER, "norm": GREEN}


def _title(data: HybridData, evader: Evader) -> str:
    return f"Case 3: random, seed {data.seed}" if evader == "random" else CASES[evader]


def _range(slide: Slide, data: HybridData) -> None:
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


def _observer(slide: Slide, data: HybridData) -> None:
    panels = slide.panels(
        "Inside the hybrid with a second trigger: it studies, then it strikes", 3, 3, legend=4
    )

    def draw(axes: Axes, values: Floats, colour: str, label: str | None = None) -> None:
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


def _paths(slide: Slide, data: HybridData) -> None:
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


def _random(slide: Slide, data: HybridData) -> None:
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
        paper_s = wording("hybrid").paper[f"random_hybrid_{event}"]
        axes.axvline(float(paper_s), color=INK, ls=":", label="the paper's one chase")
        axes.set(title=f"{title} by this time", xlabel="time (s)", ylabel="share of seeds (%)")
        axes.set(xlim=(0, data.horizon_s), ylim=(-2, 102))


def _remark(slide: Slide, data: HybridData) -> None:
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
    "range": _range,
    "observer": _observer,
    "paths": _paths,
    "random": _random,
    "remark": _remark,
}
