"""The guide arrow: the PD thrust that returns the defender to its slot."""

from functools import lru_cache

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.guidance.pd import PD
from orbital_defense.guidance.thrust import saturate

_FREQUENCY = 0.0075  # rad/s, critically damped
_LONGEST_PULL = 520.0  # m


@lru_cache(maxsize=8)
def _law(n: float) -> PD:
    return PD(n, _FREQUENCY, longest_pull=_LONGEST_PULL)


def guide_thrust(n: float, state: Floats) -> Floats:
    """Thrust as a share of the defender's limit, for states relative to the slot."""
    # Height comes first. Far above or below the slot, the tide and the Coriolis force of a dash
    # along the orbit outpull the thruster, so a long way along it must not drown out the height.
    error = state.copy()
    error[..., 1] = state[..., 1].clip(-_LONGEST_PULL, _LONGEST_PULL)
    return saturate(_law(n).accel(error) / tuning.DEFENDER_ACCEL, 1.0)
