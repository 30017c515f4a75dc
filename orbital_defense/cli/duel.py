"""`duel`: many chases, one against one."""

from typing import TYPE_CHECKING, Annotated

import typer

from orbital_defense.cli import options, printing
from orbital_defense.errors import BadInput

if TYPE_CHECKING:
    from orbital_defense.arena.duel.report import Report

_RUNS, _UNBATCHED_RUNS = 1000, 50


def duel(
    attacker: Annotated[
        str, typer.Option(metavar="A,..", help=f"{options.LAWS}, all, {options.OWN_HELP}.")
    ],
    defender: Annotated[
        str, typer.Option(metavar="P,..", help=f"{options.PILOTS}, all, {options.OWN_HELP}.")
    ],
    runs: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=1,
            max=1_000_000,
            help=f"Chases a pairing: {_RUNS}, or {_UNBATCHED_RUNS} when flown one at a time.",
        ),
    ] = None,
    seed: options.Seed = 0,
    thrust: Annotated[
        float | None,
        typer.Option(metavar="X", help="The attacker's, times the defender's. Else its breed's."),
    ] = None,
    fuel: Annotated[
        float | None, typer.Option(metavar="M/S", help="The attacker's tank. Else its breed's.")
    ] = None,
    defender_fuel: Annotated[float, typer.Option(metavar="M/S", help="The defender's tank.")] = 30,
    range_m: Annotated[
        float, typer.Option("--range", metavar="M", help="How far apart they start.")
    ] = 1200,
    seconds: Annotated[
        float, typer.Option(metavar="S", help="The time limit, in seconds of play.")
    ] = 30,
    as_json: options.Json = False,
) -> None:
    """Run many one-against-one chases, with no laser and no debris."""
    import msgspec

    from orbital_defense.arena.duel import report
    from orbital_defense.arena.duel.terms import Terms
    from orbital_defense.game.tuning import breed
    from orbital_defense.match import setup

    options.check_range("--thrust", thrust, 0.1, 5)
    options.check_range("--fuel", fuel, 0.001, 10_000)
    options.check_range("--defender-fuel", defender_fuel, 0, 10_000)
    options.check_range("--range", range_m, 1, 100_000)
    options.check_range("--seconds", seconds, 0.05, 3600)
    attackers, defenders = setup.attacking_pilots(attacker), setup.defending_pilots(defender)
    if setup.MIXED in attackers:
        raise BadInput(f"a duel has one attacker, so it cannot be {setup.MIXED}: try all")

    pairings = [
        (foe, pilot, runs or (_RUNS if report.batched(foe, pilot) else _UNBATCHED_RUNS))
        for pilot in defenders
        for foe in attackers
    ]
    reports, done, total = [], 0, sum(many for *_, many in pairings)
    with printing.progress("chases") as progress:

        def advance(more: int) -> None:
            nonlocal done
            done += more
            progress(done, total)

        for foe, pilot, many in pairings:
            usual = breed(setup.name_of(foe))
            terms = Terms(
                thrust or usual.thrust, fuel or usual.tank, defender_fuel, range_m, seconds
            )
            reports.append(report.duel(foe, pilot, terms, many, seed, advance))

    if as_json:
        printing.print_json(msgspec.to_builtins(reports if len(reports) > 1 else reports[0]))
    elif len(reports) == 1:
        _print_one(reports[0])
    else:
        _print_grid(reports, len(attackers))


def _print_one(report: "Report") -> None:
    terms, time = report.terms, report.median_capture_play_s
    rows = [
        ("attacker", f"{report.attacker}, thrust ×{terms.thrust:g}, tank {terms.fuel:g} m/s"),
        ("defender", f"{report.defender}, tank {terms.defender_fuel:g} m/s"),
        ("runs", f"{report.runs} from {terms.range_m:g} m, seed {report.seed}"),
        ("capture rate (95% interval)", _capture_rate(report)),
        ("escapes", f"{report.run_dry} ran it dry, {report.time_up} outlasted the time limit"),
        ("median time to capture", "none" if time is None else f"{time:.1f} s of play"),
        ("attacker's mean delta-v", f"{report.attacker_delta_v:.2f} m/s"),
        ("defender's mean delta-v", f"{report.defender_delta_v:.2f} m/s"),
    ]
    printing.print_table(("", ""), rows)


def _print_grid(reports: list["Report"], columns: int) -> None:
    rows = [reports[first : first + columns] for first in range(0, len(reports), columns)]
    headings = ("defender", *(report.attacker for report in rows[0]))
    print("Capture rate (95% interval)")
    printing.print_table(headings, [(row[0].defender, *map(_capture_rate, row)) for row in rows])
    print("\nMedian seconds of play to a capture, and the attacker's mean delta-v in m/s")
    printing.print_table(headings, [(row[0].defender, *map(_cost, row)) for row in rows])


def _capture_rate(report: "Report") -> str:
    from orbital_defense.arena.intervals import Estimate, as_percent

    return as_percent(Estimate(report.capture_rate, *report.capture_rate_95))


def _cost(report: "Report") -> str:
    time = report.median_capture_play_s
    return f"{'never' if time is None else f'{time:.1f} s'}, {report.attacker_delta_v:.1f}"
