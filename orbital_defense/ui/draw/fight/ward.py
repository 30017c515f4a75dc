"""A ward: its hull, its orbit, and which attackers hunt it."""

import math

import numpy as np

from orbital_defense.game.progress import WardState
from orbital_defense.game.view import View
from orbital_defense.ui.draw import arcs, streaks
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.field import one_orbit
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.palette import DANGER, NIGHT, WARD, Colour, dimmed

_LEAST_SIZE = 25.0
_MOST_SEGMENTS = 8
_GAP_DEGREES = 14
_MOST_HUNTERS = 8
_DASH_PITCH, _MOST_DASHES = 26.0, 40
_CLEAR_OF_HUNTER = 40.0
_BADGE_OFFSET = 25.0


def row_of(view: View) -> int | None:
    ward = WardState.of(view)
    return view.roster.row.get(ward.id) if ward else None


def full_hull(view: View) -> int:
    return ward.full_hull if (ward := WardState.of(view)) else 0


def hull_of(view: View) -> int:
    """What is left of the ward's. It is 0 with no ward."""
    return 0 if (row := row_of(view)) is None else view.roster.bodies[row].hull


def ward_lost(view: View) -> bool:
    return row_of(view) is not None and not hull_of(view)


def hull_colour(hull: int, full: int) -> Colour:
    return DANGER if hull < full and hull <= max(1, full / 3) else WARD


def ward_size(moment: Moment, row: int) -> float:
    camera = moment.camera
    return max(
        moment.view.roster.bodies[row].radius * camera.scale, _LEAST_SIZE * camera.craft_size
    )


def hunters(view: View) -> list[int]:
    """The rows of the attackers that hunt the ward."""
    return [row for row in view.roster.attackers if view.roster.prey_of(row) == row_of(view)]


def draw_ward(canvas: Canvas, at: Point, size: float, hull: int, full: int, turn: float) -> None:
    """Inside a ring with a segment for each point of hull."""
    canvas.glow(at, min(size * 2.6, 200), dimmed(WARD, 0.4))
    canvas.shape("ward", at, size, WARD, turn)
    colour, radius = hull_colour(hull, full), size * 1.2 + 6
    if full > _MOST_SEGMENTS:
        arcs.gauge(canvas, at, radius, (90, -269), hull / full, colour)
        return
    for number in range(full):
        start, end = (90 - 360 * edge // full for edge in (number, number + 1))
        degrees = start - _GAP_DEGREES // 2, end + _GAP_DEGREES // 2
        arcs.gauge(canvas, at, radius, degrees, float(number < hull), colour)


def draw_in_play(canvas: Canvas, moment: Moment, row: int) -> None:
    if hull := hull_of(moment.view):
        turn = 0.4 + (0.0 if moment.still else 0.15 * moment.play_s)
        full = full_hull(moment.view)
        draw_ward(canvas, moment.point(row), ward_size(moment, row), hull, full, turn)


def draw_badge(canvas: Canvas, at: Point, radius: float) -> None:
    """What an attacker wears if it hunts the ward."""
    canvas.shape("disc", at, radius, NIGHT)
    canvas.shape("ward_badge", at, radius, WARD)


def draw_orbit(canvas: Canvas, moment: Moment) -> None:
    """One orbit ahead, brightest where the ward is going next."""
    view, row = moment.view, row_of(moment.view)
    if row is not None and hull_of(view) and view.states[row, 3:5].any():
        points = moment.camera.points(one_orbit(view.conditions.n, 121) @ view.states[row])
        shades = [dimmed(WARD, 0.85 - 0.1 * shade) for shade in range(6)]
        canvas.sparks(points, shades, np.minimum(np.arange(len(points)) // 8, 5), 1.2)


def draw_hunters(canvas: Canvas, moment: Moment) -> None:
    """Each wears the ward's badge, and dashes run from it to the ward."""
    view, row, size = moment.view, row_of(moment.view), moment.camera.craft_size
    if row is None or view.outcome:
        return
    ward, clear = complex(*moment.point(row)), ward_size(moment, row) * 1.2 + 16
    march = 0.0 if moment.still else moment.play_s * 1.5 % 1
    for hunter in hunters(view)[:_MOST_HUNTERS]:
        x, y = moment.point(hunter)
        line = complex(x, y) - ward
        count = min(int((abs(line) - clear - _CLEAR_OF_HUNTER * size) / _DASH_PITCH), _MOST_DASHES)
        if count > 0:
            out, steps = line / abs(line), np.arange(count) + 1 - march
            light = 0.55 + 0.4 * np.exp(-steps / 8)
            heads = ward + out * (clear + _DASH_PITCH * (steps - 0.5))
            streaks.draw(canvas, heads, np.full(count, -16 * out), light, WARD, 2)
        corner = _BADGE_OFFSET * size * math.sqrt(2)
        draw_badge(canvas, (x - corner * 0.85, y - corner * 0.6), 10 * size)
