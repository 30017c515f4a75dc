"""The course of a run: its waves, its offers, its orbits and its win."""

import math
from collections import Counter
from random import Random

import pytest

from orbital_defense.errors import BadInput
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.level import Attacker
from orbital_defense.game.rules.boss import BOSSES
from orbital_defense.game.rules.run import ENDLESS, HOME, RunState, RunTable
from orbital_defense.game.run import build, waves
from orbital_defense.match.setup import setup_named
from orbital_defense.orbit import mean_motion
from orbital_defense.store.cards import cards
from orbital_defense.store.giant_assets import giant_ids
from tests.runs import beat_the_boss, empty_waves, take, to_offers
from tests.scenes import UP, attacker, depot, rock

POOLS = RunTable()


def test_every_id_has_a_card_of_its_kind_and_every_card_an_id():
    ids = {
        "upgrade": [*build.UPGRADES, build.REFIT],
        "orbit": waves.ORBITS,
        "ending": (HOME, ENDLESS),
        "boss": BOSSES,
        "giant": giant_ids(),
        "theme": waves.THEMES,
    }
    assert {x.id: x.kind for x in cards().values()} == {x: kind for kind in ids for x in ids[kind]}
    assert len(build.UPGRADES) >= 18
    assert all(len(cards()[boss].phases) == 3 for boss in BOSSES)


def test_a_cleared_wave_offers_three_upgrades_and_the_pick_is_held_in_the_next():
    scene = empty_waves()
    offers = to_offers(scene)
    assert len(set(offers) & set(build.UPGRADES)) == 3
    view = take(scene, offers[2]).view
    assert (RunState.of(view).wave, view.defender.build, view.picks) == (2, offers[2:], offers[2:])
    assert offers[2] not in to_offers(scene)


def test_a_wave_is_not_cleared_while_an_attacker_is_left_or_announced():
    scene = empty_waves(attacker("gutman", 0, 600, at_s=2))
    to_offers(scene)
    assert scene.ticks_of(Happening.CLEARED)[0] >= scene.ticks_of(Happening.HIT)[0] + ticks(0.9)
    assert RunState.of(scene.view).hits == (1,)


def test_a_pick_that_is_not_on_offer_is_refused_and_the_offers_stand():
    scene = empty_waves()
    with pytest.raises(BadInput, match=r"'ram' is not on offer\. Offers: none"):
        scene.match.pick("ram")
    offers = to_offers(scene)
    with pytest.raises(BadInput, match=", ".join(offers)):
        scene.match.pick("warp")
    assert scene.step().view.picks == offers[:1]


def test_offers_follow_from_the_seed():
    drawn = [to_offers(empty_waves(seed=seed)) for seed in (0, 0, 1, 2)]
    assert drawn[0] == drawn[1]
    assert len(set(drawn)) == 3


def test_every_upgrade_can_be_offered_but_never_before_what_it_needs_nor_if_banned():
    def offered(held, banned=()):
        return {
            name
            for seed in range(150)
            for name in build.offers(POOLS.upgrades, held, banned, Random(seed))
        }

    assert offered(()) == set(POOLS.upgrades) - {"trap", "fuse"}
    assert offered(("decoy", "slug"), ("ram",)) == set(POOLS.upgrades) - {"decoy", "slug", "ram"}


def test_one_offer_always_comes_from_the_family_that_the_build_has_most_of():
    for seed in range(30):
        offers = build.offers(POOLS.upgrades, ("lens", "drill", "ram"), (), Random(seed))
        assert "laser" in [build.FAMILY[name] for name in offers]


def test_when_the_upgrades_run_out_a_refit_mends_the_hull():
    scene = empty_waves(rock(0, 0), banned=tuple(build.UPGRADES))
    assert (to_offers(scene), scene.view.defender.hull) == ((build.REFIT,), 2)
    assert scene.step().view.defender.hull == 3


def test_after_a_pick_the_player_has_time_to_find_the_rocks_again():
    scene = empty_waves(rock(0, -300), rock(0, 5000))
    to_offers(scene)
    view = scene.step().view
    assert view.defender.grace_ticks >= ticks(tuning.FAIR_PLAY_S)
    old = [x.id for x in view.roster.bodies if x.kind is Kind.DEBRIS and not x.born_tick]
    assert old == [1]


def test_waves_grow_and_no_theme_comes_twice_between_bosses():
    setup, sent = setup_named("survival", "normal", None, 0), Counter()
    for seed in range(10):
        assert len({waves.theme_of(POOLS.themes, seed, wave) for wave in (6, 7, 8, 9)}) == 4
    for wave in (wave for wave in range(1, 20) if wave % 5):
        plan = waves.plan(setup, wave, waves.THEMES["patrol"], waves.USUAL, 1.0, Random(wave))
        sent[wave // 5] += sum(isinstance(entry, Attacker) for _, entry in plan)
        assert all(
            x.strategy in waves.laws(POOLS.themes, "normal", wave)
            for _, x in plan
            if type(x) is Attacker
        )
    assert sent[0] < sent[1] < sent[2] < sent[3]


def test_a_new_orbit_changes_the_drift_and_the_night_and_leaves_the_old_sky_behind():
    scene = empty_waves(rock(0, -300), depot(0, 300, fuel=2), first_wave=5).play(1, UP)
    offers = beat_the_boss(scene)
    assert len(set(offers) & set(waves.ORBITS)) == 3
    before, after, orbit = scene.view, take(scene, offers[1]).view, waves.ORBITS[offers[1]]
    old, new = before.conditions, after.conditions
    assert new.n == mean_motion(1000 * orbit.altitude_km)
    assert (new.shadow_half_angle > old.shadow_half_angle) == (new.altitude_km < old.altitude_km)
    assert math.remainder(
        new.sun_angle(after.tick) - old.sun_angle(after.tick), math.tau
    ) == pytest.approx(0, abs=1e-9)
    assert set(before.roster.row) & set(after.roster.row) == {0}
    assert (after.fuel[0], RunState.of(after).orbit) == (10, offers[1])
    (supply,) = after.roster.rows_of(Kind.DEPOT)
    assert after.roster.bodies[supply].ration == pytest.approx(2 * orbit.ration)


def test_the_last_wave_wins_and_going_home_ends_the_run():
    scene = empty_waves(waves=1)
    assert (to_offers(scene), RunState.of(scene.view).won) == ((HOME, ENDLESS), True)
    summary = take(scene, HOME).match.world.summary()
    assert (summary.outcome, summary.waves, summary.picks) == (Outcome.WON, 1, (HOME,))


def test_flying_on_brings_more_waves_and_the_win_stands_when_the_defender_falls():
    scene = empty_waves(attacker("gutman", 0, 300), waves=1, hull=2)
    to_offers(scene)
    assert len(set(take(scene, ENDLESS).view.offers) & set(build.UPGRADES)) == 3
    view = take(scene, next(x for x in scene.view.offers if x != "tank")).play(20).view
    assert (view.defender.hull, view.outcome) == (0, Outcome.WON)
    assert RunState.of(view).wave > 1
    assert scene.count(Happening.VICTORY) == 1


@pytest.mark.parametrize(("wave", "offered"), [(4, False), (6, True)])
def test_the_richest_supplies_are_offered_only_after_the_first_boss(wave, offered):
    others = tuple(name for name in build.UPGRADES if name not in ("scoop", "tank"))
    offers = to_offers(empty_waves(first_wave=wave, banned=others))
    assert ("scoop" in offers, "tank" in offers) == (offered, offered)


def test_a_wave_with_no_hit_pays_double_even_after_a_wave_with_one():
    scene = empty_waves(rock(0, 0), banned=tuple(build.UPGRADES))
    to_offers(scene)
    to_offers(scene.step())  # the rock comes again, and is not armed before the wave is over
    assert RunState.of(scene.view).hits == (1, 0)
    assert [event.points for event in scene.events(Happening.CLEARED)] == [1000, 2000]


@pytest.mark.parametrize(("hull", "mended"), [(1, 4), (3, 5)])
def test_the_belt_fills_the_battery_and_mends_two_more_points_but_never_past_full(hull, mended):
    scene = empty_waves(first_wave=5, orbits=("belt",), hull=5)
    own = scene.match.world.defenders[0]
    own.hull, own.laser.battery = hull, 0.2
    beat_the_boss(scene)
    after = take(scene, "belt").view.defender
    assert (after.hull, after.battery) == (mended, 1)


def test_the_present_orbit_is_not_offered():
    assert set(waves.orbits_offered(("low", "belt", "far"), "belt", Random(0))) == {"low", "far"}


def test_a_pincer_comes_in_pairs_from_both_sides_at_once():
    setup = setup_named("survival", "normal", None, 0)
    plan = waves.plan(setup, 4, waves.THEMES["pincer"], waves.USUAL, 1.0, Random(0))
    sent = [(tick, entry.side) for tick, entry in plan if isinstance(entry, Attacker)]
    ahead, behind = ([tick for tick, x in sent if x == side] for side in ("ahead", "behind"))
    assert ahead == behind != []


def test_a_run_opens_with_one_of_the_gentle_themes():
    opening = {waves.theme_of(POOLS.themes, seed, 1) for seed in range(30)}
    assert opening == {"patrol", "hounds", "stalkers"}
