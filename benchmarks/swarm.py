"""The swarm's balance: how the bots and the lazy tricks fare in its level, on normal."""

import argparse
import sys
from statistics import median

from benchmarks.bands import Sweep, print_table, share_won, wins
from benchmarks.flights import Flight
from benchmarks.scripted import LOCK_KEY, SWEEPER

LEVEL = "mars-swarm"
# The most that each may win, as in the campaign's bands.
_LAZY = {SWEEPER: 0.1, LOCK_KEY: 0.1, "turret": 0.1, "rote-burst": 0.25}


def _row(pilot: str, runs: list[Flight]) -> list[str]:
    won = [run.summary for run in runs if run.won]
    scores = sorted(summary.score for summary in won)
    return [
        f"`{pilot}`",
        wins(runs),
        f"{median(run.summary.kills for run in runs):.0f}",
        f"{median(run.summary.hits for run in runs):.0f}",
        f"{scores[0]:,} / {median(scores):,.0f} / {scores[-1]:,}" if won else "",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pilots", nargs="*", default=("ace", "veteran", "novice", *_LAZY))
    parser.add_argument("--seeds", type=int, default=40)
    parser.add_argument("--first-seed", type=int, default=2000)
    parser.add_argument("--difficulty", default="normal")
    parser.add_argument("--jobs", type=int, default=1)
    given = parser.parse_args()
    sweep = Sweep(given.seeds, given.first_seed, given.jobs)
    runs = {pilot: sweep.play([LEVEL], pilot, given.difficulty) for pilot in given.pilots}
    headings = "Pilot", "Wins", "Gnats shot", "Hits taken", "A win's score: least / median / most"
    print_table(headings, (_row(*each) for each in runs.items()))
    if missed := [x for x in _LAZY if x in runs and share_won(runs[x]) > _LAZY[x]]:
        sys.exit(f"MISSED: {', '.join(missed)} won too often")


if __name__ == "__main__":
    main()
