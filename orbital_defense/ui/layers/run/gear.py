"""What each upgrade shows: on the craft, on its beam, in orbit and on its icon.

`GEAR`, at the end, has a line for each. An upgrade with no line shows only its icon.
"""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np
import pygame

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.command import Vector
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.laser import Beam
from orbital_defense.game.upgrades.engine import Torch, Twin
from orbital_defense.game.upgrades.ordnance import Slug
from orbital_defense.game.upgrades.supply import Aegis, Patch, Salvage
from orbital_defense.game.view import View
from orbital_defense.ui.draw import arcs, sprites, streaks
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.effects import Shocks
from orbital_defense.ui.draw.fight.moment import Moment, throttle_of
from orbital_defense.ui.draw.fight.rocks import TAIL_WIDTH
from orbital_defense.ui.draw.icons import draw_icon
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

_FIRE = NAMED["fire"]
_ROUND = np.exp(1j * math.tau * np.arange(36) / 36).view(np.float64).reshape(-1, 2)
_FLAMES = np.arange(24)
# Golden-ratio steps spread the flames evenly over the plume, with no pattern to see.
_FLAME_TURNS = np.exp(1j * math.acos(Torch.CONE) * (2 * (_FLAMES * 0.618 % 1) - 1))
_FLAME_STARTS = _FLAMES / len(_FLAMES)


class Gear(NamedTuple):
    draw: Callable[[Canvas, Moment], None] | None = None  # in each frame
    set_off: tuple[tuple[Happening, Kind], ...] = ()  # these events light its icon
    working: Callable[[View], bool] | None = None  # and so does this
    shock: tuple[Literal["at", "on"], float, Colour] | None = None  # at the event or on the craft
    counts: tuple[str, int] = ("", 1)  # a key of the kit, and the count at which its bar is full

    def is_set_off(self, view: View, event: Event) -> bool:
        """A kill that only adds to an upgrade's count does not set the upgrade off."""
        counting = event.what is Happening.KILL and self.counts[0] in view.defender.kit
        return (event.what, event.body.kind) in self.set_off and not counting


def at_work(view: View) -> list[str]:
    """The held upgrades whose icons light up at this tick."""
    names = [fork.upgrade for fork in view.defender.forks if view.holds(fork.upgrade)]
    events = [event for event in view.events if event.seat == view.seat]
    for name in view.defender.build:
        gear = GEAR.get(name, _PLAIN)
        set_off = events and any(gear.is_set_off(view, event) for event in events)
        if set_off or (gear.working and gear.working(view)):
            names.append(name)
    return names


def add_shocks(shocks: Shocks, view: View, event: Event) -> None:
    for name, gear in GEAR.items():
        if gear.shock and view.holds(name) and gear.is_set_off(view, event):
            where, radius, colour = gear.shock
            shocks.add(complex(*event.state[:2]) if where == "at" else None, radius, colour)


def progress(view: View, upgrade: str) -> float:
    key, full = GEAR.get(upgrade, _PLAIN).counts
    return view.defender.kit.get(key, 0) / full


def draw_gear(canvas: Canvas, moment: Moment) -> None:
    _draw_ordnance(canvas, moment)
    for seat, defender in enumerate(moment.view.defenders):
        own = moment.seen_from(seat)
        for name in () if defender.wrecked else defender.build:
            if draw := GEAR.get(name, _PLAIN).draw:
                draw(canvas, own)
        _draw_forks(canvas, own)


def _draw_forks(canvas: Canvas, moment: Moment) -> None:
    for fork in moment.view.defender.forks:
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
    """A ray is soft beads, which keep the brighter of themselves and what is behind."""
    count = min(int(math.dist(start, end) * 3.5 / width) + 2, 200)
    beads = [sprites.glow(colour, width * canvas.unit)] * count
    canvas.stamp(beads, np.linspace(start, end, count), pygame.BLEND_RGB_MAX)


def _draw_spark(canvas: Canvas, moment: Moment, at: Point, colour: Colour) -> None:
    canvas.light(sprites.flare(colour, 34 * canvas.unit, 0.6 if moment.calm else 1.0), at)


def _draw_ordnance(canvas: Canvas, moment: Moment) -> None:
    """Show how near sets off a mine or a slug, and which attacker each decoy has fooled."""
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
    """A beam ends at its target, or at that one's shield."""
    roster, beam = moment.view.roster, moment.view.defender.beam
    if beam is None:
        return None
    start, end = complex(*moment.own_point), complex(*_from_own(moment, beam.reach))
    if beam.target in moment.view.defender.shielded and beam.target in roster.row and end != start:
        short = min(moment.shield_size(roster.bodies[roster.row[beam.target]]), abs(end - start))
        end -= (end - start) / abs(end - start) * short
    return end.real, end.imag


def _burning(view: View) -> Beam | None:
    beam = view.defender.beam
    return beam if beam and beam.target is not None else None


def _far(view: View) -> bool:
    beam = _burning(view)
    return beam is not None and abs(complex(*beam.reach)) > tuning.LASER_RANGE


def _drilling(view: View) -> bool:
    return (beam := _burning(view)) is not None and beam.target in view.defender.shielded


def _jamming(view: View) -> bool:
    laws = (view.roster.bodies[row].law for row in view.roster.attackers)
    return view.seat in view.bursts and any(tuning.breed(law).copies for law in laws)


def _lens(canvas: Canvas, moment: Moment) -> None:
    reach = moment.view.defender.craft.laser_range * moment.camera.scale
    canvas.dots(moment.own_point + reach * _ROUND, dimmed(BATTERY, 0.4), 1.2)


def _drill(canvas: Canvas, moment: Moment) -> None:
    roster, beam, shield = moment.view.roster, moment.view.defender.beam, _beam_end(moment)
    if not (beam and shield and _drilling(moment.view) and beam.target in roster.row):
        return
    if not roster.bodies[roster.row[beam.target]].boss:
        hull = _from_own(moment, beam.reach)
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
    """The second burst has an arc over the first one's."""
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
        arcs.bubble(canvas, own, 33 * size, _FIRE)


def _jammer(canvas: Canvas, moment: Moment) -> None:
    for row in moment.view.roster.attackers:
        body, (x, y) = moment.view.roster.bodies[row], moment.point(row)
        if tuning.breed(body.law).copies:
            size = moment.shield_size(body)
            draw_icon(canvas, "jammer", (x - size - 6, y - size + 2), 20)


def _torch(canvas: Canvas, moment: Moment) -> None:
    """The torch's flames fill the cone that burns."""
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
    if moment.view.defender.chain >= Aegis.chain_needed(moment.view.defender.craft):
        own, size = moment.own_point, moment.camera.craft_size
        arcs.bubble(canvas, own, 31 * size, dimmed(FUEL, 0.75))


def _tank(canvas: Canvas, moment: Moment) -> None:
    for side in (-1, 1):
        at = _beside(moment, 9 * side, 14)
        canvas.shape("tanker", at, 6 * moment.camera.craft_size, FUEL, math.pi / 2)


_BURST = ((Happening.BURST, Kind.DEFENDER),)
_KILL = ((Happening.KILL, Kind.ATTACKER),)
_DEPOT = ((Happening.REFUEL, Kind.DEPOT),)
_PLAIN = Gear()
GEAR = {
    "lens": Gear(_lens, working=_far),
    "drill": Gear(_drill, working=_drilling),
    "overcharge": Gear(_overcharge, working=lambda x: x.defender.chain > 1 and bool(_burning(x))),
    "flash": Gear(_flash, _BURST),
    "cookoff": Gear(set_off=_KILL),
    "mines": Gear(set_off=_BURST),
    "pulse": Gear(set_off=_BURST),
    "seeder": Gear(set_off=_DEPOT),
    "decoy": Gear(set_off=_DEPOT),
    "fuse": Gear(set_off=((Happening.BLAST, Kind.MINE), (Happening.BLAST, Kind.SLUG))),
    "slug": Gear(_slug, ((Happening.LAUNCH, Kind.SLUG),), counts=("slug_parts", Slug.DEPOTS)),
    "trap": Gear(_trap, ((Happening.POP, Kind.DECOY),)),
    "twin": Gear(_twin, _BURST),
    "ram": Gear(_ram, _BURST),
    "jammer": Gear(_jammer, working=_jamming),
    "torch": Gear(_torch),
    "matador": Gear(set_off=((Happening.DODGE, Kind.ATTACKER),), shock=("on", 300, _FIRE)),
    "scoop": Gear(_scoop, _DEPOT),
    "tank": Gear(_tank, _DEPOT),
    "aegis": Gear(_aegis, ((Happening.BARRIER, Kind.DEFENDER),), shock=("at", 260, FUEL)),
    "patch": Gear(
        _patch,
        ((Happening.REPAIR, Kind.DEFENDER),),
        shock=("on", 260, OWN),
        counts=("patch_parts", Patch.DEPOTS),
    ),
    "salvage": Gear(
        set_off=(*_KILL, (Happening.SHOT, Kind.DEBRIS)),
        shock=("at", 130, FUEL),
        counts=("salvage_parts", Salvage.KILLS),
    ),
    "siphon": Gear(set_off=_KILL, shock=("at", 0, FUEL)),
}
