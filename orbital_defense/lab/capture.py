"""Capture times in the oscillator game, and how far CW motion and real orbits depart from them."""

import math

import numpy as np
from msgspec import Struct

from orbital_defense.arena.charts import EVADER, GREEN, GREY, INK, PURSUER, SERIES
from orbital_defense.arrays import Floats
from orbital_defense.game.tuning import HIT_RADIUS
from orbital_defense.guidance import saddle
from orbital_defense.guidance.reach import reach_table
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.lab import kepler_chase, oscillator
from orbital_defense.lab.oscillator import PERIODS, Oscillator, circling, closed_form_time
from orbital_defense.lab.report import Progress, Sheet, Slide, StudyReport
from orbital_defense.lab.settings import CaptureSettings
from orbital_defense.orbit.cw import transition
from orbital_defense.orbit.earth import mean_motion

RATE = math.pi / 4
_ALTITUDE = 500e3
_CW_RANGE = 1200.0
FAR_ABOVE = 2500.0  # m; a start from which the game's thrusts capture only after an orbit
_KEPLER_RANGES = (100.0, 300.0, 1200.0)


class OscillatorChase(Struct, frozen=True):
    deputy_thrust: float
    time: float
    paths: Floats  # (deputy, chief) × time × (x, y); empty if there is no capture

    @property
    def miss(self) -> float:
        if not self.paths.size:
            return math.inf
        return float(magnitude(self.paths[0, -1] - self.paths[1, -1]))


class LevelSets(Struct, frozen=True):
    """The level sets give the capture time in s from rest, by place (radial × along-track)."""

    axis: Floats
    oscillator: Floats
    cw: Floats  # inf where there is none within one orbit
    orbit_s: float
    far_above_s: float  # from FAR_ABOVE; inf if there is none within two orbits


class CaptureData(Struct, frozen=True):
    one_orbit: list[OscillatorChase]
    two_orbits: list[OscillatorChase]
    distance: float  # between the craft on one orbit
    times: Floats
    capturable: Floats  # thrust × time: the greatest distance from which capture takes that long
    level_sets: LevelSets
    kepler: list[kepler_chase.Chases]


def run(settings: CaptureSettings, progress: Progress) -> StudyReport[CaptureData]:
    chief = circling(1.0, RATE, math.radians(settings.phase_deg), settings.chief_thrust)
    alike = [circling(1.0, RATE, 0.0, thrust) for thrust in settings.deputy_thrust]
    unlike = [
        circling(settings.deputy_radius, settings.deputy_rate * RATE, 0.0, deputy.thrust)
        for deputy in alike
    ]
    one, two = (
        [_chase(deputy, chief, oscillator.capture_time(deputy, chief)) for deputy in deputies]
        for deputies in (alike, unlike)
    )
    near = [
        _chase(deputy, chief, oscillator.capture_time(deputy, chief, settings.capture_radius))
        for deputy in alike
    ]
    progress(0.2)
    distance = 2 * math.sin(math.radians(settings.phase_deg) / 2)
    radii = {"hit_radius": HIT_RADIUS, "aim_radius": kepler_chase.AIM_RADIUS}
    sheet = Sheet("capture", periods=PERIODS, **radii)
    sheet.topic("one_orbit")
    for thrust, exact, within in zip(settings.deputy_thrust, one, near, strict=True):
        for key, chase, radius in (
            ("time", exact, 0.0),
            ("near_time", within, settings.capture_radius),
        ):
            paper = closed_form_time(distance, RATE, thrust - chief.thrust, radius)
            sheet.add(key, chase.time, paper, thrust=thrust, radius=radius)

    sheet.topic("condition")
    least = chief.thrust + distance / _unit_reach(PERIODS * math.tau / RATE)
    sheet.add("least_thrust", least, paper=chief.thrust + RATE**2 * distance / 2)
    sheet.add("flown_miss", _worst(one))
    sheet.add("near_flown_miss", _worst(near), paper=min(settings.capture_radius, distance))

    sheet.topic("two_orbits")
    for deputy, ours in zip(unlike, two, strict=True):
        printed = _chase(deputy, chief, oscillator.printed_capture_time(deputy, chief))
        sheet.add("two_orbit_time", ours.time, printed.time, thrust=deputy.thrust)
        sheet.add("two_orbit_miss", ours.miss, printed.miss, thrust=deputy.thrust)

    level_sets = _level_sets(settings)
    _cw(sheet, settings, level_sets)
    progress(0.5)
    accels = settings.pursuer_accel, settings.evader_accel
    kepler = [kepler_chase.chases(_ALTITUDE, behind, accels) for behind in _KEPLER_RANGES]
    for chases in kepler:
        sheet.topic("kepler", behind_m=chases.behind_m)
        sheet.add("open_loop", chases.open_loop.capture_s, chases.promised_s)
        sheet.add("open_loop_closest", chases.open_loop.closest)
        sheet.add("replanned", chases.replanned.capture_s)
        sheet.add("cw_law", chases.cw.capture_s)
    times = np.linspace(0, 15, 301)
    capturable = np.array([deputy.reach(times) - chief.reach(times) for deputy in alike])
    return sheet.report(CaptureData(one, two, distance, times, capturable, level_sets, kepler))


def _chase(deputy: Oscillator, chief: Oscillator, time: float) -> OscillatorChase:
    paths = oscillator.fly(deputy, chief, time) if time < math.inf else np.empty((2, 0, 2))
    return OscillatorChase(deputy.thrust, time, paths)


def _worst(chases: list[OscillatorChase]) -> float:
    return max((chase.miss for chase in chases if chase.paths.size), default=math.inf)


def _unit_reach(time: float) -> float:
    return float(circling(1.0, RATE, 0.0, 1.0).reach(np.array(time)))


def _cw(sheet: Sheet, settings: CaptureSettings, level_sets: LevelSets) -> None:
    n, advantage = mean_motion(_ALTITUDE), settings.pursuer_accel - settings.evader_accel
    shortcut = closed_form_time(_CW_RANGE, n, advantage, HIT_RADIUS)
    starts = _CW_RANGE * np.eye(6)[[1, 0]]
    exact = saddle.solve(starts, n, advantage, HIT_RADIUS).time_to_go
    sheet.topic("cw")
    for key, times in (("cw", exact), ("table", _tabled(settings, starts))):
        for place, time in zip(("ahead", "above"), times, strict=True):
            sheet.add(key, time, shortcut, place=place, range_m=_CW_RANGE)
    sheet.add("cw_far_above", level_sets.far_above_s, range_m=FAR_ABOVE)


def _later_capture(start: Floats, n: float, advantage: float) -> float:
    """Scans `saddle`'s V(T) over two orbits, where its solver stops at one."""
    times, angles = np.linspace(0, 2 * math.tau / n, 400), np.linspace(0, math.tau, 3600)
    normals = np.stack((np.cos(angles), np.sin(angles), 0 * angles), axis=1)
    miss = transition(n, times)[0][:, :3] @ start @ normals.T
    gap = (miss - advantage * saddle.reach_along(n, times, normals)).max(axis=1) - HIT_RADIUS
    if gap.min() > 0:
        return math.inf
    bracket = (gap <= 0).argmax() - np.arange(2)
    return float(np.interp(0, gap[bracket], times[bracket]))


def _tabled(settings: CaptureSettings, states: Floats) -> Floats:
    advantage = settings.pursuer_accel - settings.evader_accel
    table = reach_table(mean_motion(_ALTITUDE), (advantage,), HIT_RADIUS)
    capture = table.solve(states, np.full(len(states), np.inf))
    return np.where(capture.found, capture.time_to_go, np.inf)


def _level_sets(settings: CaptureSettings) -> LevelSets:
    n, advantage = mean_motion(_ALTITUDE), settings.pursuer_accel - settings.evader_accel
    axis = max(2.2 * advantage / n**2, 4 * HIT_RADIUS) * np.linspace(-1, 1, 201)
    states = np.zeros((axis.size, axis.size, 6))
    states[..., 0], states[..., 1] = axis[:, None], axis
    circles = np.vectorize(closed_form_time)(magnitude(states), n, advantage, HIT_RADIUS)
    cw = _tabled(settings, states.reshape(-1, 6)).reshape(circles.shape)
    later_s = _later_capture(FAR_ABOVE * np.eye(6)[0], n, advantage)
    return LevelSets(axis, circles, cw, math.tau / n, later_s)


def _draw_paths(slide: Slide, data: CaptureData) -> None:
    from matplotlib.patches import Circle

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


def _draw_condition(slide: Slide, data: CaptureData) -> None:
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


def _draw_kepler(slide: Slide, data: CaptureData) -> None:
    from matplotlib.patches import Circle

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


def _draw_level_sets(slide: Slide, data: CaptureData) -> None:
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


FIGURES = {
    "paths": _draw_paths,
    "condition": _draw_condition,
    "level-sets": _draw_level_sets,
    "kepler": _draw_kepler,
}
