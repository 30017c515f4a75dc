"""The guide arrow: the thrust that returns the defender to its slot.

Near the slot it is the PD law, which cancels the orbit's pull. Far out or at speed that pull is
stronger than the thruster, so the arrow goes with the orbit instead: it starts the trip home of
least squared thrust, in the shortest time that leaves thrust in hand.

It leans into the air, and goes round what is in the way. Beside an asteroid, home is a loop.
"""

from functools import lru_cache

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.clock import WARP
from orbital_defense.game.forecast import foreseen, pushes
from orbital_defense.game.view import View
from orbital_defense.guidance.pd import PD
from orbital_defense.guidance.thrust import saturate
from orbital_defense.orbit import transition
from orbital_defense.pilots.clearance import kept_clear, way_round

_FREQUENCY = 0.0075  # rad/s, critically damped
_LONGEST_PULL = 520.0  # m
_NEAR_M, _FAR_M = 900.0, 1300.0  # between these, one law gives way to the other
_WEIGHTS = np.array([1, 1, 1, 300, 300, 300]) ** 2  # speed counts as the metres it makes in 300 s
_TRIPS_ORBIT_S = WARP * np.geomspace(1.0, 60.0, 40)
_LEANING_TICKS = 20  # it starts to lean this long before a gust
_LOAD = 0.6  # the root mean square thrust of the trip, as a share of the limit


def guide_thrust(n: float, state: Floats) -> Floats:
    """Thrust as a share of the defender's limit, for states relative to the slot."""
    demand = _law(n).accel(state) / tuning.DEFENDER_ACCEL
    squared_size = state**2 @ _WEIGHTS
    near = saturate(demand, 1.0)
    if squared_size.max() <= _NEAR_M**2:
        return near
    share = ((np.sqrt(squared_size) - _NEAR_M) / (_FAR_M - _NEAR_M)).clip(0, 1)[..., None]
    blend: Floats = near + share * (saturate(_with_the_orbit(n, state), 1.0) - near)
    return blend


def guide_arrow(view: View, error: Floats) -> complex:
    """The thrust towards any target, given the defender's state less the target's."""
    if view.roster.obstacles.size:
        way = way_round(view, -complex(error[0], error[1]))
        error = np.array([-way.real, -way.imag, *error[2:]])
    up, along, _ = guide_thrust(view.conditions.n, error).tolist()
    # A force that differs from place to place bends the target's path much as it does the craft's.
    if winds := [force for force in foreseen(view) if not force.local]:
        blown = complex(*pushes(view, [view.seat], _LEANING_TICKS, winds)[0])
        thrust = complex(up, along) - blown / tuning.DEFENDER_ACCEL
        return thrust / max(abs(thrust), 1.0)
    return complex(up, along)


def home(view: View) -> Floats:
    """The state that the defender should return to: the slot's, unless it cannot rest there."""
    for force in foreseen(view):
        if (state := force.home(view.conditions.n, view.own_state)) is not None:
            return state
    return view.slot


def from_home(view: View) -> Floats:
    offset: Floats = view.own_state - home(view)
    return offset


def way_home(view: View) -> complex:
    return kept_clear(view, guide_arrow(view, from_home(view)))


@lru_cache(maxsize=8)
def _law(n: float) -> PD:
    return PD(n, _FREQUENCY, longest_pull=_LONGEST_PULL)


def _with_the_orbit(n: float, state: Floats) -> Floats:
    costs, gains = _trips(n)
    rows = state.shape[:-1]
    loads = (state[..., None] * state[..., None, :]).reshape(*rows, 36) @ costs.reshape(-1, 36).T
    # All the weight falls on the two trips either side of the load, so the arrow never jumps.
    excess = np.log(np.minimum.accumulate(loads, axis=-1) / _LOAD**2 + 1e-12)
    longer = (excess[..., :-1] / (1e-12 - np.diff(excess))).clip(0, 1)
    weights = -np.diff(longer, prepend=1.0, append=0.0)
    gain = (weights @ gains.reshape(-1, 18)).reshape(*rows, 3, 6)
    thrust: Floats = np.einsum("...ij,...j->...i", gain, state)
    return thrust


@lru_cache(maxsize=8)
def _trips(n: float) -> tuple[Floats, Floats]:
    """For each length of trip: its mean squared thrust, a quadratic form, and its first thrust."""
    moments = _TRIPS_ORBIT_S[:, None] * (np.arange(32) + 0.5) / 32
    levers = transition(n, -moments.ravel())[0][:, :, 3:].reshape(*moments.shape, 6, 3)
    gramians = _TRIPS_ORBIT_S[:, None, None] * (levers @ levers.mT).mean(axis=1)
    inverses = np.linalg.inv(gramians) / tuning.DEFENDER_ACCEL
    return inverses / (_TRIPS_ORBIT_S[:, None, None] * tuning.DEFENDER_ACCEL), -inverses[:, 3:]
