"""One look for every plot: a 16:9 slide, in colours that colour-blind readers can tell apart."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

PURSUER, EVADER, GREEN, AMBER, PINK, INK, GREY = (
    "#D55E00",
    "#0072B2",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#222222",
    "#888888",
)
SERIES = (EVADER, GREEN, AMBER, PINK, PURSUER, INK)

LOOK = {
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 14,
    "figure.titlesize": 18,
    "figure.titleweight": "bold",
    "font.size": 13,
    "grid.color": "#E8E8E8",
    "legend.fontsize": 12,
    "legend.frameon": False,
    "lines.linewidth": 2.2,
    "savefig.dpi": 100,
}


def slide(title: str, rows: int = 1, columns: int = 1) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(12.8, 7.2), layout="constrained")
    figure.suptitle(title)
    return figure, list(np.ravel(figure.subplots(rows, columns, squeeze=False)))


def legend_below(figure: Figure, columns: int) -> None:
    """One legend for all the panels, with each label once."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns)
