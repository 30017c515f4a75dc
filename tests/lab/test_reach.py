from pytest import approx

from tests.lab.studies import findings, plots


def test_the_four_cases_the_slopes_the_gains_and_the_endgame(tmp_path):
    ours, paper = findings("reach", "--out", tmp_path)
    cases = [ours[f"case_{letter}"] for letter in "abcd"]
    assert cases == ["disjoint", "evader inside pursuer", "overlapping", "pursuer inside evader"]
    assert ours["escape_b"] is None
    assert ours["escape_c"] == approx(39.84, abs=0.01)
    assert ours["J_q_6800_7600"] == approx(-1.4242e-6, rel=1e-4)

    assert ours["planar_gain"] == ours["planar_gain_45000"] == 0
    assert ours["planar_gain_300000"] > 10
    assert ours["tilted_gain"] == approx(56, abs=2)
    assert ours["tilted_cost"] == approx(724, rel=0.05)
    assert ours["swapped_gain"] == 0
    assert ours["carry_on_loss"] < 1e-6

    for key in ("miss_per_q", "miss_per_Q"):
        assert ours[key] == approx(paper[key], rel=1e-5)
    assert ours["even_eccentricity"] == approx(0.69, abs=0.005)
    assert len(plots(tmp_path)) == 4
