"""The delta-v game: reachable sets, the directions of evasion, and the endgame."""

import math
from dataclasses import dataclass

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.guidance import evasion
from orbital_defense.guidance.escape import Case, Escape, Orbiter, cheapest_escape, classify
from orbital_defense.lab import endgame, gain, planes
from orbital_defense.lab.gain import TiltedSearch, counted
from orbital_defense.lab.report import Finding, Progress, StudyReport, median_of, share_of
from orbital_defense.lab.settings import ReachSettings
from orbital_defense.orbit.transfer import (
    ATMOSPHERE,
    Orbit,
    as_orbits,
    cost_grid,
    transfer_cost,
)

SOURCE = "Venigalla and Scheeres, Delta-V-Based Analysis of Spacecraft Pursuit-Evasion Games (2021)"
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
    tilted_evader = evader._replace(inclination=math.radians(settings.tilt_deg))
    tilted, no_dogleg, tilted_findings = planes.search(tilted_evader, pursuer, Q[-1])
    progress(0.8)

    quadrants = [Orbit(*np.add(_TABLE_PURSUER[:2], shift).tolist()) for shift in _QUADRANTS]
    topics = {
        f"Reachable sets, with tanks chosen to give each case ({baseline:.1f} m/s apart)": _cases(
            games
        ),
        "Slopes for an evader moving away from a pursuer at 7000 × 8000 km": [
            finding for orbit in quadrants for finding in _slopes(orbit)
        ],
        "The evader's greatest gain in the plane": [
            Finding("planar_gain", "these two craft", counted(np.nanmax(differenced)), "m/s", 0.0),
            *_survey(45_000, settings.seed),
            *_survey(300_000, settings.seed),
        ],
        f"With the planes {settings.tilt_deg:g}° apart": tilted_findings,
        "Slopes between those planes": planes.slope_findings(tilted_evader, pursuer, settings.seed),
        "Endgame, flown: miss along the track for each metre that an apsis moves": endgame.findings(
            evader
        ),
    }
    notes = [
        "The paper does not print the orbits or tanks behind its figures, so ours are assumed.",
        "Not reproduced: the size of the gain between planes. It depends on the orbits and on how"
        " far the search goes, and the paper gives neither. Ours goes 30° past the evader's plane.",
        "Not reproduced: the sign of (40), which is for a rising periapsis where the evader"
        " lowers it; and that no planar move ever gains, which fails for very large orbits.",
        "The paper found no no-loss move between planes. There is one: continue the last burn"
        " that the pursuer needs.",
    ]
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
    return StudyReport(SOURCE, topics, notes, data)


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


def _cases(games: list[Game]) -> list[Finding]:
    findings = []
    for letter, intended, game in zip("abcd", _TANKS, games, strict=True):
        tanks = f"evader {game.evader.tank:.0f} m/s, pursuer {game.pursuer.tank:.0f}"
        cost = game.escape.cost if game.escape else math.inf
        findings += [
            Finding(f"case_{letter}", tanks, game.case, paper=intended),
            Finding(f"escape_{letter}", f"{tanks}: cheapest escape", cost, "m/s"),
        ]
    return findings


def _slopes(evader: Orbit) -> list[Finding]:
    place = f"{evader.periapsis / 1e3:g}_{evader.apoapsis / 1e3:g}"
    higher = evader.apoapsis > _TABLE_PURSUER.apoapsis
    claims: tuple[float | str, ...] = (0.0, "below 0") if higher else ("below 0", 0.0)
    found = zip(("J_q", "J_Q"), gain.slopes(evader, _TABLE_PURSUER)[:2], claims, strict=True)
    return [
        Finding(
            f"{name}_{place}", f"{place.replace('_', ' × ')} km: {name}", float(J), "1/s", claim
        )
        for name, J, claim in found
    ]


def _survey(farthest_km: int, seed: int) -> list[Finding]:
    gains = gain.survey_planar(farthest_km * 1e3, seed)
    key, gaining = f"planar_gain_{farthest_km}", gains > gain.ROUNDING
    label = f"{gains.size:,} random moves out to {farthest_km:,} km"
    return [
        Finding(key, label, counted(gains.max()), "m/s", 0.0),
        share_of(f"{key}_rate", "  moves that gain", gaining, 0.0),
        median_of(f"{key}_median", "  their gain", gains[gaining], "m/s"),
    ]
