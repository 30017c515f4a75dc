"""A world with two defenders, each with its own hull, battery, burst, chain and build."""

from functools import cache

import pytest
from msgspec.structs import replace

from orbital_defense.errors import BadInput
from orbital_defense.game.bodies import Kind
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.level import Attacker, BurstTable, ChainTable, Setup, ShieldsTable
from orbital_defense.game.world import World
from orbital_defense.match.match import Match
from orbital_defense.match.recording import Recorder
from orbital_defense.match.rerun import TakeOver, verify
from orbital_defense.store.levels import find_level
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.scores import Scores
from tests.scenes import LOCK, UP, attacker, depot, level_of, rock
from tests.tapes import edited, facts, rewrite, saved

PAIR = ("sentinel", "sentinel")
BEHIND, AHEAD = -60, 60  # where each starts, along the orbit


def pair(*entries, **keys):
    rules = {"shields": ShieldsTable(), "burst": BurstTable(), "chain": ChainTable()}
    return World(Setup("pair", level_of(*entries, format=3, **rules | keys), craft=PAIR))


def events(world, ticks, commands=None):
    views = [world.step(commands or {}) for _ in range(ticks) if not world.outcome]
    return [event for view in views for event in view.events]


def each(world, field):
    return [getattr(defender, field) for defender in world.view.defenders]


def test_a_hit_a_depot_a_burst_and_a_beam_are_one_defenders_own():
    world = pair(rock(0, BEHIND), depot(0, AHEAD + 20, radius_m=5), rock(0, 520, size="large"))
    seen = events(world, 2, {1: Command((1.0, 0.0), aim=(0.0, 1.0), burst=True)})
    assert [(x.what, x.seat) for x in seen if x.what in ("hit", "refuel", "burst")] == [
        (Happening.BURST, 1),
        (Happening.HIT, 0),
        (Happening.REFUEL, 1),
    ]
    assert (each(world, "hull"), each(world, "chain")) == ([2, 3], [1, 2])
    assert [bool(x) for x in each(world, "recharge_ticks")] == [False, True]
    assert [x < 1 for x in each(world, "battery")] == [False, True]


def test_a_shield_faces_its_prey_so_the_other_defender_has_the_shot():
    """The attacker is between them, and flies at the first."""
    for shooter, hurt in ((0, False), (1, True)):
        world = pair(attacker("pd", 0, 30, 0, -0.1))
        events(world, 3, {shooter: LOCK})
        assert each(world, "shielded") == [{2}, set()]
        assert bool(world.view.heat) == hurt


def test_two_lasers_heat_one_rock_twice_as_fast():
    alone, both = (pair(rock(0, 300, size="large")) for _ in range(2))
    events(alone, 5, {0: LOCK})
    events(both, 5, {0: LOCK, 1: LOCK})
    assert both.view.heat[2] == pytest.approx(2 * alone.view.heat[2])


def test_attackers_take_the_defenders_in_turn():
    world = pair(Attacker(strategy="pd", count=4))
    assert [world.body(row).prey for row in world.view.roster.attackers] == [0, 1, 0, 1]


def test_a_wreck_only_coasts_and_its_hunters_turn_to_the_other():
    world = pair(rock(0, BEHIND), attacker("pd", 0, 1500), depot(0, BEHIND, at_s=0.1), hull=1)
    seen = events(world, 10, {0: UP})
    assert (world.outcome, each(world, "wrecked")) == (None, [True, False])
    assert not world.view.accels[0].any()
    assert not [x for x in seen if x.what in ("refuel", "dock")]
    assert [world.body(row).prey for row in world.view.roster.attackers] == [1]


def test_the_match_is_lost_with_the_last_defender():
    world = pair(rock(0, BEHIND), rock(0, AHEAD), hull=1)
    assert world.step({}).outcome is Outcome.DESTROYED


def test_a_tanker_comes_for_the_one_that_is_dry():
    world = pair(fuel=0.01, rescue=True, rescue_fuel=2)
    events(world, 3, {1: UP})
    (row,) = world.view.roster.rows_of(Kind.TANKER)
    assert (world.body(row).prey, [bool(x) for x in each(world, "rescue_ticks")]) == (
        1,
        [False, True],
    )


def test_an_unknown_craft_is_named():
    with pytest.raises(BadInput, match=r"unknown craft 'sentinal'\. Did you mean 'sentinel'"):
        World(Setup("pair", level_of(), craft=("sentinal",)))


@cache
def two_veterans(folder):
    """The start of a run, in which both have a build."""
    level = find_level("survival").level
    level = replace(level, run=replace(level.run, first_wave=7, start=("mines", "twin", "slug")))
    match = Match(Setup("pair", level, seed=2, craft=PAIR))
    match.seat(1, match.defender("veteran", seat=1))
    views = [match.view]
    with Recorder(match, folder / "pair.odr", "veteran") as recorder:
        match.play(
            match.defender("veteran"), 650, lambda x: (recorder.add(x), views.append(x.view))
        )
    return folder / "pair.odr", views


@pytest.fixture
def recorded(tmp_path_factory):
    return two_veterans(tmp_path_factory.getbasetemp())


def test_two_defenders_are_recorded_sought_and_verified(recorded):
    path, views = recorded
    seats = {x.seat for view in views for x in view.events if x.what is Happening.LAUNCH}
    assert seats == {0, 1}
    assert any(view.defenders[0].kit != view.defenders[1].kit for view in views)
    replay = Replay(path)
    for tick in (*range(650, 0, -37), *range(0, 650, 11)):
        stored, view = replay.view_at(tick), views[tick]
        assert stored.fuel == pytest.approx(view.fuel)
        assert facts(stored._replace(fuel=view.fuel)) == facts(view)
    assert verify(replay).verified


def test_a_forged_second_defender_does_not_verify(recorded, tmp_path):
    def forge(stretch):
        rewrite(stretch.defenders[1], "hull", lambda row, _: 4 + (row > 9))

    verdict = verify(Replay(saved(tmp_path, edited(recorded[0].read_bytes(), 2, forge))))
    assert verdict.message == "Tick 10 is the first that differs, in its hull."


def test_a_match_of_two_can_be_taken_over(recorded):
    taken = TakeOver(Replay(recorded[0]), 150, Scores())
    taken.advance()
    assert taken.match.view.defenders == recorded[1][150].defenders
    assert len(taken.match.step(COAST).defenders) == 2
    taken.run.discard()
