"""A band of the balance, the seeds that it is measured on, and the tables that show it."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from statistics import median
from typing import NamedTuple, Protocol, TypeVar

from benchmarks.flights import Flight, fly_all
from orbital_defense.arena.intervals import as_percent, rate

T = TypeVar("T")
U = TypeVar("U")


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
    ) -> list[Flight]:
        return fly_all(levels, pilot, difficulty, self.seed_range(times), self.jobs)

    def map(self, work: Callable[[T], U], cases: Iterable[T]) -> list[U]:
        with ProcessPoolExecutor(self.jobs) as pool:
            return list(pool.map(work, cases))


class Played(Protocol):
    @property
    def won(self) -> bool: ...


def share_won(runs: Sequence[Played]) -> float:
    return sum(run.won for run in runs) / len(runs)


def wins(runs: Sequence[Played]) -> str:
    return f"{as_percent(rate(sum(run.won for run in runs), len(runs)))} of {len(runs)}"


def win_band(what: str, runs: Sequence[Played], least: float, most: float) -> Band:
    target = f"{100 * least:.0f} to {most:.0%}" if most else "none"
    return Band(what, target, wins(runs), least <= share_won(runs) <= most)


def on(runs: list[Flight], *levels: str) -> list[Flight]:
    return [run for run in runs if run.level in levels]


def record(runs: list[Flight]) -> str:
    """The share of wins, and their median score."""
    scores = [run.summary.score for run in runs if run.won]
    return f"{len(scores) / len(runs):.0%}" + (f", {median(scores):,.0f}" if scores else "")


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    lines = [f"| {' | '.join(row)} |" for row in (headings, *rows)]
    print(lines[0], "|" + "---|" * len(headings), *lines[1:], "", sep="\n", flush=True)
