"""The oscillator game: paths to capture, the capture condition, and level sets."""

import math

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from orbital_defense.lab.capture import RATE, Data, LevelSets
from orbital_defense.lab.plots.style import (
    EVADER,
    GREEN,
    GREY,
    INK,
    PURSUER,
    SERIES,
    legend_below,
    slide,
)


def figures(data: Data) -> dict[str, Figure]:
    return {
        "paths": _paths(data),
        "condition": _condition(data),
        "level-sets": _level_sets(data.level_sets),
    }


def _paths(data: Data) -> Figure:
    columns = len(data.one_orbit)
    figure, panels = slide("The oscillator game, flown to capture", 2, columns)
    for axes, chase in zip(panels, data.one_orbit + data.two_orbits, strict=True):
        axes.add_patch(Circle((0, 0), 1, fill=False, color=GREY, ls=":", label="the chief's orbit"))
        for path, name, colour in zip(
            chase.paths, ("deputy", "chief"), (PURSUER, EVADER), strict=True
        ):
            axes.plot(*path.T, color=colour, label=name)
            axes.plot(*path[:1].T, "D", color=colour, markersize=6)
        axes.plot(*chase.paths[0, -1:].T, "*", color=GREEN, ms=15, mec=INK, label="capture")
        when = f"{chase.time:.2f} TU" if chase.paths.size else "no capture"
        axes.set_title(f"$T_D$ = {chase.deputy_thrust:g}: {when}")
        axes.set_aspect("equal", adjustable="datalim")
    for axes in panels[columns:]:
        axes.set_xlabel("x (LU)")
    panels[0].set_ylabel("From one orbit\ny (LU)")
    panels[columns].set_ylabel("From different orbits\ny (LU)")
    legend_below(figure, 4)
    return figure


def _condition(data: Data) -> Figure:
    figure, (axes,) = slide("Level sets of capture time keep growing after half a period")
    half = math.pi / RATE
    for colour, chase, reach in zip(SERIES, data.one_orbit, data.capturable, strict=False):
        axes.plot(data.times, reach, color=colour, label=f"$T_D$ = {chase.deputy_thrust:g}")
        bound = np.interp(half, data.times, reach)
        axes.plot((half, data.times[-1]), (bound, bound), ":", color=colour)
        axes.plot(chase.time, data.distance, "*", color=colour, markersize=16, markeredgecolor=INK)
    axes.plot([], [], ":", color=GREY, label="the paper's bound (14)")
    axes.axhline(data.distance, color=INK, linewidth=1, label="the start")
    axes.set(xlabel="capture time (TU)", ylabel="radius of the level set (LU)")
    axes.set(xlim=(0, data.times[-1]), ylim=(0, 4 * data.distance))
    legend_below(figure, 6)
    return figure


def _level_sets(sets: LevelSets) -> Figure:
    figure, panels = slide("Time to a guaranteed capture, from rest, at 500 km", 1, 2)
    km, levels = sets.axis / 1e3, (0, 10, 15, 20, 25, 30, 40, 50, 70, 95)
    maps = {"Oscillator: the paper's circles": sets.oscillator, "CW motion: the game": sets.cw}
    for axes, (title, seconds) in zip(panels, maps.items(), strict=True):
        minutes = np.ma.masked_invalid(seconds / 60)
        bands = axes.contourf(km, km, minutes, levels, cmap="viridis_r")
        axes.plot(0, 0, "+", color=INK, markersize=12)
        axes.set(title=title, aspect="equal", ylabel="pursuer above the evader (km)")
        axes.set_xlabel("pursuer ahead of the evader (km)")
    label = "minutes of orbit time (white: no capture)"
    figure.colorbar(bands, ax=panels, location="bottom", shrink=0.6, aspect=40, label=label)
    return figure
