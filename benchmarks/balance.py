"""Each band of the game's balance beside its measured value: the tables of docs/balance.md.

    python -m benchmarks.balance [PART...] [--seeds N] [--first-seed N] [--jobs N]

The parts are campaign, tricks, survival and laws. Exits 1 if a band is missed.
"""

import argparse
import sys
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product
from statistics import median
from typing import NamedTuple

from benchmarks import niches, notice
from benchmarks.scripted import FLEERS, pilot_for
from orbital_defense.arena.intervals import as_percent, rate
from orbital_defense.arena.match import Match
from orbital_defense.arena.setup import MIXED, levels_named, setup_named
from orbital_defense.arena.tournament.plan import Fixture, Key
from orbital_defense.arena.tournament.result import Result
from orbital_defense.arena.tournament.venue import cores, locally
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.events import Outcome
from orbital_defense.game.tuning import BREEDS, DIFFICULTIES, FAIR_PLAY_S
from orbital_defense.pilots.registry import DEFENDERS, RUNNERS

CAMPAIGN = {name: listed.level for name, listed in levels_named("campaign").items()}


class Band(NamedTuple):
    what: str
    target: str
    measured: str
    met: bool


class Sweep(NamedTuple):
    seeds: int
    first_seed: int
    jobs: int

    def seed_range(self, times: float = 1) -> range:
        return range(self.first_seed, self.first_seed + max(1, round(times * self.seeds)))

    def play(
        self, levels: Iterable[str], pilot: str, difficulty: str, times: float = 1
    ) -> list[Result]:
        fixtures = []
        for level, seed in product(levels, self.seed_range(times)):
            setup = setup_named(level, difficulty, None, seed)
            fixtures.append(Fixture(Key(level, MIXED, pilot, seed), setup, None, pilot, None))
        return list(locally(fixtures, self.jobs))


def campaign(sweep: Sweep) -> Iterator[Band]:
    names = list(CAMPAIGN)
    pairings = ("novice", "easy"), ("novice", "normal"), ("ace", "normal"), ("ace", "expert")
    runs = {pairing: sweep.play(names, *pairing) for pairing in pairings}
    print_table(
        ("Level", *(f"`{pilot}`, {difficulty}" for pilot, difficulty in runs), "Medals"),
        (
            (
                level.name,
                *(_record([run for run in some if run.level == name]) for some in runs.values()),
                " / ".join(f"{least:,}" for least in level.medals or ()),
            )
            for name, level in CAMPAIGN.items()
        ),
    )
    early = [run for run in runs["novice", "easy"] if run.level in names[:4]]
    share, measured = _wins(early)
    yield Band("`novice` wins the first four on easy", "at least 80%", measured, share >= 0.8)
    share, measured = _wins(sweep.play(names[-4:], "novice", "expert"))
    yield Band("`novice` wins the last four on expert", "under 20%", measured, share < 0.2)
    share, measured = _wins(runs["ace", "normal"])
    yield Band("`ace` wins on normal", "at least 90%", measured, share >= 0.9)
    share, measured = _wins(runs["ace", "expert"])
    yield Band("`ace` wins on expert", "20 to 70%", measured, 0.2 <= share <= 0.7)


def tricks(sweep: Sweep) -> Iterator[Band]:
    later = list(CAMPAIGN)[2:]
    for pilot in ("idle", "hold"):
        runs = [run for each in DIFFICULTIES for run in sweep.play(later, pilot, each, 0.5)]
        share, measured = _wins(runs)
        yield Band(f"`{pilot}` wins after level 2, on any difficulty", "none", measured, not share)

    shares_of_bronze: list[float] = []
    hits: list[notice.Hit] = []
    for name, difficulty, pilot in product(CAMPAIGN, DIFFICULTIES, (*FLEERS, "novice", "turret")):
        bronze, _, _ = CAMPAIGN[name].medals or (1, 1, 1)
        # A bolt is off the screen in seconds, so the seed hardly matters to it.
        for seed in sweep.seed_range(0 if pilot.startswith("bolt") else 0.15):
            match = Match(setup_named(name, difficulty, None, seed))
            summary, taken = notice.fly(match, pilot_for(match, pilot))
            hits += taken
            if pilot in FLEERS:
                shares_of_bronze.append((summary.outcome is Outcome.WON) * summary.score / bronze)
    medals = sum(share >= 1 for share in shares_of_bronze)
    measured = f"{medals} in {len(shares_of_bronze)}; at best {max(shares_of_bronze):.0%} of bronze"
    yield Band("Medals for fleeing, on any difficulty", "none", measured, not medals)
    least = min(hit.notice_play_s for hit in hits)
    target, measured = f"at least {FAIR_PLAY_S} s", f"least of {len(hits)}: {least:.2f} s"
    yield Band("Notice of a hit inside the rings", target, measured, least >= FAIR_PLAY_S)


def survival(sweep: Sweep) -> Iterator[Band]:
    lasts = {
        difficulty: median(run.ticks for run in runs) / TICKS_PER_PLAY_S
        for difficulty in DIFFICULTIES
        for runs in [sweep.play(["survival"], "novice", difficulty, 5)]
    }
    normal = lasts["normal"]
    what = "`novice`'s median survival"
    yield Band(f"{what} on normal", "60 to 180 s", f"{normal:.0f} s", 60 <= normal <= 180)
    for (easier, before), (harder, after) in pairwise(lasts.items()):
        fall = 1 - after / before
        measured = f"{fall:.0%}, from {before:.0f} to {after:.0f} s"
        yield Band(f"Its fall from {easier} to {harder}", "at least 15%", measured, fall >= 0.15)


def laws(sweep: Sweep) -> Iterator[Band]:
    rows = {
        pilot: niches.duels(pilot, sweep.seeds * (50 if pilot in RUNNERS else 3), sweep.first_seed)
        for pilot in DEFENDERS
    }
    cells = []
    for pilot, row in rows.items():
        cells.append([f"`{pilot}`"])
        for report in row:
            time, fuel = report.median_capture_play_s, niches.fuel_per_capture(report)
            share = f"{report.capture_rate:.0%}"
            cells[-1].append(share if share == "0%" else f"{share}, {time:.1f} s, {fuel:.1f} m/s")
    print_table(("Defender", *(breed.name for breed in BREEDS.values())), cells)
    for law, found in niches.niches(rows.values()).items():
        measured = "; ".join(found) or "nothing"
        yield Band(f"What the {BREEDS[law].name} is best at", "something", measured, bool(found))


def _wins(runs: list[Result]) -> tuple[float, str]:
    share = rate(sum(run.outcome == Outcome.WON for run in runs), len(runs))
    return share.value, f"{as_percent(share)} of {len(runs)}"


def _record(runs: list[Result]) -> str:
    """The share of wins, and their median score."""
    scores = [run.score for run in runs if run.outcome == Outcome.WON]
    return f"{len(scores) / len(runs):.0%}" + (f", {median(scores):,.0f}" if scores else "")


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    lines = [f"| {' | '.join(row)} |" for row in (headings, *rows)]
    print(lines[0], "|" + "---|" * len(headings), *lines[1:], "", sep="\n", flush=True)


def main() -> None:
    parts = {part.__name__: part for part in (campaign, tricks, survival, laws)}
    parser = argparse.ArgumentParser(description="Measure the game's balance.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    parser.add_argument("--seeds", type=int, default=16)
    parser.add_argument("--first-seed", type=int, default=2000, help="tune on lower ones")
    parser.add_argument("--jobs", type=int, default=cores())
    given = parser.parse_args()
    if unknown := set(given.parts) - set(parts):
        parser.error(f"unknown part {min(unknown)!r}: choose from {', '.join(parts)}")
    sweep = Sweep(given.seeds, given.first_seed, given.jobs)
    bands = [band for name in given.parts or parts for band in parts[name](sweep)]
    print_table(
        ("Band", "Target", "Measured", "Met"),
        ((*band[:3], "yes" if band.met else "NO") for band in bands),
    )
    sys.exit(not all(band.met for band in bands))


if __name__ == "__main__":
    main()
