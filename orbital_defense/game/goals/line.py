"""The tow line: a damped spring between a defender and its cargo, which only pulls.

The damping is in proportion to the stretch (Hunt and Crossley's law), so the tension rises from
nothing as the line goes taut. The two ends get equal and opposite forces.
"""

import math
from typing import Annotated, TypeAlias

from msgspec import Meta, Struct

from orbital_defense.arrays import Floats
from orbital_defense.game.bodies import Roster
from orbital_defense.game.bounds import Count
from orbital_defense.game.clock import TICK_ORBIT_S

LENGTH = 150.0  # m, unstretched. It is also the range from which cargo is hooked
SNAP_LENGTH = 230.0
STIFFNESS = 2e-4  # the defender's m/s² for each metre of stretch
DAMPING = 2.5  # the tension is this share more for each m/s at which the line lengthens
_STEPS = 4  # to a tick, since the line goes taut and slack within one

Mass: TypeAlias = Annotated[float, Meta(ge=0.25, le=10)]  # times the defender's


class TowLine(Struct, frozen=True):
    seat: Count
    cargo: Count  # its id
    mass: Mass

    def pull(self, accels: Floats, states: Floats, roster: Roster, n: float) -> None:
        """Add the mean tension over the next tick, given all else that is in `accels`."""
        row = roster.row.get(self.cargo)
        if row is None or self.seat >= roster.seats:
            return
        x, y, _, vx, vy, _ = (states[row] - states[self.seat]).tolist()
        ax, ay, _ = (accels[row] - accels[self.seat]).tolist()
        both, step, half = 1 + 1 / self.mass, TICK_ORBIT_S / _STEPS, TICK_ORBIT_S / _STEPS / 2
        (pull_x, pull_y), up, along = _tension(x, y, vx, vy), 0.0, 0.0
        for _ in range(_STEPS):
            free_x, free_y = ax + 3 * n * n * x + 2 * n * vy, ay - 2 * n * vx
            x, y = x + half * vx, y + half * vy
            pull_x, pull_y = _tension(
                x, y, vx + half * (free_x - both * pull_x), vy + half * (free_y - both * pull_y)
            )
            vx, vy = vx + step * (free_x - both * pull_x), vy + step * (free_y - both * pull_y)
            x, y = x + half * vx, y + half * vy
            up, along = up + pull_x / _STEPS, along + pull_y / _STEPS
        accels[self.seat, :2] += up, along
        accels[row, :2] -= up / self.mass, along / self.mass


def _tension(x: float, y: float, vx: float, vy: float) -> tuple[float, float]:
    """The defender's acceleration, from cargo with this relative state."""
    distance = math.sqrt(x * x + y * y)
    if distance <= LENGTH:
        return 0.0, 0.0
    damped = max(0.0, 1 + DAMPING * (x * vx + y * vy) / distance)
    each_metre = STIFFNESS * (distance - LENGTH) * damped / distance
    return each_metre * x, each_metre * y
