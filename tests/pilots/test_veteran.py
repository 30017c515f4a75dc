"""The veteran keeps a practised person's limits, and the turret does not fly."""

import cmath
import math
from statistics import mean, stdev

from orbital_defense.game.events import Happening
from orbital_defense.game.level import BurstTable, ShieldsTable
from orbital_defense.match.match import Match
from orbital_defense.match.setup import setup_named
from orbital_defense.pilots.cues import BURST_PLAY_S, impact_play_s
from tests.scenes import Scene, attacker, depot, entering, rock


def test_it_answers_nothing_sooner_than_a_quarter_of_a_second_after_it_shows():
    scene = Scene(depot(0, 300, fuel=1, at_s=1))
    scene.play(2, scene.pilot("veteran"))
    assert 60 + 15 < next(view.tick for view in scene.views if view.accels[0].any()) <= 60 + 22


def test_it_has_eight_directions_at_full_thrust_and_fires_only_by_the_lock():
    match = Match(setup_named("siege", "normal", None, 0))
    pilot, commands = match.defender("veteran"), []
    while match.view.tick < 1200:
        commands.append(pilot.command(match.view))
        match.step(commands[-1])
    thrusts = [complex(*command.thrust) for command in commands if any(command.thrust)]
    assert {round(abs(thrust), 9) for thrust in thrusts} == {1}
    assert {round(cmath.phase(x) / math.tau * 8, 9) % 8 for x in thrusts} == set(range(8))
    assert {command.aim for command in commands} == {None}
    assert any(command.lock for command in commands)


def test_it_mistimes_its_bursts_by_about_a_tenth_of_a_second():
    leads = []
    for seed in range(24):
        scene = Scene(
            attacker("gutman", 0, 600), burst=BurstTable(), shields=ShieldsTable(), seed=seed
        )
        scene.play(5, scene.pilot("veteran"), until=Happening.BURST)
        leads.append(impact_play_s(scene.views[-2], 1))
    assert abs(mean(leads) - BURST_PLAY_S) < 0.06
    assert 0.07 < stdev(leads) < 0.14


def test_the_turret_shoots_what_it_can_hurt_and_spends_no_fuel():
    def flown(law, **keys):
        scene = Scene(entering(law, 100), rock(0, 250, 0.1, -0.8), **keys)
        return scene.chase(scene.pilot("turret")), scene.view.own_fuel

    assert flown("gutman") == flown("pd", shields=ShieldsTable()) == (Happening.KILL, 30)
    assert flown("gutman", shields=ShieldsTable(), burst=BurstTable()) == (Happening.HIT, 30)
