"""The attacker's side of Versus: the saddle-point law's arrow, and a stand-in for a person.

The challenger has the veteran's limits. It sees the screen 250 ms late and allows for the keys that
it has pressed since, it thinks ten times a second, and its thrust is all or nothing in eight
directions. It follows the arrow, and lunges when it sees that it is about to miss, up to about
0.1 s later than it might.
"""

import math
from collections import deque
from random import Random

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S, WARP, ticks
from orbital_defense.game.command import Command, Vector
from orbital_defense.game.contact import approach, passing
from orbital_defense.game.rules.versus import RoundState
from orbital_defense.game.view import View
from orbital_defense.orbit.cw import Step
from orbital_defense.pilots.answers import on_keys
from orbital_defense.pilots.attackers.lancer import Lancer
from orbital_defense.pilots.hunter import Matchup
from orbital_defense.pilots.veteran import DELAY_TICKS, MISTIMING_PLAY_S

_THINK_TICKS = ticks(0.1)
_LUNGE_ORBIT_S = 0.6 * WARP  # with longer to go, thrust can mend a miss


def saddle_arrow(view: View, row: int) -> Vector:
    """The way, of length 1, in which the Lancer's law would thrust in this attacker's place."""
    return _arrow(view, row, view.states[row] - view.own_state)


def _arrow(view: View, row: int, relative: Floats) -> Vector:
    body = view.roster.bodies[row]
    lancer = Lancer(Matchup(view.conditions.n, body.max_accel))
    thrust = lancer.steer(0, relative[None], np.array([view.fuel[body.id]])) / body.max_accel
    return float(thrust[0, 0]), float(thrust[0, 1])


class Challenger:
    """The challenger flies each attacker of a round in turn, and watches between them."""

    def __init__(self, seed: int) -> None:
        self._chance = Random(f"{seed} challenger")
        self._views: deque[View] = deque(maxlen=DELAY_TICKS + 1)
        self._unseen: deque[complex] = deque(maxlen=DELAY_TICKS)  # its own accelerations
        self._keys = self._lunge_keys = 0j
        self._lunge_tick = math.inf

    def command(self, view: View) -> Command:
        self._views.append(view)
        late = self._views[0]
        if not (view.roster.attackers and late.roster.attackers):
            self._unseen.append(0j)
            self._keys, self._lunge_tick = 0j, math.inf
            return Command()
        if view.tick % _THINK_TICKS == 0:
            self._think(late, view.tick)
        body, lunge = view.roster.bodies[view.roster.attackers[0]], view.tick >= self._lunge_tick
        keys = self._lunge_keys if lunge else self._keys
        self._unseen.append(keys * (body.burst / TICK_ORBIT_S if lunge else body.max_accel))
        if lunge:
            self._lunge_tick = math.inf
        return Command((keys.real, keys.imag), burst=lunge)

    def _think(self, view: View, now: int) -> None:
        row, n = view.roster.attackers[0], view.conditions.n
        relative, step = (view.states[row] - view.own_state)[None], Step(n, TICK_ORBIT_S)
        for accel in self._unseen:
            relative = step(relative, np.array([[accel.real, accel.imag, 0.0]]))
        self._keys = on_keys(complex(*_arrow(view, row, relative[0])))

        x, y, _, vx, vy, _ = relative[0].tolist()
        distance, closing = approach(x, y, vx, vy)
        miss = complex(*passing(n, x, y, vx, vy))
        lunged = any(abs(x) > 2 * view.roster.bodies[row].max_accel for x in self._unseen)
        versus = RoundState.of(view)
        ready = versus and now >= versus.lunge_tick and not lunged
        near = distance < closing * _LUNGE_ORBIT_S
        if not (ready and near):
            return
        orbit_s = distance / closing
        steered = view.roster.bodies[row].max_accel * orbit_s * orbit_s / 2  # by thrust alone
        if abs(miss) > tuning.HIT_RADIUS + steered:
            delay_ticks = ticks(abs(self._chance.gauss(0, MISTIMING_PLAY_S)))
            self._lunge_tick = min(self._lunge_tick, now + delay_ticks)
            self._lunge_keys = on_keys(-miss)
