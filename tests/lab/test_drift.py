from pytest import approx

from tests.lab.studies import findings, plots


def test_cw_is_true_to_within_a_hit_and_pd_pays_five_times_the_plan(study):
    ours = study("drift").ours
    assert ours["two_body_entry_range"] == approx(4.38, rel=0.01)
    assert ours["j2_entry_range"] == approx(22.6, rel=0.01)
    # What CW leaves out of two-body gravity is of second order, and J2's share is of first.
    assert ours["two_body_laser_range"] / ours["two_body_inner_ring"] == approx(4.8**2, rel=0.01)
    assert ours["j2_laser_range"] / ours["j2_inner_ring"] == approx(4.8, rel=0.01)
    assert ours["elements_gap"] < 1e-6
    assert ours["pd_delta_v"] == approx(4.9, abs=0.05)
    assert ours["plan_delta_v"] == approx(0.933, rel=0.02)  # that figure pays for 16 directions
    assert ours["damping"] == approx(1, abs=1e-6)
    assert plots(study("drift").folder) == ["drift-error", "drift-fuel"]


def test_the_bulge_matters_less_higher_up():
    ours, _ = findings("drift", "--altitude-km", 20_000, "--frequency", 0.001)
    assert ours["j2_inner_ring"] < 0.2
