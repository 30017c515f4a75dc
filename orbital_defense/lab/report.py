"""What a study hands back, how it is worded, and its forms as JSON and as 16:9 slides.

A study's module lists its slides in `FIGURES`.
"""

import math
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Generic, Literal, TypeAlias, TypeVar

import msgspec
import numpy as np
from msgspec import Struct

from orbital_defense.arena import charts, intervals
from orbital_defense.arrays import Flags, Floats
from orbital_defense.errors import extra
from orbital_defense.resources import asset, shipped

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMAT = 1

Progress: TypeAlias = Callable[[float], None]  # is told the share of the work that is done
Data_co = TypeVar("Data_co", covariant=True)
_Data = TypeVar("_Data")

_STYLE = shipped("assets") / "studies" / "slides.mplstyle"


class Spread(Struct, frozen=True):
    kind: Literal["95% interval", "10th to 90th percentile"]
    low: float
    high: float
    trials: int


class Finding(Struct, frozen=True):
    id: str
    label: str
    ours: float | str  # inf for something that does not happen, as far as was looked
    unit: str = ""
    paper: float | str | None = None  # its figure, or its claim where it prints no figure
    spread: Spread | None = None  # where ours sums up random trials


class StudyReport(Struct, Generic[Data_co], frozen=True):
    source: str
    topics: dict[str, list[Finding]]
    notes: list[str]  # what was assumed, and what is not reproduced
    data: Data_co  # the curves behind the plots


class _Row(Struct, forbid_unknown_fields=True):
    label: str
    id: str = ""  # the row's key, if this is left out
    unit: str = ""
    paper: int | float | str | None = None


class Wording(Struct, forbid_unknown_fields=True):
    """A study's file in `assets/studies/` has its words and the figures that its paper prints."""

    source: str
    notes: list[str]
    topics: dict[str, str]
    findings: dict[str, _Row]
    paper: dict[str, int | float | str] = {}  # by id, where a row serves several findings
    labels: dict[str, dict[str, str]] = {}  # of the things that a study compares, by their kind
    tables: dict[str, dict[str, list[float]]] = {}  # as the paper prints them
    warnings: dict[str, str] = {}  # notes that only some settings call for


def wording(study: str) -> Wording:
    return msgspec.convert(asset(f"studies/{study}"), Wording)


class Sheet:
    """A sheet words a study's findings as they come. Each `{name}` in the wording is filled from
    the names given to the sheet, to the topic or to the finding."""

    def __init__(self, study: str, **names: object) -> None:
        self._words, self._names = wording(study), names
        self._topics: dict[str, list[Finding]] = {}
        self._warnings: list[str] = []

    def topic(self, key: str, **names: object) -> None:
        """The findings that follow go under this topic."""
        self._names |= names
        self._topic = self._topics.setdefault(self._words.topics[key].format(**self._names), [])

    def add(
        self,
        key: str,
        ours: float | str,
        paper: float | str | None = None,
        spread: Spread | None = None,
        **names: object,
    ) -> None:
        """`paper` is for a figure that is worked out from the paper's formulas."""
        row = self._words.findings[key]
        name, label = (text.format(**self._names | names) for text in (row.id or key, row.label))
        paper = self._words.paper.get(name, row.paper) if paper is None else paper
        self._topic.append(Finding(name, label, ours, row.unit, paper, spread))

    def share(self, key: str, happened: Flags, **names: object) -> None:
        """Adds how often a thing happened, in percent, with Wilson's interval."""
        found = intervals.rate(int(happened.sum()), happened.size)
        low, high = 100 * (found.low or 0), 100 * (found.high or 0)
        spread = Spread("95% interval", low, high, happened.size)
        self.add(key, 100 * found.value, None, spread, **names)

    def median(self, key: str, samples: Floats, **names: object) -> None:
        """Adds the median of the finite samples, which are the trials where a thing happened."""
        happened, middle, spread = samples[np.isfinite(samples)], math.inf, None
        if happened.size:
            low, middle, high = np.percentile(happened, (10, 50, 90)).tolist()
            spread = Spread("10th to 90th percentile", low, high, happened.size)
        self.add(key, middle, None, spread, **names)

    def warn(self, key: str, **names: object) -> None:
        self._warnings.append(self._words.warnings[key].format(**names))

    def report(self, data: _Data) -> StudyReport[_Data]:
        notes = [note.format(**self._names) for note in self._words.notes]
        return StudyReport(self._words.source, self._topics, self._warnings + notes, data)


def summary_json(study: str, settings: object, report: StudyReport[object]) -> bytes:
    findings = [
        {**msgspec.structs.asdict(finding), "topic": topic}
        for topic, group in report.topics.items()
        for finding in group
    ]
    return _encode(study, settings, source=report.source, findings=findings, notes=report.notes)


def data_json(study: str, settings: object, report: StudyReport[object]) -> bytes:
    return _encode(study, settings, data=report.data)


def _encode(study: str, settings: object, **content: object) -> bytes:
    """Arrays become lists, and inf and nan become null."""
    document = {"format": FORMAT, "study": study, "settings": settings, **content}
    return msgspec.json.encode(document, enc_hook=lambda array: np.asarray(array).tolist())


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
