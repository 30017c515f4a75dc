"""The slopes of J in closed form, which check those that the lab finds by differences.

From section IV of Venigalla and Scheeres (2021). Their (40) is the slope for a rising periapsis, so
it is negated here for an evader that lowers it.
"""

from typing import NamedTuple

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.orbit.earth import MU
from orbital_defense.orbit.transfer import Orbits, apsis_speed, as_orbits


class Slopes(NamedTuple):
    """What the evader gains, in m/s, for each metre that it moves an apsis from the pursuer's."""

    periapsis: Floats  # J_q
    apoapsis: Floats  # J_Q


def slopes(evader: Orbits, pursuer: Orbits) -> Slopes:
    """J_q and J_Q for craft in one plane. Arrays broadcast.

    Where the periapsides are equal, the evader raises its own; where the apoapsides are, it
    lowers its own.
    """
    qe, Qe, _ = as_orbits(evader, "the evader")
    qp, Qp, _ = as_orbits(pursuer, "the pursuer")
    away = np.where(qe >= qp, 1.0, -1.0)
    J_q = _by_opposite(Qp, qe) - _by_opposite(Qe, qe) + away * (_by_own(qe, Qp) - _by_own(qe, Qe))
    J_Q = _by_opposite(qp, Qe) - _by_opposite(qe, Qe) + away * (_by_own(Qe, qe) - _by_own(Qe, qp))
    return Slopes(np.where(Qe > Qp, 0.0, J_q), np.where(Qe > Qp, J_Q, 0.0))


def _by_opposite(here: Floats, opposite: Floats) -> Floats:
    """How the speed at an apsis changes with the other apsis: Γ₁ and Γ₃."""
    return MU / (here + opposite) ** 2 / apsis_speed(here, opposite)


def _by_own(here: Floats, opposite: Floats) -> Floats:
    """How the speed at an apsis changes with its own radius: Γ₂ and Γ₄."""
    return MU * ((here + opposite) ** -2 - here**-2) / apsis_speed(here, opposite)
