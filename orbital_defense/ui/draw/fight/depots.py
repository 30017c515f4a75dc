"""Small depots: the loop that each is on, where it is cheap to meet, and the time it has left."""

import math
from functools import lru_cache

import numpy as np
import pygame

from orbital_defense.game.bodies import Body, Kind, Roster
from orbital_defense.game.clock import ticks
from orbital_defense.game.view import View
from orbital_defense.pilots.meeting import Meeting, meetings
from orbital_defense.ui.draw import arcs
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight import prediction
from orbital_defense.ui.draw.fight.field import orbits_ahead
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.palette import FUEL, NIGHT, dimmed, mix

_MOST_LOOPS = 8
_LAST_TICKS = ticks(6.0)  # of its life, which a ring counts down
_DOT_TICKS = 8
_BETTER = 0.05  # m/s that another depot must save to become the best
_LOOP, _BEST_LOOP = mix(NIGHT, FUEL, 0.13), mix(NIGHT, FUEL, 0.26)


@lru_cache(maxsize=2)
def small_depots(roster: Roster) -> list[int]:
    """The rows of the depots that give only a ration."""
    return [row for row in roster.rows_of(Kind.DEPOT) if roster.bodies[row].ration]


class DepotMarks:
    """Two meetings often cost nearly the same, so the best stays so until it is clearly beaten."""

    def __init__(self) -> None:
        self._view: View | None = None  # that they were found in
        self._found: list[Meeting] = []
        self._best: int | None = None  # its depot's id

    def find(self, view: View) -> list[Meeting]:
        """The best meeting comes first."""
        before, bodies = self._view, view.roster.bodies
        rows = [x.row for x in self._found]
        if before and (now := prediction.still_fresh(before, view, 1, rows)) is not None:
            passed = view.tick - before.tick
            return [x._replace(row=now[x.row], ticks=x.ticks - passed) for x in self._found]
        found = meetings(view)
        found.sort(key=lambda x: x.price - _BETTER * (bodies[x.row].id == self._best))
        self._view, self._found = view, found
        self._best = bodies[found[0].row].id if found else None
        return found


def draw_loops(canvas: Canvas, moment: Moment) -> None:
    view, found = moment.view, moment.meetings
    rows = small_depots(view.roster)
    if not (rows and _any_in_reach(moment, rows)):
        return
    rows, best = rows[-_MOST_LOOPS:], found[0].row if found else None
    paths = orbits_ahead(view, rows, 41)
    # Plain lines cost a tenth of smooth ones, and these are too faint for the steps to show.
    for row, loop in zip(rows, (moment.camera.points(paths) * canvas.unit).tolist(), strict=True):
        colour = _BEST_LOOP if row == best else _LOOP
        pygame.draw.lines(canvas.surface, colour, False, loop, max(1, int(canvas.unit)))
    for meeting in found[1:_MOST_LOOPS]:
        arcs.dashed_ring(canvas, moment.camera.point(meeting.position), 6, 4, dimmed(FUEL, 0.4))
    if found:
        _draw_best(canvas, moment, found[0])


def _any_in_reach(moment: Moment, rows: list[int]) -> bool:
    """Whether a loop could be on the screen. A loop is twice as long as it is high."""
    x, y = moment.slot
    reach = 2 * max(math.hypot(a - x, b - y) for a, b in moment.points[rows].tolist())
    return bool(moment.camera.frame.inflate(2 * reach, 2 * reach).collidepoint(x, y))


def _draw_best(canvas: Canvas, moment: Moment, meeting: Meeting) -> None:
    """Dots lead from the depot to its mark, which closes up for a defender who is on course."""
    view, at = moment.view, moment.camera.point(meeting.position)
    ahead = prediction.dotted(view.tick, _DOT_TICKS, meeting.ticks - 1)
    path = prediction.coasting_points(view, ahead, [meeting.row])
    canvas.dots(np.vstack((moment.camera.points(path), at)), dimmed(FUEL, 0.7), 1.2)
    arcs.dashed_ring(canvas, at, 13, 4 if any(meeting.burn) else 0, FUEL)


def draw_time_left(canvas: Canvas, moment: Moment, depot: Body, at: Point, size: float) -> None:
    left_ticks = depot.gone_tick - moment.view.tick
    if left_ticks < _LAST_TICKS:
        arcs.gauge(canvas, at, size + 5, (90, -269), left_ticks / _LAST_TICKS, FUEL)
