"""The delta-v game: reachable sets, the directions of evasion, and the endgame."""

import math
from typing import TYPE_CHECKING

import numpy as np
from msgspec import Struct

from orbital_defense.arena.charts import AMBER, EVADER, GREEN, INK, PURSUER
from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.guidance import escape
from orbital_defense.guidance.escape import Case, Escape, Orbiter, cheapest_escape, classify
from orbital_defense.lab import gain
from orbital_defense.lab.gain import ROUNDING, TiltedSearch, counted
from orbital_defense.lab.report import Progress, Sheet, Slide, StudyReport
from orbital_defense.lab.settings import ReachSettings
from orbital_defense.orbit.transfer import (
    ATMOSPHERE,
    Orbit,
    as_orbits,
    cost_grid,
    transfer_cost,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Tanks for the paper's four cases, as shares of the cost of the transfer between the two craft.
_TANKS = {
    Case.DISJOINT: (0.35, 0.45),
    Case.EVADER_INSIDE: (0.3, 1.5),
    Case.OVERLAPPING: (0.6, 1.25),
    Case.PURSUER_INSIDE: (1.5, 0.3),
}
_QUADRANTS = ((200e3, 500e3), (-200e3, 500e3), (200e3, -400e3), (-200e3, -400e3))
_TABLE_PURSUER = Orbit(7000e3, 8000e3)

_LOSSES = (-300, -100, -30, -10, -1, -0.3, ROUNDING)  # m/s
_BLUES = ("#F4F8FC", "#DEEBF7", "#C6DBEF", "#9ECAE1", "#6BAED6", "#3182BD", "#08519C")


class Game(Struct, frozen=True):
    evader: Orbiter
    pursuer: Orbiter
    case: Case
    escape: Escape | None


class ReachData(Struct, frozen=True):
    periapsides: Floats
    apoapsides: Floats
    evader_costs: Floats  # periapsis × apoapsis, as are the next two
    pursuer_costs: Floats
    differenced: Floats
    no_loss: list[escape.Direction]
    games: list[Game]
    quadrant_pursuer: Orbit
    directions: list[tuple[Orbit, list[escape.Direction]]]
    tilted_evader: Orbit
    tilted: TiltedSearch
    eccentricities: Floats
    miss_ratios: escape.MissRatios
    no_dogleg: TiltedSearch
    tilts: Floats
    slopes: Floats  # tilt × (J_q, J_Q, J_i)
    flown_ratios: Floats  # rows of an eccentricity and its two ratios


def run(settings: ReachSettings, progress: Progress) -> StudyReport[ReachData]:
    evader = _orbit(settings.evader_km, "--evader-km")
    pursuer = _orbit(settings.pursuer_km, "--pursuer-km")
    baseline = float(transfer_cost(pursuer, evader))
    if baseline < 1:
        raise BadInput("--evader-km and --pursuer-km must be orbits at least 1 m/s apart")
    games = [
        _game(Orbiter(evader, own * baseline), Orbiter(pursuer, other * baseline))
        for own, other in _TANKS.values()
    ]
    q, Q = (_axis(evader, pursuer, apsis) for apsis in (0, 1))
    plane = q[:, None], Q, 0.0
    differenced = escape.differenced_grid(evader, pursuer, plane)
    progress(0.2)
    sheet = Sheet("reach", settings=settings, baseline=baseline)
    _cases(sheet, games)
    quadrants = [Orbit(*np.add(_TABLE_PURSUER[:2], shift).tolist()) for shift in _QUADRANTS]
    for orbit in quadrants:
        _slopes(sheet, orbit)
    sheet.topic("planar")
    sheet.add("planar_gain", counted(np.nanmax(differenced)))
    for farthest_km in (45_000, 300_000):
        _survey(sheet, farthest_km, settings.seed)
    tilted_evader = evader._replace(inclination=math.radians(settings.tilt_deg))
    tilted, no_dogleg = gain.between_planes(sheet, tilted_evader, pursuer, Q[-1])
    progress(0.8)
    gain.slopes_between_planes(sheet, tilted_evader, pursuer, settings.seed)
    gain.late_burns(sheet, evader)

    eccentricities = np.linspace(0, 0.9, 91)
    tilts = np.radians(np.linspace(0, max(1.2 * settings.tilt_deg, 20), 201))
    flown = [(e, *gain.apsides(e)) for e in eccentricities[::10]]
    data = ReachData(
        periapsides=q,
        apoapsides=Q,
        evader_costs=cost_grid(evader, plane),
        pursuer_costs=cost_grid(pursuer, plane),
        differenced=differenced,
        no_loss=escape.no_loss_directions(evader, pursuer),
        games=games,
        quadrant_pursuer=_TABLE_PURSUER,
        directions=[(at, escape.no_loss_directions(at, _TABLE_PURSUER)) for at in quadrants],
        tilted_evader=tilted_evader,
        tilted=tilted,
        eccentricities=eccentricities,
        miss_ratios=escape.miss_ratios((*gain.apsides(eccentricities), 0)),
        no_dogleg=no_dogleg,
        tilts=tilts,
        slopes=np.array([gain.slopes(evader._replace(inclination=i), pursuer) for i in tilts]),
        flown_ratios=np.array(
            [(e, gain.flown_ratio(b, a), gain.flown_ratio(a, b)) for e, a, b in flown]
        ),
    )
    return sheet.report(data)


def _orbit(apsides_km: tuple[float, float], option: str) -> Orbit:
    orbit = Orbit(apsides_km[0] * 1e3, apsides_km[1] * 1e3)
    as_orbits(orbit, option)
    return orbit


def _axis(evader: Orbit, pursuer: Orbit, apsis: int) -> Floats:
    margin = 1.7 * np.abs(np.subtract(evader, pursuer)).sum()
    low, high = sorted((evader[apsis], pursuer[apsis]))
    return np.union1d(np.linspace(max(low - margin, ATMOSPHERE), high + margin, 200), (low, high))


def _game(evader: Orbiter, pursuer: Orbiter) -> Game:
    case = classify(evader, pursuer, tilt=False)
    return Game(evader, pursuer, case, cheapest_escape(evader, pursuer, tilt=False))


def _cases(sheet: Sheet, games: list[Game]) -> None:
    for letter, intended, game in zip("abcd", _TANKS, games, strict=True):
        sheet.topic("cases", letter=letter, game=game)
        sheet.add("case", game.case, paper=intended)
        sheet.add("escape", game.escape.cost if game.escape else math.inf)


def _slopes(sheet: Sheet, evader: Orbit) -> None:
    sheet.topic("slopes", q_km=evader.periapsis / 1e3, Q_km=evader.apoapsis / 1e3)
    higher = evader.apoapsis > _TABLE_PURSUER.apoapsis
    J_q, J_Q, _ = gain.slopes(evader, _TABLE_PURSUER).tolist()
    sheet.add("slope", J_q, paper=0.0 if higher else "below 0", slope="J_q")
    sheet.add("slope", J_Q, paper="below 0" if higher else 0.0, slope="J_Q")


def _survey(sheet: Sheet, km: int, seed: int) -> None:
    gains = gain.survey_planar(km * 1e3, seed)
    gaining = gains > gain.ROUNDING
    sheet.add("survey", counted(gains.max()), km=km, moves=gains.size)
    sheet.share("survey_rate", gaining, km=km)
    sheet.median("survey_median", gains[gaining], km=km)


def _draw_cases(slide: Slide, data: ReachData) -> None:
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


def _draw_directions(slide: Slide, data: ReachData) -> None:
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


def _draw_differenced(slide: Slide, data: ReachData) -> None:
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


def _draw_slopes(slide: Slide, data: ReachData) -> None:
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


def _draw_endgame(slide: Slide, data: ReachData) -> None:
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


def _mark(axes: "Axes", orbit: Orbit, marker: str, colour: str, label: str) -> None:
    size = 17 if marker == "*" else 9
    axes.plot(*_place(orbit), marker, color=colour, mec=INK, ms=size, label=label, zorder=4)


def _map(axes: "Axes", apoapsides_km: Floats, periapsides_km: Floats, title: str) -> None:
    """Draws the frame of a map of orbits, with its two walls."""
    across, (low, high) = apoapsides_km[[0, -1]], periapsides_km[[0, -1]]
    axes.fill_between(
        across, across, across + high, color="#DDDDDD", label="past circular", zorder=2
    )
    axes.axhspan(0, ATMOSPHERE / 1e3, color="#E9D8A6", label="atmosphere", zorder=2)
    axes.set(title=title, xlabel="apoapsis (km)", ylabel="periapsis (km)")
    axes.set(xlim=across, ylim=(low - 0.05 * (high - low), high))


FIGURES = {
    "cases": _draw_cases,
    "directions": _draw_directions,
    "differenced": _draw_differenced,
    "slopes": _draw_slopes,
    "endgame": _draw_endgame,
}
