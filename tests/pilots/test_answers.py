"""Each attacker needs its own answer, and the cues say when to give it."""

import math
from itertools import pairwise

import numpy as np
import pytest

from benchmarks.answers import ANSWERS, MOVES, unhurt
from orbital_defense.game.clock import ticks
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.events import Happening
from orbital_defense.game.level import BurstTable, ShieldsTable
from orbital_defense.pilots.cues import impact_play_s
from tests.scenes import BURST, DOWN, UP, Scene, distance, entering


def duel(law, x=100, side=1, **keys):
    return Scene(entering(law, x, side), burst=BurstTable(**keys), shields=ShieldsTable())


@pytest.mark.parametrize("difficulty", ["easy", "normal", "expert"])
@pytest.mark.parametrize(("law", "move"), ANSWERS.items())
def test_the_answer_that_the_field_guide_teaches_works(law, move, difficulty):
    assert all(unhurt(law, move, seed, difficulty) for seed in (0, 1))


@pytest.mark.parametrize("move", MOVES)
def test_no_rote_move_beats_them_all(move):
    law = "adaptive" if move == "Fly at it" else "hybrid"
    assert not any(unhurt(law, move, seed) for seed in (0, 1))


def test_no_attacker_falls_to_the_answer_for_the_one_before_it():
    easier = {harder: easier for easier, harder in pairwise(dict.fromkeys(ANSWERS.values()))}
    for law, answer in list(ANSWERS.items())[1:]:
        assert not unhurt(law, easier[answer], 0), law


def test_a_wraith_repeats_a_burst_a_tick_later_and_so_keeps_its_course():
    quiet, scene = duel("hybrid").step(times=103), duel("hybrid").step(times=100)
    scene.step(Command((0.6, -0.8), burst=True)).step(times=2)
    assert scene.ticks_of(Happening.BURST) == [101, 102]
    assert scene.views[102].bursts[1] == pytest.approx(scene.views[101].bursts[0], abs=0.005)
    relative = [np.diff(each.view.states[:, 3:], axis=0) for each in (quiet, scene)]
    assert relative[0] == pytest.approx(relative[1], abs=0.03)


@pytest.mark.parametrize(("law", "copied"), [("gutman", True), ("hybrid", False)])
def test_others_do_not_and_nor_does_a_wraith_where_the_level_says_so(law, copied):
    assert duel(law, copied=copied).step(times=100).step(BURST).play(1).count(Happening.BURST) == 1


def test_no_jinking_makes_a_wraith_burst_or_strike_from_afar():
    scene = duel("hybrid")
    seen = scene.minds(lambda view: UP if view.tick // 20 % 2 else DOWN)
    assert scene.count(Happening.BURST) == 0
    assert 0 < max(distance(view) for view, mind in seen if mind.striking) < 250


def test_a_warden_stalks_then_copies_and_turns_lancer_only_at_a_fresh_burn():
    def laws(script):
        return list(dict.fromkeys(mind.law for _, mind in duel("adaptive").minds(script)))

    assert laws(COAST) == ["nash", "hybrid"]
    assert laws(lambda view: UP if 600 < distance(view) < 700 else COAST) == [
        "nash",
        "hybrid",
        "gutman",
    ]


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("x", [-380, 0, 380])
@pytest.mark.parametrize("law", ["nash", "gutman"])
def test_the_cue_counts_down_to_the_hit_without_a_break(law, x, side):
    scene = duel(law, x, side)
    assert scene.chase() is Happening.HIT
    told = [impact_play_s(view, 1) for view in scene.views[:-1]]
    assert max(told[-ticks(1.6) :]) < 2
    assert told[-ticks(0.5)] == pytest.approx(0.5, abs=0.03)


def test_the_cue_ends_once_the_attacker_has_been_slipped():
    scene = duel("gutman").play(9, until=lambda view: impact_play_s(view, 1) <= 0.5)
    assert impact_play_s(scene.step(BURST).step(times=3).view, 1) == math.inf
