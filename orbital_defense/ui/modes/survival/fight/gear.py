"""What each upgrade shows on the craft, on its beam and on what it has left in orbit.

Those that show only when something happens are in `shocks.py`.
"""

import math
from collections.abc import Callable

import numpy as np
import pygame

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.command import Vector
from orbital_defense.game.progress import RunState
from orbital_defense.game.run.upgrades.engine import Torch, Twin
from orbital_defense.game.run.upgrades.ordnance import Slug
from orbital_defense.game.run.upgrades.supply import Aegis
from orbital_defense.ui.draw import arcs, sprites, streaks
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.moment import Moment, bulk_of, throttle_of
from orbital_defense.ui.draw.fight.rocks import TAIL_WIDTH
from orbital_defense.ui.draw.fight.shields import SHIELD_SIZE
from orbital_defense.ui.draw.palette import (
    BATTERY,
    FUEL,
    INK,
    NAMED,
    OWN,
    Colour,
    dimmed,
    mix,
)
from orbital_defense.ui.modes.survival.fight.bubble import draw_bubble
from orbital_defense.ui.modes.survival.icons import draw_icon

_FIRE = NAMED["fire"]
_ROUND = np.exp(1j * math.tau * np.arange(36) / 36).view(np.float64).reshape(-1, 2)
_FLAMES = np.arange(24)
# Golden-ratio steps spread the flames evenly over the plume, with no pattern to see.
_FLAME_TURNS = np.exp(1j * math.acos(Torch.CONE) * (2 * (_FLAMES * 0.618 % 1) - 1))
_FLAME_STARTS = _FLAMES / len(_FLAMES)


def draw_gear(canvas: Canvas, moment: Moment) -> None:
    view = moment.view
    if not RunState.of(view) or view.outcome:
        return
    _draw_ordnance(canvas, moment)
    for name in view.defender.build:
        if name in _GEAR:
            _GEAR[name](canvas, moment)
    for fork in view.defender.forks:
        start, end = _from_own(moment, fork.start), _from_own(moment, fork.end)
        colour = _FIRE if fork.upgrade == "torch" else BATTERY
        if any(fork.start):
            _draw_ray(canvas, start, end, 8, colour)
            canvas.line(start, end, INK)
        _draw_spark(canvas, moment, end, colour)


def _from_own(moment: Moment, offset: Vector) -> Point:
    return moment.camera.point_of(moment.own_place + complex(*offset))


def _beside(moment: Moment, across: float, down: float) -> Point:
    (x, y), size = moment.own_point, moment.camera.craft_size
    return x + across * size, y + down * size


def _draw_ray(canvas: Canvas, start: Point, end: Point, width: float, colour: Colour) -> None:
    """Soft beads, which keep the brighter of themselves and what is behind."""
    count = min(int(math.dist(start, end) * 3.5 / width) + 2, 200)
    beads = [sprites.glow(colour, width * canvas.unit)] * count
    canvas.stamp(beads, np.linspace(start, end, count), pygame.BLEND_RGB_MAX)


def _draw_spark(canvas: Canvas, moment: Moment, at: Point, colour: Colour) -> None:
    canvas.light(sprites.flare(colour, 34 * canvas.unit, 0.6 if moment.calm else 1.0), at)


def _draw_ordnance(canvas: Canvas, moment: Moment) -> None:
    """How near sets off a mine or a slug, and which attacker each decoy has fooled."""
    view, camera, roster = moment.view, moment.camera, moment.view.roster
    for row in roster.rows_of(Kind.MINE, Kind.SLUG):
        body, at = roster.bodies[row], moment.point(row)
        if not camera.frame.collidepoint(at):
            continue
        if (reach := body.radius * camera.scale) > 12:
            arcs.dashed_ring(canvas, at, reach, 12, dimmed(OWN, 0.45))
        if body.kind is Kind.SLUG:
            up, along = view.states[row, 3:5].tolist()
            streaks.draw_one(canvas, at, complex(along, -up) * 12, 1.0, OWN, TAIL_WIDTH)
    for row in roster.attackers:
        if roster.bodies[prey := roster.prey_of(row)].kind is Kind.DECOY:
            path = np.linspace(moment.point(row), moment.point(prey), 24)
            canvas.dots(path, dimmed(OWN, 0.6), 1.1)


def _beam_end(moment: Moment) -> Point | None:
    """At its target, or at that one's shield."""
    view = moment.view
    if view.defender.beam is None:
        return None
    start, end = complex(*moment.own_point), complex(*_from_own(moment, view.defender.beam.reach))
    if (
        view.defender.beam.target in view.defender.shielded
        and view.defender.beam.target in view.roster.row
        and end != start
    ):
        body = view.roster.bodies[view.roster.row[view.defender.beam.target]]
        short = min(SHIELD_SIZE * moment.camera.craft_size * bulk_of(body), abs(end - start))
        end -= (end - start) / abs(end - start) * short
    return end.real, end.imag


def _lens(canvas: Canvas, moment: Moment) -> None:
    reach = moment.view.defender.craft.laser_range * moment.camera.scale
    canvas.dots(moment.own_point + reach * _ROUND, dimmed(BATTERY, 0.4), 1.2)


def _drill(canvas: Canvas, moment: Moment) -> None:
    view, shield = moment.view, _beam_end(moment)
    target = view.defender.beam.target if view.defender.beam else None
    if not (
        view.defender.beam
        and shield
        and target in view.defender.shielded
        and target in view.roster.row
    ):
        return
    if not view.roster.bodies[view.roster.row[target]].boss:
        hull = _from_own(moment, view.defender.beam.reach)
        _draw_ray(canvas, shield, hull, 7, BATTERY)
        _draw_spark(canvas, moment, hull, BATTERY)


def _overcharge(canvas: Canvas, moment: Moment) -> None:
    chain = min(moment.view.defender.chain, 8)
    if (
        chain > 1
        and moment.view.tick >= moment.view.defender.kit.get("flash_until_tick", 0)
        and (end := _beam_end(moment))
    ):
        _draw_ray(canvas, moment.own_point, end, 5 + 2 * chain, BATTERY)


def _flash(canvas: Canvas, moment: Moment) -> None:
    if moment.view.tick < moment.view.defender.kit.get("flash_until_tick", 0):
        own, colour = moment.own_point, mix(BATTERY, INK, 0.4)
        canvas.light(sprites.flare(BATTERY, 62 * canvas.unit, 0.5 if moment.calm else 0.8), own)
        if end := _beam_end(moment):
            _draw_ray(canvas, own, end, 19, dimmed(colour, 0.6 if moment.calm else 1.0))


def _slug(canvas: Canvas, moment: Moment) -> None:
    count = min(moment.view.defender.kit.get("slugs", 0), Slug.MAGAZINE)
    for number in range(count):
        canvas.shape(
            "slug", _beside(moment, 9 * number - 4.5 * (count - 1), 38), 6, OWN, math.pi / 2
        )


def _trap(canvas: Canvas, moment: Moment) -> None:
    for row in moment.view.roster.rows_of(Kind.DECOY):
        canvas.shape("mine", moment.point(row), 15 * moment.camera.craft_size, _FIRE)


def _twin(canvas: Canvas, moment: Moment) -> None:
    """A second arc, over the burst's own."""
    left = (
        max(0, moment.view.defender.kit.get("spare_burst_tick", 0) - moment.view.tick)
        / Twin.RECHARGE_TICKS
    )
    own, radius = moment.own_point, 42 * moment.camera.craft_size
    arcs.gauge(canvas, own, radius, (118, 62), 1 - left, dimmed(_FIRE, 0.75) if left else INK)


def _ram(canvas: Canvas, moment: Moment) -> None:
    if moment.view.tick < moment.view.defender.kit.get("ram_until_tick", 0):
        own, size = moment.own_point, moment.camera.craft_size
        canvas.glow(own, 70 * size, dimmed(_FIRE, 0.6))
        draw_bubble(canvas, own, 33 * size, _FIRE)


def _jammer(canvas: Canvas, moment: Moment) -> None:
    for row in moment.view.roster.attackers:
        body, (x, y) = moment.view.roster.bodies[row], moment.point(row)
        if tuning.breed(body.law).copies:
            size = SHIELD_SIZE * moment.camera.craft_size * bulk_of(body)
            draw_icon(canvas, "jammer", (x - size - 6, y - size + 2), 20)


def _torch(canvas: Canvas, moment: Moment) -> None:
    """Its flames fill the cone that burns."""
    up, along = throttle_of(moment.view, moment.view.seat)
    if (throttle := math.hypot(up, along)) < 0.08:
        return
    gone = (_FLAME_STARTS + (0.0 if moment.calm or moment.still else 1.8 * moment.play_s)) % 1
    ways = _FLAME_TURNS * complex(-along, up) / throttle
    heads = complex(*moment.own_point) + ways * (
        24 + gone * (Torch.LENGTH * moment.camera.scale - 24)
    )
    light = math.sqrt(min(throttle, 1.0)) * (1 - 0.6 * gone)
    canvas.glow(_beside(moment, -52 * along, 52 * up), 66, dimmed(_FIRE, 0.5 * throttle))
    streaks.draw(canvas, heads, ways * (14 + 26 * gone), light, _FIRE, TAIL_WIDTH)


def _scoop(canvas: Canvas, moment: Moment) -> None:
    """A depot is taken when the middle of the craft enters its ring."""
    view, own = moment.view, moment.own_place
    for row in view.roster.rows_of(Kind.DEPOT):
        reach = view.roster.bodies[row].radius + view.defender.craft.depot_reach
        if abs(moment.place(row) - own) < 6 * reach:
            radius = reach * moment.camera.scale
            arcs.dashed_ring(canvas, moment.point(row), radius, 10, dimmed(FUEL, 0.35))


def _patch(canvas: Canvas, moment: Moment) -> None:
    """The drones come out while there is hull to mend."""
    if moment.view.defender.hull < moment.view.defender.craft.full_hull:
        for number in range(3):
            angle = math.tau * number / 3 + (0.5 if moment.still else 1.6 * moment.play_s)
            at = _beside(moment, 29 * math.cos(angle), 22 * math.sin(angle))
            canvas.shape("silver", at, 3.5, FUEL)


def _aegis(canvas: Canvas, moment: Moment) -> None:
    if moment.view.defender.chain >= Aegis.chain_needed(moment.view.conditions):
        own, size = moment.own_point, moment.camera.craft_size
        draw_bubble(canvas, own, 31 * size, dimmed(FUEL, 0.75))


def _tank(canvas: Canvas, moment: Moment) -> None:
    for side in (-1, 1):
        at = _beside(moment, 9 * side, 14)
        canvas.shape("tanker", at, 6 * moment.camera.craft_size, FUEL, math.pi / 2)


_GEAR: dict[str, Callable[[Canvas, Moment], None]] = {
    draw.__name__.lstrip("_"): draw
    for draw in (
        *(_lens, _drill, _overcharge, _flash, _slug, _trap, _twin, _ram, _jammer, _torch),
        *(_scoop, _patch, _aegis, _tank),
    )
}
