"""What every plot shares, the lab's too. matplotlib is loaded only when one is made."""

import io
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Final

from orbital_defense.errors import extra
from orbital_defense.text import plain

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Okabe and Ito's colours, which colour-blind readers can tell apart.
PURSUER, EVADER = "#D55E00", "#0072B2"
GREEN, AMBER, PINK, SKY_BLUE = "#009E73", "#E69F00", "#CC79A7", "#56B4E9"
INK, GREY, GRID = "#222222", "#888888", "#E8E8E8"
SERIES = (EVADER, GREEN, AMBER, PINK, PURSUER, INK, SKY_BLUE)
MARKERS = "os^DvPX"
HEAT = "YlGnBu"

_LONGEST_LABEL = 24


def ink_on_heat(value: float, least: float, most: float) -> str:
    """Returns the colour for text on a heat map's cell."""
    return "white" if value - least > 0.55 * (most - least) else "black"


def figure(width: float, height: float, dpi: int = 110) -> "Figure":
    module = extra("matplotlib.figure", "plot")
    made: Figure = module.Figure((width, height), dpi=dpi, layout="constrained")
    return made


def legend_below(page: "Figure", columns: int = 6, size: float | None = None) -> None:
    """Adds one legend for all the panels, with each label once."""
    labelled = (zip(*axes.get_legend_handles_labels(), strict=True) for axes in page.axes)
    entries = {label: handle for pairs in labelled for handle, label in pairs}
    place: Final = "outside lower center" if page.get_layout_engine() else "lower center"
    page.legend(entries.values(), entries, loc=place, ncols=columns, frameon=False, fontsize=size)


def legend_of_names(page: "Figure", handles: Sequence[Any], names: Sequence[str]) -> None:
    """Adds a legend of users' names, in which matplotlib must not read `$` or a leading `_`."""
    blanks = [" "] * len(names)
    legend = page.legend(handles, blanks, loc="outside lower center", ncols=4, frameon=False)
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set(text=name, parse_math=False, size=9)


def as_png(figure: "Figure") -> bytes:
    png = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # of a name that the font cannot spell
        figure.savefig(png, format="png")
    return png.getvalue()


def label(name: str | None, longest: int = _LONGEST_LABEL) -> str:
    text = plain(name or "")
    return text if len(text) <= longest else "…" + text[1 - longest :]
