"""`duel`: many encounters on the testbed."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from orbital_defense.cli import options, printing
from orbital_defense.resources import asset

_TYPES = {"str": str | None, "int": int | None, "float": float | None}


def _option(metavar: str, text: str, panel: str = "Sweeps and output") -> Any:
    return typer.Option(metavar=metavar, help=text, rich_help_panel=panel)


def _what_to_fly() -> Iterator[tuple[str, object, None]]:
    for panel, table in asset("duel_options").items():
        for name, keys in table.items():
            option = _option(keys["metavar"], keys["help"].format(options=options), panel)
            yield name, Annotated[_TYPES[keys["type"]], option], None


@options.taking(_what_to_fly())
def duel(
    sweep: Annotated[
        list[str] | None,
        _option("OPTION=A,B,..", "Try each value, once or twice. A noise is M:M/S here."),
    ] = None,
    out: Annotated[
        Path | None, _option("DIR", "Keep encounters.csv, summary.json and plots here.")
    ] = None,
    jobs: Annotated[int | None, _option("N", "Batches at once. Else one a core.")] = None,
    cluster: Annotated[
        str | None, _option("ADDRESS", "Fly on this Dask scheduler's workers.")
    ] = None,
    again: options.Again = False,
    as_json: options.Json = False,
    **asked: object,
) -> None:
    """Fly many encounters with no laser. After Ctrl-C, a sweep or a duel with --out resumes."""
    import msgspec

    from orbital_defense.arena.duel.batches import Report
    from orbital_defense.arena.duel.plan import plan_for
    from orbital_defense.cli.duel_tables import print_reports
    from orbital_defense.cli.duel_work import hold

    options.check_workers(jobs, cluster)
    plan = plan_for(asked, sweep or ())

    def print_json(reports: list[Report]) -> None:
        many = len(plan.cells) > 1 or plan.sweeps
        printing.print_json(msgspec.to_builtins(reports if many else reports[0]))

    hold(plan, jobs, cluster, out, again, print_json if as_json else print_reports)
