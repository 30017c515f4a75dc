"""The delta-v game: reachable sets, the directions of evasion, and the endgame."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput
from orbital_defense.guidance import evasion
from orbital_defense.guidance.escape import Case, Craft, Escape, cheapest_escape, classify
from orbital_defense.lab.gain import ROUNDING, TiltedSearch, search_tilted, survey_planar
from orbital_defense.lab.report import Finding, Progress, Report
from orbital_defense.orbit.earth import MU
from orbital_defense.orbit.transfer import (
    ATMOSPHERE,
    Orbit,
    apsis_speed,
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
_WIDER = math.radians(30)  # the search goes this far past the evader's inclination


@dataclass(frozen=True)
class Settings:
    evader_km: tuple[float, float]
    pursuer_km: tuple[float, float]
    tilt_deg: float
    seed: int


@dataclass(frozen=True)
class Game:
    evader: Craft
    pursuer: Craft
    case: Case
    escape: Escape | None


@dataclass(frozen=True)
class Data:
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


def run(settings: Settings, progress: Progress) -> Report[Data]:
    evader = _orbit(settings.evader_km, "--evader-km")
    pursuer = _orbit(settings.pursuer_km, "--pursuer-km")
    baseline = float(transfer_cost(pursuer, evader))
    if baseline < 1:
        raise BadInput("--evader-km and --pursuer-km must be orbits at least 1 m/s apart")
    games = [
        _game(Craft(evader, own * baseline), Craft(pursuer, other * baseline))
        for own, other in _TANKS.values()
    ]
    q, Q = (_axis(evader, pursuer, apsis) for apsis in (0, 1))
    plane = q[:, None], Q, 0.0
    differenced = evasion.differenced_grid(evader, pursuer, plane)
    progress(0.2)
    tilted_evader = evader._replace(inclination=math.radians(settings.tilt_deg))
    tilted, tilted_findings = _tilted(tilted_evader, pursuer, Q[-1])
    progress(0.8)

    quadrants = [Orbit(*np.add(_TABLE_PURSUER[:2], shift).tolist()) for shift in _QUADRANTS]
    topics = {
        f"Reachable sets (the craft are {baseline:.1f} m/s apart)": _cases(games),
        "Slopes for an evader moving away from a pursuer at 7000 × 8000 km": [
            finding for orbit in quadrants for finding in _slopes(orbit)
        ],
        "The evader's greatest gain in the plane": [
            Finding("planar_gain", "these two craft", _gain(np.nanmax(differenced)), "m/s", 0.0),
            *(_survey(farthest_km, settings.seed) for farthest_km in (45_000, 300_000)),
        ],
        f"With the planes {settings.tilt_deg:g}° apart": tilted_findings,
        "Endgame: miss along the track for each metre that an apsis moves": _endgame(evader),
    }
    notes = [
        "The paper does not print the orbits or tanks behind its figures, so ours are assumed.",
        "Not reproduced: the size of the gain between planes. It grows with the plane change,"
        " and our search goes 30° past the evader's plane, probably further than the paper's.",
        "Not reproduced: the sign of (40), which is for a rising periapsis where the evader"
        " lowers it; and that no planar move ever gains, which fails for very large orbits.",
        "The paper found no no-loss move between planes. There is one: continue the last burn"
        " that the pursuer needs.",
    ]
    eccentricities = np.linspace(0, 0.9, 91)
    data = Data(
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
        miss_ratios=_ratios(eccentricities),
    )
    return Report(SOURCE, topics, notes, data)


def _orbit(apsides_km: tuple[float, float], option: str) -> Orbit:
    orbit = Orbit(apsides_km[0] * 1e3, apsides_km[1] * 1e3)
    as_orbits(orbit, option)
    return orbit


def _axis(evader: Orbit, pursuer: Orbit, apsis: int) -> Floats:
    margin = 1.7 * np.abs(np.subtract(evader, pursuer)).sum()
    low, high = sorted((evader[apsis], pursuer[apsis]))
    return np.union1d(np.linspace(max(low - margin, ATMOSPHERE), high + margin, 200), (low, high))


def _game(evader: Craft, pursuer: Craft) -> Game:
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
    found = zip(("J_q", "J_Q"), evasion.slopes(evader, _TABLE_PURSUER), claims, strict=True)
    return [
        Finding(
            f"{name}_{place}", f"{place.replace('_', ' × ')} km: {name}", float(J), "1/s", claim
        )
        for name, J, claim in found
    ]


def _gain(greatest: float) -> float:
    """The search includes staying put, and what is within rounding of that is nothing."""
    return float(greatest) if greatest > ROUNDING else 0.0


def _survey(farthest_km: int, seed: int) -> Finding:
    gains = survey_planar(farthest_km * 1e3, seed)
    label = f"{gains.size:,} random moves out to {farthest_km:,} km"
    return Finding(f"planar_gain_{farthest_km}", label, _gain(gains.max()), "m/s", 0.0)


def _tilted(evader: Orbit, pursuer: Orbit, highest: float) -> tuple[TiltedSearch, list[Finding]]:
    radii = np.union1d(np.linspace(ATMOSPHERE, highest, 70), (*evader[:2], *pursuer[:2]))
    widest = evader.inclination + _WIDER
    found = search_tilted(evader, pursuer, radii, widest)
    swapped = search_tilted(
        pursuer._replace(inclination=evader.inclination), Orbit(*evader[:2]), radii, widest
    )
    circular = math.sqrt(MU / evader.periapsis)
    onward = evasion.carry_on(evader, pursuer, 20)
    loss = abs(float(evasion.differenced_grid(evader, pursuer, onward)))
    return found, [
        Finding("tilted_gain", "greatest gain", _gain(found.greatest), "m/s", "a few"),
        Finding(
            "tilted_cost", "cheapest move that gains", found.least_cost, "m/s", "up to about 1000"
        ),
        Finding(
            "tilted_share", "the same, over circular speed", found.least_cost / circular, "", 0.13
        ),
        Finding(
            "swapped_gain", "greatest gain, apsides swapped", _gain(swapped.greatest), "m/s", 0.0
        ),
        Finding("carry_on_loss", "loss in 20 m/s more of the pursuer's last burn", loss, "m/s"),
    ]


def _ratios(eccentricity: Floats) -> evasion.MissRatios:
    return evasion.miss_ratios(
        (ATMOSPHERE, ATMOSPHERE * ((1 + eccentricity) / (1 - eccentricity)), 0)
    )


def _endgame(orbit: Orbit) -> list[Finding]:
    """Ours by Kepler's third law for a move of 10 m, against the first-order (50) and (51)."""
    q, Q, _ = orbit
    late_s = math.pi * (((q + Q + 10) / 2) ** 1.5 - ((q + Q) / 2) ** 1.5) / math.sqrt(MU)
    exact, first_order = late_s * apsis_speed((q, Q), (Q, q)) / 10, evasion.miss_ratios(orbit)
    even = brentq(lambda e: float(_ratios(np.array(e)).apoapsis) - 1, 0, 0.99)
    return [
        Finding("miss_per_q", "burn at apoapsis", exact[0], paper=float(first_order.periapsis)),
        Finding("miss_per_Q", "burn at periapsis", exact[1], paper=float(first_order.apoapsis)),
        Finding("even_eccentricity", "eccentricity at which that falls to 1", even, paper=0.69),
    ]
