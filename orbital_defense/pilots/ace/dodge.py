"""How the ace keeps clear: the least change to the thrust that it wants.

Each trial thrust is held for a moment, with a coast after it. That leaves a miss distance from
each hazard at each time ahead. Take away what an attacker could still close, add what the ace
could still open, and the rest must exceed a margin. So it ignores an attacker until it must act,
lets it rush by, and makes it pay to turn round.
"""

from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Floats, Points
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S, ticks
from orbital_defense.game.forecast import HORIZON_TICKS, bend, foreseen
from orbital_defense.game.view import View
from orbital_defense.orbit import transition
from orbital_defense.pilots.ace.queue import GENTLE, lateness
from orbital_defense.pilots.clearance import places
from orbital_defense.pilots.lookahead import nearest, points, pushed, trials
from orbital_defense.pilots.perception import Seen

_AHEAD_TICKS = np.array(
    [2, 9, 18, 30, 45, 62, 82, 105, 132, 165, 205, 250, 300, 360, 430, 510, 600, 700, 820]
)
_AHEAD_ORBIT_S = TICK_ORBIT_S * _AHEAD_TICKS
_TRIAL_ORBIT_S = 18 * TICK_ORBIT_S
_MOST_HAZARDS = 6
_MARGIN = 22.0  # m; inside the gap that earns a near miss
# Shares of a craft's thrust:
_LATER = 0.15  # its own, that the ace counts on for dodging debris later
_GENTLE = 0.75  # a gentle law's, that it can bring to bear on a dodge
_ALL_OUT = 1.12  # any other's, with some in hand for the ace's own errors
_TOKEN = 0.75  # of the ace's: the most that it credits to an attacker that it will not outrun
_SHORT_RUN = 6.0  # m/s; an attacker with less can be outrun without going far
# The costs of a trial. Differing from the wish by full thrust costs 1.
_THRIFT = 0.3  # for full thrust
_STEADINESS = 0.6  # for changing it by as much
_CAUTION = 20.0  # for lacking the margin that it would give
_LATE_ORBIT_S = 4.0  # kills that are this late cost 1
_LEASH_M, _LEASH_STRETCH_M = 800.0, 200.0  # thrust outwards costs 1 for each stretch past the leash
_LEASH_TIME = 10  # which of the times ahead that is judged at


class _Hazard(NamedTuple):
    clear: float  # m
    accel: float  # that it can close with
    burn_orbit_s: float
    lag_orbit_s: float  # for which it will keep its present thrust
    own_accel: float


class Dodge:
    def __init__(self, n: float) -> None:
        trial = np.minimum(_AHEAD_ORBIT_S, _TRIAL_ORBIT_S)
        after = self._after = _AHEAD_ORBIT_S - trial
        even = np.array([_evening(n, orbit_s) for orbit_s in _AHEAD_ORBIT_S])
        self._coast = points(even @ transition(n, _AHEAD_ORBIT_S)[0][:, :2])
        self._push = points(even @ transition(n, after)[0][:, :2] @ transition(n, trial)[1])
        self._leverage = tuning.DEFENDER_ACCEL * trial * (after + trial / 2)

    def steer(
        self, view: View, hazards: list[Seen], queue: list[Seen], wish: complex, last: complex
    ) -> complex | None:
        """The thrust to fly instead of `wish`, or None if that is safe.

        `hazards` are to be kept clear of, and the attackers in `queue` to be shot in time.
        """
        wished = np.array([wish])
        paths, needed = self._forecast(view, hazards)
        (pressing,) = self._shortfall(wished, paths, needed)
        if not (pressing.any() or lateness(view, queue, wished)[0]):
            return None

        thrusts = trials(last, wish, (wish + last) / 2)
        worst = np.argsort(-pressing, kind="stable")[:_MOST_HAZARDS]
        costs = np.abs(thrusts - wish) + _THRIFT * np.abs(thrusts)
        costs += _STEADINESS * np.abs(thrusts - last) ** 2
        costs += _CAUTION * self._shortfall(thrusts, paths[worst], needed[worst]).sum(axis=1)
        costs += lateness(view, queue, thrusts) / _LATE_ORBIT_S
        if not (_last_stand(view) and any(seen.body.max_accel for seen in hazards)):
            costs += self._straying(view, thrusts)
        return complex(thrusts[costs.argmin()])

    def _forecast(self, view: View, hazards: list[Seen]) -> tuple[Points, Floats]:
        """Each hazard's path relative to a coasting ace, and its least safe miss, at each time."""
        rows = [seen.row for seen in hazards]
        terms = np.reshape([_size_up(view, seen) for seen in hazards], (-1, len(_Hazard._fields)))
        clears, accels, burns, lags, owns = terms.T[..., None]
        paths = (view.states[rows] - view.own_state) @ self._coast
        if rows and foreseen(view):
            bends = places(
                bend(view, np.minimum(_AHEAD_TICKS, HORIZON_TICKS), [*rows, view.seat])
            ).T
            paths += bends[:-1] - bends[-1]
        paths += (lags > 0) * view.accels[rows] @ self._push
        ahead = np.maximum(_AHEAD_ORBIT_S - lags, 0)
        burning = np.minimum(ahead, np.maximum(burns - lags, 0))
        return paths, clears + accels * burning * (ahead - burning / 2) - owns * self._after**2 / 2

    def _shortfall(self, thrusts: Points, paths: Points, needed: Floats) -> Floats:
        """thrust × hazard: the margin that is lacking, as the thrust that would make it up.

        Counted in metres, a far threat would outweigh a near rock.
        """
        when, misses = nearest(paths - pushed(tuning.DEFENDER_ACCEL * thrusts, self._push))
        lacking = needed[:, :-1] + when * (needed[:, 1:] - needed[:, :-1]) - misses
        worst: Floats = (lacking / self._leverage[1:]).max(axis=-1, initial=0)
        return worst

    def _straying(self, view: View, thrusts: Points) -> Floats:
        """The orbit carries a fast craft off faster still, so speed away from the slot is dear."""
        moved = pushed(tuning.DEFENDER_ACCEL * thrusts, self._push[:, _LEASH_TIME])[:, 0, 0]
        away = np.abs(view.from_slot @ self._coast[:, _LEASH_TIME] + moved)
        taut: Floats = np.maximum(away - _LEASH_M, 0) ** 2
        return taut / float(2 * _LEASH_STRETCH_M * self._leverage[_LEASH_TIME])


def _size_up(view: View, seen: Seen) -> _Hazard:
    body, own = seen.body, tuning.DEFENDER_ACCEL
    clear = body.radius + tuning.DEFENDER_RADIUS + _MARGIN
    if not body.max_accel:
        return _Hazard(clear, 0.0, 0.0, 0.0, _LATER * own)
    burn_orbit_s = view.fuel[body.id] / body.max_accel
    if body.law in GENTLE:
        return _Hazard(clear, _GENTLE * body.max_accel, burn_orbit_s, _TRIAL_ORBIT_S, own)
    if _last_stand(view) or body.max_accel < own or view.fuel[body.id] < _SHORT_RUN:
        return _Hazard(clear, _ALL_OUT * body.max_accel, burn_orbit_s, 0.0, own)
    return _Hazard(clear, _TOKEN * own, burn_orbit_s, _TRIAL_ORBIT_S, own)


def _last_stand(view: View) -> bool:
    """Whether the ace may as well outrun a stronger craft, and end too far out to get back."""
    end = view.conditions.duration_ticks
    return view.defender.hull == 1 or (
        end is not None and end - view.tick < view.defender.link * ticks(tuning.LINK_PLAY_S)
    )


def _evening(n: float, orbit_s: float) -> Floats:
    """The 2×2 map after which thrust reaches ½at² in every direction, as it does in free space.

    In orbit it reaches much farther in some directions, over a set that is nearly an ellipse.
    """
    times = orbit_s * (np.arange(16) + 0.5) / 16
    levers = transition(n, times)[0][:, :2, 3:5]
    shape = (levers @ levers.mT / times[:, None, None]).sum(axis=0) / times.sum()
    squares, axes = np.linalg.eigh(shape)
    evening: Floats = axes / np.sqrt(squares) @ axes.T
    return evening
