"""What a boss shows round its hull: how hurt it is, when it is sealed, and when it will strike."""

import math

from orbital_defense.game.bodies import NO_PREY, Body
from orbital_defense.game.bosses.boss import WAITING, BossState
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.view import View
from orbital_defense.ui.draw import arcs, sprites
from orbital_defense.ui.draw.bubble import draw_bubble
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.field import one_orbit
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import BATTERY, FUEL, INK, NAMED, Colour, dimmed, mix

_MOST_PIPS = 12
_LANE_PITCH, _MOST_CHEVRONS = 30.0, 16
_BRIGHT_PLAY_S = 1.5  # before a strike, from when its lane is at its brightest
_ORBIT_DOTS, _BEHIND_DOTS = 81, 4


def can_wound(view: View) -> bool:
    return not (boss := BossState.of(view)) or view.defender.chain >= boss.chain


def draw_bosses(canvas: Canvas, moment: Moment, labels: Labels | None) -> None:
    """With no `labels` it is scenery, and has no tells."""
    view = moment.view
    if not (boss := BossState.of(view)):
        return
    for row in view.roster.attackers:
        body = view.roster.bodies[row]
        if not body.boss:
            continue
        at, colour = moment.point(row), moment.colour(body)
        size = moment.shield_size(body)
        if labels and body.prey == NO_PREY:
            _draw_orbit(canvas, moment, row, labels)
        if labels and body.station and body.armed_tick != WAITING:
            _draw_tell(canvas, moment, row, size)
        if not moment.camera.frame.inflate(3 * size, 3 * size).collidepoint(at):
            continue
        waiting = body.station and body.armed_tick == WAITING  # it must not outshine a threat
        if boss.phase > 1 and not waiting:  # it burns hotter in each phase
            reach = size * (0.9 + 0.3 * boss.phase) * canvas.unit
            canvas.light(sprites.flare(NAMED["fire"], reach, 0.3 * boss.phase), at)
        if body.station or _closed_ticks(view):
            draw_bubble(canvas, at, size, dimmed(colour, 0.5 if waiting else 1.0))
        _draw_hull(canvas, at, size + 9, body.hull, mix(colour, INK, 0.4))
        words, tint = _state(moment, row, body)
        if labels and words:
            labels.add(body.id, at, size + 14, [words], tint, vital=True)


def _state(moment: Moment, row: int, body: Body) -> tuple[str, Colour]:
    view, colour = moment.view, mix(moment.colour(body), INK, 0.4)
    if body.station and body.armed_tick != WAITING:
        return f"STRIKES IN {_play_s_until(view, body.armed_tick):.1f}", INK
    if body.station:
        return "SEALED", colour
    if closed_ticks := _closed_ticks(view):
        return f"SEALED FOR {closed_ticks / TICKS_PER_PLAY_S:.1f}", colour
    near = abs(moment.place(row) - moment.own_place) <= view.defender.craft.laser_range
    if not near or body.id in view.defender.shielded:
        return "", colour
    return ("FIRE", BATTERY) if can_wound(view) else ("TAKE A DEPOT FIRST", FUEL)


def _closed_ticks(view: View) -> int:
    """Until a boss that has closed all round after a wound opens again."""
    return max(0, boss.sealed_until_tick - view.tick) if (boss := BossState.of(view)) else 0


def _play_s_until(view: View, tick: int) -> float:
    return max(0, tick - view.tick) / TICKS_PER_PLAY_S


def _draw_hull(canvas: Canvas, at: Point, radius: float, hull: int, colour: Colour) -> None:
    """A pip for each wound that it can still take, in an arc over it."""
    count = min(hull, _MOST_PIPS)
    for number in range(count):
        angle = math.pi / 2 + (number - (count - 1) / 2) * 11 / radius
        spot = at[0] + radius * math.cos(angle), at[1] - radius * math.sin(angle)
        canvas.shape("silver", spot, 4.5, colour, angle)


def _draw_tell(canvas: Canvas, moment: Moment, row: int, size: float) -> None:
    """A ring closes on it, and a lane of chevrons lights up from it to the defender."""
    body, start = moment.view.roster.bodies[row], complex(*moment.point(row))
    left = min(_play_s_until(moment.view, body.armed_tick) / _BRIGHT_PLAY_S, 1.0)
    colour, way = moment.colour(body), complex(*moment.own_point) - start
    canvas.circle(moment.point(row), size * (1 + left), dimmed(colour, 1.2 - 0.7 * left), 2)
    room = abs(way) - size - 70
    count = min(int(room / _LANE_PITCH), _MOST_CHEVRONS)
    for number in range(count):
        spot = start + way / abs(way) * (size + 22 + room * number / count)
        alpha = 0.9 if number / count <= 1 - left else 0.25
        heading = math.atan2(-way.imag, way.real)
        canvas.shape("chevron", (spot.real, spot.imag), 10, colour, heading, alpha)


def _draw_orbit(canvas: Canvas, moment: Moment, row: int, labels: Labels) -> None:
    """The ellipse of one that coasts, with a mark on it from which the laser bites."""
    view, body = moment.view, moment.view.roster.bodies[row]
    points = moment.camera.points(one_orbit(view.conditions.n, _ORBIT_DOTS) @ view.states[row])
    canvas.dots(points, dimmed(moment.colour(body), 0.65), 1.4)
    x, y = points[-1 - _BEHIND_DOTS].tolist()
    if body.id in view.defender.shielded and can_wound(view) and not _closed_ticks(view):
        arcs.dashed_ring(canvas, (x, y), 15, 4, BATTERY)
        labels.add(("behind", body.id), (x, y), 18, ["FIRE FROM BEHIND"], BATTERY)
