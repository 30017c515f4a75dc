"""The arrow and the mark for what a rule sends the player to do, in place of the usual arrow."""

from orbital_defense.pilots.errands import Errand
from orbital_defense.pilots.tactics import Tactics
from orbital_defense.ui.draw import arcs
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.overlays import arrow
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import FUEL

_FRESH_TICKS = 3
_ON_COURSE, _OFF_COURSE = 0.02, 0.06  # m/s; between them the advice stays as it was
_LONGEST_BURN, _SHORTEST = 1.2, 0.12  # m/s for the longest arrow, and the least share of that
_BUSY_PLAY_S = 1.1  # before an impact, the arrow gives way to the closing ring


class ErrandArrow:
    def __init__(self) -> None:
        self._tactics, self._tick = Tactics(), -_FRESH_TICKS
        self._errand: Errand | None = None
        self._on_course = False

    def draw(self, canvas: Canvas, moment: Moment, labels: Labels) -> bool:
        """Returns whether there is an errand."""
        view, own = moment.view, moment.own_point
        if view.tick >= self._tick + _FRESH_TICKS:
            self._tick, self._errand = view.tick, self._tactics.errand(view)
        if not self._errand:
            return False
        burn, mark, _ = self._errand
        self._on_course = abs(burn) < (_OFF_COURSE if self._on_course else _ON_COURSE)
        if mark is not None:
            at = moment.camera.point_of(mark)
            arcs.dashed_ring(canvas, at, 13, 0 if self._on_course else 4, FUEL)
        if any(prompt.play_s < _BUSY_PLAY_S or not prompt.ringed for prompt in moment.prompts):
            return True
        if self._on_course:
            labels.add("arrow", own, 40, ["on course"], FUEL, vital=True)
        else:
            burn *= min(max(abs(burn) / _LONGEST_BURN, _SHORTEST), 1.0) / abs(burn)
            tip = arrow(canvas, own, (burn.real, burn.imag), FUEL)
            if mark is None:
                labels.add("arrow", tip, 12, ["match speed"], FUEL)
        return True
