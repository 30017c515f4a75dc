"""A duel's folder. Each batch is written as it comes, so that none is flown twice."""

import csv
import io
import zipfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from orbital_defense.arena.duel.batches import (
    Batch,
    Cell,
    CellTally,
    Flown,
    Report,
    Value,
    times_over_value,
)
from orbital_defense.arena.duel.plan import DuelIdentity, DuelPlan, key_of
from orbital_defense.arena.resumable import SUMMARY, Flier, ResumableFolder, as_text, sample
from orbital_defense.arena.testbed.flight import Results, Trail
from orbital_defense.arena.testbed.terms import Ending
from orbital_defense.game.clock import TICKS_PER_PLAY_S, WARP
from orbital_defense.match.setup import name_of
from orbital_defense.store.folders import drafted

ENCOUNTERS, FIGURES, PATHS = "encounters.csv", "figures.png", "paths.png"
_BATCHES = "batches"
_MEASURES = (
    *("play_s", "attacker_delta_v", "defender_delta_v", "closest_m", "closest_speed"),
    *("guard_closest_m", "score", "value_play_s", "time_over_value"),
)
_ENDINGS = np.array([ending.name.lower() for ending in Ending])


def written(value: Value) -> str:
    """A value in the form that a sweep takes."""
    if isinstance(value, tuple):
        return ":".join(map(written, value))
    return f"{value:.12g}" if isinstance(value, float) else str(value)


class DuelFolder(ResumableFolder[DuelIdentity, Batch, Flown]):
    kind = "duel"
    files = (ENCOUNTERS, SUMMARY, FIGURES, PATHS, _BATCHES)

    def __init__(self, plan: DuelPlan, out: Path | None, again: bool) -> None:
        self._plan, self._keys = plan, {cell: key_of(cell) for cell in plan.cells}
        super().__init__(plan.identity(), out, again)

    def has_results(self) -> bool:
        return any((self.folder / _BATCHES).glob("*.npz")) or (self.folder / ENCOUNTERS).exists()

    def add(self, flown: Flown) -> None:
        arrays = {"wall_s": np.array(flown.wall_s), **flown.results._asdict()}
        for run, trail in enumerate(flown.trails):
            arrays |= {f"{name}{run}": np.array(part) for name, part in trail._asdict().items()}
        content = io.BytesIO()
        np.savez(content, allow_pickle=False, **arrays)
        self.write(
            self._name(flown.cell, flown.first, len(flown.results.ticks)), content.getvalue()
        )

    def kept(self, batch: Batch) -> Flown | None:
        """The batch as it was flown, or None if it has yet to be flown, or its file is damaged."""
        path = self.folder / self._name(batch.cell, batch.first, len(batch.draws))
        try:
            with path.open("rb") as stream, np.load(stream) as file:
                results = Results._make(file[name] for name in Results._fields)
                trails = [
                    Trail._make(file[f"{name}{run}"][()] for name in Trail._fields)
                    for run in range(min(batch.traced, len(batch.draws)))
                ]
                return Flown(batch.cell, batch.first, results, trails, float(file["wall_s"]))
        except (OSError, EOFError, KeyError, ValueError, zipfile.BadZipFile):
            return None

    def reports(self) -> Iterator[Report]:
        """A report for each cell, on as much of it as has been flown."""
        for cell in self._plan.cells:
            parts = list(filter(None, map(self.kept, cell.batches())))
            tally = CellTally(cell._replace(runs=sum(len(x.results.ticks) for x in parts)))
            for flown in parts:
                tally.add(flown._replace(first=tally.cell.runs - tally.missing))
            if parts:
                yield tally.report()

    def write_encounters(self) -> None:
        """Write a row for each encounter so far, a batch at a time to keep memory small."""
        swept = [sweep.option for sweep in self._plan.sweeps]
        own = ["attacker", "defender", "task", "seed"]
        extra = [option for option in swept if option not in own]
        with (
            self.writing(),
            drafted(self.folder / ENCOUNTERS) as draft,
            draft.open("w", encoding="utf-8", newline="") as file,
        ):
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow((*own, *extra, "run", "ending", "ticks", *_MEASURES))
            for cell in self._plan.cells:
                known: dict[str, Value] = dict(cell.sweep, task=cell.terms.task, seed=cell.seed)
                known |= {"attacker": name_of(cell.attacker), "defender": name_of(cell.defender)}
                front = [as_text(written(known[name])) for name in (*own, *extra)]
                for flown in filter(None, map(self.kept, cell.batches())):
                    writer.writerows((*front, *row) for row in _rows(flown))

    def _differences(self, fly: Flier[Batch, Flown]) -> Iterator[str]:
        """Fly again a batch of each pairing, each swept name, and each end of swept numbers."""
        ends = {
            (x.option, value) for x in self._plan.sweeps for value in (x.values[0], x.values[-1])
        }

        def traits(batch: Batch) -> list[object]:
            cell = batch.cell
            swept = (x for x in cell.sweep if x in ends or isinstance(x[1], str))
            return [cell.series, (name_of(cell.attacker), name_of(cell.defender)), *swept]

        firsts = (next(filter(self.kept, cell.batches()), None) for cell in self._plan.cells)
        chosen = {batch.cell: batch for batch in sample(filter(None, firsts), traits)}
        flown = {x.cell: x.results for x in fly(list(chosen.values()))}
        for cell, batch in chosen.items():
            then = self.kept(batch)
            if then and (change := _change(then.results, flown[cell])):
                swept = "".join(f", {option} {written(value)}" for option, value in cell.sweep)
                yield f"{name_of(cell.attacker)} against {name_of(cell.defender)}{swept}: {change}"

    def _name(self, cell: Cell, first: int, count: int) -> str:
        return f"{_BATCHES}/{self._keys[cell]}-{first}-{count}.npz"


def _change(then: Results, now: Results) -> str | None:
    """How a batch differs, by more than the last place of a row in the table."""
    moved = ~np.isclose(then, now, rtol=1e-9, atol=1e-6, equal_nan=True)  # field × run
    if not moved.any():
        return None
    field, run = np.argwhere(moved)[0]
    old, new = (
        f"{side[field][run]:.10g}" if field else _ENDINGS[side.ending[run]] for side in (then, now)
    )
    many = f"{moved.any(axis=0).sum()} of {len(now.ticks)} encounters differ"
    return f"{many}, as where {Results._fields[field]} was {old} and is {new}"


def _rows(flown: Flown) -> Iterator[tuple[object, ...]]:
    results = flown.results
    measures = (
        results.ticks / TICKS_PER_PLAY_S,
        *results[2:-1],
        results.value_orbit_s / WARP,
        times_over_value(results),
    )
    texts = (["" if x != x else x for x in np.round(column, 6).tolist()] for column in measures)
    runs = range(flown.first, flown.first + len(results.ticks))
    return zip(runs, _ENDINGS[results.ending].tolist(), results.ticks.tolist(), *texts, strict=True)
