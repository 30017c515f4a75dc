"""Whether each world matters, and whether it can be won lazily. All of it is on normal.

python -m benchmarks.worlds [LEVEL ...] [--pilots P,..] [--seeds N] [--first-seed N] [--jobs N]
"""

import argparse
import sys
from collections.abc import Callable, Iterator
from itertools import product
from statistics import mean, stdev
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from benchmarks.bands import Band, Sweep, print_table, share_won, win_band, wins
from benchmarks.scripted import Lazy, pilot_for
from orbital_defense.arena.workers import cores
from orbital_defense.game.bodies import Kind
from orbital_defense.game.command import Command
from orbital_defense.game.events import Outcome
from orbital_defense.game.rules.air import AirState
from orbital_defense.game.rules.asteroid import AsteroidState
from orbital_defense.game.rules.ice import IceState
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.match.setup import levels_named, most_ticks, setup_named
from orbital_defense.pilots.clearance import kept_clear
from orbital_defense.pilots.guide import from_home, guide_arrow, way_home
from orbital_defense.pilots.perception import look
from orbital_defense.pilots.pilot import Pilot
from orbital_defense.pilots.veteran import Veteran

LEVELS = {
    name: listed.level
    for name, listed in levels_named("worlds").items()
    if not getattr(listed.level, "boss", None)
}
BLIND = "veteran-blind"
_HIDING_M = 110.0  # above the asteroid


def blinded(view: View) -> View:
    """A view in which the asteroid does not pull, no gust is due and the ice keeps still."""
    if rock := AsteroidState.of(view):
        view = view._replace(rules={**view.rules, rock.rule: replace(rock, gm=0.0)})
    if air := AirState.of(view):
        view = view._replace(rules={**view.rules, air.rule: replace(air, gust_tick=0, calm_tick=0)})
    if IceState.of(view):
        states = view.states.copy()
        states[view.roster.obstacles, 3:] = 0
        view = view._replace(states=states)
    return view


class Blind:
    def __init__(self, pilot: Pilot) -> None:
        self._pilot = pilot

    def command(self, view: View) -> Command:
        return self._pilot.command(blinded(view))


def _to(view: View, place: complex, velocity: complex = 0j) -> complex:
    state = np.array([place.real, place.imag, 0, velocity.real, velocity.imag, 0])
    return kept_clear(view, guide_arrow(view, view.own_state - state))


def _hide(view: View) -> complex:
    """Hovers low behind the asteroid."""
    rock = AsteroidState.of(view)
    assert rock
    return _to(view, -1j * (rock.radius + _HIDING_M))


def _coast(view: View) -> complex:
    """Coasts on the safe loop, and spends fuel only to get back on it."""
    return way_home(view) if np.hypot(*from_home(view)[:2]) > 40 else 0j


def _park(view: View) -> complex:
    """Flies into the nearest lane, and drifts along with the ice round it."""
    ice = IceState.of(view)
    assert ice
    height = min((height for height, _ in ice.lanes), key=abs)
    return _to(view, complex(height, view.own_state[1]), -1.5j * view.conditions.n * height)


def _beeline(view: View) -> complex:
    """Flies the guide at the next gate, cargo or ward, or else the nearest depot."""
    rows = view.roster.rows_of(Kind.GATE, Kind.CARGO, Kind.WARD)[:1]
    depots = sorted(look(view).supplies, key=lambda seen: seen.distance)
    for row in rows or [seen.row for seen in depots]:
        return _to(view, complex(*view.states[row, :2]), complex(*view.states[row, 3:5]))
    return way_home(view)


def _held(thrust: Callable[[View], complex]) -> Callable[[View], complex]:
    """The same way of flying, thought about only on every fourth tick, which saves time."""
    until_tick, last = 0, 0j

    def held(view: View) -> complex:
        nonlocal until_tick, last
        if view.tick >= until_tick:
            until_tick, last = view.tick + 4, thrust(view)
        return last

    return held


class Trick(NamedTuple):
    needs: str  # a key of the level
    thrust: Callable[[View], complex]


# Each has perfect aim, and bursts at the right moment.
TRICKS = {
    "hider": Trick("asteroid", _hide),
    "coaster": Trick("asteroid", _coast),
    "parker": Trick("ice", _park),
    "beeliner": Trick("body", _beeline),
    "homebody": Trick("body", way_home),
}
PILOTS = ("ace", "veteran", BLIND, "novice", "turret", *TRICKS)


class Sortie(NamedTuple):
    level: str
    pilot: str
    summary: Summary

    @property
    def won(self) -> bool:
        return self.summary.outcome is Outcome.WON


def fly(case: tuple[str, str, int]) -> Sortie:
    """The novice flies on easy."""
    level, name, seed = case
    setup = setup_named(level, "easy" if name == "novice" else "normal", None, seed)
    match = Match(setup)
    if name == BLIND:
        pilot: Pilot = Blind(Veteran(seed))
    else:
        pilot = (
            Lazy(_held(TRICKS[name].thrust), bursts=True)
            if name in TRICKS
            else pilot_for(match, name)
        )
    return Sortie(level, name, match.play(pilot, most_ticks(setup.level, None)))


def share_of(pilot: str) -> float:
    """The share of the seeds that a pilot flies. The veteran's bands need the most."""
    return 1.0 if pilot.startswith("veteran") else 0.5


def _score(runs: list[Sortie]) -> str:
    """The mean score, and the half-width of its 95% interval."""
    scores = [run.summary.score for run in runs]
    spread = 1.96 * stdev(scores) / len(scores) ** 0.5 if len(scores) > 1 else 0
    return f"{mean(scores):,.0f} ± {spread:,.0f}"


def bands(runs: list[Sortie]) -> Iterator[Band]:
    def by(pilot: str, levels: list[str]) -> list[Sortie]:
        return [run for run in runs if run.pilot == pilot and run.level in levels]

    flown = list(dict.fromkeys(run.level for run in runs))
    for body in dict.fromkeys(LEVELS[name].body for name in flown):
        levels = [name for name in flown if LEVELS[name].body == body]
        seeing, blind = by("veteran", levels), by(BLIND, levels)
        if seeing and blind:
            fewer = share_won(seeing) - share_won(blind)
            less = 1 - mean(x.summary.score for x in blind) / mean(x.summary.score for x in seeing)
            yield Band(
                f"`veteran`, blind to the truth of {body.title()}",
                "wins 25 points fewer, or scores 25% less",
                f"{100 * fewer:.0f} points fewer, {less:.0%} less",
                max(fewer, less) >= 0.25,
            )
        for pilot, least, most in (("veteran", 0.55, 0.85), ("ace", 0.9, 1.0)):
            if some := by(pilot, levels):
                yield win_band(f"`{pilot}` wins at {body.title()}", some, least, most)
    for pilot in ("turret", *TRICKS):
        if each := [some for name in flown if (some := by(pilot, [name]))]:
            yield win_band(f"`{pilot}` wins its best level", max(each, key=share_won), 0, 0.1)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the balance of the other worlds.")
    parser.add_argument("levels", nargs="*", metavar="LEVEL", help=", ".join(LEVELS))
    parser.add_argument("--pilots", default=",".join(PILOTS))
    parser.add_argument("--seeds", type=int, default=16)
    parser.add_argument("--first-seed", type=int, default=2000, help="tune on lower ones")
    parser.add_argument("--jobs", type=int, default=cores())
    given = parser.parse_args()
    if unknown := set(given.levels) - set(LEVELS):
        parser.error(f"unknown level {min(unknown)!r}: choose from {', '.join(LEVELS)}")
    sweep = Sweep(given.seeds, given.first_seed, given.jobs)
    pairs = [
        (level, pilot)
        for level, pilot in product(given.levels or LEVELS, given.pilots.split(","))
        if pilot not in TRICKS or getattr(LEVELS[level], TRICKS[pilot].needs)
    ]
    runs = sweep.map(fly, [(*x, seed) for x in pairs for seed in sweep.seed_range(share_of(x[1]))])
    sys.exit(not report(runs))


def report(runs: list[Sortie]) -> bool:
    """Print the tables. Returns whether every band was met."""
    pairs = dict.fromkeys((run.level, run.pilot) for run in runs)
    groups = [[run for run in runs if (run.level, run.pilot) == pair] for pair in pairs]
    print_table(
        ("Level", "Pilot", "Wins", "Mean score"),
        ((LEVELS[x[0].level].name, f"`{x[0].pilot}`", wins(x), _score(x)) for x in groups),
    )
    found = list(bands(runs))
    print_table(
        ("Band", "Target", "Measured", "Met"),
        ((*band[:3], "yes" if band.met else "NO") for band in found),
    )
    return all(band.met for band in found)


if __name__ == "__main__":
    main()
