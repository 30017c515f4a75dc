"""A cell is one pairing on one set of terms. It is flown in batches, each a job for a worker."""

import time
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from orbital_defense.arena.duel.singly import chase_singly
from orbital_defense.arena.testbed.flight import Results, fly
from orbital_defense.arena.testbed.roster import maker_named, makers
from orbital_defense.arena.testbed.starts import Draws, Runs, starts_from
from orbital_defense.arena.testbed.terms import Terms
from orbital_defense.arena.testbed.trails import Trail
from orbital_defense.match.bots.naming import Bot
from orbital_defense.match.setup import name_of

Value: TypeAlias = str | int | float | tuple[float, float]

TRACED = 4  # the first runs of a cell keep their paths, for a picture
# A batch's size depends on its terms alone, so that no result depends on who flies it.
_LARGEST_BATCH = 5000  # more would gain nothing; a power of two would collide in the cache
_FOOTPRINT = 1_000_000  # of a batch, in six-vectors


def batched(attacker: str | Bot, defender: str | Bot, task: str) -> bool:
    return attacker in makers("attacker", task) and defender in makers("defender", task)


class Cell(NamedTuple):
    attacker: str | Bot
    defender: str | Bot
    terms: Terms
    runs: int
    seed: int
    sweep: tuple[tuple[str, Value], ...] = ()  # each swept option, and its value here
    series: str = ""  # the cells that differ only by the sweep share this label

    @property
    def batched(self) -> bool:
        return batched(self.attacker, self.defender, self.terms.task)

    @property
    def batch_size(self) -> int:
        return min(_LARGEST_BATCH, _FOOTPRINT // self.terms.footprint) if self.batched else TRACED

    def batches(self, traced: bool = False) -> Iterator["Batch"]:
        runs = Runs(self.seed)
        for first in range(0, self.runs, self.batch_size):
            draws = runs.draw(min(self.batch_size, self.runs - first))
            yield Batch(self, first, draws, TRACED if traced and not first else 0)


class Batch(NamedTuple):
    cell: Cell
    first: int  # the number of its first run
    draws: Draws
    traced: int


class Flown(NamedTuple):
    cell: Cell
    first: int
    results: Results
    trails: list[Trail]
    wall_s: float


def fly_batch(batch: Batch) -> Flown:
    """Raises `Forfeit`."""
    began, cell, terms = time.perf_counter(), batch.cell, batch.cell.terms
    starts = starts_from(terms, batch.draws)
    if cell.batched:
        attacker = maker_named(name_of(cell.attacker), "attacker", terms.task)
        defender = maker_named(name_of(cell.defender), "defender", terms.task)
        results, trails = fly(terms, starts, attacker, defender, batch.traced)
    else:
        results, trails = chase_singly(cell.attacker, cell.defender, terms, starts)
    return Flown(cell, batch.first, results, trails[: batch.traced], time.perf_counter() - began)
