"""What the veteran and the ace do differently under one rule."""

import math
from typing import ClassVar

from orbital_defense.arrays import Floats
from orbital_defense.game.view import View
from orbital_defense.pilots.errands import Errand


class Tactic:
    rule: ClassVar[str]  # its key in `View.rules`
    wary_burst_play_s = math.inf  # the earliest before impact that the ace dares to burst
    changes_recharge = False  # whether a bot must read the burst's gauge, and not count
    near_enough = 70.0  # m from its post, within which the bot coasts

    def holds_fire(self, view: View) -> bool:
        return False

    def errand(self, view: View) -> Errand | None:
        """A burn that comes before any post or depot. The screen's arrow shows it too."""
        return None

    def steer(self, view: View, unseen: complex) -> complex | None:
        """The share of full thrust, if the tactic does the flying itself. `unseen` is the change
        of velocity that the bot has made since the view."""
        return None

    def fires(self, view: View) -> bool:
        """Whether the rule has a target of its own for the lock."""
        return False

    def post(self, view: View) -> Floats | None:
        """The state that the bot should fly to, or None if it is free to meet depots."""
        return None
