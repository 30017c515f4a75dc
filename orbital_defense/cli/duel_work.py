"""Flying a duel's plan: on which workers, with what progress shown, and into which files."""

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from pathlib import Path

import msgspec
import numpy as np

from orbital_defense.arena import workers
from orbital_defense.arena.duel.batches import Batch, Cell, CellTally, Flown, Report, fly_batch
from orbital_defense.arena.duel.folder import FIGURES, PATHS, DuelFolder
from orbital_defense.arena.duel.plan import DuelPlan
from orbital_defense.arena.duel.plots import figures_png, paths_png
from orbital_defense.arena.resumable import SUMMARY
from orbital_defense.arena.testbed.flight import Trail
from orbital_defense.cli import printing

_PICTURED = 4  # cells whose paths are drawn
# Starting a worker takes as long as a few thousand batched runs, or a few full matches.
_WORTH_WORKERS, _MATCH_COST = 4000, 200


def hold(
    plan: DuelPlan,
    jobs: int | None,
    cluster: str | None,
    out: Path | None,
    again: bool,
    show: Callable[[list[Report]], None],
) -> None:
    """`show` gets a report for each of the plan's cells, before any kept results are dropped."""
    folder = DuelFolder(plan, out, again) if out or plan.sweeps else None
    if folder:
        folder.open(lambda sample: _flying(plan, sample, len(sample), jobs, cluster))
    if folder and folder.differences:
        reports = list(folder.reports())
    else:
        reports = _fly(plan, folder, jobs, cluster, out)
    show(reports)
    if folder:
        folder.finish([x.runs for x in reports] == [x.runs for x in plan.cells], printing.note)


def _fly(
    plan: DuelPlan,
    folder: DuelFolder | None,
    jobs: int | None,
    cluster: str | None,
    out: Path | None,
) -> list[Report]:
    spread = np.linspace(0, len(plan.cells) - 1, _PICTURED).round().astype(int)
    trails: dict[Cell, list[Trail]] = {plan.cells[index]: [] for index in spread if out}
    tallies: dict[Cell, CellTally] = {}
    reports: dict[Cell, Report] = {}
    had: set[tuple[Cell, int]] = set()
    done, total = 0, sum(cell.runs for cell in plan.cells)

    def batches() -> Iterator[Batch]:
        every = (batch for cell in plan.cells for batch in cell.batches(cell in trails))
        return (batch for batch in every if (batch.cell, batch.first) not in had)

    def take(flown: Flown) -> None:
        nonlocal done
        cell = flown.cell
        if cell not in tallies:
            tallies[cell] = CellTally(cell)
        tallies[cell].add(flown)
        if not tallies[cell].missing:
            reports[cell] = tallies.pop(cell).report()
        if flown.trails:
            trails[cell] = flown.trails
        done += len(flown.results.ticks)

    if folder:
        for flown in filter(None, map(folder.kept, batches())):
            take(flown)
            had.add((flown.cell, flown.first))
        if done:
            printing.note(f"Resuming: {done:,} of {total:,} encounters were already flown.")
    left = sum(-(-cell.runs // cell.batch_size) for cell in plan.cells) - len(had)
    coming = _flying(plan, batches(), left, jobs, cluster)
    try:
        with printing.progress("encounters") as progress, closing(coming):
            progress(done, total)
            for flown in coming:
                if folder:
                    folder.add(flown)
                take(flown)
                progress(done, total)
    except KeyboardInterrupt:
        if folder:
            kept = f"{done:,} of {total:,} encounters"
            printing.note(f"Stopped, and kept {kept}. Run the same command to resume.")
        raise

    in_order = [reports[cell] for cell in plan.cells]
    if folder and out:
        _write(folder, plan, in_order, trails)
    return in_order


def _flying(
    plan: DuelPlan, batches: Iterable[Batch], left: int, jobs: int | None, cluster: str | None
) -> Generator[Flown, None, None]:
    if cluster is not None:
        return workers.on_cluster(fly_batch, batches, plan.identity, cluster)
    work = sum(cell.runs * (1 if cell.batched else _MATCH_COST) for cell in plan.cells)
    usual = workers.cores() if work >= _WORTH_WORKERS else 1
    return workers.locally(fly_batch, batches, min(jobs or usual, left))


def _write(
    folder: DuelFolder, plan: DuelPlan, reports: list[Report], trails: dict[Cell, list[Trail]]
) -> None:
    folder.write_encounters()
    summary = msgspec.to_builtins(reports)
    for entry in summary:
        del entry["wall_s"]  # so that the same duel always writes the same bytes
    folder.write(SUMMARY, msgspec.json.format(msgspec.json.encode(summary)) + b"\n")
    with printing.plotting(FIGURES):
        folder.write(FIGURES, figures_png(plan, reports))
    with printing.plotting(PATHS):
        folder.write(PATHS, paths_png(trails))
    printing.note(f"The results are in {folder.folder}")
