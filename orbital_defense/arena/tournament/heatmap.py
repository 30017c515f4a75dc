"""The pairings as a picture: how often each defender wins, and what it scores."""

import io
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING

from orbital_defense.arena.intervals import Estimate, as_percent, with_margin
from orbital_defense.arena.tournament.standings import Standing, Standings, grid_of
from orbital_defense.errors import extra
from orbital_defense.text import plain

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LONGEST_LABEL = 24


def heatmap_png(standings: Standings) -> bytes:
    grid = grid_of(standings)
    size = 2 * (max(1.05 * len(grid[0]), 3.0) + 1.2), 0.6 * len(grid) + 1.9
    figure = extra("matplotlib.figure", "plot").Figure(size, dpi=110, layout="constrained")
    wins, scores = figure.subplots(1, 2)
    rates = [[cell.win_rate for cell in row] for row in grid]
    means = [[cell.score for cell in row] for row in grid]
    best = max(1.0, *(mean.value for row in means for mean in row))
    _panel(wins, "Matches the defender won", grid, rates, as_percent, 1.0)
    _panel(scores, "The defender's mean score", grid, means, with_margin, best)
    figure.suptitle(
        f"{grid[0][0].matches} matches a pairing on {standings.difficulty}, with 95% intervals."
        " The strongest pilots are at the top left.",
        fontsize=10,
    )
    return as_png(figure)


def as_png(figure: "Figure") -> bytes:
    png = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # of a name that the font cannot spell
        figure.savefig(png, format="png")
    return png.getvalue()


def _panel(
    axes: "Axes",
    title: str,
    grid: list[list[Standing]],
    estimates: list[list[Estimate]],
    written: Callable[[Estimate], str],
    most: float,
) -> None:
    values = [[estimate.value for estimate in row] for row in estimates]
    axes.pcolormesh(values, cmap="YlGnBu", vmin=0, vmax=most, edgecolors="white", linewidth=1.5)
    axes.invert_yaxis()
    for y, row in enumerate(estimates):
        for x, estimate in enumerate(row):
            value, _, interval = written(estimate).partition(" ")
            ink = "white" if estimate.value > 0.55 * most else "black"
            axes.text(x + 0.5, y + 0.48, value, color=ink, ha="center", size=11, weight="bold")
            axes.text(x + 0.5, y + 0.78, interval, color=ink, ha="center", size=8)
    across = [label(cell.attacker) for cell in grid[0]]
    down = [label(row[0].defender) for row in grid]
    tilt = 20 if max(map(len, across)) > 11 else 0
    axes.set_xticks([x + 0.5 for x in range(len(across))], across, parse_math=False, rotation=tilt)
    axes.set_yticks([y + 0.5 for y in range(len(down))], down, parse_math=False)
    axes.set(title=title, xlabel="attacker", ylabel="defender", frame_on=False)
    axes.tick_params(length=0)


def label(name: str | None, longest: int = _LONGEST_LABEL) -> str:
    text = plain(name or "")
    return text if len(text) <= longest else "…" + text[1 - longest :]
