import math

import numpy as np

from orbital_defense.game.events import Happening
from orbital_defense.orbit import transition
from tests.scenes import N, Scene, attacker, depot, planar, rock


def commands(scene, play_s):
    pilot, given = scene.pilot("novice"), []
    scene.play(play_s, lambda view: given.append(pilot(view)) or given[-1])
    return given


def test_it_answers_300_ms_late():
    scene = Scene(attacker("pd", 0, 400, at_s=3))
    given = commands(scene, 4)
    (arrival,) = scene.ticks_of(Happening.ARRIVAL)
    assert next(tick for tick, command in enumerate(given) if command.aim) - arrival == 18


def test_it_gets_home_on_eight_directions_all_or_nothing():
    scene = Scene(start=planar(300, -700))
    pressed = {command.thrust for command in commands(scene, 15)} - {(0, 0)}
    eighths = np.array([math.atan2(along, up) for up, along in pressed]) / (math.pi / 4)
    assert len(pressed) >= 4
    assert np.allclose(eighths, eighths.round())
    assert np.allclose([math.hypot(*thrust) for thrust in pressed], 1)
    assert scene.view.slot_range < 100


def test_its_aim_wanders_by_some_degrees():
    scene = Scene(attacker("pd", 0, 600, thrust=0.1, fuel=1000))
    pilot = scene.pilot("novice")
    aims = [pilot(scene.view._replace(tick=tick)).aim for tick in range(2400)]
    errors = [math.degrees(math.atan2(*aim)) for aim in aims if aim]
    assert abs(np.mean(errors)) < 4
    assert 6 < np.std(errors) < 12


def test_it_shoots_a_hound():
    scene = Scene(attacker("pd", 0, 1600))
    commands(scene, 8)
    assert scene.count(Happening.KILL) == 1


def test_it_sidesteps_a_rock_that_it_sees_coming():
    def hits(pilot):
        x, y, _, vx, vy, _ = transition(N, -600)[0] @ planar(0, 0, 0, -1)
        scene = Scene(rock(x, y, vx, vy), laser=False)
        return scene.play(5, scene.pilot(pilot)).count(Happening.HIT)

    assert (hits("hold"), hits("novice")) == (1, 0)


def test_it_fetches_a_depot_only_when_a_gauge_is_low():
    for battery, visits in ((1.0, 0), (0.1, 1)):
        scene = Scene(depot(0, 400), sun_deg=115)
        scene.match.world.defenders[0].laser.battery = battery
        commands(scene, 9)
        assert scene.match.world.summary().depots == visits
