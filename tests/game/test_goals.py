"""The seven goals: how each is won and failed, what it pays, and the levels that cannot meet it."""

import math
import re
import tomllib
from itertools import takewhile
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.goals.destroy import attackers_between
from orbital_defense.game.goals.goal import Cargo, Coaster, GoalState
from orbital_defense.game.level import Attacker, ChainTable, RelativeOrbit, Setup
from orbital_defense.game.rules.air import AirTable
from orbital_defense.game.rules.asteroid import AsteroidTable
from orbital_defense.game.rules.boss import BossTable
from orbital_defense.game.rules.goal import GOALS, GoalTable, goal_of
from orbital_defense.game.rules.ward import WardTable
from orbital_defense.game.schedule import arrivals
from orbital_defense.game.tuning import DEFENDER_ACCEL
from orbital_defense.match.rerun import TakeOver, verify
from orbital_defense.store.level_checks import level_from
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.scores import Scores
from tests.scenes import LOCK, Scene, attacker, depot, level_of, rock
from tests.store.test_levels import faults_in
from tests.tapes import Live, facts, saved

FORWARD, BACK = Command((0.0, 1.0)), Command((0.0, -1.0))
MOON = {"body": "moon", "asteroid": AsteroidTable(), "rings_m": (520.0,)}
MARS = {"body": "mars", "air": AirTable(4e-10, gust_density=4e-9, calm_s=3), "drag": 0.01}
HEAD = 'format = 3\nname = "Mine"\n'


def aiming(kind, *entries, **keys):
    own = {key: keys.pop(key) for key in GoalTable.__struct_fields__ if key in keys}
    return Scene(*entries, format=3, goal=GoalTable(kind, **own), **keys)


def ending(scene):
    goal = GoalState.of(scene.view)
    return scene.view.outcome, goal.done, goal.failure


def points(scene):
    return scene.match.world.summary().points


def gate(x, y, **keys):
    return Coaster(position=(x, y), **keys)


def test_a_watch_counts_its_seconds_and_pays_as_a_level_with_no_goal():
    scene, plain = aiming("survive", duration_s=2.5).play(3), Scene(duration_s=2.5).play(3)
    assert [GoalState.of(scene.views[tick]).done for tick in (59, 60, 149)] == [0, 1, 2]
    assert (ending(scene), points(scene)) == ((Outcome.WON, 3, ""), points(plain))


def test_protect_is_won_at_the_clock_and_lost_with_the_ward():
    keys = {"duration_s": 2, "ward": WardTable(hull=1, orbit=RelativeOrbit(y_d=600))}
    assert aiming("protect", **keys).play(3).view.outcome is Outcome.WON
    assert aiming("protect", rock(0, 600), **keys).play(3).view.outcome is Outcome.DESTROYED


def test_destroy_is_won_by_a_shot_or_a_dry_tank_but_failed_by_being_struck():
    shot = aiming("destroy", attacker("pd", 0, 400)).play(5, LOCK)
    dry = aiming("destroy", attacker("pd", 0, 1500, fuel=0.2)).play(5)
    assert ending(shot) == ending(dry) == (Outcome.WON, 1, "")
    struck = aiming("destroy", attacker("pd", 0, 300)).play(9)
    assert (ending(struck), struck.view.defender.hull) == ((Outcome.FAILED, 0, "too_few"), 2)


def test_attackers_still_to_come_keep_a_goal_alive_until_the_clock():
    late = attacker("pd", 0, 3000, at_s=2.5)
    scene = aiming("destroy", attacker("pd", 0, 100), late, count=1, duration_s=3).play(4)
    assert [GoalState.of(scene.views[tick]).spare for tick in (1, -1)] == [1, 0]
    assert (ending(scene), scene.view.tick) == ((Outcome.FAILED, 0, "clock"), 180)


@pytest.mark.parametrize("difficulty", ["easy", "hard"])
def test_the_count_of_attackers_to_come_agrees_with_the_schedule(difficulty):
    level = level_of(
        Attacker(at_s=0.31, every_s=0.77, until_s=6.47, count=2),
        Attacker(at_s=1, every_s=1.5, from_difficulty="hard"),
        Attacker(at_s=4),
        duration_s=10,
    )
    coming = (x.body.born_tick for x in arrivals(Setup("", level, difficulty), 1e-3))
    born = list(takewhile(lambda tick: tick < 600, coming))
    for tick in range(601):
        assert attackers_between(level, difficulty, tick) == sum(x >= tick for x in born)


def test_lure_counts_crashes_on_debris_and_on_the_asteroid_and_no_shots():
    foe = attacker("pd", 0, 400)
    assert ending(aiming("lure", foe, rock(0, 350, size="large")).play(5)) == (Outcome.WON, 1, "")
    assert ending(aiming("lure", foe, **MOON).play(5)) == (Outcome.WON, 1, "")
    shot = aiming("lure", foe, rock(0, -2000)).play(5, LOCK)
    assert ending(shot) == (Outcome.FAILED, 0, "too_few")


def _boss_is_here(view):
    return any(body.boss for body in view.roster.bodies)


def test_the_boss_goal_follows_the_boss_s_health_and_is_won_when_it_falls():
    scene = aiming("boss", boss=BossTable("warden"), chain=ChainTable()).play(
        9, until=_boss_is_here
    )
    world, needed = scene.match.world, GoalState.of(scene.view).needed
    world.defenders[0].chain.length = 5
    (row,) = (row for row in world.sky.roster.attackers if world.body(row).boss)
    for _ in range(needed):
        world.sealed = frozenset()
        world.damage(row, world.defenders[0])
    assert ending(scene.play(0.1)) == (Outcome.WON, needed, "")
    assert needed > 1 and points(scene).keys() >= {"wound", "boss_down", "goal_met"}


def test_gates_count_only_in_order_and_the_next_closes_if_it_must_wait():
    scene = aiming("gates", gates=(gate(0, 0), gate(0, 900), gate(0, 0)), each_s=1).play(3)
    assert (ending(scene), scene.view.tick) == ((Outcome.FAILED, 1, "missed"), 61)


@pytest.mark.parametrize(("aside", "done"), [(9, 1), (11, 0)])
def test_a_gate_that_goes_by_within_a_tick_is_passed_if_the_craft_s_centre_was_in_it(aside, done):
    flying = gate(aside, 30, velocity=(0, -18), radius_m=10)
    assert ending(aiming("gates", gates=(flying,)).step(times=1))[1] == done


def test_gates_and_cargo_that_fall_on_the_asteroid_are_lost():
    gates = aiming("gates", gates=(gate(0, 300),), **MOON).play(5)
    assert ending(gates) == (Outcome.FAILED, 0, "fallen")
    crates = (Cargo(position=(0, 300)), Cargo(position=(0, 2000)))
    assert ending(aiming("salvage", cargo=crates, **MOON).play(5)) == (Outcome.FAILED, 0, "lost")
    spare = aiming("salvage", cargo=crates, count=1, each_s=3, **MOON).play(5)
    assert (ending(spare), spare.count(Happening.CARGO_LOST)) == ((Outcome.FAILED, 0, "slow"), 1)


@pytest.mark.parametrize(("along", "speed", "hooks"), [(140, 0.3, 1), (140, 0.4, 0), (160, 0.0, 0)])
def test_the_line_catches_only_cargo_that_is_near_and_slow(along, speed, hooks):
    crate = Cargo(position=(0, along), velocity=(0, speed))
    assert aiming("salvage", cargo=(crate,)).step().count(Happening.HOOK) == hooks


def test_cargo_that_drifts_through_the_ring_by_itself_is_not_home():
    crate = Cargo(position=(0, 200))
    assert ending(aiming("salvage", cargo=(crate,)).step(times=5)) == (None, 0, "")


def tow(mass, **keys):
    """Far from the ring, and hooked in the first tick."""
    crate = Cargo(position=(0, 1400), mass=mass)
    return aiming("salvage", cargo=(crate,), start=np.array([0, 1500.0, 0, 0, 0, 0]), **keys).step()


@pytest.mark.parametrize("mass", [0.25, 1, 10])
def test_a_tow_stays_within_a_tenth_of_a_metre_of_an_independent_integration(mass):
    scene, burn_orbit_s = tow(mass), 60 * TICK_ORBIT_S
    n, start = scene.view.conditions.n, scene.view.states[:, [0, 1, 3, 4]].ravel()

    def rates(time, state):
        own, crate = state.reshape(2, 4)
        apart, distance = crate - own, math.dist(own[:2], crate[:2])
        way = apart[:2] / distance
        pull = 2e-4 * max(distance - 150, 0) * max(1 + 2.5 * apart[2:] @ way, 0) * way
        pushes = np.add(pull, (0, 0.5 * DEFENDER_ACCEL * (time < burn_orbit_s))), -pull / mass
        return [
            part
            for (x, _, vx, vy), (ax, ay) in zip((own, crate), pushes, strict=True)
            for part in (vx, vy, 3 * n * n * x + 2 * n * vy + ax, -2 * n * vx + ay)
        ]

    truth = solve_ivp(rates, (0, 2000), start, rtol=1e-9, atol=1e-9, max_step=20).y[:, -1]
    scene.play(1, Command((0.0, 0.5))).play(9)
    assert max(math.dist(*view.states[:, :2]) for view in scene.views) > 155
    assert scene.view.states[:, :2] == pytest.approx(truth.reshape(2, 4)[:, :2], abs=0.1)


def test_a_line_never_pushes_and_snaps_when_it_is_stretched_too_far():
    slack = tow(1).play(0.5, BACK)
    assert slack.view.states[1].tolist() == [0, 1400, 0, 0, 0, 0]
    scene = tow(10)
    scene.match.world.sky.move(0, np.array([0, 1500.0, 0, 0, 6, 0]))
    assert scene.play(1).count(Happening.SNAP) == 1
    assert GoalState.of(scene.view).line is None


def test_a_race_pays_nothing_for_the_rings_or_for_docks_so_delay_only_loses_points():
    def finished_after(wait_play_s):
        extras = depot(0, 0, every_s=1), rock(0, 60, 0, -1, every_s=1)
        scene = aiming("destroy", attacker("pd", 0, 300, thrust=0.1), *extras, hull=99)
        return scene.play(wait_play_s).play(5, LOCK)

    prompt, late = finished_after(0), finished_after(2.5)
    assert late.count(Happening.DOCK) > prompt.count(Happening.DOCK)
    assert points(late).keys() == points(prompt).keys() == {"kill", "goal_met", "end"}
    assert points(late)["goal_met"] < points(prompt)["goal_met"]


def test_par_pays_ten_thousand_and_fuel_spared_pays_in_proportion():
    scene = aiming("gates", gates=(gate(0, 0),), par_s=1 / 60, fuel=0.08).step(FORWARD)
    assert points(scene) == {"gate": 1000, "goal_met": 10_000, "thrift": 3750, "end": 1500}


@pytest.mark.parametrize(("pilot", "world"), [("ace", MARS), ("veteran", MOON), ("novice", {})])
def test_the_bots_fly_gates_and_tow_cargo_in_any_world(pilot, world):
    for kind, keys in ("gates", {"gates": (Coaster(2),)}), ("salvage", {"cargo": (Cargo(),)}):
        scene = aiming(kind, **keys, **world)
        assert scene.play(40, scene.pilot(pilot)).view.outcome is Outcome.WON, kind


@pytest.mark.parametrize("pilot", ["ace", "veteran", "novice"])
def test_the_bots_hold_their_fire_when_each_attacker_must_crash(pilot):
    scene = aiming("lure", attacker("pd", 0, 700), rock(0, 200, size="large"))
    views = scene.play(4, scene.pilot(pilot)).views
    assert min(math.hypot(*x.relative(row)[:2]) for x in views for row in x.roster.attackers) < 400
    assert not any(view.defender.beam for view in scene.views)


def test_a_tow_is_replayed_with_the_same_bits_and_can_be_taken_over(tmp_path):
    def hands(view):
        return FORWARD if 20 < view.tick < 60 else Command()

    level = level_from(
        tomllib.loads(
            f'{HEAD}rings_m = [50]\nair = {{ density = 1e-9 }}\ngoal = {{ kind = "salvage", '
            "cargo = [{ position = [0, -140], mass = 2, drag = 0.01 }] }"
        )
    )
    live = Live(Setup("tow", level), hands, 240)
    assert any(GoalState.of(x).line and math.dist(*x.states[:, :2]) > 160 for x in live.views)
    replay = Replay(saved(tmp_path, live.content))
    for view in live.views[::-7]:
        assert facts(replay.view_at(view.tick)._replace(fuel=view.fuel)) == facts(view)
    assert verify(replay).verified
    taken = TakeOver(replay, 50, Scores())
    taken.advance()
    while taken.match.view.tick < live.views[-1].tick:
        taken.match.step(hands(taken.match.view))
    assert taken.match.world.summary() == replay.summary
    taken.run.discard()


def test_the_docs_have_a_whole_level_of_each_kind_and_each_gets_rising_medals():
    page = (Path(__file__).parents[2] / "docs/levels.md").read_text("utf-8")
    section = page.partition("## Goals")[2].partition("\n## ")[0]
    examples = re.findall(r"```toml\n(.*?)```", section, re.DOTALL)
    levels = [level_from(tomllib.loads(HEAD + example)) for example in examples]
    assert sorted(map(goal_of, levels)) == sorted(GOALS)
    assert all(0 < x.medals[0] < x.medals[1] < x.medals[2] for x in levels)


ROCK = 'body = "moon"\nasteroid = {}\n'


@pytest.mark.parametrize(
    ("more", "goal", "fault"),
    [
        ("", 'kind = "destory"', "goal.kind: unknown goal 'destory'. Did you mean 'destroy'?"),
        ("", "count = 2", "goal.kind: is missing"),
        ("", 'kind = "survive"', "duration_s: is missing.* such as duration_s = 60"),
        ("duration_s = 9", 'kind = "protect"', r"ward: is missing.* Add a \[ward\] table"),
        ("", 'kind = "boss"', r"boss: is missing.* Add a \[boss\] table"),
        ("", 'kind = "destroy"', r"attackers: none comes.* Add an \[\[attackers\]\]"),
        ("duration_s = 5\nattackers = [{ at_s = 5 }]", 'kind = "destroy"', "attackers: none"),
        ("attackers = [{ count = 3 }]", 'kind = "destroy", count = 4', "goal.count: .* at most 3"),
        ("attackers = [{}]", 'kind = "lure"', r"goal.kind: .* Add \[\[debris\]\], \[asteroid\]"),
        ("", 'kind = "gates"', r"goal.gates: is missing.* Add \[\[goal.gates\]\]"),
        ("", 'kind = "salvage"', r"goal.cargo: is missing.* Add \[\[goal.cargo\]\]"),
        ("", 'kind = "salvage", count = 2, cargo = [{}]', "goal.count: is 2. Write at most 1"),
        ("duration_s = 9", 'kind = "survive", gates = [{}]', "goal.gates: has no place"),
        ("", 'kind = "gates", gates = [{ position = [0, 9000] }]', r".*\.position: is out of"),
        ("", 'kind = "gates", gates = [{ orbit = {}, count = 2 }]', r".*\.count: expected 1"),
        (ROCK, 'kind = "gates", gates = [{ orbit = {} }]', r".*\[1\].orbit: starts inside"),
        (ROCK, 'kind = "gates", gates = [{ loop_m = [99, 600] }]', r".*loop_m: strikes"),
        (f"{ROCK}rings_m = [300]", 'kind = "salvage", cargo = [{}]', "rings_m: .* 470 or more"),
    ],
)
def test_a_goal_that_cannot_be_met_gets_its_key_and_what_to_write(tmp_path, more, goal, fault):
    (found,) = faults_in(tmp_path, f"{HEAD}{more}\ngoal = {{ {goal} }}")
    assert re.match(fault, found), found


def test_a_goal_needs_format_three(tmp_path):
    (found,) = faults_in(tmp_path, 'format = 2\nname = "Old"\ngoal = { kind = "boss" }')
    assert found.startswith("goal: is not in level format 2. Write format = 3")
