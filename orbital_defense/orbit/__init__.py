"""How things move near a circular orbit.

States are six-vectors in SI units: x radial (up), y along-track (forward), z cross-track, then
the three rates. Every time in this package is orbit time.
"""

from orbital_defense.orbit.cw import transition
from orbital_defense.orbit.earth import mean_motion
from orbital_defense.orbit.elements import Elements, elements_from_state, state_from_elements
from orbital_defense.orbit.targeting import two_impulse
from orbital_defense.orbit.transfer import transfer_cost

__all__ = [
    "Elements",
    "elements_from_state",
    "mean_motion",
    "state_from_elements",
    "transfer_cost",
    "transition",
    "two_impulse",
]
