"""Each upgrade does what its card says, where the same scene without it does not."""

import numpy as np
import pytest

from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.events import Happening
from orbital_defense.game.level import ChainTable
from orbital_defense.orbit import elements_from_state, transition
from orbital_defense.pilots import cues
from tests.runs import armed, dummy, underfoot
from tests.scenes import AHEAD, BACK, LOCK, N, attacker, depot, planar, rock, tanker

BURST_UP = Command((1.0, 0.0), burst=True)
LANCER = attacker("gutman", 0, 1000)
FATES = (Happening.KILL, Happening.HIT, Happening.BARRIER)


def fate(scene, script=COAST, play_s=8):
    scene.play(play_s, script, until=FATES)
    return next((event.what for event in scene.view.events if event.what in FATES), None)


def bursting(lead_play_s=cues.BURST_PLAY_S, thrust=(0.0, 0.0), lock=False):
    """Bursts so long before the first attacker would hit."""

    def script(view):
        due = view.burst_ready and cues.impact_play_s(view, 1) <= lead_play_s
        return Command(thrust if due else (0.0, 0.0), lock=lock, burst=due)

    return script


def leaving(y):
    """A dummy with its back turned."""
    return dummy(0, y, 0, 0.05 * np.sign(y))


def coming(x, y):
    """One with its shield to the defender."""
    return dummy(x, y, 0, -0.1 * np.sign(y))


def first_kill_tick(scene, script=LOCK):
    (tick, *_) = scene.play(2, script, until=Happening.KILL).ticks_of(Happening.KILL)
    return tick


def row_of(view, kind):
    (row,) = view.roster.rows_of(kind)
    return row


@pytest.mark.parametrize(("build", "kills"), [("", 1), ("mirror", 2)])
def test_a_mirror_burns_a_second_attacker_through_its_shield(build, kills):
    scene = armed(build, leaving(300), coming(0, 800)).play(0.4, LOCK)
    assert scene.count(Happening.KILL) == kills


def test_a_long_lens_reaches_farther_and_drains_less():
    assert fate(armed("", leaving(650)), LOCK, 0.4) is None
    assert fate(armed("lens", leaving(650)), LOCK, 0.4) is Happening.KILL
    bare, long = (
        1 - armed(x).play(1, Command(aim=(1, 0))).view.defender.battery for x in ("", "lens")
    )
    assert long == pytest.approx(0.85 * bare)


def test_a_drill_kills_through_a_shield_in_a_third_more_time():
    assert fate(armed("", coming(0, 400)), LOCK, 1) is None
    bored, open_ = (first_kill_tick(armed("drill", x)) for x in (coming(0, 400), leaving(400)))
    assert bored == pytest.approx(open_ / 0.75, abs=2)


def test_overcharge_does_nothing_without_a_chain_and_doubles_the_beam_with_a_full_one():
    plain = first_kill_tick(armed("", leaving(300), underfoot(count=4)))
    assert first_kill_tick(armed("overcharge", leaving(300))) == plain
    assert first_kill_tick(armed("overcharge", leaving(300), underfoot(count=4))) <= plain / 2 + 1


def test_after_a_burst_a_flash_capacitor_makes_the_beam_hot_for_a_while():
    plain, flashed = (armed(x, leaving(300)).step(BURST_UP) for x in ("", "flash"))
    assert first_kill_tick(flashed) < first_kill_tick(plain) / 2
    late = armed("flash", leaving(300)).step(BURST_UP).play(1.5)
    assert late.match.world.defenders[0].laser.power == 1


@pytest.mark.parametrize(("build", "kills"), [("", 1), ("cookoff", 3)])
def test_a_cook_off_sets_off_its_neighbour_and_that_one_the_next(build, kills):
    line = leaving(300), coming(0, 650), coming(0, 1000), coming(0, 2000)
    assert armed(build, *line).play(0.5, LOCK).count(Happening.KILL) == kills


def test_a_wake_mine_coasts_on_the_orbit_that_the_burst_left():
    start = planar(100, 0, 0.2, 0)
    view = armed("mines", start=start).step(BURST_UP).play(2).view
    unforced = transition(N, view.tick * TICK_ORBIT_S)[0] @ start
    assert view.states[row_of(view, Kind.MINE)] == pytest.approx(unforced, abs=1e-6)


@pytest.mark.parametrize(("build", "end"), [("", None), ("mines", Happening.KILL)])
def test_a_lancer_that_a_late_burst_has_beaten_flies_into_the_mine(build, end):
    assert fate(armed(build, LANCER), bursting(), 4) is end


def test_a_seeder_leaves_a_mine_on_the_depots_orbit_which_kills_and_spares_its_owner():
    scene = armed("seeder", LANCER, underfoot()).step()
    assert scene.view.states[row_of(scene.view, Kind.MINE)] == pytest.approx(np.zeros(6))
    assert fate(scene) is Happening.KILL
    assert scene.view.defender.hull == 3


@pytest.mark.parametrize(("build", "end"), [("seeder", None), ("seeder fuse", Happening.KILL)])
def test_a_fuse_sets_a_mine_off_from_farther_away(build, end):
    pair = depot(0, -30, fuel=1), coming(0, -120)
    assert fate(armed(build, *pair), play_s=0.2) is end


@pytest.mark.parametrize(("build", "kills"), [("seeder", 1), ("seeder fuse", 2)])
def test_a_fused_mine_catches_an_attacker_far_from_the_one_that_set_it_off(build, kills):
    scene = armed(build, depot(0, -30, fuel=1), coming(0, -80), coming(0, -400))
    assert scene.play(0.2).count(Happening.KILL) == kills


@pytest.mark.parametrize(("x", "y"), [(0, 700), (500, -400), (-600, 0)])
def test_a_slug_curves_into_a_shield_from_any_side(x, y):
    target = dummy(x, y, -x / 700, -y / 700)
    assert fate(armed("", target), LOCK, 0.8) is None
    assert fate(armed("slug", target), LOCK, 0.8) is Happening.KILL


def test_slugs_are_spent_and_depots_make_more():
    scene = armed("slug", coming(0, 700), underfoot(1, count=3))
    left = [scene.play(play_s, LOCK).view.defender.kit.get("slugs", 0) for play_s in (0, 0.5, 1)]
    assert left == [3, 2, 3]


@pytest.mark.parametrize(("law", "fooled"), [("nash", 1), ("hybrid", 1), ("pd", 0), ("gutman", 0)])
def test_a_decoy_fools_only_the_laws_that_work_from_an_estimate(law, fooled):
    scene = armed("decoy", attacker(law, 0, 900), underfoot()).play(0.5)
    assert scene.count(Happening.FOOLED) == fooled


def stalker_and_decoy(build):
    bait = depot(0, 400, fuel=1, radius_m=400)
    return armed(build, attacker("nash", 0, 1000), bait).play(7, until=Happening.POP)


def test_a_fooled_attacker_strikes_the_decoy_and_then_hunts_the_defender_again():
    scene = stalker_and_decoy("decoy")
    assert [x.what for x in scene.view.events] == [Happening.POP]
    assert (scene.views[-2].roster.bodies[1].prey, scene.view.roster.bodies[1].prey) == (4, 0)


def test_a_booby_trap_kills_what_hunts_the_decoy():
    trapped = stalker_and_decoy("decoy trap")
    assert trapped.count(Happening.KILL) == 1
    assert trapped.view.tick < stalker_and_decoy("decoy").view.tick - ticks(0.3)  # before a touch


def test_a_twin_burst_comes_at_once_and_the_spare_must_then_recharge():
    assert armed("twin").view.burst_charges == 2
    plain, twin = (armed(x).play(2, BURST_UP).ticks_of(Happening.BURST) for x in ("", "twin"))
    assert np.diff(plain).tolist() == [60]
    assert np.diff(twin).tolist() == [13, 60]
    plain, twin = (armed(x).step(BURST_UP).view.fuel[0] for x in ("", "twin"))
    assert twin == pytest.approx(plain + 0.2)
    assert armed("twin", fuel=0.5).step(BURST_UP).view.fuel[0] == 0


def test_a_ram_destroys_what_it_bursts_at_and_slows_the_recharge():
    at_it = bursting(0.3, (0.0, 1.0))
    assert fate(armed("", LANCER), at_it) is Happening.HIT
    scene = armed("ram", LANCER)
    assert fate(scene, at_it) is Happening.KILL
    assert (scene.view.defender.hull, scene.view.defender.craft.recharge_ticks) == (3, ticks(1.5))
    assert fate(armed("ram", LANCER).step(BURST_UP)) is Happening.HIT  # too early


def test_a_pulse_strips_the_near_shields_for_a_moment():
    scene = armed("pulse", coming(0, 400), coming(0, -900))
    scene.step(Command((0.0, 1.0), burst=True)).step()
    assert 1 not in scene.view.defender.shielded
    assert 1 in scene.play(1).view.defender.shielded
    assert (
        1
        in armed("", coming(0, 400))
        .step(Command((0.0, 1.0), burst=True))
        .step()
        .view.defender.shielded
    )


def test_a_pulse_charges_the_battery_from_each_shield_that_it_strips():
    def battery(*attackers):
        scene = armed("pulse", *attackers).play(0.9, Command(aim=(1, 0)))
        return scene.step(Command((0.0, 1.0), burst=True)).view.defender.battery

    assert battery(coming(0, 400), coming(0, -900)) == pytest.approx(battery() + 0.12)


def test_a_matador_has_its_burst_back_after_a_late_dodge():
    plain, matador = (
        armed(x, LANCER).play(5, bursting(), until=Happening.DODGE).view for x in ("", "matador")
    )
    assert (plain.burst_ready, matador.burst_ready) == (False, True)
    assert matador.fuel[0] > plain.fuel[0] + 0.39


@pytest.mark.parametrize(("build", "bursts"), [("", 2), ("jammer", 1)])
def test_a_jammer_keeps_a_wraith_from_copying_the_burst(build, bursts):
    scene = armed(build, attacker("hybrid", 0, 900)).play(0.5).step(BURST_UP).play(0.2)
    assert scene.count(Happening.BURST) == bursts


@pytest.mark.parametrize(
    ("build", "shielded"), [("", {"hybrid", "gutman"}), ("jammer", {"gutman"})]
)
def test_a_jammer_takes_a_wraiths_shield_and_not_a_lancers(build, shielded):
    scene = armed(build, attacker("hybrid", 0, 900, 0, -1), attacker("gutman", 0, -900, 0, 1))
    view = scene.play(0.2).view
    assert {x.law for x in view.roster.bodies if x.id in view.defender.shielded} - {
        "pd"
    } == shielded


def test_a_torch_burns_what_is_behind_and_not_what_is_ahead():
    assert fate(armed("torch", coming(0, 300)), BACK, 0.5) is Happening.KILL
    assert fate(armed("torch", coming(0, 300)), AHEAD, 0.5) is None
    assert fate(armed("", coming(0, 300)), BACK, 0.5) is None


@pytest.mark.parametrize(("build", "taken"), [("", 0), ("scoop", 1)])
def test_a_scoop_takes_a_depot_from_twice_as_far(build, taken):
    scene = armed(build, depot(0, 75, fuel=1, radius_m=18)).step(times=2)
    assert scene.count(Happening.REFUEL) == taken


def test_a_siphon_gives_fuel_and_charge_for_a_kill():
    plain, fed = (
        armed(x, leaving(300)).step(BURST_UP).play(1, LOCK, until=Happening.KILL).view
        for x in ("", "siphon")
    )
    assert fed.fuel[0] > plain.fuel[0] + 0.3
    assert fed.defender.battery > plain.defender.battery + 0.05


@pytest.mark.parametrize(("build", "depots"), [("", 0), ("salvage", 2)])
def test_salvage_turns_a_rock_or_a_fourth_kill_into_a_depot_that_circles_the_slot(build, depots):
    wrecks = rock(0, 200), *(leaving(y) for y in (250, 300, 350, 400, 450))
    scene = armed(build, *wrecks).play(0.5, Command(aim=(0, 1))).play(2, LOCK)
    rows = list(scene.view.roster.rows_of(Kind.DEPOT))
    assert (scene.count(Happening.KILL), len(rows)) == (5, depots)
    x_d, y_d, *_ = elements_from_state(scene.view.states[rows], N)
    assert np.hypot(x_d, y_d).tolist() == pytest.approx([0] * depots, abs=1e-6)


@pytest.mark.parametrize(("build", "hull"), [("", 2), ("patch", 4)])
def test_repair_drones_mend_the_hull_from_depots_and_never_past_full(build, hull):
    assert armed(build, rock(0, 0), underfoot(0.2, count=45)).play(0.4).view.defender.hull == hull


def test_an_aegis_spends_a_chain_of_three_in_place_of_the_hull_and_its_links_lapse_sooner():
    full, short = (armed("aegis", LANCER, underfoot(count=x)) for x in (2, 1))
    assert (fate(full), full.view.defender.hull, full.view.defender.chain) == (
        Happening.BARRIER,
        3,
        1,
    )
    assert fate(short) is Happening.HIT
    assert full.view.defender.craft.lapse_ticks == ticks(6)


def test_an_aegis_takes_a_full_chain_where_none_is_as_long_as_three():
    assert (
        fate(armed("aegis", LANCER, underfoot(), chain=ChainTable(longest=2))) is Happening.BARRIER
    )


def test_an_aegis_blasts_what_is_near_as_it_takes_the_hit():
    scene = armed("aegis", rock(0, 0, at_s=0.2), coming(0, -500), underfoot(count=2))
    assert scene.play(2, until=Happening.BARRIER).count(Happening.KILL) == 1


def test_a_drop_tank_holds_twice_as_much_and_costs_a_point_of_hull():
    scene = armed("tank", underfoot(5))
    assert (scene.view.fuel[0], scene.view.defender.hull, scene.view.defender.craft.full_hull) == (
        20,
        2,
        2,
    )
    scene.play(5.1, lambda view: Command(((-1) ** view.tick, 0)), until=Happening.REFUEL)
    assert scene.view.fuel[0] - scene.views[-2].fuel[0] == pytest.approx(3.75, abs=0.03)
    assert armed("tank", hull=1).view.defender.hull == 1


def test_a_mirror_passes_over_a_rock_for_an_attacker():
    scene = armed("mirror", rock(0, 500), leaving(300), coming(0, 800)).step(Command(aim=(0, 1)))
    (fork,) = scene.view.defender.forks
    assert fork.end == pytest.approx((0, 800), abs=1)


def test_a_lens_gives_no_range_to_a_craft_with_no_laser():
    assert armed("lens", laser=False).view.defender.craft.laser_range == 0


@pytest.mark.parametrize(("battery", "drills"), [(0.26, True), (0.24, False)])
def test_a_lock_does_not_drill_with_the_last_quarter_of_the_battery(battery, drills):
    scene = armed("drill", coming(0, 400))
    scene.match.world.defenders[0].laser.battery = battery
    assert (scene.step(LOCK).view.defender.beam is not None) == drills


@pytest.mark.parametrize(("later_ticks", "hull"), [(35, 3), (36, 2)])
def test_a_ram_lasts_for_06_s_after_the_burst(later_ticks, hull):
    scene = armed("ram", rock(0, 900)).step(BURST_UP).step(times=later_ticks - 1)
    sky = scene.match.world.sky
    sky.move(1, sky.states[0])
    assert scene.step().view.defender.hull == hull


def test_a_torch_burns_in_proportion_to_the_thrust():
    full, half = (
        armed("torch", coming(0, 300)).step(Command((0.0, -x))).view.heat[1] for x in (1.0, 0.5)
    )
    assert half == pytest.approx(full / 2)


def test_a_pulse_takes_no_charge_from_a_rock_or_an_open_shield():
    scene = armed("pulse", rock(0, -300), dummy(0, -400, 0, -1), sun_deg=130)
    scene.match.world.defenders[0].laser.battery = 0.5
    assert scene.step(BURST_UP).view.defender.battery == 0.5


@pytest.mark.parametrize(
    ("command", "slugs"), [(COAST, 0), (Command(aim=(1, 0)), 0), (Command(aim=(0, 1)), 1)]
)
def test_a_slug_is_fired_only_at_what_the_player_is_firing_at(command, slugs):
    assert armed("slug", coming(0, 700)).step(command).count(Happening.LAUNCH) == slugs


def test_slugs_are_fired_a_second_apart():
    scene = armed("slug", coming(0, 600), coming(0, -700)).play(1.1, LOCK)
    assert scene.ticks_of(Happening.LAUNCH) == [1, 1 + ticks(1)]


def test_a_decoy_fools_one_attacker_at_a_time():
    scene = armed("decoy", attacker("nash", 0, 900), attacker("nash", 0, -900), underfoot())
    assert scene.play(0.5).count(Happening.FOOLED) == 1


def test_an_aegis_is_not_spent_on_a_blow_during_the_grace():
    scene = armed("aegis", rock(0, 0), underfoot(0.05, count=2), rock(0, 300, 0, -20)).play(0.5)
    assert (scene.count(Happening.GLANCE), scene.count(Happening.BARRIER)) == (1, 0)
    assert scene.view.defender.chain == 3


def test_repair_drones_save_nothing_up_from_depots_taken_with_a_whole_hull():
    depots = underfoot(count=11), underfoot(0.3, count=11)
    scene = armed("patch", *depots, rock(0, 300, 0, -20)).play(0.4)
    assert (scene.count(Happening.HIT), scene.count(Happening.REPAIR)) == (1, 0)


def test_a_tanker_does_not_set_off_what_a_depot_does():
    scene = armed("seeder", tanker(0, 0, 2, 0)).step()
    assert (scene.count(Happening.REFUEL), scene.count(Happening.LAUNCH)) == (1, 0)


def test_a_wraiths_copy_of_a_burst_does_not_set_off_what_the_defenders_own_does():
    scene = armed("mines", attacker("hybrid", 0, 900)).play(0.5).step(BURST_UP).play(0.2)
    assert (scene.count(Happening.BURST), scene.count(Happening.LAUNCH)) == (2, 1)
