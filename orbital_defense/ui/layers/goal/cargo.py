"""Cargo, the reach from which it is hooked, its line, and the ring that it must be towed into."""

import math

import numpy as np

from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.goals.goal import GoalState
from orbital_defense.game.goals.line import LENGTH, SNAP_LENGTH
from orbital_defense.game.goals.salvage import HOOK_SPEED
from orbital_defense.pilots.errands import centre_path
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.markers import in_view
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.paths import fading_dots
from orbital_defense.ui.draw.fight.prediction import dotted
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import DANGER, FUEL, INK, NAMED, dimmed, mix

CARGO = NAMED["foil"]

_LEAST_SIZE = 17.0
_CLEAR = 40.0  # on the screen, from the cargo to the ring, for words to fit between them
_NEAR = 2.5 * LENGTH  # within this, the difference in speed is given
_LAST_TICKS = ticks(15.0)  # before a delivery is due, which are counted down
_PATH_TICKS = ticks(4.0)
_ROUND = np.exp(1j * np.linspace(0, math.tau, 36, endpoint=False))
_ALONG = np.linspace(0, 1, 48)


def draw_cargo(canvas: Canvas, moment: Moment, row: int) -> None:
    body, at, camera = moment.view.roster.bodies[row], moment.point(row), moment.camera
    size = max(body.radius * camera.scale, _LEAST_SIZE * camera.craft_size)
    canvas.glow(at, min(size * 2.6, 200), dimmed(CARGO, 0.45))
    canvas.shape("cargo", at, size, CARGO, body.id + (0 if moment.still else 0.2 * moment.play_s))


def draw_salvage(canvas: Canvas, moment: Moment, goal: GoalState, labels: Labels | None) -> None:
    view, line = moment.view, goal.line
    rows = view.roster.rows_of(Kind.CARGO)
    towed = view.roster.row.get(line.cargo) if line and line.seat < view.roster.seats else None
    if line and towed is not None:
        _draw_line(canvas, moment, line.seat, towed)
        path = centre_path(view, line, dotted(view.tick, 5, _PATH_TICKS))
        fading_dots(canvas, moment.camera.points(path[:, :2]), CARGO, 1.4)
    if not (labels and rows) or view.outcome:
        return
    left_ticks = goal.due_tick - view.tick
    due = [f"{-(-left_ticks // ticks(1))} s LEFT"] * (left_ticks < _LAST_TICKS)
    if towed is not None:
        radius = goal.ring * moment.camera.scale
        canvas.circle(moment.slot, radius, CARGO, 2)
        way = complex(*moment.point(towed)) - complex(*moment.slot)
        edge = complex(*moment.slot) + way * radius / max(abs(way), 1.0)
        if abs(way) > radius + _CLEAR and in_view(moment).collidepoint(edge.real, edge.imag):
            labels.add("ring", (edge.real, edge.imag), 10, ["TOW IT IN HERE"], CARGO, vital=True)
        if due:
            labels.add("cargo", moment.point(towed), 30, due, DANGER, vital=True)
        return
    row = min(rows, key=lambda row: abs(moment.place(row) - moment.own_place))
    if in_view(moment).collidepoint(at := moment.point(row)):
        x, y, vx, vy = view.relative(row)
        speed, reach = math.hypot(vx, vy), LENGTH * moment.camera.scale
        words, colour = "CARGO", CARGO
        if math.hypot(x, y) < _NEAR and speed > HOOK_SPEED:
            words = f"{speed:.1f} m/s: SLOW TO {HOOK_SPEED:g}"
        elif math.hypot(x, y) < _NEAR:
            words, colour = "SPEED MATCHED", FUEL
        canvas.dots((complex(*at) + reach * _ROUND).view(float).reshape(-1, 2), CARGO, 1.4)
        labels.add("cargo", at, reach + 6, [words, *due], DANGER if due else colour, vital=True)


def _draw_line(canvas: Canvas, moment: Moment, seat: int, row: int) -> None:
    """A slack line bows. A taut one is straight, and reddens as it comes near to snapping."""
    start, end = complex(*moment.point(seat)), complex(*moment.point(row))
    length = abs(moment.place(row) - moment.place(seat))
    bow = 0.5 * math.sqrt(max(LENGTH * LENGTH - length * length, 0)) * moment.camera.scale
    across = 1j * (end - start) / max(abs(end - start), 1e-9)
    points = start + (end - start) * _ALONG + across * bow * 3 * _ALONG * (1 - _ALONG)
    strain = round(8 * min(max(length - LENGTH, 0) / (SNAP_LENGTH - LENGTH), 1)) / 8
    colour = mix(mix(CARGO, INK, 0.4), DANGER, strain) if length > LENGTH else dimmed(CARGO, 0.6)
    canvas.dots(points.view(float).reshape(-1, 2), colour, 1.2)
