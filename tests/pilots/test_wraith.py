"""The Wraith, and the Warden that is built on it."""

import dataclasses
import math
from itertools import groupby

import numpy as np
import pytest

from orbital_defense.game import tuning
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.events import Happening
from orbital_defense.pilots.attackers import wraith
from tests.scenes import DOWN, UP, Scene, attacker, entering


def feint(view):
    return DOWN if 120 <= view.tick < 140 else UP if 140 <= view.tick < 180 else COAST


def run_at_the_flare(x, until_then):
    """How the chase ends, and the tick of the flare."""
    scene, flares = Scene(entering("hybrid", x)), []
    evade = scene.pilot("evade")

    def script(view):
        if scene.mind and scene.mind.striking:
            flares.append(view.tick)
        return evade(view) if flares else until_then(view)

    return scene.chase(script), flares[0]


def test_wraith_studies_on_little_thrust_then_flares_once_and_strikes_at_full():
    scene = Scene(entering("hybrid", 0))
    seen = scene.minds()
    assert [striking for striking, _ in groupby(mind.striking for _, mind in seen)] == [False, True]
    limit = scene.views[0].roster.bodies[1].max_accel
    flare = next(view.tick for view, mind in seen if mind.striking)
    shares = [np.linalg.norm(view.accels[1]) / limit for view in scene.views[1:-1]]
    assert np.mean(shares[:flare]) < 0.5
    assert min(shares[flare:]) > 0.99


@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
def test_wraith_learns_a_steady_burn_and_does_not_flare_at_it(degrees):
    direction = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    seen = Scene(entering("hybrid", -200)).minds(Command(direction), play_s=1.5)
    assert not any(mind.striking for _, mind in seen)
    thrust = tuning.DEFENDER_ACCEL * np.array(direction)
    assert seen[-1][1].estimate == pytest.approx(thrust, abs=2e-5)


@pytest.mark.parametrize("x", [-380, -250, -120])
def test_a_feint_makes_the_wraith_commit_too_soon(x, monkeypatch):
    end, provoked = run_at_the_flare(x, feint)
    assert end is Happening.RUN_DRY

    end, unprovoked = run_at_the_flare(x, lambda view: COAST)
    assert end is Happening.HIT
    assert provoked < unprovoked - 60

    # It is the switch that the feint works on: with that deaf, the same burns do no good.
    monkeypatch.setattr(wraith, "SWITCH", dataclasses.replace(wraith.SWITCH, error_bound=math.inf))
    assert run_at_the_flare(x, feint)[0] is Happening.HIT


def laws_flown(entry, script=COAST):
    return [law for law, _ in groupby(mind.law for _, mind in Scene(entry).minds(script))]


def test_warden_closes_by_the_cheapest_law_and_finishes_by_the_surest():
    flown = laws_flown(entering("adaptive", 0))
    assert (flown[0], flown[-1]) == ("nash", "gutman")


@pytest.mark.parametrize(
    ("y", "fuel", "law"),
    [(150, 15, "pd"), (600, 15, "hybrid"), (600, 3, "nash"), (1500, 15, "nash")],
)
def test_a_warden_that_cannot_force_a_hit_chooses_by_range_and_fuel(y, fuel, law):
    assert Scene(attacker("adaptive", 0, y, thrust=0.9, fuel=fuel)).step().mind.law == law


def test_warden_strikes_sooner_at_a_defender_who_starts_to_run():
    def strike_tick(script):
        seen = Scene(entering("adaptive", 0)).minds(script)
        return next(view.tick for view, mind in seen if mind.law == "gutman")

    assert strike_tick(lambda view: UP) < strike_tick(COAST) - 30


def test_warden_can_be_outlasted_from_an_entry_where_it_hits_a_defender_who_holds():
    for pilot, end in (("hold", Happening.HIT), ("evade", Happening.RUN_DRY)):
        scene = Scene(entering("adaptive", -380))
        assert scene.chase(scene.pilot(pilot)) is end
