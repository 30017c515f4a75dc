"""The green arrow in a level with small depots: the burn for the best meeting, or the way home.

A coast can be on the very edge of a depot's reach, and a craft on the edge of too far out. So each
of the arrow's choices sticks until the other is clearly right, and it turns smoothly.
"""

import math
from collections.abc import Callable
from enum import Enum, auto

from orbital_defense.game.command import Vector
from orbital_defense.game.forecast import forecast
from orbital_defense.game.view import View
from orbital_defense.pilots.meeting import ASTRAY_M, Meeting
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.overlays import arrow
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import FUEL

_BACK_M = 250.0  # beyond the ring: having turned for home, it turns to depots again
_SURE = 0.8  # of a depot's reach: a coast this near is on course, until it would miss
_TURNING_PLAY_S = 0.06
_LONGEST_BURN = 1.2  # m/s, for the longest arrow
_BUSY_PLAY_S = 1.1  # before an impact, the arrow gives way to the closing ring
_SHORTEST = 0.12  # of that arrow


class Advice(Enum):
    BURN = auto()
    COAST = auto()
    HOME = auto()


class DepotArrow:
    def __init__(self) -> None:
        self.advice = Advice.HOME
        self.burn: Vector = (0.0, 0.0)  # m/s, as drawn
        self._depot: int | None = None  # its id
        self._astray = False
        self._play_s = 0.0

    def follow(self, moment: Moment, *, homing: bool) -> None:
        """`homing` is whether the player is holding a key that flies home."""
        view, passed_play_s = moment.view, max(0.0, moment.play_s - self._play_s)
        self._play_s = moment.play_s
        beyond = view.slot_range - view.conditions.rings[-1]
        self._astray = beyond > (_BACK_M if self._astray else ASTRAY_M)
        if homing or self._astray or not moment.meetings:
            self.advice, self._depot = Advice.HOME, None
            return

        meeting = moment.meetings[0]
        depot = view.roster.bodies[meeting.row].id
        before, self._depot = self.advice if depot == self._depot else None, depot
        on_course = _miss(view, meeting) < (1.0 if before is Advice.COAST else _SURE)
        self.advice = Advice.COAST if on_course else Advice.BURN
        lag = math.exp(-passed_play_s / _TURNING_PLAY_S) if before is Advice.BURN else 0.0
        up, along = (
            new + lag * (old - new) for new, old in zip(meeting.burn, self.burn, strict=True)
        )
        self.burn = up, along

    def draw(
        self, canvas: Canvas, moment: Moment, labels: Labels, home: Callable[[], Vector]
    ) -> None:
        """`home` gives the thrust that returns the defender to its slot."""
        if any(prompt.play_s < _BUSY_PLAY_S or not prompt.ringed for prompt in moment.prompts):
            return  # one thing at a time
        own, size = moment.own_point, math.hypot(*self.burn)
        if self.advice is Advice.HOME:
            if (tip := arrow(canvas, own, home(), FUEL)) != own:
                labels.add("arrow", tip, 12, ["home"], FUEL)
        elif self.advice is Advice.COAST:
            labels.add("arrow", own, 40, ["on course"], FUEL, vital=True)
        elif size:
            scale = min(max(size / _LONGEST_BURN, _SHORTEST), 1.0) / size
            arrow(canvas, own, (self.burn[0] * scale, self.burn[1] * scale), FUEL)


def _miss(view: View, meeting: Meeting) -> float:
    """The gap at the meeting's time for a defender who only coasts, in the depot's reaches."""
    own, depot = forecast(view, [max(meeting.ticks, 0)], [view.seat, meeting.row])[0, :, :2]
    x, y = (own - depot).tolist()
    return math.hypot(x, y) / (
        view.roster.bodies[meeting.row].radius + view.defender.craft.depot_reach
    )
