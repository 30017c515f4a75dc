"""Each study's plots, as 16:9 slides. A module of the study's name lists them in `FIGURES`."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from orbital_defense.arena import charts
from orbital_defense.errors import extra
from orbital_defense.resources import shipped

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_STYLE = shipped("assets") / "studies" / "slides.mplstyle"


def pictures(study: str, data: object) -> dict[str, Callable[[], bytes]]:
    """Returns what draws each plot's PNG, by name. Raises `BadInput` with no matplotlib."""
    matplotlib = extra("matplotlib", "plot")

    def png(draw: Callable[[object], "Figure"]) -> bytes:
        with matplotlib.rc_context({"grid.color": charts.GRID}, _STYLE):
            return charts.as_png(draw(data))

    figures = import_module(f"{__name__}.{study}").FIGURES
    return {name: partial(png, draw) for name, draw in figures.items()}


def slide(title: str, rows: int = 1, columns: int = 1) -> tuple["Figure", list["Axes"]]:
    figure = charts.figure(12.8, 7.2, dpi=100)
    figure.suptitle(title)
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)
