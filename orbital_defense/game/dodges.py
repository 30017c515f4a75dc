"""Late dodges: which attackers a burst came just in time for, and when each has been slipped."""

from collections.abc import Set

from orbital_defense.game import tuning
from orbital_defense.game.clock import WARP
from orbital_defense.game.contact import approach
from orbital_defense.game.laser import Shielded
from orbital_defense.game.sky import Sky


class Dodges:
    def __init__(self, seat: int) -> None:
        self._seat = seat
        self.pending: set[int] = set()  # ids

    def note_burst(self, sky: Sky, shielded: Shielded) -> None:
        """Note the attackers about to hit. With shields, only the shielded ones count."""
        for row in sky.roster.solo:
            key, (distance, closing) = sky.roster.bodies[row].id, self._approach(sky, row)
            late = distance - tuning.HIT_RADIUS <= closing * tuning.LATE_DODGE_PLAY_S * WARP
            waiting = sky.roster.bodies[row].station
            if late and not waiting and (shielded is None or key in shielded):
                self.pending.add(key)

    def slipped(self, sky: Sky, lost: Set[int], struck: Set[int]) -> list[int]:
        """The rows of the attackers that have now gone by, or been destroyed, without a hit."""
        rows = sorted(sky.roster.row[key] for key in self.pending if key in sky.roster.row)
        over = [row for row in rows if row in lost or self._approach(sky, row)[1] <= 0]
        self.pending = {sky.roster.bodies[row].id for row in rows if row not in over}
        return [row for row in over if row not in struck]

    def _approach(self, sky: Sky, row: int) -> tuple[float, float]:
        x, y, _, vx, vy, _ = (sky.states[row] - sky.states[self._seat]).tolist()
        return approach(x, y, vx, vy)
