"""A duel's reports, as tables for the terminal."""

from collections.abc import Callable

from orbital_defense.arena.duel.batches import Report, beyond_a_match
from orbital_defense.arena.duel.folder import written
from orbital_defense.arena.intervals import Estimate, as_percent, with_margin
from orbital_defense.arena.testbed.options import flag
from orbital_defense.cli import printing

_RATES = {"capture": "capture rate", "rendezvous": "rendezvous rate", "guard": "reached the ward"}


def print_reports(reports: list[Report]) -> None:
    attackers, defenders = {x.attacker for x in reports}, {x.defender for x in reports}
    grid = reports[0].terms.task == "capture" and len(reports) == len(attackers) * len(defenders)
    if reports[0].sweep or (len(reports) > 1 and not grid):
        _print_rows(reports)
    elif len(reports) == 1:
        _print_one(reports[0])
    else:
        _print_grid(reports, len(attackers))


def _print_one(report: Report) -> None:
    terms, time = report.terms, report.median_capture_play_s
    pack = f"{terms.pack} × " * (terms.pack > 1)
    rows = [
        ("attacker", f"{pack}{report.attacker}, thrust ×{terms.thrust:g}, tank {terms.fuel:g} m/s"),
        ("defender", f"{report.defender}, tank {terms.defender_fuel:g} m/s"),
        ("runs", f"{report.runs} from {terms.range_m:g} m, seed {report.seed}"),
    ]
    if names := beyond_a_match(terms):
        shown = (f"{flag(x)} {written(getattr(terms, x)).replace(':', ',')}" for x in names)
        rows.append(("terms", " ".join(shown)))
    if terms.task != "shade":
        escapes = f"{report.run_dry} ran it dry, {report.time_up} outlasted the time limit"
        rows += [
            (f"{_RATES[terms.task]} (95% interval)", _rate(report)),
            (
                "escapes",
                escapes + f", {report.intercepted} intercepted it" * (terms.task == "guard"),
            ),
            ("median time to capture", "none" if time is None else f"{time:.1f} s of play"),
        ]
    if terms.debris:
        crashes = (
            f"{report.attacker_crashed} the attacker's, {report.defender_crashed} the defender's"
        )
        rows.append(("ended by a crash", crashes))
    if report.time_over_value is not None:
        rows.append(("median time over the value", f"{report.time_over_value:.3f}"))
    if report.score is not None:
        better = "lower" if terms.task == "guard" else "higher"
        rows.append(("mean score", f"{_score(report)} ({better} is better for the attacker)"))
    closest = f"{report.median_closest_m:.1f} m, at {report.median_closest_speed:.2f} m/s"
    if report.median_guard_closest_m is not None:
        closest += f"; {report.median_guard_closest_m:.1f} m from the guard"
    rows += [
        ("median closest approach", closest),
        ("attacker's mean delta-v", f"{report.attacker_delta_v:.2f} m/s"),
        ("defender's mean delta-v", f"{report.defender_delta_v:.2f} m/s"),
    ]
    printing.print_table(("", ""), rows)


def _print_grid(reports: list[Report], columns: int) -> None:
    rows = [reports[first : first + columns] for first in range(0, len(reports), columns)]
    headings = ("defender", *(report.attacker for report in rows[0]))

    def table(title: str, cell: Callable[[Report], str]) -> None:
        print(title)
        printing.print_table(headings, [(row[0].defender, *map(cell, row)) for row in rows])

    table("Capture rate (95% interval)", _rate)
    table("\nMedian seconds of play to a capture, and the attacker's mean delta-v in m/s", _cost)


def _print_rows(reports: list[Report]) -> None:
    """Prints a row for each report, with the columns that any of them fills."""
    swept = [option for option in reports[0].sweep if option not in ("attacker", "defender")]
    columns: dict[str, Callable[[Report], str]] = {
        "success": _rate,
        "time": lambda x: _number(x.median_capture_play_s, ".1f", " s"),
        "/ value": lambda x: _number(x.time_over_value, ".3f"),
        "score": _score,
        "closest": lambda x: _number(x.median_closest_m, ".0f", " m"),
        "delta-v": lambda x: f"{x.attacker_delta_v:.1f}",
    }
    columns = {name: cell for name, cell in columns.items() if any(map(cell, reports))}
    print("Intervals are 95%. Times and distances are medians; delta-v is the attacker's mean.")
    printing.print_table(
        ("attacker", "defender", *(flag(option)[2:] for option in swept), *columns),
        [
            (
                report.attacker,
                report.defender,
                *(written(report.sweep[option]) for option in swept),
                *(cell(report) for cell in columns.values()),
            )
            for report in reports
        ],
    )


def _number(value: float | None, form: str, unit: str = "") -> str:
    return "" if value is None else f"{value:{form}}{unit}"


def _rate(report: Report) -> str:
    share = Estimate(report.capture_rate, *report.capture_rate_95)
    return "" if report.terms.task == "shade" else as_percent(share)


def _score(report: Report) -> str:
    score = report.estimate("score")
    return with_margin(score) if score else ""


def _cost(report: Report) -> str:
    time = report.median_capture_play_s
    return f"{'never' if time is None else f'{time:.1f} s'}, {report.attacker_delta_v:.1f}"
