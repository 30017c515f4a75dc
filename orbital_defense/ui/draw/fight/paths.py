"""Where things are going: coasting paths, closest approaches and planned impacts."""

from collections import defaultdict
from functools import cache

import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.game.bodies import SUPPLY, Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.game.forces import forces_in
from orbital_defense.game.forecast import HORIZON_TICKS
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight import prediction
from orbital_defense.ui.draw.fight.depots import small_depots
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.prediction import dotted
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import DANGER, FUEL, OWN, QUIET, Colour, dimmed

_NEARBY = 10  # objects whose paths are drawn
_MARKED = 5
_SHADES = 6
_CRASH_WORD_PLAY_S = 2.5
_CUED_PLAN_TICKS = ticks(2.5)  # a fight with bursts is too busy to show plans that are further off


def draw_paths(canvas: Canvas, moment: Moment, labels: Labels | None) -> None:
    view = moment.view
    coming = moment.approaches
    touching = {a.row: a.ticks for a in coming if a.gap <= 0}
    looping = small_depots(view.roster)  # each has its loop and its mark instead
    planned = _draw_planned_impacts(canvas, moment)

    obstacles = {*view.roster.obstacles.tolist()}
    crash = next((x for x in coming if x.gap <= 0 and x.row in obstacles), None)
    own_ticks = crash.ticks if crash else ticks(4.0)

    striking = [row for row in touching if view.roster.bodies[row].kind is Kind.DEBRIS][:_MARKED]
    if moment.captions:
        ranges = np.abs(view.states[:, :2] - view.own_state[:2]).sum(axis=1)
        coasting = {row for row in ranges.argsort()[: _NEARBY + 1].tolist() if ranges[row] < 2400}
    else:  # ribbons and tails show where the rest are heading
        coasting = {approach.row for approach in coming[:_NEARBY]} - {*view.roster.attackers}
    coasting -= {view.seat, *planned, *striking, *looping, *view.roster.swarm, *obstacles}
    upset = {view.roster.row.get(key) for x in forces_in(view.rules) for key in x.upsets()}
    _draw_coasting(canvas, moment, sorted(coasting - upset))
    for row, horizon in (*((row, touching[row]) for row in striking), (view.seat, own_ticks)):
        if row in upset:
            continue
        path = prediction.coasting_points(view, dotted(view.tick, 5, horizon), [row])
        safe = row == view.seat and not crash
        fading_dots(canvas, moment.camera.points(path), OWN if safe else DANGER, 1.4)

    cued = view.roster.attackers if view.own_body.burst else view.roster.swarm
    told = {*planned, *looping, *cued, *obstacles}
    if labels:
        untold = [x for x in coming if x.row not in told and (moment.captions or x.gap <= 0)]
        if crash:
            _draw_crash(canvas, moment, crash, labels)
        for approach in sorted(untold, key=lambda a: a.gap > 0)[:_MARKED]:
            _draw_approach(canvas, moment, approach, labels)


def fading_dots(canvas: Canvas, points: Floats, colour: Colour, radius: float) -> None:
    fade = np.arange(len(points)) * _SHADES // max(len(points), 1)
    canvas.sparks(points, _shades(colour), fade, radius)


@cache
def _shades(colour: Colour) -> tuple[Colour, ...]:
    return tuple(dimmed(colour, 1 - 0.12 * shade) for shade in range(_SHADES))


def _draw_coasting(canvas: Canvas, moment: Moment, rows: list[int]) -> None:
    """An attacker will not coast for long, so its path is short."""
    view, alike = moment.view, defaultdict(list)
    for row in rows:
        body = view.roster.bodies[row]
        alike[moment.colour(body), body.kind].append(row)
    for (colour, kind), group in alike.items():
        ahead = dotted(view.tick, 7, ticks(1.2 if kind is Kind.ATTACKER else 3.0))
        points = moment.camera.points(prediction.coasting_points(view, ahead, group))
        fading_dots(canvas, points, dimmed(colour, 0.6 if kind is Kind.DEBRIS else 0.8), 1.1)


def cross(canvas: Canvas, at: Point, size: float, colour: Colour) -> None:
    x, y = at
    canvas.line((x - size, y - size), (x + size, y + size), colour, 1.5)
    canvas.line((x - size, y + size), (x + size, y - size), colour, 1.5)


def _draw_planned_impacts(canvas: Canvas, moment: Moment) -> set[int]:
    """An attacker with a countdown shows where it means to hit. Returns the rows of those."""
    view, planned = moment.view, set()
    maps = prediction.coasting(view.conditions.n)
    for row in view.roster.solo[:_NEARBY]:
        body = view.roster.bodies[row]
        mind = moment.minds.get(body.id)
        if not (mind and mind.aim and mind.countdown_play_s):
            continue
        to_go = ticks(mind.countdown_play_s)
        if not 0 < to_go <= HORIZON_TICKS:
            continue
        planned.add(row)
        if view.own_body.burst and to_go > _CUED_PLAN_TICKS:
            continue
        # Steady thrust bends a coasting path by the square of the time.
        ahead = np.arange(to_go + 1)[dotted(view.tick, 3, to_go)]
        bend = np.array(mind.aim) - maps[to_go] @ view.states[row]
        path = maps[ahead] @ view.states[row] + (ahead[:, None] / to_go) ** 2 * bend
        if view.roster.solid:  # its law does not know that this is where its plan will end
            times = dotted(view.tick, 3, to_go)
            path = path[prediction.until_solid(view, times, path[:, None], [row])[:, 0]]
        colour = moment.colour(body)
        fading_dots(canvas, moment.camera.points(path), colour, 1.3)
        if len(path) == len(ahead):
            cross(canvas, moment.camera.point(mind.aim), 5, colour)
    return planned


def _draw_crash(canvas: Canvas, moment: Moment, crash: prediction.NearPass, labels: Labels) -> None:
    """The defender's path ends in a cross, where it will strike an obstacle."""
    at, play_s = moment.camera.point(crash.own_position), crash.ticks / TICKS_PER_PLAY_S
    canvas.circle(at, 12, DANGER, 2)
    cross(canvas, at, 6, DANGER)
    if moment.captions or play_s < _CRASH_WORD_PLAY_S:
        labels.add("crash", at, 16, [f"CRASH {play_s:.1f} s"], DANGER, vital=True)


def _draw_approach(
    canvas: Canvas, moment: Moment, approach: prediction.NearPass, labels: Labels
) -> None:
    body = moment.view.roster.bodies[approach.row]
    there, own = moment.camera.point(approach.position), moment.camera.point(approach.own_position)
    when, touches = f"{approach.ticks / TICKS_PER_PLAY_S:.1f} s", approach.gap <= 0
    if body.kind in SUPPLY:
        colour, text = FUEL, f"dock {when}" if touches else when
    else:
        colour, text = (DANGER, f"HIT {when}") if touches else (QUIET, when)
    radius = max(4.0, body.radius * moment.camera.scale) if touches else 3.0
    canvas.circle(there, radius, dimmed(colour, 0.9 if touches else 0.7))
    if not touches:
        canvas.line(there, own, dimmed(colour, 0.4))
    if moment.captions:
        labels.add(("approach", body.id), there, radius + 4, [text], colour)
