"""The oscillator game: paths to capture, the capture condition, level sets, and real orbits."""

import math

import numpy as np
from matplotlib.patches import Circle

from orbital_defense.arena.charts import EVADER, GREEN, GREY, INK, PURSUER, SERIES
from orbital_defense.game.tuning import HIT_RADIUS
from orbital_defense.lab.capture import FAR_ABOVE, RATE, CaptureData
from orbital_defense.lab.oscillator import PERIODS
from orbital_defense.lab.plots import Slide


def _paths(slide: Slide, data: CaptureData) -> None:
    columns = len(data.one_orbit)
    panels = slide.panels("The oscillator game, flown to capture", 2, columns, legend=4)
    for axes, chase in zip(panels, data.one_orbit + data.two_orbits, strict=True):
        axes.add_patch(Circle((0, 0), 1, fill=False, color=GREY, ls=":", label="the chief's orbit"))
        for path, name, colour in zip(
            chase.paths, ("deputy", "chief"), (PURSUER, EVADER), strict=True
        ):
            axes.plot(*path.T, color=colour, label=name)
            axes.plot(*path[:1].T, "D", color=colour, markersize=6)
        axes.plot(*chase.paths[0, -1:].T, "*", color=GREEN, ms=15, mec=INK, label="capture")
        when = f"{chase.time:.2f} TU" if chase.paths.size else "none"
        if not chase.paths.size:
            axes.text(0, 0, f"no capture\nwithin {PERIODS}\nperiods", ha="center", va="center")
        axes.set_title(f"$T_D$ = {chase.deputy_thrust:g}: {when}")
        axes.set_aspect("equal", adjustable="datalim")
    for axes in panels[columns:]:
        axes.set_xlabel("x (LU)")
    panels[0].set_ylabel("From one orbit\ny (LU)")
    panels[columns].set_ylabel("From different orbits\ny (LU)")


def _condition(slide: Slide, data: CaptureData) -> None:
    (axes,) = slide.panels("Level sets of capture time keep growing after half a period", legend=6)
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


def _kepler(slide: Slide, data: CaptureData) -> None:
    title = "The oscillator law on a real orbit: the deputy's path to the chief's capture disc"
    panels = slide.panels(title, 1, len(data.kepler))
    for axes, chases in zip(panels, data.kepler, strict=True):
        for flight, name, colour, style in (
            (chases.open_loop, "the paper's open loop", GREY, "-"),
            (chases.replanned, "solved afresh", PURSUER, "-"),
            (chases.cw, "the CW law", EVADER, "--"),
        ):
            caught = flight.capture_s < math.inf
            outcome = f"{flight.capture_s:,.0f} s" if caught else f"{flight.closest:,.0f} m at best"
            up, along = flight.path.T
            axes.plot(along, up, style, color=colour, label=f"{name}: {outcome}")
        axes.add_patch(Circle((0, 0), HIT_RADIUS, color=GREEN, alpha=0.4, lw=0))
        axes.plot(-chases.behind_m, 0, "D", color=INK)
        axes.annotate("start", (-chases.behind_m, 0), (-4, 10), textcoords="offset points")
        promise = f"{chases.promised_s:,.0f} s" if chases.promised_s < math.inf else "nothing"
        axes.set_title(f"From {chases.behind_m:,.0f} m behind\nthe paper promises {promise}")
        axes.set_xlabel("along-track (m)")
        axes.locator_params(axis="x", nbins=4)
        axes.set_aspect("equal", adjustable="datalim")
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.13))
    panels[0].set_ylabel("radial (m)")


def _level_sets(slide: Slide, data: CaptureData) -> None:
    sets = data.level_sets
    panels = slide.panels("Time to a guaranteed capture, from rest, at 500 km", 1, 2)
    km, levels = sets.axis / 1e3, (0, 10, 15, 20, 25, 30, 40, 50, 70, 95)
    orbit_min = sets.orbit_s / 60
    maps = {
        "Oscillator: the paper's circles\n"
        f"white: none within half an orbit ({orbit_min / 2:.0f} min)": sets.oscillator,
        f"CW motion: the game\nwhite: none within one orbit ({orbit_min:.0f} min)": sets.cw,
    }
    for axes, (title, seconds) in zip(panels, maps.items(), strict=True):
        minutes = np.ma.masked_invalid(seconds / 60)
        bands = axes.contourf(km, km, minutes, levels, cmap="viridis_r")
        axes.plot(0, 0, "+", color=INK, markersize=12)
        axes.set(title=title, aspect="equal", ylabel="pursuer above the evader (km)")
        axes.set_xlabel("pursuer ahead of the evader (km)")
    if sets.orbit_s < sets.far_above_s < math.inf:
        place, words = (0, FAR_ABOVE / 1e3), f"from here: {sets.far_above_s / 60:.0f} min"
        panels[1].plot(*place, "o", color=INK, scalex=False, scaley=False)
        panels[1].annotate(words, place, (9, 0), textcoords="offset points", va="center")
    label = "minutes of orbit time"
    slide.figure.colorbar(bands, ax=panels, location="bottom", shrink=0.6, aspect=40, label=label)


FIGURES = {"paths": _paths, "condition": _condition, "level-sets": _level_sets, "kepler": _kepler}
