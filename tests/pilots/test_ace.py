import numpy as np
import pytest

from orbital_defense.game import tuning
from orbital_defense.game.events import Happening
from orbital_defense.game.level import Attacker, Debris, RelativeOrbit
from orbital_defense.orbit import transition
from tests.scenes import N, Scene, attacker, depot, planar, rock


def flown(play_s, *entries, pilot="ace", battery=1.0, until=None, **keys):
    scene = Scene(*entries, **keys)
    scene.match.world.defenders[0].laser.battery = battery
    return scene.step().play(play_s, scene.pilot(pilot), until)


def passing(miss=0.0, size="small"):
    """A rock that will cross the slot, this far above it, in three seconds."""
    x, y, _, vx, vy, _ = transition(N, -600)[0] @ planar(miss, 0, 0, -1)
    return rock(x, y, vx, vy, size)


def spent(scene):
    return scene.match.world.tally.delta_v


@pytest.mark.parametrize("keys", [{}, {"altitude_km": 20_000}, {"slot": RelativeOrbit(a_e=400)}])
def test_it_comes_home_for_less_fuel_than_the_guide_and_rests_there(keys):
    ace, hold = (flown(9, pilot=name, start=planar(200, -800), **keys) for name in ("ace", "hold"))
    assert ace.view.slot_range < 3
    assert np.abs(ace.view.accels[0]).max() < 0.02 * tuning.DEFENDER_ACCEL
    assert spent(ace) < 0.8 * spent(hold)


def test_it_dodges_a_rock_narrowly_and_without_jitter():
    assert flown(5, passing(size="large"), pilot="hold").count(Happening.HIT) == 1
    scene = flown(7, passing(size="large"), laser=False)
    assert (scene.count(Happening.HIT), scene.count(Happening.NEAR_MISS)) == (0, 1)
    thrusts = np.array([view.accels[0] for view in scene.views]) / tuning.DEFENDER_ACCEL
    assert np.linalg.norm(np.diff(thrusts, axis=0), axis=1).sum() < 4


def test_with_a_small_tank_it_shoots_the_rock_instead():
    scene = flown(5, passing(size="large"), fuel=2)
    assert scene.count(Happening.SHOT) >= 1
    assert (scene.count(Happening.HIT), spent(scene)) == (0, 0)


@pytest.mark.parametrize("law", tuning.BREEDS)
def test_it_shoots_a_lone_attacker_of_any_law(law):
    scene = flown(15, attacker(law, 0, 1600), until=[Happening.KILL, Happening.HIT])
    assert scene.count(Happening.KILL) == 1


def test_it_moves_to_make_two_lancers_arrive_one_at_a_time():
    pincer = attacker("gutman", 0, 1200), attacker("gutman", 0, -1200)
    assert flown(6, *pincer, fuel=0.01).count(Happening.HIT) == 1
    assert flown(6, *pincer).count(Happening.KILL) == 2


def test_it_docks_softly_when_it_needs_to_and_not_otherwise():
    far = depot(0, 1000)
    assert spent(flown(2, far)) == 0
    scene = flown(10, far, battery=0.2, until=Happening.DOCK)
    assert scene.count(Happening.DOCK) == 1


def test_with_no_laser_it_lures_most_lancers_into_debris():
    sky = Debris(count=5, size="mixed", pass_m=400), Attacker(strategy="gutman", at_s=5)
    ends = [Happening.LURE, Happening.HIT]

    def lures(pilot):
        scenes = (
            flown(11, *sky, pilot=pilot, laser=False, seed=s, until=ends) for s in range(40, 46)
        )
        return sum(scene.count(Happening.LURE) for scene in scenes)

    assert lures("ace") >= 4 > 2 >= lures("hold")


def test_with_no_laser_and_no_cover_it_runs_a_hound_dry():
    scene = flown(30, attacker("pd", 0, 1200, fuel=9), laser=False, until=Happening.RUN_DRY)
    assert (scene.count(Happening.RUN_DRY), scene.count(Happening.HIT)) == (1, 0)
    assert spent(scene) < 9


def test_it_outruns_a_lancer_only_when_a_hit_would_be_its_last():
    # A forced capture from here takes 14.3 m/s.
    lancer, ends = attacker("gutman", 0, 1600, fuel=13.5), [Happening.RUN_DRY, Happening.HIT]
    last, spare = (flown(15, lancer, laser=False, hull=hull, until=ends) for hull in (1, 3))
    assert last.count(Happening.RUN_DRY) == 1
    assert max(view.slot_range for view in spare.views) < tuning.LINK_RANGE


def test_it_spends_spare_sunlight_on_rocks_and_saves_its_charge_in_the_dark():
    day, night = (flown(2, rock(0, 300), sun_deg=angle) for angle in (0, 130))
    assert day.count(Happening.SHOT) == 1
    assert night.view.defender.battery == 1


def test_it_starts_no_kill_that_it_cannot_finish():
    scene = flown(4, attacker("pd", 0, 600), battery=0.05, sun_deg=120)
    assert scene.view.defender.battery == 0.05
    assert scene.count(Happening.HIT) == 0


def test_it_knows_nothing_of_a_rock_beyond_the_screen():
    x, y, _, vx, vy, _ = transition(N, -300)[0] @ planar(0, 0, -5, 0)
    scene = flown(2, rock(x, y, vx, vy, "large"), laser=False)
    first = next(view for view in scene.views if view.accels[0].any())
    assert x > 1200 and first.states[1, 0] < 800
