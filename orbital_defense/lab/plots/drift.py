"""The error of CW motion, and two ways back to the slot."""

from orbital_defense.arena.charts import EVADER, GREY, INK, PURSUER, SERIES
from orbital_defense.game.tuning import HIT_RADIUS
from orbital_defense.lab.drift import DriftData
from orbital_defense.lab.plots import Slide


def _error(slide: Slide, data: DriftData) -> None:
    panels = slide.panels("How far the game's CW motion strays from the real thing", 1, 2, legend=6)
    titles = ("Against two-body gravity", "Against gravity with the Earth's bulge (J2)")
    for axes, title, errors in zip(panels, titles, data.errors.values(), strict=True):
        for column in data.ranges.argsort():
            label = f"within {data.ranges[column]:,.0f} m"
            axes.semilogy(data.orbits[1:], errors[1:, column], color=SERIES[column], label=label)
        axes.axhline(HIT_RADIUS, color=GREY, linestyle="--", label=f"a hit ({HIT_RADIUS:g} m)")
        axes.set(title=title, xlabel="time (orbits)", ylabel="error in position (m)")
    panels[1].sharey(panels[0])
    panels[0].set_ylim(1e-4, 3 * max(HIT_RADIUS, *(e.max() for e in data.errors.values())))


def _fuel(slide: Slide, data: DriftData) -> None:
    paths, spent = slide.panels(
        "Two ways back to the slot: fight the orbit, or ride it", 1, 2, legend=4
    )
    looks = (("PD feedback", PURSUER), ("fuel-optimal plan", EVADER))
    for (name, colour), flight in zip(looks, data.returns.values(), strict=True):
        up, along, _ = flight.positions.T
        paths.plot(along, up, color=colour, label=f"{name}: {flight.spent[-1]:.2f} m/s")
        spent.plot(flight.orbit_s / 60, flight.spent, color=colour)
    paths.plot(along[0], up[0], "D", color=INK, label="start")
    paths.plot(0, 0, "*", color=INK, markersize=15, label="slot")
    paths.set(title="Path", xlabel="along-track (m)", ylabel="radial (m)")
    paths.set_aspect("equal", adjustable="datalim")
    spent.set(title="Fuel", xlabel="time (min)", ylabel="delta-v spent (m/s)")


FIGURES = {"error": _error, "fuel": _fuel}
