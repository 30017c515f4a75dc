import pytest
from scipy import stats

from orbital_defense.arena.intervals import Estimate, as_percent, mean, rate


@pytest.mark.parametrize(("wins", "matches"), [(0, 3), (3, 3), (1, 2), (81, 263)])
def test_a_rate_has_wilsons_interval(wins, matches):
    ours = rate(wins, matches)
    theirs = stats.binomtest(wins, matches).proportion_ci(method="wilson")
    assert (ours.low, ours.high) == pytest.approx(tuple(theirs), abs=1e-12)


def test_a_mean_has_students_interval():
    scores = [310, 4200, 950, 2600]
    theirs = stats.ttest_1samp(scores, 0).confidence_interval()
    assert (mean(scores).low, mean(scores).high) == pytest.approx(tuple(theirs))


def test_a_printed_interval_is_never_narrower_than_the_true_one():
    assert [as_percent(rate(wins, 1000)) for wins in (0, 1000)] == ["0% (0-1)", "100% (99-100)"]


def test_one_sample_has_no_interval():
    assert mean([7]) == Estimate(7, None, None)
