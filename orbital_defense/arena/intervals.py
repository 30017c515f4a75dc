"""Estimates with their 95% intervals."""

import math
from collections.abc import Sequence
from statistics import NormalDist, fmean, stdev

from msgspec import Struct

_Z = NormalDist().inv_cdf(0.975)


class Estimate(Struct, frozen=True):
    value: float
    low: float | None  # None where one sample says nothing of the spread
    high: float | None


def rate(successes: int, trials: int) -> Estimate:
    """Wilson's interval, which stays honest for few trials and at 0 or 100%."""
    share, pull = successes / trials, _Z * _Z / trials
    middle = (share + pull / 2) / (1 + pull)
    half = _Z * math.sqrt((share * (1 - share) + pull / 4) / trials) / (1 + pull)
    low = middle - half if successes else 0.0
    return Estimate(share, low, middle + half if successes < trials else 1.0)


def mean(samples: Sequence[float]) -> Estimate:
    """Student's interval."""
    from scipy.special import stdtrit  # too slow an import for every command

    middle = fmean(samples)
    if len(samples) < 2:
        return Estimate(middle, None, None)
    half = float(stdtrit(len(samples) - 1, 0.975)) * stdev(samples) / math.sqrt(len(samples))
    return Estimate(middle, middle - half, middle + half)


def as_percent(estimate: Estimate) -> str:
    """The interval is rounded outwards, so that it never claims certainty."""
    low, high = math.floor(100 * (estimate.low or 0)), math.ceil(100 * (estimate.high or 0))
    return f"{estimate.value:.0%} ({low}-{high})"


def with_margin(estimate: Estimate) -> str:
    margin = "" if estimate.high is None else f" ± {estimate.high - estimate.value:.0f}"
    return f"{estimate.value:.0f}{margin}"
