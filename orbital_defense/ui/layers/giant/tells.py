"""What a giant is about to do, and what will open it: lanes, sights and countdowns."""

import cmath
import math

import numpy as np
import pygame

from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.game.forecast import forecast
from orbital_defense.game.giants.hull import RETURN_TICKS
from orbital_defense.game.giants.rig import LANCE_WIDTH, Assault, GiantState
from orbital_defense.game.giants.weapons import TELL_TICKS
from orbital_defense.game.rules.air import AirState
from orbital_defense.game.rules.asteroid import AsteroidState
from orbital_defense.game.rules.giant import blows_a_sail
from orbital_defense.game.view import View
from orbital_defense.ui.draw import arcs, sprites
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import BATTERY, DANGER, INK, NAMED, dimmed, mix
from orbital_defense.ui.layers.giant.pose import Pose, dotted, point, stroke

_FIRE = NAMED["fire"]
_AHEAD = np.arange(0, ticks(8.0), 10)


def draw_threat(canvas: Canvas, pose: Pose, threat: Assault, labels: Labels | None) -> None:
    left = pose.play_s_until(threat.strike_tick)
    ready = 1 - min(left * TICKS_PER_PLAY_S / TELL_TICKS, 1.0)
    muzzle = pose.on_hull(*pose.giant.muzzle)
    if threat.weapon == "ram":
        _draw_ram(canvas, pose, ready, labels)
        return
    if threat.weapon == "lance":
        _draw_lance(canvas, pose, threat, ready)
    elif threat.weapon == "chaff":
        muzzle = pose.keel
    canvas.light(sprites.flare(_FIRE, 56 * canvas.unit, 0.2 + 0.8 * ready), point(muzzle))
    if left and labels:
        canvas.circle(point(muzzle), 16 + 50 * (1 - ready), dimmed(_FIRE, 0.5 + ready / 2), 2)
        words = [f"{threat.weapon.upper()} IN {left:.1f}"]
        labels.add(threat.weapon, point(muzzle), 34, words, _FIRE, vital=True)


def _draw_lance(canvas: Canvas, pose: Pose, threat: Assault, ready: float) -> None:
    view = pose.moment.view
    for ray in pose.giant.rays(threat, view.tick, view.states, view.roster):
        start = pose.on_hull(*pose.giant.muzzle)
        end = pose.spot(complex(*ray.start) + complex(*ray.way) * ray.length)
        side = 1j * -1j * complex(*ray.way) * LANCE_WIDTH * pose.scale
        if ready < 1:
            for edge in (side, -side):
                dotted(canvas, start + edge, end + edge, dimmed(DANGER, 0.6 + 0.4 * ready), 7)
            stroke(canvas, [start, start + (end - start) * max(ready, 0.02)], DANGER, 0.5)
            if ray.stopped:
                arcs.dashed_ring(canvas, point(end), 20, 4, BATTERY)
            continue
        core = mix(DANGER, INK, 0.5 if pose.moment.calm else 1.0)
        for width, colour in ((1.0, DANGER), (0.6, mix(_FIRE, core, 0.4)), (0.28, core)):
            corners = [start + side * width, end + side * width, end - side * width]
            corners = [x * canvas.unit for x in (*corners, start - side * width)]
            pygame.draw.polygon(canvas.surface, colour, list(map(point, corners)))
        for edge in (side, -side):
            stroke(canvas, [start + edge, end + edge], DANGER)
        if ray.stopped:
            canvas.light(sprites.flare(_FIRE, 100 * canvas.unit, 1.0), point(end))


def _draw_ram(canvas: Canvas, pose: Pose, ready: float, labels: Labels | None) -> None:
    """The lane is as wide as the hull, and the ice in it is ringed."""
    giant, view = pose.giant, pose.moment.view
    if not (labels and giant.course):
        return
    first, last = (complex(*knot.state[:2]) for knot in (giant.course[0], giant.course[-1]))
    way = cmath.rect(1, cmath.phase(last - first))
    sizes = [(pin, view.roster.bodies[view.roster.row[pin.id]].radius) for pin in giant.held]
    half = max(abs(pin.side) + radius for pin, radius in sizes)
    keel = pose.moment.place(pose.keel_row)
    length = ((last - keel) / way).real + max(pin.forward + radius for pin, radius in sizes)
    for edge in (half * 1j, -half * 1j):
        ends = [pose.spot(keel + way * (edge + far)) for far in (0, length)]
        stroke(canvas, ends, DANGER, 0.45 * (1 - ready))
    for far in np.arange(length - 40, giant.shield_m, -130).tolist():
        at, alpha = pose.spot(keel + way * far), 0.9 if far < length * ready else 0.35
        canvas.shape("chevron", point(at), 24, DANGER, math.pi / 2 - cmath.phase(way), alpha)
    if giant.opened_by != "ice":
        return
    rows = view.roster.terrain.nonzero()[0]
    seen = (view.states[rows, 0] + 1j * view.states[rows, 1] - keel) / way
    doomed = rows[(seen.real > 0) & (seen.real < length) & (abs(seen.imag) < half)]
    for row in doomed.tolist():
        radius = view.roster.bodies[row].radius * pose.scale + 6
        arcs.dashed_ring(canvas, pose.moment.point(row), radius, 4, BATTERY)
    short = giant.pieces - len(doomed)
    words, colour = (
        (f"{short} TOO FEW TO CHOKE IT", DANGER) if short > 0 else ("IT WILL CHOKE", BATTERY)
    )
    at = pose.spot(keel + way * (giant.shield_m + length) / 2)
    labels.add("ram", point(at), 34, ["RAM: STEP ASIDE", words], colour, vital=True)


def draw_bait(canvas: Canvas, pose: Pose, labels: Labels) -> None:
    """Mark the wedge in which a defender draws the lance on to the asteroid."""
    rock, giant = AsteroidState.of(pose.moment.view), pose.giant
    if not rock or any(threat.weapon == "lance" for threat in giant.threats):
        return
    muzzle, centre = pose.on_hull(*giant.muzzle), pose.spot(0j)
    way, radius = centre - muzzle, rock.radius * pose.scale
    if abs(way) > radius:
        edge = cmath.rect(math.sqrt(1 - (radius / abs(way)) ** 2), math.asin(radius / abs(way)))
        for turned in (edge, edge.conjugate()):
            dotted(canvas, muzzle, muzzle + way * turned, dimmed(BATTERY, 0.8), 11)
        at = muzzle + way * (1 - radius / abs(way)) * 0.6
        labels.add("bait", point(at), 4, ["BAIT IT HERE"], BATTERY)


def draw_windward(canvas: Canvas, pose: Pose, labels: Labels) -> None:
    """Mark the side that a gust will lay bare, until the defender is there."""
    view, radius = pose.moment.view, pose.giant.shield_m * pose.scale
    air, own = AirState.of(view), complex(*pose.moment.own_point) - pose.keel
    if air and blows_a_sail(air, view.tick):
        labels.add("sail", point(pose.keel - radius), 14, ["SHIELD BLOWN ASIDE"], BATTERY)
    elif own.real < abs(own) / 2:
        arcs.dashed_ring(canvas, point(pose.keel + radius * 1.15), 18, 4, BATTERY)
        labels.add("sail", point(pose.keel + radius * 1.15), 22, ["WAIT HERE FOR A GUST"], BATTERY)


def next_return(view: View, giant: GiantState) -> tuple[int, int] | None:
    """The id of the next debris that will strike the hull, and roughly at which tick."""
    roster = view.roster
    rows = [row for row in roster.rows_of(Kind.DEBRIS) if not roster.bodies[row].terrain]
    if not rows:
        return None
    own = [roster.row[pin.id] for pin in giant.held]
    paths = forecast(view, _AHEAD, [own[0], *rows])
    places = paths[..., 0] + 1j * paths[..., 1]
    parts = view.states[own, :2] - view.states[own[0], :2]
    apart = np.abs((places[:, 1:] - places[:, :1])[..., None] - (parts[:, 0] + 1j * parts[:, 1]))
    strikes = (apart < roster.radius[rows][:, None] + roster.radius[own]).any(axis=2)
    ages = view.tick + _AHEAD[:, None] - np.array([roster.bodies[row].born_tick for row in rows])
    for step, column in np.argwhere(strikes & (ages >= RETURN_TICKS))[:1].tolist():
        return roster.bodies[rows[column]].id, view.tick + int(_AHEAD[step])
    return None


def draw_return(canvas: Canvas, pose: Pose, coming: tuple[int, int], labels: Labels) -> None:
    view, (key, tick) = pose.moment.view, coming
    if (row := view.roster.row.get(key)) is None:
        return
    path = forecast(view, _AHEAD[: max(1, (tick - view.tick) // 10 + 1)], [row])[:, 0]
    canvas.dots(pose.moment.camera.points(path), dimmed(BATTERY, 0.8), 1.4)
    at, radius = pose.moment.point(row), view.roster.bodies[row].radius * pose.scale + 8
    arcs.dashed_ring(canvas, at, radius, 4, BATTERY)
    labels.add(
        key, at, radius + 4, [f"STRIKES IT IN {math.ceil(pose.play_s_until(tick))}"], BATTERY
    )
