"""Maps of the delta-v game, and its endgame."""

import numpy as np
from matplotlib.axes import Axes

from orbital_defense.arena.charts import AMBER, EVADER, GREEN, INK, PURSUER
from orbital_defense.arrays import Floats
from orbital_defense.lab.gain import ROUNDING
from orbital_defense.lab.plots import Slide
from orbital_defense.lab.reach import ReachData
from orbital_defense.orbit.transfer import ATMOSPHERE, Orbit

_LOSSES = (-300, -100, -30, -10, -1, -0.3, ROUNDING)  # m/s
_BLUES = ("#F4F8FC", "#DEEBF7", "#C6DBEF", "#9ECAE1", "#6BAED6", "#3182BD", "#08519C")


def _cases(slide: Slide, data: ReachData) -> None:
    panels = slide.panels("The orbits that each craft can pay for", 2, 2, legend=5)
    km = data.apoapsides / 1e3, data.periapsides / 1e3
    for axes, game in zip(panels, data.games, strict=True):
        for name, craft, costs, colour in (
            ("pursuer", game.pursuer, data.pursuer_costs, PURSUER),
            ("evader", game.evader, data.evader_costs, EVADER),
        ):
            axes.contourf(*km, costs, (-1, craft.tank), colors=colour, alpha=0.35)
            _mark(axes, craft.orbit, "o", colour, name)
        if game.escape and game.escape.cost:
            _mark(axes, game.escape.orbit, "*", GREEN, "cheapest escape")
        tanks = f"evader {game.evader.tank:.0f} m/s, pursuer {game.pursuer.tank:.0f}"
        _map(axes, *km, f"{game.case.capitalize()} ({tanks})")
        axes.label_outer()


def _directions(slide: Slide, data: ReachData) -> None:
    (axes,) = slide.panels(
        "The moves that cost the pursuer as much as the evader, and their ends", legend=4
    )
    Q, q = _place(data.quadrant_pursuer)
    axes.axhline(q, color=PURSUER, linestyle=":", linewidth=1)
    axes.axvline(Q, color=PURSUER, linestyle=":", linewidth=1)
    _mark(axes, data.quadrant_pursuer, "o", PURSUER, "pursuer")
    for evader, ways in data.directions:
        _mark(axes, evader, "o", EVADER, "evader")
        for way in ways:
            start, end = _place(evader), _place(way.end)
            arrow = {"arrowstyle": "-|>", "color": EVADER, "lw": 2.5, "mutation_scale": 22}
            axes.annotate("", end, start, arrowprops=arrow)
            words = f"{'raise' if way.rising else 'lower'} the {way.apsis}:\n{way.runway:.0f} m/s"
            axes.annotate(words, start, (12, 0), textcoords="offset points", va="center")
    _map(axes, np.array([6400, 9100]), np.array([6350, 8700]), "")


def _differenced(slide: Slide, data: ReachData) -> None:
    plane, *tilted = slide.panels(
        "What a move adds to the pursuer's bill, less its cost", 1, 3, legend=5
    )
    km = data.apoapsides / 1e3, data.periapsides / 1e3
    levels = (-1e9, *_LOSSES, 1e9)
    shades = (*_BLUES, GREEN)
    plane.contourf(*km, data.differenced, levels, colors=shades)
    for way in data.no_loss:
        line = np.minimum((data.tilted_evader, way.end), data.apoapsides[-1]) / 1e3
        plane.plot(line[:, 1], line[:, 0], color=AMBER, linewidth=3, label="no loss")
    _map(plane, *km, "In one plane")
    searches = {"with the dogleg": data.tilted, "without it": data.no_dogleg}
    for axes, (title, found) in zip(tilted, searches.items(), strict=True):
        grid = found.apoapsides / 1e3, np.degrees(found.inclinations)
        bands = axes.contourf(*grid, found.best_gain.T, levels, colors=shades)
        axes.set(title=f"Between planes, {title}\n(at the best periapsis)", xlabel="apoapsis (km)")
        axes.set_ylabel("inclination (°)")
    for name, orbit, colour in (
        ("pursuer", data.games[0].pursuer.orbit, PURSUER),
        ("evader", data.tilted_evader, "white"),
    ):
        _mark(plane, orbit, "o", colour, name)
        place = orbit.apoapsis / 1e3, np.degrees(orbit.inclination)
        for axes in tilted:
            axes.plot(*place, "o", color=colour, mec=INK, ms=9, clip_on=False)
    bar = slide.figure.colorbar(bands, ax=tilted, label="m/s (green: the evader gains)")
    bar.set_ticks(_LOSSES, labels=[f"{round(loss, 1):g}" for loss in _LOSSES])


def _slopes(slide: Slide, data: ReachData) -> None:
    apsides, plane = slide.panels(
        "What the evader gains by a small move of one element", 1, 2, legend=4
    )
    degrees, (J_q, J_Q, J_i) = np.degrees(data.tilts), data.slopes.T
    apsides.plot(degrees, 1e3 * J_q, color=EVADER, label="periapsis, $J_q$")
    apsides.plot(degrees, 1e3 * J_Q, color=GREEN, label="apoapsis, $J_Q$")
    plane.plot(degrees, np.radians(J_i), color=PURSUER, label="inclination, $J_i$ of (42)")
    apsides.set_ylabel("m/s for each km away from the pursuer")
    plane.set_ylabel("m/s for each degree away from the pursuer")
    for axes in (apsides, plane):
        axes.axhline(0, color=INK, linestyle="--", linewidth=1, label="no loss")
        axes.set_xlabel("angle between the planes (°)")


def _endgame(slide: Slide, data: ReachData) -> None:
    (axes,) = slide.panels("A late burn spoils the pursuer's timing more than its aim", legend=4)
    ratios = data.miss_ratios
    axes.semilogy(
        data.eccentricities, ratios.periapsis, color=EVADER, label="burn at apoapsis, by (50)"
    )
    axes.semilogy(
        data.eccentricities, ratios.apoapsis, color=GREEN, label="burn at periapsis, by (51)"
    )
    flown = data.flown_ratios
    axes.plot(flown[:, 0], flown[:, 1:], "o", color=INK, mfc="white", label="flown")
    axes.axhline(1, color=INK, linestyle="--", linewidth=1, label="equal misses")
    axes.set(xlabel="eccentricity", ylabel="miss along the track ÷ miss in height")
    axes.set_yticks((0.5, 1, 2, 5, 10), labels=("0.5", "1", "2", "5", "10"))
    axes.minorticks_off()


def _place(orbit: Orbit) -> tuple[float, float]:
    return orbit.apoapsis / 1e3, orbit.periapsis / 1e3


def _mark(axes: Axes, orbit: Orbit, marker: str, colour: str, label: str) -> None:
    size = 17 if marker == "*" else 9
    axes.plot(*_place(orbit), marker, color=colour, mec=INK, ms=size, label=label, zorder=4)


def _map(axes: Axes, apoapsides_km: Floats, periapsides_km: Floats, title: str) -> None:
    """Draws the frame of a map of orbits, with its two walls."""
    across, (low, high) = apoapsides_km[[0, -1]], periapsides_km[[0, -1]]
    axes.fill_between(
        across, across, across + high, color="#DDDDDD", label="past circular", zorder=2
    )
    axes.axhspan(0, ATMOSPHERE / 1e3, color="#E9D8A6", label="atmosphere", zorder=2)
    axes.set(title=title, xlabel="apoapsis (km)", ylabel="periapsis (km)")
    axes.set(xlim=across, ylim=(low - 0.05 * (high - low), high))


FIGURES = {
    "cases": _cases,
    "directions": _directions,
    "differenced": _differenced,
    "slopes": _slopes,
    "endgame": _endgame,
}
