"""How true the game's physics is, and what its simple controller costs."""

import math

import numpy as np
from msgspec import Struct

from orbital_defense.arena.charts import EVADER, GREY, INK, PURSUER, SERIES
from orbital_defense.arrays import Floats
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.tuning import ENTRY_RANGE, FORGET_RANGE, HIT_RADIUS, LASER_RANGE, RINGS
from orbital_defense.guidance.fuel_plan import fuel_plan
from orbital_defense.guidance.pd import PD
from orbital_defense.guidance.thrust import magnitude, saturate
from orbital_defense.lab.report import Progress, Sheet, Slide, StudyReport
from orbital_defense.lab.settings import DriftSettings
from orbital_defense.orbit.cw import Step, system_matrix, transition
from orbital_defense.orbit.earth import EARTH_RADIUS, mean_motion
from orbital_defense.orbit.elements import Elements, state_from_elements
from orbital_defense.orbit.two_body import J2, coast

GAME_RANGES = {
    "inner_ring": RINGS[0],
    "laser_range": LASER_RANGE,
    "entry_range": ENTRY_RANGE,
    "farthest_object": FORGET_RANGE,
}
_PHASES = np.linspace(0, math.tau, 16, endpoint=False)
_ELEMENTS = Elements(x_d=40, y_d=-300, a_e=250, beta=0.5, z_max=30, gamma=1)
_OFF_STATION = np.array([200.0, -800, 0, 0, 0, 0])


class Return(Struct, frozen=True):
    orbit_s: Floats
    positions: Floats
    spent: Floats  # m/s so far


class DriftData(Struct, frozen=True):
    orbits: Floats
    ranges: Floats  # the last is the one asked for
    errors: dict[str, Floats]  # by model: time × range, in m
    returns: dict[str, Return]


def run(settings: DriftSettings, progress: Progress) -> StudyReport[DriftData]:
    n = mean_motion(settings.altitude_km * 1e3)
    orbits = np.linspace(0, settings.orbits, 50 * math.ceil(settings.orbits) + 51)
    ranges = np.array([*GAME_RANGES.values(), settings.range_m])
    sheet, errors = Sheet("drift", settings=settings), {}
    for model, j2 in (("two_body", 0.0), ("j2", J2)):
        errors[model] = _cw_errors(settings, n, ranges, orbits * math.tau / n, j2)
        sheet.topic(model, model=model)
        worsts = errors[model].max(axis=0)
        for key, range_m, worst in zip((*GAME_RANGES, "range"), ranges, worsts, strict=True):
            sheet.add(key, worst, range_m=range_m)
        progress(len(errors) / 3)
    law = PD(n, settings.frequency)
    returns = {"pd": _pd_return(law, n, settings.thrust), "plan": _plan(n, settings.thrust)}
    pd, plan = (float(flight.spent[-1]) for flight in returns.values())

    sheet.topic("elements")
    ticks = round(settings.orbits * math.tau / n / TICK_ORBIT_S)
    sheet.add("elements_gap", _elements_gap(n, ticks))
    sheet.topic("return")
    sheet.add("pd_delta_v", pd)
    sheet.add("pd_miss", float(magnitude(returns["pd"].positions[-1])))
    sheet.add("plan_delta_v", plan)
    sheet.add("pd_over_plan", pd / plan)
    sheet.add("damping", _damping(law, n), paper=2 * settings.frequency * (2 * settings.frequency))
    return sheet.report(DriftData(orbits, ranges, errors, returns))


def _cw_errors(
    settings: DriftSettings, n: float, ranges: Floats, times: Floats, j2: float
) -> Floats:
    starts = state_from_elements(Elements(a_e=ranges[:, None], beta=_PHASES), n).reshape(-1, 6)
    radius = EARTH_RADIUS + settings.altitude_km * 1e3
    true = coast(starts, radius, math.radians(settings.inclination_deg), times, j2)
    linear = starts @ transition(n, times)[0][:, :3].mT
    worst: Floats = magnitude(true - linear).reshape(len(times), len(ranges), -1).max(axis=2)
    return worst


def _elements_gap(n: float, ticks: int) -> float:
    exact = state_from_elements(_ELEMENTS, n, TICK_ORBIT_S * np.arange(ticks + 1))
    step, stepped = Step(n, TICK_ORBIT_S), [exact[:1]]
    for _ in range(ticks):
        stepped.append(step(stepped[-1], np.zeros((1, 3))))
    return float(magnitude((np.vstack(stepped) - exact)[:, :3]).max())


def _pd_return(law: PD, n: float, thrust: float) -> Return:
    step, states, accels = Step(n, TICK_ORBIT_S), [_OFF_STATION[None]], []
    for _ in range(round(math.pi / n / TICK_ORBIT_S)):
        accels.append(saturate(law.accel(states[-1]), thrust))
        states.append(step(states[-1], accels[-1]))
    return _as_return(np.vstack(states), np.vstack(accels), TICK_ORBIT_S)


def _plan(n: float, thrust: float) -> Return:
    plan = fuel_plan(_OFF_STATION, np.zeros(6), n, math.pi / n, thrust)
    return _as_return(plan.states, plan.accels, plan.step_s)


def _as_return(states: Floats, accels: Floats, step_s: float) -> Return:
    spent = np.append(0, np.cumsum(magnitude(accels)) * step_s)
    return Return(step_s * np.arange(len(states), dtype=np.float64), states[:, :3], spent)


def _damping(law: PD, n: float) -> float:
    closed_loop = system_matrix(n)
    closed_loop[3:] += law.accel(np.eye(6)).T
    poles = np.linalg.eigvals(closed_loop)
    return float(-poles.real.mean() / np.exp(np.log(np.abs(poles)).mean()))


def _draw_error(slide: Slide, data: DriftData) -> None:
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


def _draw_fuel(slide: Slide, data: DriftData) -> None:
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


FIGURES = {"error": _draw_error, "fuel": _draw_fuel}
