"""How the ace keeps clear: the least change to the thrust that it wants.

Each of a spread of thrusts is tried for a moment, with a coast after it. What is left is a miss
distance from each hazard at each time ahead. From that comes what an attacker could still take
away, less what the ace could still add, and the rest must exceed a margin. So it ignores an
attacker until it must act, lets it rush by, and makes it pay to turn round.
"""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import DEFENDER_ID
from orbital_defense.game.clock import TICK_ORBIT_S
from orbital_defense.game.view import View
from orbital_defense.orbit import transition
from orbital_defense.pilots.sight import Seen

Points: TypeAlias = NDArray[np.complex128]

_AHEAD_ORBIT_S = TICK_ORBIT_S * np.array(
    [2, 9, 18, 30, 45, 62, 82, 105, 132, 165, 205, 250, 300, 360, 430, 510, 600, 700, 820]
)
_TRIAL_ORBIT_S = 18 * TICK_ORBIT_S
_HEADINGS = np.exp(2j * np.pi * np.arange(16) / 16)
_SPREAD = np.concatenate((_HEADINGS, 0.45 * _HEADINGS[::2], [0]))
_NUDGES = np.concatenate(([0], 0.15 * _HEADINGS[::2]))
_MOST_HAZARDS = 10
_SHORTFALL_M = 10.0  # lacking this much margin is as bad as full thrust the wrong way
_THRIFT = 0.3
_STEADINESS = 0.4


class Respect(NamedTuple):
    share: float  # of its thrust, that a law can be expected to bring to bear on a dodge
    margin: float  # m
    slow: bool = False  # to react, so that its plume says what it will do through a trial


_DEBRIS = Respect(0.0, 22.0)
_LAWS = {"pd": Respect(0.7, 20.0, slow=True), "nash": Respect(0.8, 20.0, slow=True)}
_ANY_LAW = Respect(1.0, 25.0)
_LATER = 0.15  # the share of its own thrust that it counts on, to dodge debris later


class Dodge:
    def __init__(self, n: float) -> None:
        trial = np.minimum(_AHEAD_ORBIT_S, _TRIAL_ORBIT_S)
        after = _AHEAD_ORBIT_S - trial
        even = np.array([_evening(n, orbit_s) for orbit_s in _AHEAD_ORBIT_S])
        self._coast = _points(even @ transition(n, _AHEAD_ORBIT_S)[0][:, :2])
        self._push = _points(even @ transition(n, after)[0][:, :2] @ transition(n, trial)[1])
        self._after = after

    def steer(self, view: View, hazards: list[Seen], wish: complex, last: complex) -> complex | None:
        """The thrust to fly instead of `wish`, or None if that is safe."""
        if not hazards:
            return None
        rows = [seen.row for seen in hazards]
        paths = (view.states[rows] - view.states[DEFENDER_ID]) @ self._coast
        slow = np.array([[_respect(seen).slow] for seen in hazards])
        paths += slow * view.accels[rows] @ self._push
        needed = self._needed(view, hazards)
        (shortfall,) = _shortfall(paths - self._moved(np.array([wish])), needed)
        if shortfall.max() <= 0:
            return None

        worst = np.argsort(-shortfall, kind="stable")[:_MOST_HAZARDS]
        trials = np.concatenate((_SPREAD, last + _NUDGES, wish + _NUDGES))
        trials /= np.maximum(np.abs(trials), 1)
        lacking = np.maximum(_shortfall(paths[worst] - self._moved(trials), needed[worst]), 0)
        costs = ((lacking / _SHORTFALL_M) ** 2).sum(axis=1) + np.abs(trials - wish)
        costs += _THRIFT * np.abs(trials) + _STEADINESS * np.abs(trials - last) ** 2
        return complex(trials[costs.argmin()])

    def _moved(self, thrusts: Points) -> Points:
        """thrust × 1 × time: how far each trial moves the ace."""
        up, along = thrusts.real[:, None, None], thrusts.imag[:, None, None]
        moved: Points = tuning.DEFENDER_ACCEL * (up * self._push[0] + along * self._push[1])
        return moved

    def _needed(self, view: View, hazards: list[Seen]) -> Floats:
        """hazard × time: the least safe miss."""
        terms = []
        for seen in hazards:
            body, respect = seen.body, _respect(seen)
            burn_orbit_s = view.fuel[body.id] / body.max_accel if body.max_accel else 0.0
            own = (1.0 if body.max_accel else _LATER) * tuning.DEFENDER_ACCEL
            clear = body.radius + tuning.DEFENDER_RADIUS + respect.margin
            lag = _TRIAL_ORBIT_S * respect.slow
            terms.append((clear, respect.share * body.max_accel, burn_orbit_s, lag, own))
        clears, accels, burns, lags, owns = np.array(terms).T[..., None]
        ahead = np.maximum(_AHEAD_ORBIT_S - lags, 0)
        burning = np.minimum(ahead, np.maximum(burns - lags, 0))
        needed: Floats = clears + accels * burning * (ahead - burning / 2)
        return needed - owns * self._after**2 / 2


def _respect(seen: Seen) -> Respect:
    return _LAWS.get(seen.body.law, _ANY_LAW) if seen.body.max_accel else _DEBRIS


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


def _points(matrices: Floats) -> Points:
    """The position rows of a matrix for each time, as column × time."""
    return np.ascontiguousarray((matrices[:, 0] + 1j * matrices[:, 1]).T)


def _shortfall(paths: Points, needed: Floats) -> Floats:
    """The most by which each path (... × hazard × time), straight between times, is too near."""
    start = paths[..., :-1]
    travel = paths[..., 1:] - start
    when = np.minimum(np.maximum(-(start / (travel + 1e-9)).real, 0), 1)
    lacking = needed[:, :-1] + when * (needed[:, 1:] - needed[:, :-1]) - np.abs(start + when * travel)
    worst: Floats = lacking.max(axis=-1)
    return worst
