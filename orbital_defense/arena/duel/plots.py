"""A duel's pictures: its figures with their intervals, and a few encounters' paths."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from orbital_defense.arena import charts
from orbital_defense.arena.charts import as_png, figure, label
from orbital_defense.arena.duel.batches import Cell, Report
from orbital_defense.arena.duel.folder import written
from orbital_defense.arena.duel.plan import DuelPlan, SweptOption
from orbital_defense.arena.intervals import Estimate
from orbital_defense.arena.testbed import flight
from orbital_defense.arena.testbed.flight import Trail
from orbital_defense.arena.testbed.options import flag
from orbital_defense.match.setup import name_of
from orbital_defense.resources import asset

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.container import ErrorbarContainer

_MOST_MAPS, _MOST_BARS, _MOST_TICKS = 12, 60, 12
_LARGEST_NUMBER = 1e15  # on an axis; past it, whole numbers run together as floats
_OPTIONS = {name: keys for panel in asset("duel_options").values() for name, keys in panel.items()}


class _Measure(NamedTuple):
    key: str
    title: str
    scale: float = 1.0

    def of(self, report: Report) -> tuple[float, float, float]:
        """Returns the value and its interval's ends, with NaN for any that is missing."""
        found = report.estimate(self.key) or Estimate(math.nan, None, None)
        low, high = (math.nan if end is None else end for end in (found.low, found.high))
        return self.scale * found.value, self.scale * low, self.scale * high


def _measures(reports: Sequence[Report]) -> list[_Measure]:
    """Picks the four measures that say most of these tasks, less any that no report has."""
    tasks = {report.terms.task for report in reports}
    success = {"guard": "Reached the ward", "rendezvous": "Rendezvous"}.get(min(tasks), "Captures")
    better = "lower" if tasks == {"guard"} else "higher"
    wanted = [
        _Measure("capture_rate", f"{success if len(tasks) == 1 else 'Successes'} (%)", 100),
        _Measure("score", f"Mean score ({better} is better for the attacker)"),
        _Measure("median_capture_play_s", "Median time to succeed (s of play)"),
        _Measure("time_over_value", "Median time over the game's value"),
        _Measure("attacker_delta_v", "Attacker's mean delta-v (m/s)"),
        _Measure("median_closest_m", "Median closest approach (m)"),
    ]
    skipped = "capture_rate" if tasks == {"shade"} else "score" if len(tasks) > 1 else ""
    return [x for x in wanted if x.key != skipped and any(r.estimate(x.key) for r in reports)][:4]


def figures_png(plan: DuelPlan, reports: Sequence[Report]) -> bytes:
    """Draws intervals by pairing with no sweep, curves for one, and heat maps for two."""
    series: dict[str, list[Report]] = {}
    for cell, report in zip(plan.cells, reports, strict=True):
        series.setdefault(cell.series, []).append(report)
    measures, left_out = _measures(reports), 0
    if len(plan.sweeps) == 2:
        shown, measures = list(series)[:_MOST_MAPS], measures[:2]
        across, down = (min(len(sweep.values), _MOST_TICKS) for sweep in plan.sweeps)
        size = len(measures) * max(0.85 * across + 2.2, 5), len(shown) * (0.55 * down + 1.3) + 0.5
        page, left_out = figure(*size), len(series) - len(shown)
        rows = page.subplots(len(shown), len(measures), squeeze=False)
        for row, name in zip(rows, shown, strict=True):
            for axes, measure in zip(row, measures, strict=True):
                _heat_map(axes, measure, plan.sweeps, series[name], reports)
                axes.set_title(f"{label(name, 50)}\n{measure.title}", size=10, parse_math=False)
    elif plan.sweeps:
        page = figure(11, 3.6 * math.ceil(len(measures) / 2) + 0.8 + len(series) / 16)
        for place, measure in enumerate(measures, 1):
            axes = page.add_subplot(math.ceil(len(measures) / 2), 2, place)
            curves = _curves(axes, measure, plan.sweeps[0], series)
        charts.legend_of_names(page, curves, [label(name, 40) for name in series])
    else:
        shown, left_out = list(series)[:_MOST_BARS], max(0, len(series) - _MOST_BARS)
        page = figure(2.2 + 3.3 * len(measures), 1.3 + 0.3 * len(shown))
        (row,) = page.subplots(1, len(measures), sharey=True, squeeze=False)
        for axes, measure in zip(row, measures, strict=True):
            values, errors = _with_errors(measure, reports[: len(shown)])
            axes.errorbar(values, range(len(shown)), xerr=errors, fmt="o", capsize=3, markersize=5)
            _dress(axes, measure, "x")
        row[0].set_yticks(range(len(shown)), [label(x, 40) for x in shown], parse_math=False)
        row[0].set_ylim(len(shown) - 0.5, -0.5)
    fewest, most = min(x.runs for x in reports), max(x.runs for x in reports)
    runs = f"{most:,}" if fewest == most else f"{fewest:,} to {most:,}"
    tasks = ", ".join(dict.fromkeys(report.terms.task for report in reports))
    more = f" {left_out} more pairings are in summary.json." * bool(left_out)
    page.suptitle(f"{tasks}: {runs} runs each, with 95% intervals.{more}", size=11, weight="bold")
    return as_png(page)


def _with_errors(measure: _Measure, reports: Sequence[Report]) -> tuple[np.ndarray, np.ndarray]:
    values, low, high = np.array([measure.of(report) for report in reports]).T
    return values, np.abs([values - low, high - values])


def _dress(axes: "Axes", measure: _Measure, along: str) -> None:
    axes.set_title(measure.title, size=10)
    axes.grid(color=charts.GRID)
    axes.spines[["top", "right"]].set_visible(False)
    getattr(axes, f"{along}axis").get_major_formatter().set_useOffset(False)
    if measure.key == "capture_rate":
        axes.set(**{f"{along}lim": (-3, 103)})


def _name(sweep: SweptOption) -> str:
    unit = _OPTIONS.get(sweep.option, {}).get("unit")
    return flag(sweep.option) + (f" ({unit})" if unit else "")


def _ticks(sweep: SweptOption) -> tuple[range, list[str]]:
    places = range(0, len(sweep.values), math.ceil(len(sweep.values) / _MOST_TICKS))
    return places, [label(written(sweep.values[place])) for place in places]


def _numbers(sweep: SweptOption) -> list[float]:
    """Returns a sweep's values as places on a number line, or none unless all are quantities."""
    numbers = [x for x in sweep.values if isinstance(x, int | float) and not isinstance(x, bool)]
    numbers = [float(x) for x in numbers if abs(x) < _LARGEST_NUMBER]
    return numbers if len(numbers) == len(sweep.values) and sweep.option != "seed" else []


def _curves(
    axes: "Axes", measure: _Measure, sweep: SweptOption, series: Mapping[str, list[Report]]
) -> list["ErrorbarContainer"]:
    """Draws a curve for each series, and returns them."""
    numbers, curves = _numbers(sweep), []
    named = not (numbers or isinstance(sweep.values[0], tuple))  # a noise's pairs have an order
    for index, reports in enumerate(series.values()):
        places = np.array([sweep.values.index(x.sweep[sweep.option]) for x in reports])
        aside = named * 0.4 * ((index + 0.5) / len(series) - 0.5)
        along = np.array(numbers)[places] if numbers else places + aside
        values, errors = _with_errors(measure, reports)
        order, marker = along.argsort(), charts.MARKERS[(index + index // 7) % 7]
        curve = axes.errorbar(
            along[order],
            values[order],
            errors[:, order],
            fmt=marker if named else f"{marker}-",
            color=charts.SERIES[index % 7],
            capsize=3,
            markersize=5,
        )
        curves.append(curve)
    if numbers and 0 < 30 * min(numbers) <= max(numbers):
        axes.set_xscale("log")
    if not numbers:
        axes.set_xticks(*_ticks(sweep), parse_math=False)
    elif len(numbers) <= 6 and np.diff(sorted(numbers)).min(initial=np.inf) > np.ptp(numbers) / 12:
        axes.set_xticks(numbers, [written(x) for x in sweep.values])
    axes.set_xlabel(_name(sweep))
    _dress(axes, measure, "y")
    return curves


def _heat_map(
    axes: "Axes",
    measure: _Measure,
    sweeps: Sequence[SweptOption],
    reports: Sequence[Report],
    everyone: Sequence[Report],
) -> None:
    """`everyone` sets the colours, so that they mean the same for each pairing."""
    across, down = sweeps
    grid = np.full((len(down.values), len(across.values), 3), np.nan)
    for report in reports:
        x, y = (sweep.values.index(report.sweep[sweep.option]) for sweep in sweeps)
        grid[y, x] = measure.of(report)
    known = [0, 100] if measure.key == "capture_rate" else [measure.of(x)[0] for x in everyone]
    least, most = np.nanmin(known), np.nanmax(known)
    image = axes.imshow(
        grid[..., 0], charts.HEAT, vmin=least, vmax=most, origin="lower", aspect="auto"
    )
    axes.figure.colorbar(image, ax=axes)
    if max(grid.shape[:2]) <= _MOST_TICKS:
        digits = 0 if most >= 100 else 1 if most >= 3 else 3
        for y, x in np.ndindex(grid.shape[:2]):
            value, low, high = grid[y, x]
            ink = charts.ink_on_heat(value, least, most)
            text = "none" if np.isnan(value) else f"{value:,.{digits}f}"
            axes.text(x, y, text, color=ink, ha="center", va="bottom", size=10, weight="bold")
            if not np.isnan(low):  # rounded outwards, so that it never claims certainty
                step = 10.0**-digits
                low, high = step * math.floor(low / step), step * math.ceil(high / step)
                text = f"{low:.{digits}f} to {high:.{digits}f}"
                axes.text(x, y - 0.08, text, color=ink, ha="center", va="top", size=7)
    axes.set_xticks(*_ticks(across), parse_math=False, size=9)
    axes.set_yticks(*_ticks(down), parse_math=False, size=9)
    axes.set(xlabel=_name(across), ylabel=_name(down), frame_on=False)


def paths_png(trails: Mapping[Cell, list[Trail]]) -> bytes:
    """The paths have a row for each cell and a column for each run. 3D adds a row from above."""
    views = [(cell, upward) for cell in trails for upward in (0, 2)[: cell.terms.axes - 1]]
    columns = max(map(len, trails.values()))
    page = figure(max(3.2 * columns, 6), 3.3 * len(views) + 0.4)
    strips = page.subfigures(len(views), squeeze=False)[:, 0]
    for strip, (cell, upward) in zip(strips, views, strict=True):
        values = "".join(f", {flag(option)} {written(value)}" for option, value in cell.sweep)
        title = f"{label(name_of(cell.attacker))} against {label(name_of(cell.defender))}"
        title = label(title + values, 110) + ", seen from above" * bool(upward)
        strip.suptitle(title, size=11, weight="bold", parse_math=False)
        for run, trail in enumerate(trails[cell]):
            axes = strip.add_subplot(1, columns, run + 1)
            flight.draw(axes, cell.terms, trail, upward)
            axes.set_title(f"run {run}: {flight.caption(cell.terms, trail)}", size=9)
    charts.legend_below(page, size=9)
    return as_png(page)
