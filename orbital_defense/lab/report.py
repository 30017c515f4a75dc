"""What a study hands back, and its form as JSON."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Literal, TypeAlias, TypeVar

import msgspec
import numpy as np

from orbital_defense.arena import intervals
from orbital_defense.arrays import Flags, Floats

FORMAT = 1

Progress: TypeAlias = Callable[[float], None]  # is told the share of the work that is done
Data_co = TypeVar("Data_co", covariant=True)


@dataclass(frozen=True)
class Spread:
    kind: Literal["95% interval", "10th to 90th percentile"]
    low: float
    high: float
    trials: int


@dataclass(frozen=True)
class Finding:
    id: str
    label: str
    ours: float | str  # inf for something that does not happen, as far as was looked
    unit: str = ""
    paper: float | str | None = None  # its figure, or its claim where it prints no figure
    spread: Spread | None = None  # where ours sums up random trials


@dataclass(frozen=True)
class StudyReport(Generic[Data_co]):
    source: str
    topics: dict[str, list[Finding]]
    notes: list[str]  # what was assumed, and what is not reproduced
    data: Data_co  # the curves behind the plots


def share_of(key: str, label: str, happened: Flags, paper: float | str | None = None) -> Finding:
    """Reports how often a thing happened, in percent, with Wilson's interval."""
    found = intervals.rate(int(happened.sum()), happened.size)
    low, high = 100 * (found.low or 0), 100 * (found.high or 0)
    spread = Spread("95% interval", low, high, happened.size)
    return Finding(key, label, 100 * found.value, "%", paper, spread)


def median_of(
    key: str, label: str, samples: Floats, unit: str, paper: float | str | None = None
) -> Finding:
    """Reports the median of the finite samples, which are the trials where a thing happened."""
    happened = samples[np.isfinite(samples)]
    if not happened.size:
        return Finding(key, label, math.inf, unit, paper)
    low, middle, high = np.percentile(happened, (10, 50, 90)).tolist()
    spread = Spread("10th to 90th percentile", low, high, happened.size)
    return Finding(key, label, middle, unit, paper, spread)


def summary_json(study: str, settings: object, report: StudyReport[object]) -> bytes:
    findings = [
        {**vars(finding), "topic": topic}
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
