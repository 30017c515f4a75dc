"""What arrives, when and where."""

from collections import Counter
from itertools import takewhile

import numpy as np
import pytest

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.events import Happening
from orbital_defense.game.level import (
    Attacker,
    BurstTable,
    Debris,
    Depot,
    RelativeOrbit,
    Setup,
    WavesTable,
)
from orbital_defense.game.schedule import airframe, arrivals, possible_attackers
from orbital_defense.game.view import Inbound
from orbital_defense.game.world import World
from orbital_defense.orbit import elements_from_state, transition
from tests.scenes import N, Scene, attacker, level_of


def planned(*entries, play_s=100, difficulty="normal", law=None, seed=0, **keys):
    setup = Setup("scene", level_of(*entries, **keys), difficulty, law, seed)
    return list(takewhile(lambda a: a.body.born_tick < ticks(play_s), arrivals(setup, N)))


def test_an_entry_repeats_from_its_time_until_its_last():
    coming = planned(Debris(at_s=1, every_s=2.5, until_s=6, count=2), Depot(at_s=2))
    assert [body.born_tick for body, _ in coming] == [60, 60, 120, 210, 210, 360, 360]


def test_elements_are_those_of_the_moment_that_the_object_appears():
    ((_, state),) = planned(Debris(at_s=9, orbit=RelativeOrbit(40, -380, 400, 90)))
    assert elements_from_state(state, N)[:4] == pytest.approx((40, -380, 400, np.pi / 2), abs=0.01)


def test_a_scattered_cloud_keeps_together():
    cloud = planned(Debris(count=20, orbit=RelativeOrbit(y_d=900), scatter_m=200))
    elements = elements_from_state([state for _, state in cloud], N)
    assert np.abs(elements.x_d).max() < 0.01
    assert 100 < np.ptp(elements.y_d) <= 200


def test_debris_placed_by_the_seed_starts_off_the_screen_and_passes_as_near_as_asked():
    starts = np.array([state for _, state in planned(Debris(count=40, pass_m=150))])
    assert ((np.abs(starts[:, 0]) > 900) | (np.abs(starts[:, 1]) > 1500)).all()
    paths = transition(N, np.arange(0, 3000, 2.0))[0][:, :2] @ starts.T
    assert np.linalg.norm(paths, axis=1).min(axis=0).max() <= 150


def test_adding_an_entry_does_not_move_the_others():
    def rocks(*others, seed=0):
        coming = planned(Debris(every_s=20), *others, seed=seed)
        return [state.tolist() for body, state in coming if body.kind is Kind.DEBRIS]

    assert rocks() == rocks(Attacker(every_s=7), Depot())
    assert rocks() != rocks(seed=1)


@pytest.mark.parametrize("law", tuning.BREEDS)
def test_thrust_and_tank_keep_within_their_ranges_and_rise_with_difficulty(law):
    accels, tanks = np.transpose([airframe(law, d, Attacker()) for d in tuning.DIFFICULTIES])
    most = 3.0 if tuning.BREEDS[law].brood else 1.3  # a swarm's craft are light
    assert 0.7 <= accels[0] / 0.006 < accels[-1] / 0.006 <= most + 1e-12
    assert 12 <= tanks[0] < tanks[-1] <= 20
    assert (np.diff(accels) >= 0).all()
    assert (np.diff(tanks) >= 0).all()


@pytest.mark.parametrize("difficulty", tuning.DIFFICULTIES)
def test_difficulty_sets_the_mix_of_laws_and_pilots_are_told_of_each(difficulty):
    entry, mix = Attacker(count=300), tuning.DIFFICULTIES[difficulty].mix
    bodies = [body for body, _ in planned(entry, difficulty=difficulty)]
    shares = {law: many / 300 for law, many in Counter(body.law for body in bodies).items()}
    assert shares == pytest.approx({law: mix[law] / sum(mix.values()) for law in mix}, abs=0.08)
    setup = Setup("scene", level_of(entry), difficulty)
    assert possible_attackers(setup) == {(body.law, body.max_accel, body.burst) for body in bodies}


def test_an_entry_is_left_out_below_its_difficulty_and_moves_no_other():
    entries = Attacker(strategy="gutman", from_difficulty="hard"), Debris(at_s=1)
    skies = [planned(*entries, difficulty=difficulty) for difficulty in tuning.DIFFICULTIES]
    assert [len(sky) for sky in skies] == [1, 1, 2, 2]
    assert len({tuple(sky[-1].state) for sky in skies}) == 1
    assert not possible_attackers(Setup("scene", level_of(*entries), "normal"))


def test_a_law_named_by_the_player_overrides_the_level_and_the_difficulty():
    coming = planned(Attacker(strategy="pd"), Attacker(count=5), law="nash")
    assert {body.law for body, _ in coming} == {"nash"}


def test_an_attacker_is_announced_before_it_appears():
    scene = Scene(attacker("pd", 100, 1500, at_s=3)).play(3)
    assert scene.ticks_of(Happening.WARNING) == [60]
    assert scene.ticks_of(Happening.ARRIVAL) == [180]
    assert scene.views[60].inbound == scene.views[179].inbound == (Inbound("pd", (100, 1500), 180),)
    assert not scene.view.inbound


@pytest.mark.parametrize("at_s", [0, 0.5, 3])
def test_no_attacker_hurts_without_fair_warning_even_if_it_appears_on_the_defender(at_s):
    scene = Scene(attacker("pd", 0, 0, at_s=at_s))
    assert scene.chase() is Happening.HIT
    assert scene.view.tick - scene.ticks_of(Happening.WARNING)[0] >= ticks(tuning.FAIR_PLAY_S)


def test_an_attacker_due_after_the_end_is_not_announced():
    assert Scene(Attacker(at_s=2.5), duration_s=2).play(2).count(Happening.WARNING) == 0


def test_waves_grow_and_each_brings_a_refill_and_a_breather():
    waves = WavesTable(length_s=18, breather_s=7)
    bodies = [body for body, _ in planned(waves=waves, play_s=100)]
    counts = Counter((body.born_tick // ticks(25), body.kind) for body in bodies)
    assert [counts[wave, Kind.ATTACKER] for wave in range(4)] == [2, 3, 4, 5]
    assert [counts[wave, Kind.DEPOT] for wave in range(4)] == [1, 1, 0, 1]
    assert counts[2, Kind.TANKER] == 1
    assert max(body.born_tick % ticks(25) for body in bodies) <= ticks(18)
    assert len(planned(waves=waves, difficulty="easy")) < len(bodies)


def test_the_sky_holds_no_more_than_its_limit():
    crowd = Debris(count=1000, position=(0, 5000))
    world = World(Setup("scene", level_of(crowd, crowd, crowd)))
    assert len(world.step({}).states) == tuning.MOST_BODIES


@pytest.mark.parametrize(("side", "sign"), [("ahead", 1), ("behind", -1)])
def test_an_outbound_attacker_starts_on_its_side_of_the_slot_and_is_leaving_it(side, sign):
    for _, (x, y, _, _, vy, _) in planned(Attacker(count=4, side=side, range_m=900, outbound=2)):
        assert (y, vy + 1.5 * N * x) == pytest.approx((900 * sign, 2 * sign), abs=1e-5)


@pytest.mark.parametrize(("copied", "burst"), [(True, 0.8), (False, 0)])
def test_a_wraith_carries_a_burst_unless_the_level_forbids_copies(copied, burst):
    ((body, _),) = planned(Attacker(strategy="hybrid"), burst=BurstTable(copied=copied))
    assert body.burst == burst
