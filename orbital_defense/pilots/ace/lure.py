"""Luring: the ace moves so that an attacker's way to it lies through a rock.

No attacker looks out for debris. Each trial thrust is taken as held, the attacker as flying the
steady thrust that meets it soonest, and the trial is scored by how near that path passes a rock.
"""

from typing import NamedTuple

import numpy as np

from orbital_defense.game import tuning
from orbital_defense.game.clock import WARP
from orbital_defense.game.view import View
from orbital_defense.orbit import transition
from orbital_defense.pilots.ace.queue import GENTLE
from orbital_defense.pilots.lookahead import nearest, points, pushed, trials
from orbital_defense.pilots.perception import Seen

_MEETINGS_ORBIT_S = WARP * np.geomspace(0.1, 6.0, 100)
_AHEAD_ORBIT_S = WARP * np.array([0, 0.25, 0.5, 0.8, 1.2, 1.6, 2.0, 2.5, 3.0, 3.6, 4.3, 5.1, 6.0])
_MOST_ROCKS = 6
_EARLY_ORBIT_S = 0.03 * WARP  # the rock must come at least this long before the hit
_SLACK = 0.04  # the share of its thrust that later thoughts can find, to mend a miss
_THRIFT, _STEADINESS = 0.15, 0.5  # the costs of full thrust and of changing it; a graze costs 1
_HOPELESS = 2.5  # times the miss that would graze the rock
_LEAST_PUSH = 0.7  # of its thrust, that an attacker is expected to use
_NERVE_M = 300.0


class Bait(NamedTuple):
    thrust: complex
    sure: bool  # whether the attacker is now bound for the rock


class Lure:
    def __init__(self, n: float) -> None:
        phi, gamma = transition(n, _MEETINGS_ORBIT_S)
        self._to_meet = points(-np.linalg.solve(gamma[:, :2, :2], phi[:, :2]).astype(float))
        self._coast, self._push = map(points, transition(n, _AHEAD_ORBIT_S))

    def bait(self, view: View, attacker: Seen, debris: list[Seen], last: complex) -> Bait | None:
        """The thrust that best sets the trap, or None if no rock will serve."""
        if not debris:
            return None
        rocks = sorted(debris, key=lambda rock: rock.distance)[:_MOST_ROCKS]
        thrusts, state = trials(last), view.states[attacker.row]
        demands = (state - view.own_state) @ self._to_meet
        demands = demands + tuning.DEFENDER_ACCEL * thrusts[:, None]
        up, along, _ = view.accels[attacker.row].tolist()
        push = max(abs(complex(up, along)), _LEAST_PUSH * attacker.body.max_accel)
        meeting = np.maximum(np.abs(demands), push).argmin(axis=1)
        accels = demands[np.arange(len(thrusts)), meeting]

        paths = (state - view.states[[rock.row for rock in rocks]]) @ self._coast
        when, misses = nearest(paths + pushed(accels, self._push))
        times = _AHEAD_ORBIT_S[:-1] + when * np.diff(_AHEAD_ORBIT_S)
        to_go = _MEETINGS_ORBIT_S[meeting]
        misses[times > to_go[:, None, None] - _EARLY_ORBIT_S] = np.inf
        widths = np.array([rock.body.radius for rock in rocks]) + tuning.ATTACKER_RADIUS
        slack = _SLACK * tuning.DEFENDER_ACCEL * to_go[:, None] ** 2 / 2
        errors = (misses.min(axis=2) / (widths + slack)).min(axis=1)
        costs = errors**2 + _THRIFT * np.abs(thrusts) + _STEADINESS * np.abs(thrusts - last) ** 2
        best = costs.argmin()
        if errors[best] > _HOPELESS:
            return None
        # A gentle law's path is harder to foresee, and it can still be dodged at the last.
        trusted = attacker.body.law not in GENTLE or attacker.distance > _NERVE_M
        return Bait(complex(thrusts[best]), bool(errors[best] < 1) and trusted)
