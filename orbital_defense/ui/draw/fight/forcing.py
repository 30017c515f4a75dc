"""Which attackers can force a hit. That is slow to work out, so they take turns."""

from collections.abc import Sequence

from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.pilots.forced import can_force_hit, prepare
from orbital_defense.ui.draw.fight.prediction import TURNS


class Forcing:
    """The ids of the attackers that can force a hit."""

    def __init__(self) -> None:
        self._known: dict[int, bool] = {}

    def __contains__(self, key: object) -> bool:
        return isinstance(key, int) and self._known.get(key, False)

    def assess(self, view: View, rows: Sequence[int]) -> None:
        """Work it out for one of these attackers, and forget any others."""
        ids = [view.roster.bodies[row].id for row in rows]
        self._known = {key: self._known[key] for key in self._known if key in ids}
        unknown = [key for key in ids if key not in self._known]
        if unknown or (ids and view.tick % TURNS == 2):
            key = (unknown or list(self._known))[0]
            self._known.pop(key, None)  # so that it goes to the back of the queue
            self._known[key] = can_force_hit(view, view.roster.row[key])


def prepare_captions(match: Match) -> None:
    """Build now the tables that an attacker's caption will need, and not when it arrives."""
    for foe in match.foes:
        prepare(foe)
