"""Aids drawn on request: the ways home, the capture zone, attackers' minds and a ghost."""

import math

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S, WARP
from orbital_defense.game.command import Vector
from orbital_defense.game.view import View
from orbital_defense.pilots.course import Chart
from orbital_defense.pilots.forced import forcing_outline
from orbital_defense.pilots.runner_pilot import nearest_threat
from orbital_defense.store.attacker_assets import by_law
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.craft import DEFENDER_SIZE
from orbital_defense.ui.draw.fight.moment import Moment, throttle_of
from orbital_defense.ui.draw.fight.paths import cross
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import DANGER, FUEL, INK, OWN, PLAN, QUIET, Colour, dimmed, mix
from orbital_defense.ui.draw.sprites import craft_shape

_ZONE_PLAY_S = (0.5, 1, 2, 3, 4, 6)
_LAW_NAMES = by_law("caption", str)
_EVERY_TICKS = 4


def arrow(canvas: Canvas, at: Point, share: Vector, colour: Colour, gap: float = 28) -> Point:
    """An arrow starts `gap` from `at`, and is longest at full thrust. Returns its tip."""
    up, along = share
    size = math.hypot(up, along)
    if size < 0.04:
        return at
    start, tip = (
        (at[0] + along / size * r, at[1] - up / size * r) for r in (gap, gap + 8 + 40 * size)
    )
    canvas.line(start, tip, colour, 1.5)
    canvas.shape("pointer", tip, 6, colour, math.atan2(up, along))
    return tip


def draw_zone(canvas: Canvas, moment: Moment, labels: Labels) -> None:
    """The zone is that of the attacker that could arrive first, as far as its tank goes.

    That attacker keeps its present velocity. With none about, the zone is a Lancer's at rest.
    """
    view, threat = moment.view, nearest_threat(moment.view)
    accel = tuning.BREEDS["gutman"].thrust * tuning.DEFENDER_ACCEL
    velocity, burn_orbit_s, colour = np.zeros(2), math.inf, QUIET
    if threat:
        accel, velocity = threat.matchup.accel, threat.relative[0, 3:5]
        burn_orbit_s, colour = threat.fuel[0] / accel, DANGER
    own = np.array(moment.own_point) - moment.camera.point((0.0, 0.0))
    drawn = 0
    for play_s in _ZONE_PLAY_S:
        corners = forcing_outline(view, accel, play_s * WARP, velocity)
        if play_s * WARP > burn_orbit_s or not len(corners):
            break
        drawn, points = drawn + 1, moment.camera.points(corners) + own
        canvas.dots(_evenly(points, 4), dimmed(colour, 0.85 - 0.07 * drawn), 1.1)
        x, y = points[points[:, 1].argmax()].tolist()
        labels.add(("zone", play_s), (x, y), 3, [f"{play_s:g} s"], colour)

    legend = "From inside a line, the nearest attacker can force a hit in that time"
    if not threat:
        legend = "No attacker. From inside a line, a Lancer at rest could force a hit in that time"
    elif not drawn:
        legend = "The nearest attacker cannot force a hit from anywhere"
    frame = moment.camera.frame
    labels.add(
        "zone", (frame.centerx, frame.top + 134), 0, ["CAPTURE ZONE", legend], colour, vital=True
    )


def _evenly(corners: Floats, pitch: float) -> Floats:
    loop = np.vstack((corners, corners[:1]))
    along = np.append(0, np.hypot(*np.diff(loop, axis=0).T).cumsum())
    steps = np.linspace(0, along[-1], min(int(along[-1] / pitch) + 1, 420), endpoint=False)
    return np.stack([np.interp(steps, along, axis) for axis in loop.T], axis=1)


def draw_minds(canvas: Canvas, moment: Moment, labels: Labels) -> None:
    """Each attacker's law and thrust, its aim point, and what it thinks the defender is doing."""
    view, own = moment.view, moment.own_point
    limit = view.own_body.max_accel
    arrow(canvas, own, throttle_of(view, view.seat), OWN)
    for row in view.roster.attackers[:8]:
        body, at = view.roster.bodies[row], moment.point(row)
        mind, colour = moment.minds.get(body.id), moment.colour(body)
        up, along = throttle_of(view, row)
        arrow(canvas, at, (up, along), mix(colour, INK, 0.3), 18)
        law = mind.law if mind else body.law
        law = "gutman" if law == "hybrid" and mind and mind.striking else law
        push = "burst" if body.id in view.bursts else f"thrust {math.hypot(up, along):.0%}"
        lines = [f"{_LAW_NAMES.get(law, 'its own law')} · {push}"]
        if mind and mind.aim:
            cross(canvas, moment.camera.point(mind.aim), 5, colour)
            labels.add(("aim", body.id), moment.camera.point(mind.aim), 18, ["aim"], colour)
        if mind and mind.estimate:
            guess = mind.estimate[0] / limit, mind.estimate[1] / limit
            lines.append(f"puts your thrust at {math.hypot(*guess):.0%}")
            if (tip := arrow(canvas, own, guess, colour)) != own:
                labels.add(("estimate", body.id), tip, 12, ["estimate"], colour)
        if moment.camera.frame.collidepoint(at):
            labels.add(body.id, at, 28, lines, colour, vital=True)


def draw_ghost(canvas: Canvas, moment: Moment, labels: Labels, ghost: View) -> None:
    """`ghost` is another run at the same tick."""
    back_orbit_s = (ghost.tick - moment.play_s * TICKS_PER_PLAY_S) * TICK_ORBIT_S
    position = ghost.own_state[:2] - ghost.own_state[3:5] * back_orbit_s
    lead = moment.view.score - ghost.score
    at, size = moment.camera.point(position), DEFENDER_SIZE * moment.camera.craft_size
    canvas.shape(craft_shape(ghost.defender.craft.id), at, size, OWN, math.pi / 2, 0.35)
    standing = "level" if not lead else f"{abs(lead)} {'behind' if lead > 0 else 'ahead'}"
    labels.add("ghost", at, size, [f"GHOST {standing}"], QUIET)


def draw_courses(canvas: Canvas, moment: Moment, labels: Labels, chart: Chart) -> None:
    """Draw the fuel-optimal plan beside the guide arrow's course, each with its cost."""
    if chart.trouble:
        labels.add("no plan", moment.own_point, 34, [chart.trouble], DANGER, vital=True)
    courses = ("GUIDE", chart.guide, FUEL, 1.3), ("PLAN", chart.plan, PLAN, 2.0)
    for name, whole, colour, burn_size in courses:
        course = whole.since(moment.view.tick) if whole else None
        if not course or len(course.thrusts) < _EVERY_TICKS:
            continue
        every = slice(-course.start_tick % _EVERY_TICKS, None, _EVERY_TICKS)
        points = moment.camera.points(course.path[:-1][every])
        burning = np.abs(course.thrusts[every]).sum(axis=1) > 0.2
        canvas.dots(points[~burning], dimmed(colour, 0.6), 1.0)
        canvas.dots(points[burning], dimmed(colour, 0.8), burn_size)
        reach = np.hypot(*(points - moment.own_point).T)
        x, y = points[np.abs(reach - min(reach.max() / 2, 150)).argmin()].tolist()
        caption = f"{name} {course.delta_v:.1f} m/s · {course.play_s:.0f} s"
        labels.add(name, (x, y), 14, [caption], colour, vital=True)
