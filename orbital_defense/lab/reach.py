"""The delta-v game: reachable sets, the directions of evasion, and the endgame."""

import math
from dataclasses import dataclass

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.guidance import evasion
from orbital_defense.guidance.escape import Case, Escape, Orbiter, cheapest_escape, classify
from orbital_defense.lab import endgame, gain
from orbital_defense.lab.gain import TiltedSearch, counted
from orbital_defense.lab.report import Progress, Sheet, StudyReport
from orbital_defense.lab.settings import ReachSettings
from orbital_defense.orbit.transfer import (
    ATMOSPHERE,
    Orbit,
    as_orbits,
    cost_grid,
    transfer_cost,
)

# Tanks for the paper's four cases, as shares of the cost of the transfer between the two craft.
_TANKS = {
    Case.DISJOINT: (0.35, 0.45),
    Case.EVADER_INSIDE: (0.3, 1.5),
    Case.OVERLAPPING: (0.6, 1.25),
    Case.PURSUER_INSIDE: (1.5, 0.3),
}
_QUADRANTS = ((200e3, 500e3), (-200e3, 500e3), (200e3, -400e3), (-200e3, -400e3))
_TABLE_PURSUER = Orbit(7000e3, 8000e3)


@dataclass(frozen=True)
class Game:
    evader: Orbiter
    pursuer: Orbiter
    case: Case
    escape: Escape | None


@dataclass(frozen=True)
class ReachData:
    periapsides: Floats
    apoapsides: Floats
    evader_costs: Floats  # periapsis × apoapsis, as are the next two
    pursuer_costs: Floats
    differenced: Floats
    no_loss: list[evasion.Direction]
    games: list[Game]
    quadrant_pursuer: Orbit
    directions: list[tuple[Orbit, list[evasion.Direction]]]
    tilted_evader: Orbit
    tilted: TiltedSearch
    eccentricities: Floats
    miss_ratios: evasion.MissRatios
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
    differenced = evasion.differenced_grid(evader, pursuer, plane)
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
    endgame.late_burns(sheet, evader)

    eccentricities = np.linspace(0, 0.9, 91)
    tilts = np.radians(np.linspace(0, max(1.2 * settings.tilt_deg, 20), 201))
    flown = [(e, *endgame.apsides(e)) for e in eccentricities[::10]]
    data = ReachData(
        periapsides=q,
        apoapsides=Q,
        evader_costs=cost_grid(evader, plane),
        pursuer_costs=cost_grid(pursuer, plane),
        differenced=differenced,
        no_loss=evasion.no_loss_directions(evader, pursuer),
        games=games,
        quadrant_pursuer=_TABLE_PURSUER,
        directions=[(at, evasion.no_loss_directions(at, _TABLE_PURSUER)) for at in quadrants],
        tilted_evader=tilted_evader,
        tilted=tilted,
        eccentricities=eccentricities,
        miss_ratios=evasion.miss_ratios((*endgame.apsides(eccentricities), 0)),
        no_dogleg=no_dogleg,
        tilts=tilts,
        slopes=np.array([gain.slopes(evader._replace(inclination=i), pursuer) for i in tilts]),
        flown_ratios=np.array(
            [(e, endgame.flown_ratio(b, a), endgame.flown_ratio(a, b)) for e, a, b in flown]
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
