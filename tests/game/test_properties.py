"""What holds in every match."""

import os
import subprocess
import sys
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.command import Command
from orbital_defense.game.level import (
    Attacker,
    BurstTable,
    Debris,
    Depot,
    Entry,
    Setup,
    ShieldsTable,
)
from orbital_defense.game.tally import digest, full_digest
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.store.levels import find_level
from tests.scenes import AHEAD, Scene, attacker, with_own

sticks = st.tuples(st.floats(-3, 3), st.floats(-3, 3))
commands = st.builds(Command, sticks, st.none() | sticks, st.booleans(), st.booleans())


@settings(max_examples=10)
@given(st.integers(0, 2**63 - 1), st.lists(commands, min_size=8, max_size=8), st.floats(0, 2))
def test_no_craft_exceeds_its_thrust_or_its_tank(seed, script, fuel):
    hunters = [Attacker(strategy=law, fuel=fuel) for law in tuning.BREEDS]
    scene = Scene(*hunters, Entry(), Debris(count=3), seed=seed, fuel=fuel)
    for command in script:
        scene.step(command, times=12)

    spent = dict.fromkeys(scene.views[0].roster.row, 0.0)
    for before, after in pairwise(scene.views):
        assert 0 <= after.defender.battery <= 1
        assert min(after.fuel.values()) >= 0
        assert not after.states[:, 2::3].any()  # play stays in the plane
        for body in before.roster.bodies:
            if body.id in spent and body.id in after.roster.row:
                thrust = np.linalg.norm(after.accels[after.roster.row[body.id]])
                spent[body.id] += thrust * TICK_ORBIT_S
                assert thrust <= body.max_accel * (1 + 1e-12)
                assert spent[body.id] <= body.tank + 1e-9


@settings(max_examples=10)
@given(st.integers(0, 2**63 - 1), st.lists(commands, min_size=8, max_size=8), st.floats(0, 3))
def test_bursts_and_copies_of_them_come_out_of_the_tank_to_the_last_drop(seed, script, fuel):
    hunters = [Attacker(strategy=law, fuel=2 * fuel) for law in tuning.BREEDS]
    scene = Scene(
        *hunters, seed=seed, fuel=fuel, burst=BurstTable(recharge_s=0.2), shields=ShieldsTable()
    )
    for command in script:
        scene.step(command, times=12)
    for before, after in pairwise(scene.views):
        for key, left in after.fuel.items():
            burn = np.linalg.norm(after.accels[after.roster.row[key]]) * TICK_ORBIT_S
            assert left >= 0
            assert before.fuel[key] - left == pytest.approx(burn, abs=1e-4)


def survival(seed):
    match = Match(Setup("survival", find_level("survival").level, "expert", None, seed))
    return match.play(match.defender("random"), 480).digest


ELSEWHERE = """
import sys
from tests.game.test_properties import survival
print(survival(7), "pygame" in sys.modules)
"""


def test_a_seed_gives_the_same_digest_in_another_process_which_never_imports_pygame(request):
    printed = subprocess.run(
        [sys.executable, "-c", ELSEWHERE],
        cwd=request.config.rootpath,
        env=os.environ | {"PYTHONHASHSEED": "12345"},
        capture_output=True,
        text=True,
        check=True,
    ).stdout
    assert printed.split() == [survival(7), "False"]
    assert survival(8) != survival(7)


def changed(view, field, value):
    return (View._replace if field in View._fields else with_own)(view, **{field: value})


@pytest.mark.parametrize(
    "change", [("hull", 2), ("battery", 0.5), ("fuel", {0: 1.0}), ("score", 1)]
)
@pytest.mark.parametrize("hashed", [digest, full_digest])
def test_both_digests_notice_each_part_of_the_state(hashed, change):
    view = Scene().step(AHEAD).view
    assert hashed(changed(view, *change)) != hashed(view)
    assert hashed(view._replace(states=np.nextafter(view.states, 1))) != hashed(view)


@pytest.mark.parametrize(
    "change",
    [
        *((field, 2) for field in ("chain", "chain_ticks", "recharge_ticks", "grace_ticks")),
        *(("link", 0.5), ("heat", {4: 0.5}), ("shielded", frozenset({4})), ("rescue_ticks", 9)),
    ],
)
def test_the_full_digest_notices_what_the_released_one_leaves_out(change):
    view = Scene().step(AHEAD).view
    assert digest(changed(view, *change)) == digest(view)
    assert full_digest(changed(view, *change)) != full_digest(view)


@pytest.mark.parametrize(("altitude_km", "thrust"), [(100, 5), (50_000, 0.1)])
def test_a_level_at_the_limits_of_its_keys_plays(altitude_km, thrust):
    hunters = [attacker(law, 1e5, -1e5, 200, 200, thrust=thrust) for law in tuning.BREEDS]
    hunters += [attacker(law, 0, 0, thrust=thrust) for law in tuning.BREEDS]
    scene = Scene(*hunters, Entry(), Debris(pass_m=1e5), Depot(), altitude_km=altitude_km)
    assert np.isfinite(scene.play(1, scene.pilot("evade")).view.states).all()
    assert scene.view.tick == 60
    assert len(scene.match.minds()) == sum(not tuning.BREEDS[x.strategy].brood for x in hunters)
    assert scene.view.roster.swarm
