"""Duels flown in this process, for measurements and tests."""

from orbital_defense.arena.duel.batches import Cell, CellTally, Report, fly_batch
from orbital_defense.arena.testbed.starts import Runs, Starts, starts_from
from orbital_defense.arena.testbed.terms import Terms


def duel(attacker: str, defender: str, terms: Terms, runs: int, seed: int) -> Report:
    gathered = CellTally(Cell(attacker, defender, terms, runs, seed))
    for batch in gathered.cell.batches():
        gathered.add(fly_batch(batch))
    return gathered.report()


def first_starts(terms: Terms, runs: int, seed: int) -> Starts:
    return starts_from(terms, Runs(seed).draw(runs))
