"""Estimates with their 95% intervals."""

import math
from collections.abc import Sequence
from statistics import NormalDist

import numpy as np
from msgspec import Struct

from orbital_defense.arrays import Floats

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


def mean(samples: Sequence[float] | Floats) -> Estimate:
    """Student's interval."""
    middle, freedom = float(np.mean(samples)), len(samples) - 1
    if not freedom:
        return Estimate(middle, None, None)
    half = _student(freedom) * float(np.std(samples, ddof=1)) / math.sqrt(len(samples))
    return Estimate(middle, middle - half, middle + half)


def _student(freedom: int) -> float:
    if freedom >= 500:  # the series is good to 1e-5 here, and spares a duel the import
        return _Z + (_Z**3 + _Z) / (4 * freedom)
    from scipy.special import stdtrit  # too slow an import for every command

    return float(stdtrit(freedom, 0.975))


def median(samples: Floats) -> Estimate:
    """The interval is between two of the samples, by rank, so it assumes no distribution."""
    ranked, count = np.sort(samples), len(samples)
    rank = math.floor((count + 1 - _Z * math.sqrt(count)) / 2)
    if rank < 1:
        return Estimate(float(np.median(ranked)), None, None)
    return Estimate(float(np.median(ranked)), float(ranked[rank - 1]), float(ranked[-rank]))


def percent_parts(estimate: Estimate) -> tuple[str, str]:
    """A share and its interval, which is rounded outwards so that it never claims certainty."""
    low, high = math.floor(100 * (estimate.low or 0)), math.ceil(100 * (estimate.high or 0))
    return f"{estimate.value:.0%}", f"({low}-{high})"


def margin_parts(estimate: Estimate) -> tuple[str, str]:
    margin = "" if estimate.high is None else f"± {estimate.high - estimate.value:.0f}"
    return f"{estimate.value:.0f}", margin


def as_percent(estimate: Estimate) -> str:
    return " ".join(percent_parts(estimate))


def with_margin(estimate: Estimate) -> str:
    return " ".join(margin_parts(estimate)).rstrip()
