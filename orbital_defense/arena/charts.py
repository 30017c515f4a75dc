"""What the arena's pictures share. matplotlib is loaded only when one is made."""

import io
import warnings
from typing import TYPE_CHECKING

from orbital_defense.errors import extra
from orbital_defense.text import plain

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LONGEST_LABEL = 24


def figure(width: float, height: float, dpi: int = 110) -> "Figure":
    module = extra("matplotlib.figure", "plot")
    made: Figure = module.Figure((width, height), dpi=dpi, layout="constrained")
    return made


def legend_below(page: "Figure", columns: int = 6) -> None:
    labelled = (zip(*axes.get_legend_handles_labels(), strict=True) for axes in page.axes)
    entries = {label: handle for pairs in labelled for handle, label in pairs}
    legend = page.legend(
        entries.values(),
        entries,
        loc="outside lower center" if page.get_layout_engine() else "lower center",
        ncols=columns,
        frameon=False,
    )
    for text in legend.get_texts():
        text.set(parse_math=False, size=9)


def as_png(figure: "Figure") -> bytes:
    png = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # of a name that the font cannot spell
        figure.savefig(png, format="png")
    return png.getvalue()


def label(name: str | None, longest: int = _LONGEST_LABEL) -> str:
    text = plain(name or "")
    return text if len(text) <= longest else "…" + text[1 - longest :]
