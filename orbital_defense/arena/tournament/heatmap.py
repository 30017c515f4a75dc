"""The pairings as a picture: how often each defender wins, and what it scores."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from orbital_defense.arena.charts import HEAT, as_png, figure, ink_on_heat, label
from orbital_defense.arena.intervals import Estimate, margin_parts, percent_parts
from orbital_defense.arena.tournament.standings import Placing, Standings, grid_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def heatmap_png(standings: Standings) -> bytes:
    grid = grid_of(standings)
    size = 2 * (max(1.05 * len(grid[0]), 3.0) + 1.2), 0.6 * len(grid) + 1.9
    page = figure(*size)
    wins, scores = page.subplots(1, 2)
    rates = [[cell.win_rate for cell in row] for row in grid]
    means = [[cell.score for cell in row] for row in grid]
    best = max(1.0, *(mean.value for row in means for mean in row))
    _panel(wins, "Matches the defender won", grid, rates, percent_parts, 1.0)
    _panel(scores, "The defender's mean score", grid, means, margin_parts, best)
    page.suptitle(
        f"{grid[0][0].matches} matches a pairing on {standings.difficulty}, with 95% intervals."
        " The strongest pilots are at the top left.",
        fontsize=10,
    )
    return as_png(page)


def _panel(
    axes: "Axes",
    title: str,
    grid: list[list[Placing]],
    estimates: list[list[Estimate]],
    written: Callable[[Estimate], tuple[str, str]],
    most: float,
) -> None:
    values = [[estimate.value for estimate in row] for row in estimates]
    axes.pcolormesh(values, cmap=HEAT, vmin=0, vmax=most, edgecolors="white", linewidth=1.5)
    axes.invert_yaxis()
    for y, row in enumerate(estimates):
        for x, estimate in enumerate(row):
            value, interval = written(estimate)
            ink = ink_on_heat(estimate.value, 0, most)
            axes.text(x + 0.5, y + 0.48, value, color=ink, ha="center", size=11, weight="bold")
            axes.text(x + 0.5, y + 0.78, interval, color=ink, ha="center", size=8)
    across = [label(cell.attacker) for cell in grid[0]]
    down = [label(row[0].defender) for row in grid]
    tilt = 20 if max(map(len, across)) > 11 else 0
    axes.set_xticks([x + 0.5 for x in range(len(across))], across, parse_math=False, rotation=tilt)
    axes.set_yticks([y + 0.5 for y in range(len(down))], down, parse_math=False)
    axes.set(title=title, xlabel="attacker", ylabel="defender", frame_on=False)
    axes.tick_params(length=0)
