"""The defenders that only steer, and the guide arrow."""

import numpy as np
import pytest

from benchmarks.duels import first_starts
from orbital_defense.arena.testbed.terms import Ending, Terms
from orbital_defense.errors import BadInput
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.events import Happening
from orbital_defense.game.tuning import DEFENDER_ACCEL, HIT_RADIUS
from orbital_defense.guidance import capture_time
from orbital_defense.guidance.reach import reach_table
from orbital_defense.pilots.attackers.hound import Hound
from orbital_defense.pilots.attackers.lancer import Lancer
from orbital_defense.pilots.guide import guide_thrust
from orbital_defense.pilots.hunter import Matchup
from orbital_defense.pilots.runners import Evade, Threat, Tumble
from tests.duels import chase_together
from tests.scenes import N, Scene, attacker, planar


def flown(pilot, play_s, *entries, **keys):
    scene = Scene(*entries, **keys)
    return scene.play(play_s, scene.pilot(pilot))


def test_idle_spends_nothing():
    assert flown("idle", 1, start=planar(200, -800)).view.own_fuel == 30


@pytest.mark.parametrize(
    "start", [(200, -800, 0, 0), (-900, 1800, 0, 1.5), (900, -1800, 0, -1.5), (0, 0, 2, -2)]
)
def test_hold_returns_to_the_slot_and_then_spends_nothing(start):
    scene = flown("hold", 18, start=planar(*start))
    assert scene.view.slot_range < 1
    assert scene.views[-60].fuel[0] - scene.view.own_fuel < 0.01


def test_the_guide_arrow_is_nothing_in_the_slot_and_never_more_than_full_thrust():
    states = np.array([planar(), planar(0, 20), planar(0, 9000)])
    home, near, far = guide_thrust(N, states)
    assert not home.any()
    assert -0.5 < near[1] < 0
    assert np.linalg.norm(far) == pytest.approx(1)


def test_random_is_at_full_thrust_and_follows_its_seed():
    first, again, other = (flown("random", 1, seed=seed).views[1:] for seed in (1, 1, 2))
    assert [np.linalg.norm(v.accels[0]) for v in first] == pytest.approx([0.006] * 60, 2e-3)
    assert len({tuple(view.accels[0]) for view in first}) == 4
    assert np.array_equal(first[-1].states, again[-1].states)
    assert not np.array_equal(first[-1].states, other[-1].states)


def test_a_tumbling_craft_is_not_affected_by_the_rest_of_its_batch():
    batch, alone = Tumble(N, [5, 6, 7]), Tumble(N, [7])
    batch.steer(0, np.zeros((3, 6)), None)
    alone.steer(0, np.zeros((1, 6)), None)
    batch.keep(np.array([False, True, True]))
    later = batch.steer(15, np.zeros((2, 6)), None)
    assert np.array_equal(later[1:], alone.steer(15, np.zeros((1, 6)), None))


def test_evade_runs_from_a_threat_and_holds_when_that_has_no_fuel_to_reach_it():
    relative, fuel = np.array([planar(0, 1200)] * 2), np.array([20.0, 1.0])
    threat = Threat(Matchup(N, 0.0078), relative, fuel, np.zeros((2, 3)))
    runs, holds = Evade(N, [0, 1]).steer(0, np.zeros((2, 6)), threat)
    assert np.linalg.norm(runs) == pytest.approx(1)
    assert runs[1] < 0
    assert not holds.any()


def test_evade_outlasts_every_other_runner_against_a_lancer_that_must_win():
    def hit_tick(pilot):
        scene = Scene(attacker("gutman", 0, 1200, thrust=1.3))
        assert scene.chase(scene.pilot(pilot)) is Happening.HIT
        return scene.view.tick

    assert hit_tick("evade") > 1.5 * max(map(hit_tick, ("idle", "hold", "random")))


def hasty(evasion, radius):
    """A Lancer that counts on less evasion than is possible, and so steers for an earlier time."""

    class Hasty(Lancer):
        def __init__(self, matchup, count):
            super().__init__(matchup, count)
            advantages = matchup.accel - evasion * matchup.prey_accel, matchup.accel
            self._table = reach_table(N, advantages, radius)

    return Hasty


@pytest.mark.parametrize(("evasion", "radius"), [(1.0, 29), (0.9, 35), (0.75, 26), (0.5, 40)])
@pytest.mark.parametrize(("thrust", "range_m"), [(1.3, 1200), (1.1, 300)])
def test_no_lancer_catches_evade_sooner_than_the_game_allows(thrust, range_m, evasion, radius):
    terms = Terms(thrust, 100, 100, range_m, limit_play_s=10)
    begins = first_starts(terms, 12, seed=0)
    states = begins.craft[:, 1].T
    values = capture_time(states, N, thrust * DEFENDER_ACCEL, DEFENDER_ACCEL, HIT_RADIUS)
    chases = chase_together(hasty(evasion, radius), Evade, terms, begins)
    early = chases.ticks * TICK_ORBIT_S < 0.97 * values
    assert not (early & (chases.ending == Ending.CAPTURE)).any()


def test_evade_keeps_running_until_a_hound_at_its_heels_is_dry():
    terms = Terms(1.0, fuel=19, defender_fuel=30, range_m=1600, limit_play_s=30)
    chases = chase_together(Hound, Evade, terms, first_starts(terms, 100, seed=0))
    assert (chases.ending == Ending.RUN_DRY).all()


def test_evade_does_not_follow_an_equal_attacker_that_turns_away():
    relative = np.array([planar(0, 100)] * 2)
    accels = DEFENDER_ACCEL * np.array([[0.0, -1, 0], [0, 1, 0]])
    threat = Threat(Matchup(N, DEFENDER_ACCEL), relative, np.full(2, 20.0), accels)
    chased, left = Evade(N, [0, 1]).steer(0, np.zeros((2, 6)), threat)
    assert chased == pytest.approx([0, -1, 0])
    assert left[1] < -0.7


def test_evade_runs_from_the_attacker_that_would_arrive_first():
    scene = flown("evade", 0.1, attacker("pd", 0, -1500), attacker("pd", 0, 400))
    assert scene.view.accels[0, 1] < 0


def test_an_unknown_defender_is_refused_with_the_valid_ones():
    with pytest.raises(BadInput, match=r"Did you mean 'evade'\? Valid: .*idle"):
        Scene().pilot("evades")
