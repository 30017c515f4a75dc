"""What the window says of a goal: over the fight, in the debrief and in the list of levels."""

from itertools import combinations

import pytest

from orbital_defense.game.goals.goal import Cargo, Coaster
from orbital_defense.game.level import BurstTable, ChainTable, ShieldsTable
from orbital_defense.game.rules.boss import BossTable
from orbital_defense.game.rules.goal import GOALS, GoalTable
from orbital_defense.game.rules.ward import WardTable
from orbital_defense.ui.draw.goal_words import words_of
from orbital_defense.ui.menus.levels import Campaign
from tests.scenes import attacker, level_of

KIT = {"shields": ShieldsTable(), "burst": BurstTable(), "chain": ChainTable()}


def course(*alongs, **keys):
    gates = tuple(Coaster(position=(0, along)) for along in alongs)
    return level_of(format=3, goal=GoalTable("gates", gates=gates, **keys))


def test_each_goal_has_its_own_words():
    assert all(words_of(kind).line != words_of("later").line for kind in GOALS)


def test_only_the_next_gate_gets_a_marker(game):
    words = game.fly(course(0, 3000, -3000)).frames(2).words()
    assert "GATE 2 OF 3" in words and words.count("GATE 3.0 km") == 1


def test_cargo_says_how_to_hook_it_and_then_where_to_tow_it(game):
    def salvage(crate):
        return level_of(format=3, rings_m=(10.0,), goal=GoalTable("salvage", cargo=(crate,)))

    assert "SLOW TO 0.35" in game.fly(salvage(Cargo(position=(0, 300), velocity=(1, 0)))).words()
    assert "TOW IT IN HERE" in game.fly(salvage(Cargo(position=(0, 148)))).frames(2).words()


@pytest.mark.parametrize(
    ("kind", "keys", "once"),
    [
        ("protect", {"ward": WardTable("Relay"), "duration_s": 9}, "RELAY"),
        ("boss", {"boss": BossTable("warden"), **KIT}, "WARDEN"),
    ],
)
def test_a_ward_s_or_a_boss_s_readout_is_shown_once_and_is_not_covered(game, kind, keys, once):
    game.fly(level_of(format=3, goal=GoalTable(kind), **keys)).frames(2)
    top = [(words, box) for words, box in game.texts() if box.centery < 100]
    assert sum(once in words for words, _ in top) == 1
    assert not any(one.colliderect(other) for (_, one), (_, other) in combinations(top, 2))


@pytest.mark.parametrize(
    ("level", "said"),
    [
        (course(0), ["COURSE FLOWN", "Gates passed", "Speed", "Fuel spared"]),
        (course(0, 900, each_s=0.1), ["GATE MISSED", "Gate 2 of 2 closed", "green arrow"]),
        (
            level_of(attacker("pd", 0, 3000), format=3, duration_s=0.1, goal=GoalTable("destroy")),
            ["OUT OF TIME", "You had beaten 0 of 1.", "Fly out to meet"],
        ),
    ],
)
def test_the_debrief_says_how_a_goal_ended_and_what_to_try(game, level, said):
    words = game.fly(level).wait(5, lambda: game.screen == "Debrief").words()
    assert all(part in words for part in said) and "Holding the slot" not in words


def test_the_list_of_levels_gives_each_one_s_world_and_goal(game):
    game.app.push(menu := Campaign(game.app))
    menu.focus = [listed.id for listed in menu.levels].index("mars-swarm")
    words = game.wait(1).words()
    assert "MARS  ·  DESTROY" in words and "Destroy  ·  " in words and "Mars, 125 km" in words
