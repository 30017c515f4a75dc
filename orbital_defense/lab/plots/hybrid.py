"""Each pursuer's range and fuel, and the workings of the observer."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from orbital_defense.arrays import Floats
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.lab.hybrid import CASES, PURSUERS, Data
from orbital_defense.lab.plots.style import (
    AMBER,
    EVADER,
    GREEN,
    GREY,
    INK,
    PURSUER,
    legend_below,
    slide,
)

_COLOURS = {"lq": GREY, "hybrid": AMBER, "strike": PURSUER, "norm": GREEN}


def figures(data: Data) -> dict[str, Figure]:
    return {"range": _range(data), "observer": _observer(data)}


def _range(data: Data) -> Figure:
    figure, panels = slide("Four pursuers against three evaders", 2, 3)
    for column, (evader, chases) in enumerate(data.chases.items()):
        ranges, fuel = panels[column], panels[3 + column]
        for name, chase in chases.items():
            colour, times = _COLOURS[name], data.step_s * np.arange(len(chase.range))
            width = 4.5 if name == "hybrid" else 2  # it often lies under the Wraith's
            path = np.append(times, chase.capture_s), np.append(chase.range, chase.closest)
            ranges.semilogy(*path, color=colour, lw=width, label=PURSUERS[name])
            spent = magnitude(chase.thrusts[:, 0]).cumsum() * data.step_s
            fuel.plot(times, spent, color=colour, lw=width)
            fuel.plot(chase.capture_s, spent[-1], "*", color=colour, ms=15, mec=INK, zorder=3)
            at_switch = np.interp(chase.switch_s, times, chase.range)
            ranges.plot(chase.switch_s, at_switch, "o", color=colour, mec=INK, zorder=3)
        ranges.set(title=CASES[evader], ylim=(1, None))
        fuel.set_xlabel("time (s)")
        fuel.sharex(ranges)
    panels[0].set_ylabel("range (m)")
    panels[3].set_ylabel("pursuer's delta-v (m/s)")
    panels[5].plot([], [], "o", color="white", mec=INK, label="switch")
    panels[5].plot([], [], "*", color="white", mec=INK, ms=15, label="capture")
    legend_below(figure, 6)
    return figure


def _observer(data: Data) -> Figure:
    figure, panels = slide("Inside the hybrid pursuer: it studies, then it strikes", 3, 3)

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
        thrust.set_title(CASES[evader])
        auxiliary.set_xlabel("time (s)")
    names = ("thrust\n(m/s²)", "estimation error\n(m/s²)", "auxiliary error\n(m)")
    for axes, name in zip(panels[::3], names, strict=True):
        axes.set_ylabel(name)
    legend_below(figure, 4)
    return figure
