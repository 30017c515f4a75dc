"""Findings about many random trials, which no single trial can stand for."""

import math

import numpy as np

from orbital_defense.arena import intervals
from orbital_defense.arrays import Flags, Floats
from orbital_defense.lab.report import Finding, Spread


def share(key: str, label: str, happened: Flags, paper: float | str | None = None) -> Finding:
    """How often it happened, in percent, with Wilson's interval."""
    found = intervals.rate(int(happened.sum()), happened.size)
    low, high = 100 * (found.low or 0), 100 * (found.high or 0)
    spread = Spread("95% interval", low, high, happened.size)
    return Finding(key, label, 100 * found.value, "%", paper, spread)


def median(
    key: str, label: str, samples: Floats, unit: str, paper: float | str | None = None
) -> Finding:
    """The middle of the trials in which it happened, which are the finite ones."""
    happened = samples[np.isfinite(samples)]
    if not happened.size:
        return Finding(key, label, math.inf, unit, paper)
    low, middle, high = np.percentile(happened, (10, 50, 90)).tolist()
    spread = Spread("10th to 90th percentile", low, high, happened.size)
    return Finding(key, label, middle, unit, paper, spread)
