"""What each attacker's law does best, from duels against each defender."""

import math
from collections.abc import Iterable

from benchmarks.duels import duel
from orbital_defense.arena.duel.batches import Report
from orbital_defense.arena.testbed.terms import Terms
from orbital_defense.game.tuning import BREEDS

FULL_TANK = 30.0  # m/s
# These duels are of one attacker, which a swarm never is.
LONE = {law: breed for law, breed in BREEDS.items() if not breed.brood}


def duels(defender: str, runs: int, seed: int, tank: float = FULL_TANK) -> list[Report]:
    """Each breed in its own airframe, on the terms that `orbital-defense duel` starts with."""
    return [
        duel(law, defender, Terms(breed.thrust, breed.tank, tank, 1200, 30), runs, seed)
        for law, breed in LONE.items()
    ]


def niches(rows: Iterable[list[Report]]) -> dict[str, list[str]]:
    """By law, where it is the most dangerous (surest, then soonest) or the most frugal."""
    found: dict[str, list[str]] = {law: [] for law in LONE}
    for row in rows:
        surest, cheapest = min(row, key=_escapes), min(row, key=fuel_per_capture)
        if surest.captures:
            found[surest.attacker].append(f"most dangerous against {prey(surest)}")
            found[cheapest.attacker].append(f"most frugal against {prey(cheapest)}")
    return found


def prey(report: Report) -> str:
    tank = report.terms.defender_fuel
    return f"`{report.defender}`" + (f" on {tank:g} m/s" if tank != FULL_TANK else "")


def fuel_per_capture(report: Report) -> float:
    return report.attacker_delta_v / report.capture_rate if report.captures else math.inf


def _escapes(report: Report) -> tuple[int, float]:
    return report.runs - report.captures, report.median_capture_play_s or math.inf
