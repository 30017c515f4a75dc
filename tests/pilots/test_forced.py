"""The cue that an attacker can force a hit, checked by trying to dodge once it shows."""

import numpy as np
import pytest

from orbital_defense.arena.testbed.terms import Ending, Terms
from orbital_defense.game import tuning
from orbital_defense.guidance.thrust import unit
from orbital_defense.pilots.attackers.lancer import Lancer
from orbital_defense.pilots.forced import can_force_hit, forcing_outline
from orbital_defense.pilots.runners import Evade
from tests.duels import chase_together, placed
from tests.scenes import CHASE_OVER, Scene, attacker, entering

DODGES = [(way, wait_ticks) for way in (0, 1, -1) for wait_ticks in (0, 60, 120, 180)]


class Dodge(Evade):
    """Each row waits, and then evades or burns square to the attacker's path. Its seed says how."""

    def __init__(self, n, seeds):
        super().__init__(n, seeds)
        self._how = np.array(DODGES)[seeds]

    def steer(self, tick, own, threat):
        way, wait_ticks = self._how.T[..., None]
        square = way * unit(threat.relative[:, [4, 3, 5]] * (1, -1, 0))
        return np.where(way, square, super().steer(tick, own, threat)) * (tick >= wait_ticks)

    def keep(self, rows):
        super().keep(rows)
        self._how = self._how[rows]


def shows(view):
    return bool(view.roster.attackers) and can_force_hit(view, 1)


@pytest.mark.parametrize(
    ("difficulty", "fuel"),
    [*((name, 10) for name in tuning.DIFFICULTIES), ("easy", 1), ("normal", 1), ("normal", 5)],
)
def test_once_the_cue_shows_no_dodge_escapes_the_lancer(difficulty, fuel):
    for x in (-500, 0, 400):
        scene = Scene(entering("gutman", x), difficulty=difficulty, fuel=fuel)
        scene.play(10, until=lambda v: shows(v) or any(e.what in CHASE_OVER for e in v.events))
        assert shows(scene.view)
        body, state = scene.view.roster.bodies[1], scene.view.states[1]
        terms = Terms(body.max_accel / tuning.DEFENDER_ACCEL, scene.view.fuel[body.id], fuel, 0, 30)
        begins = placed(terms, [state] * len(DODGES))
        begins.seeds[:] = range(len(DODGES))
        assert (chase_together(Lancer, Dodge, terms, begins).ending == Ending.CAPTURE).all()


@pytest.mark.parametrize(("fuel", "forced"), [(0, True), (0.01, True), (1, True), (10, False)])
def test_the_cue_counts_the_defenders_tank(fuel, forced):
    view = Scene(attacker("gutman", 0, 1200, thrust=1.1, fuel=8), fuel=fuel).view
    assert can_force_hit(view, 1) == forced


@pytest.mark.parametrize(("tank", "forced"), [(3, False), (6, True)])
def test_the_cue_counts_the_attackers_tank(tank, forced):
    assert can_force_hit(Scene(attacker("gutman", 0, 1200, fuel=tank), fuel=0).view, 1) == forced


@pytest.mark.parametrize(("thrust", "fuel"), [(1.3, 10), (1.1, 1), (0.85, 0.01)])
def test_the_zone_is_where_the_cue_shows(thrust, fuel):
    accel, orbit_s = thrust * tuning.DEFENDER_ACCEL, 600

    def forced(x, y):
        lancer = attacker("gutman", x, y, thrust=thrust, fuel=accel * orbit_s)
        return can_force_hit(Scene(lancer, fuel=fuel).view, 1)

    corners = forcing_outline(Scene(fuel=fuel).view, accel, orbit_s, np.zeros(2))[::15]
    assert len(corners) == 8
    assert all(forced(*(0.98 * corner).tolist()) for corner in corners)
    assert not any(forced(*(1.05 * corner).tolist()) for corner in corners)
