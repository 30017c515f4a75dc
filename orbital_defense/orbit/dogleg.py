"""The best way to share a plane change between the two burns of a transfer.

The total cost is not convex in the split: it can have a minimum near each end and a maximum
between them, which bisection on its slope may find instead. So this module does not search the
split directly.

A burn is the third side of a triangle whose other sides are the speeds before and after it. Its
slope against the turn is that triangle's height, and at a minimum the two heights are equal.
Every speed at the apoapsis is at most every speed at the periapsis, so the minimum that matters
is the one that leaves the periapsis burn the smaller of the two turns with that height. That
turn has a closed form, and the sum of both turns then rises steadily with the apoapsis turn:
one root, which Newton's method finds in a few steps.
"""

import numpy as np

from orbital_defense.arrays import Floats

Speeds = tuple[Floats, Floats]  # on either side of a burn, in any order
_NEWTON_STEPS = 5  # leaves the cost within 0.1 mm/s of the least
_TINY = 1e-12  # m/s; keeps the slopes finite where a burn has nothing to do


def burn_size(speeds: Speeds, turn: Floats) -> Floats:
    """The law of cosines, in a form that stays exact for small burns."""
    one, other = speeds
    size: Floats = np.sqrt((one - other) ** 2 + 4 * one * other * np.sin(turn / 2) ** 2)
    return size


def apoapsis_turn(apoapsis: Speeds, periapsis: Speeds, plane_change: Floats) -> Floats:
    """How much of `plane_change`, in rad, to make in the apoapsis burn."""
    product, gap = apoapsis[0] * apoapsis[1], np.abs(apoapsis[0] - apoapsis[1]) + _TINY
    slow, fast = np.minimum(*periapsis), np.maximum(*periapsis)

    def periapsis_turn(height: Floats) -> tuple[Floats, Floats]:
        """The turn at which the periapsis triangle has this height, and its slope."""
        near = np.sqrt(np.maximum(slow * slow - height * height, _TINY))
        far = np.sqrt(np.maximum(fast * fast - height * height, _TINY))
        size = far - near
        return np.arcsin(height * size / (slow * fast)), size / (near * far)

    # Two estimates from below: one exact for small turns, and one for large.
    share = gap / (gap + (fast - slow) * product / (slow * fast))
    most = periapsis_turn(np.minimum(*apoapsis))[0]
    turn: Floats = np.maximum(share * plane_change, plane_change - most)
    for _ in range(_NEWTON_STEPS):
        # The tangent of the half angle gives both sine and versine for one call.
        tangent = np.tan(turn / 2)
        rise = 2 * product * tangent / (1 + tangent * tangent)  # product × sin(turn)
        fall = rise * tangent  # product × (1 − cos(turn))
        size = np.sqrt(gap * gap + 2 * fall)
        height = rise / size
        other, other_slope = periapsis_turn(height)
        slope = 1 + other_slope * (product - fall - height * height) / size
        turn += (plane_change - turn - other) / np.maximum(slope, 0.5)
        turn = np.minimum(np.maximum(turn, 0), plane_change)
    return turn
