"""Each study's plots, as 16:9 slides. A study's module lists them in `FIGURES`."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from orbital_defense.arena import charts
from orbital_defense.errors import extra
from orbital_defense.resources import shipped

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_STYLE = shipped("assets") / "studies" / "slides.mplstyle"


class Slide:
    def __init__(self) -> None:
        self.figure, self.legend = charts.figure(12.8, 7.2, dpi=100), 0

    def panels(self, title: str, rows: int = 1, columns: int = 1, legend: int = 0) -> list["Axes"]:
        """With `legend`, all the panels share one below them, in that many columns."""
        self.legend = legend
        self.figure.suptitle(title)
        return list(self.figure.subplots(rows, columns, squeeze=False).flat)


def pictures(study: str, data: object) -> dict[str, Callable[[], bytes]]:
    """Returns what draws each plot's PNG, by name. Raises `BadInput` with no matplotlib."""
    matplotlib = extra("matplotlib", "plot")

    def png(draw: Callable[[Slide, object], None]) -> bytes:
        with matplotlib.rc_context({"grid.color": charts.GRID}, _STYLE):
            draw(slide := Slide(), data)
            if slide.legend:
                charts.legend_below(slide.figure, slide.legend)
            return charts.as_png(slide.figure)

    figures = import_module(f"{__package__}.{study}").FIGURES
    return {name: partial(png, draw) for name, draw in figures.items()}
