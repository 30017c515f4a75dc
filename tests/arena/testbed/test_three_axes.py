import numpy as np
import pytest

from benchmarks.duels import first_starts
from orbital_defense.arena.duel.batches import times_over_value
from orbital_defense.arena.testbed.flight import values
from orbital_defense.arena.testbed.options import terms_for
from orbital_defense.arena.testbed.terms import Ending
from orbital_defense.guidance import capture_time
from orbital_defense.pilots.registry import HUNTERS
from tests.duels import SPARE, flown


@pytest.mark.parametrize("law", HUNTERS)
def test_every_law_catches_a_still_defender_from_out_of_the_plane(law):
    assert np.abs(first_starts(terms_for(law, space="3d"), 20, 0).craft[2, 1]).max() > 1000
    assert (flown(law, "hold", space="3d", fuel=100).ending == Ending.CAPTURE).all()


def test_a_starts_value_is_its_capture_time():
    terms = terms_for("gutman", space="3d", altitude_km=800, radius=20, **SPARE)
    starts = first_starts(terms, 40, 1)
    exact = capture_time(starts.craft[:, 1].T, terms.n, 0.0078, 0.006, 20)
    assert values(terms, starts) == pytest.approx(exact, rel=0.005)


@pytest.mark.parametrize("change", [{"truth": "j2"}, {"pack": 2}, {"debris": 1}, {"thrust": 0.9}])
def test_another_game_has_no_value(change):
    terms = terms_for("gutman", **SPARE | change)
    assert np.isnan(values(terms, first_starts(terms, 3, 0))).all()


def test_the_saddle_point_law_catches_the_perfect_evader_in_the_games_value():
    ratios = times_over_value(flown("gutman", "evade", 40, space="3d", **SPARE))
    assert ratios.min() > 0.97
    assert np.median(ratios) < 1.03


@pytest.mark.parametrize("law", ["hybrid", "adaptive"])
def test_no_other_law_beats_the_value(law):
    assert np.nanmin(times_over_value(flown(law, "evade", space="3d", **SPARE))) > 0.97
