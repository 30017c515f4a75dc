import numpy as np
import pytest

from orbital_defense.errors import BadInput
from orbital_defense.game.events import Happening
from orbital_defense.game.level import Setup, WavesTable
from orbital_defense.match.match import Match
from orbital_defense.pilots.hunter import Matchup
from orbital_defense.pilots.registry import DEFENDERS, RUNNERS, defender_named
from orbital_defense.pilots.runners import LQEvade, Threat
from tests.scenes import N, Scene, attacker, level_of, planar


def wave(pilot, seed, ticks):
    level = level_of(hull=99, waves=WavesTable(attackers=7, debris=8))
    match = Match(Setup("wave", level, "normal", None, seed))
    return match.play(match.defender(pilot), ticks)


def test_ace_beats_novice_beats_hold():
    ace, novice, hold = (
        [wave(pilot, seed, 1300) for seed in (50, 51, 52)] for pilot in ("ace", "novice", "hold")
    )
    hits = [sum(run.hits for run in runs) for runs in (ace, novice, hold)]
    scores = [sum(run.score for run in runs) for runs in (ace, novice, hold)]
    assert hits[0] < hits[1] < hits[2]
    assert scores[0] > max(scores[1:])


@pytest.mark.parametrize("name", DEFENDERS)
def test_every_defender_repeats_itself_for_a_seed(name):
    assert wave(name, 3, 360) == wave(name, 3, 360)


def test_an_unknown_name_lists_them_all():
    with pytest.raises(
        BadInput, match="idle, hold, random, lq, evade, turret, novice, veteran, ace"
    ):
        defender_named("hero", N, 0, [])
    assert set(DEFENDERS) - set(RUNNERS) == {"turret", "novice", "veteran", "ace"}


def test_lq_widens_the_miss_of_a_near_attacker_and_ignores_a_far_one():
    relative = np.array([planar(120, 300, 0, -2), planar(-30, 300, 0, -2), planar(0, 1500, 0, -2)])
    threat = Threat(Matchup(N, 0.006), relative, np.full(3, 10.0), np.zeros((3, 3)))
    above, below, far = LQEvade(N, [0, 1, 2]).steer(0, np.zeros((3, 6)), threat)
    assert above[0] < -0.5 and below[0] > 0.5
    assert not far.any()


def test_lq_escapes_a_hound_that_hits_hold():
    def hits(pilot):
        scene = Scene(attacker("pd", 0, 1200, fuel=9))
        return scene.play(12, scene.pilot(pilot)).count(Happening.HIT)

    assert (hits("hold"), hits("lq")) == (1, 0)
