"""Whether each goal can be won and lost, and not lazily. The levels are plain ones at the Earth.

Bosses have a benchmark of their own.

python -m benchmarks.goals [KIND ...] [--pilots P,..] [--seeds N] [--first-seed N] [--jobs N]
"""

import argparse
import tomllib
from itertools import product
from typing import NamedTuple

from benchmarks.bands import Sweep, print_table
from orbital_defense.arena.intervals import as_percent, rate
from orbital_defense.arena.workers import cores
from orbital_defense.game.clock import ticks
from orbital_defense.game.events import Outcome
from orbital_defense.game.level import Setup
from orbital_defense.match.match import Match
from orbital_defense.store.level_checks import level_from

PILOTS = ("ace", "veteran", "novice", "turret", "hold", "idle")

_FIGHT = """
rings_m = [360]
shields = {}
burst = {}
chain = {}
defender = { fuel = 12, easy_fuel = 24, easy_hull = 5, rescue = true, rescue_fuel = 2 }
depots = [{ every_s = 3, loop_m = [340, 520], life_s = 20, fuel = 2.5, radius_m = 18 }]
"""
_LANCERS = 'attackers = [{ at_s = 3, every_s = 5, strategy = "gutman", range_m = 1100 }]'
LEVELS = {
    "survive": f'{_FIGHT}{_LANCERS}\nduration_s = 45\ngoal = {{ kind = "survive" }}',
    "destroy": f'{_FIGHT}{_LANCERS}\nduration_s = 60\ngoal = {{ kind = "destroy" }}',
    "lure": f"""{_FIGHT}{_LANCERS}
        duration_s = 75
        goal = {{ kind = "lure" }}
        debris = [
            {{ count = 3, orbit = {{ y_d = 450 }}, scatter_m = 300 }},
            {{ count = 3, orbit = {{ y_d = -450 }}, scatter_m = 300 }},
        ]""",
    "gates": """defender = { fuel = 8, easy_fuel = 12 }
        goal = { kind = "gates", gates = [{ count = 6 }] }""",
    "salvage": """defender = { fuel = 12, easy_fuel = 18 }
        goal = { kind = "salvage", cargo = [{ count = 3 }] }""",
    "protect": f"""{_FIGHT}duration_s = 45
        goal = {{ kind = "protect" }}
        ward = {{ easy_hull = 5, orbit = {{ a_e = 400 }} }}
        attackers = [{{ at_s = 3, every_s = 6, strategy = "gutman", hunts = "ward" }}]""",
}


class Attempt(NamedTuple):
    kind: str
    pilot: str
    won: bool


def fly(case: tuple[str, str, int]) -> Attempt:
    """The novice flies on easy, and the rest on normal."""
    kind, pilot, seed = case
    level = level_from(tomllib.loads(f'format = 3\nname = "Trial"\n{LEVELS[kind]}'))
    match = Match(Setup(kind, level, "easy" if pilot == "novice" else "normal", seed=seed))
    summary = match.play(match.defender(pilot), ticks(240))
    return Attempt(kind, pilot, summary.outcome is Outcome.WON)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure who wins each kind of goal.")
    parser.add_argument("kinds", nargs="*", metavar="KIND", help=", ".join(LEVELS))
    parser.add_argument("--pilots", default=",".join(PILOTS))
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--first-seed", type=int, default=2000, help="tune on lower ones")
    parser.add_argument("--jobs", type=int, default=cores())
    given = parser.parse_args()
    if unknown := set(given.kinds) - set(LEVELS):
        parser.error(f"unknown goal {min(unknown)!r}: choose from {', '.join(LEVELS)}")
    kinds, pilots = given.kinds or list(LEVELS), given.pilots.split(",")
    sweep = Sweep(given.seeds, given.first_seed, given.jobs)
    runs = sweep.map(fly, product(kinds, pilots, sweep.seed_range()))

    def wins(kind: str, pilot: str) -> str:
        return as_percent(rate(runs.count(Attempt(kind, pilot, True)), given.seeds))

    print_table(
        ("Goal", *(f"`{pilot}`" for pilot in pilots)),
        ((f"`{kind}`", *(wins(kind, pilot) for pilot in pilots)) for kind in kinds),
    )


if __name__ == "__main__":
    main()
