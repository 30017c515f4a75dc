"""`duel`: many encounters on the testbed."""

from pathlib import Path
from typing import Annotated, Any

import typer

from orbital_defense.cli import options, printing

_TASK, _SKY, _SIGHT, _STUDY = "The task", "The physics", "Sensing", "Sweeps and output"


def _option(panel: str, metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel=panel)


def duel(
    attacker: Annotated[
        str | None,
        typer.Option(
            metavar="A,..",
            help=f"{options.LAWS}, a task's dock, raid or shadow, all, {options.OWN_HELP}."
            " Else the task's own.",
        ),
    ] = None,
    defender: Annotated[
        str | None,
        typer.Option(
            metavar="P,..",
            help=f"{options.PILOTS}, a task's flee, sidestep, block or slip, all,"
            f" {options.OWN_HELP}. Else the task's own.",
        ),
    ] = None,
    runs: Annotated[
        int | None,
        typer.Option(metavar="N", help="Encounters a pairing: 1000, or 50 if one at a time."),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="The same seed, the same starts. Else 0.")
    ] = None,
    task: Annotated[
        str | None, _option(_TASK, "T", "capture (the default), rendezvous, guard or shade.")
    ] = None,
    thrust: Annotated[
        float | None,
        _option(_TASK, "X", "The attacker's, times the defender's. Else its breed's or task's."),
    ] = None,
    fuel: Annotated[
        float | None, _option(_TASK, "M/S", "The attacker's tank. Else its breed's or task's.")
    ] = None,
    defender_fuel: Annotated[
        float | None, _option(_TASK, "M/S", "The defender's tank: 30 in capture.")
    ] = None,
    range_m: Annotated[
        float | None,
        _option(_TASK, "M", "The attacker's, at the start: 1200 in capture.", "--range"),
    ] = None,
    seconds: Annotated[
        float | None, _option(_TASK, "S", "The time limit, in seconds of play: 30 in capture.")
    ] = None,
    radius: Annotated[float | None, _option(_TASK, "M", "How near counts. Else 30.")] = None,
    speed_limit: Annotated[
        float | None, _option(_TASK, "M/S", "How slow a rendezvous must be. Else 0.6.")
    ] = None,
    pack: Annotated[int | None, _option(_TASK, "N", "Attackers at once. Else 1.")] = None,
    debris: Annotated[int | None, _option(_TASK, "N", "Coasting pieces. Else 0.")] = None,
    space: Annotated[str | None, _option(_SKY, "S", "plane (the default) or 3d.")] = None,
    truth: Annotated[
        str | None, _option(_SKY, "T", "cw (the default), kepler or j2. The laws believe cw.")
    ] = None,
    altitude_km: Annotated[
        float | None, _option(_SKY, "KM", "Midway between perigee and apogee. Else 500.")
    ] = None,
    eccentricity: Annotated[float | None, _option(_SKY, "E", "With kepler or j2. Else 0.")] = None,
    inclination_deg: Annotated[
        float | None, _option(_SKY, "DEG", "With j2. Else 51.6 in 3d, and 0 in the plane.")
    ] = None,
    noise: Annotated[
        str | None, _option(_SIGHT, "M,M/S", "The attacker's: a standard deviation on each axis.")
    ] = None,
    delay_ticks: Annotated[
        int | None, _option(_SIGHT, "N", "The attacker's. A tick is 3.33 s of orbit time.")
    ] = None,
    filter_name: Annotated[
        str | None, _option(_SIGHT, "F", "kalman (with noise or delay) or none.", "--filter")
    ] = None,
    defender_noise: Annotated[str | None, _option(_SIGHT, "M,M/S", "The defender's.")] = None,
    defender_delay_ticks: Annotated[int | None, _option(_SIGHT, "N", "The defender's.")] = None,
    defender_filter: Annotated[str | None, _option(_SIGHT, "F", "The defender's.")] = None,
    sweep: Annotated[
        list[str] | None,
        _option(_STUDY, "OPTION=A,B,..", "Try each value, once or twice. A noise is M:M/S here."),
    ] = None,
    out: Annotated[
        Path | None, _option(_STUDY, "DIR", "Keep encounters.csv, summary.json and plots here.")
    ] = None,
    jobs: Annotated[int | None, _option(_STUDY, "N", "Batches at once. Else one a core.")] = None,
    cluster: Annotated[
        str | None, _option(_STUDY, "ADDRESS", "Fly on this Dask scheduler's workers.")
    ] = None,
    again: options.Again = False,
    as_json: options.Json = False,
) -> None:
    """Fly many encounters with no laser. After Ctrl-C, a sweep or a duel with --out resumes."""
    asked = {**locals(), "range": range_m, "filter": filter_name}

    import msgspec

    from orbital_defense.arena.duel.plan import OPTIONS, plan_for
    from orbital_defense.arena.duel.report import Report
    from orbital_defense.cli.duel_tables import print_reports
    from orbital_defense.cli.duel_work import hold

    options.check_workers(jobs, cluster)
    plan = plan_for({name: asked[name] for name in OPTIONS}, sweep or ())

    def print_json(reports: list[Report]) -> None:
        many = len(plan.cells) > 1 or plan.sweeps
        printing.print_json(msgspec.to_builtins(reports if many else reports[0]))

    hold(plan, jobs, cluster, out, again, print_json if as_json else print_reports)
