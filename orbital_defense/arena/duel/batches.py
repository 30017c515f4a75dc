"""A cell is one pairing on one set of terms. It is flown in batches, each a job for a worker."""

import time
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from orbital_defense.arena.duel.singly import chase_singly
from orbital_defense.arena.hosting.bot import Bot
from orbital_defense.arena.hosting.pilot_process import flies_batches
from orbital_defense.arena.testbed.flight import Results, fly
from orbital_defense.arena.testbed.roster import maker_named, makers
from orbital_defense.arena.testbed.starts import Draws, Runs, starts_from
from orbital_defense.arena.testbed.terms import Terms
from orbital_defense.arena.testbed.trails import Trail

Value: TypeAlias = str | int | float | tuple[float, float] | None

TRACED = 4  # the first runs of a cell keep their paths, for a picture
# A batch's size depends on its terms alone, so that no result depends on who flies it.
_LARGEST_BATCH = 5000  # more would gain nothing; a power of two would collide in the cache
_ONE_BY_ONE = 100  # where a user's pilot has an instance for each
_FOOTPRINT = 1_000_000  # of a batch, in six-vectors


def on_testbed(attacker: str | Bot, defender: str | Bot, task: str) -> bool:
    """Whether the testbed can fly both pilots. Others need full matches."""
    return (isinstance(attacker, Bot) or attacker in makers("attacker", task)) and (
        isinstance(defender, Bot) or defender in makers("defender", task)
    )


def batched(attacker: str | Bot, defender: str | Bot, task: str) -> bool:
    """Whether both pilots steer many craft at once."""
    own = (pilot for pilot in (attacker, defender) if isinstance(pilot, Bot))
    return on_testbed(attacker, defender, task) and all(map(flies_batches, own))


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
        if not on_testbed(self.attacker, self.defender, self.terms.task):
            return TRACED
        most = _LARGEST_BATCH if self.batched else _ONE_BY_ONE
        return min(most, _FOOTPRINT // self.terms.footprint)

    def batches(self, traced: bool = False) -> Iterator["Batch"]:
        runs, size = Runs(self.seed), self.batch_size
        for first in range(0, self.runs, size):
            draws = runs.draw(min(size, self.runs - first))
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
    """A user's pilot that fails raises `Forfeit`."""
    began, cell, terms = time.perf_counter(), batch.cell, batch.cell.terms
    starts = starts_from(terms, batch.draws)
    if on_testbed(cell.attacker, cell.defender, terms.task):
        attacker = maker_named(cell.attacker, "attacker", terms.task)
        defender = maker_named(cell.defender, "defender", terms.task, cell.attacker)
        results, trails = fly(terms, starts, attacker, defender, batch.traced)
    else:
        results, trails = chase_singly(cell.attacker, cell.defender, terms, starts)
    return Flown(cell, batch.first, results, trails[: batch.traced], time.perf_counter() - began)
