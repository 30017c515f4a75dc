"""A giant's hull, its shield, its weak points and its wrecks, and how each event looks."""

import cmath
import math
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import lru_cache
from operator import attrgetter
from typing import ClassVar

import numpy as np

from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.bosses.boss import BossState
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.giants.rig import GiantState, Pin
from orbital_defense.game.level import Level
from orbital_defense.game.rules.boss import BossTable
from orbital_defense.game.view import Inbound, View
from orbital_defense.store.giant_assets import giant as giant_named
from orbital_defense.store.giant_assets import giant_ids
from orbital_defense.ui.draw import arcs, sprites, streaks
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.layer import Layer
from orbital_defense.ui.draw.fight.markers import in_view
from orbital_defense.ui.draw.fight.moment import Figure, Moment
from orbital_defense.ui.draw.fight.particles import Form
from orbital_defense.ui.draw.fight.reactions import Reaction
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import (
    BATTERY,
    DANGER,
    FUEL,
    INK,
    NAMED,
    QUIET,
    ROCK,
    Colour,
    dimmed,
    mix,
)
from orbital_defense.ui.draw.ribbon import Ribbon
from orbital_defense.ui.layers.giant import tells
from orbital_defense.ui.layers.giant.paint import Pictures, pictures
from orbital_defense.ui.layers.giant.pose import Pose, on_screen, point
from orbital_defense.ui.sound.listener import Soundtrack

_FIRE = NAMED["fire"]
_ID = attrgetter("id")
_ARC = np.linspace(-1, 1, 41)
_LEAN, _LEAN_M, _LEAN_RATE = 0.11, 700.0, 1.2  # the most, reached at this range; and per second
_FIREBALL_PLAY_S = 1.6
_LOOK_TICKS = 20  # between searches for the next debris to come round


class GiantLayer(Layer):
    rank = 2
    reactions: ClassVar = {
        Happening.OPENING: Reaction(colour=BATTERY, shock=260, shake=0.4),
        Happening.BREAK: Reaction(blast=320, stop_frames=2, shake=0.8),
        Happening.BOSS_DOWN: Reaction(blast=520, stop_frames=14, shake=1.4),
        Happening.VOLLEY: Reaction(colour=_FIRE, shock=200),
        Happening.LANCE: Reaction(shake=0.5),
        Happening.RAMMING: Reaction(shake=0.5),
    }
    _coming: tuple[int, int] | None = None
    _expected = ""  # the giant to paint in the first frame, before it comes
    _fall = 0j, -1e9  # where and when it blew up
    _lean = _wanted_lean = 0j  # of the camera, as shares of the frame

    def read_level(self, level: Level) -> None:
        boss = BossTable.of(level)
        self._expected = boss.id if boss and boss.id in giant_ids() else ""

    def jump(self, view: View, view_at: Callable[[int], View] | None) -> None:
        self._coming = None

    def placed(self, view: View, event: Event) -> Event:
        """A hit by the hull is seen on the defender."""
        giant = GiantState.of(view)
        struck = event.what in (Happening.HIT, Happening.GLANCE)
        if giant and struck and any(pin.id == event.body.id for pin in giant.held):
            x, y = view.states[event.seat, :2].tolist()
            return event._replace(state=(x, y, 0.0, 0.0))
        return event

    def see(self, view: View, *, calm: bool) -> None:
        giant = _present(view)
        if not (giant and giant.phase and giant.opened_by == "wreckage"):
            self._coming = None
        elif view.tick % _LOOK_TICKS == 0:
            self._coming = tells.next_return(view, giant)

    def react(self, view: View, event: Event) -> None:
        effects, place = self.effects, complex(*event.state[:2])
        if event.what is Happening.WOUND:  # the fuel and the charge that it spills
            effects.shocks.add(place, 0, FUEL)
        elif event.what is Happening.BREAK:
            effects.particles.emit(Form.SPARKS, (place, 0j), _FIRE, 50, 420, 1.1)
            effects.shocks.add(place, 300, _FIRE)
        elif event.what is Happening.BOSS_DOWN:
            self._fall = place, (view.tick - 1) / TICKS_PER_PLAY_S
            for radius, colour in ((1900, INK), (1300, _FIRE), (800, DANGER)):
                effects.shocks.add(place, radius, colour)
            effects.particles.emit(Form.RING, (place, 0j), BATTERY, 140, 1000, 1.8)
            effects.particles.emit(Form.SPARKS, (place, 0j), _FIRE, 160, 1100, 1.9)
            effects.particles.emit(Form.SHARDS, (place, 0j), ROCK, 30, 900, 2.0)
            effects.dust.push(place, 1800, 16.0)

    def figure(self, body: Body | Inbound) -> Figure | None:
        weak = isinstance(body, Body) and body.kind is Kind.WEAK_POINT
        return Figure("WEAK POINT", "hatch") if weak else None

    def own(self, view: View) -> Collection[int]:
        giant = GiantState.of(view)
        return [pin.id for pin in (*giant.held, *giant.wrecks)] if giant else ()

    def advance(self, play_s: float, wall_s: float) -> None:
        """The camera leans towards the giant, so that more of it is in view."""
        change = (self._wanted_lean - self._lean) * (1 - math.exp(-_LEAN_RATE * play_s))
        self._lean += change
        self.camera.place = point(complex(*self.camera.place) + change)

    def draw_field(self, canvas: Canvas, moment: Moment) -> None:
        if self._expected:
            pictures(self._expected, canvas.unit)
        self._wanted_lean = _lean_towards(moment)
        view, (name, painted) = moment.view, _pictures(canvas, moment.view)
        if giant := _present(view):
            pose = Pose(moment, giant)
            _draw_flames(canvas, pose, giant_named(name)[1].engines if painted else ())
            _draw_hull(canvas, pose, painted)
        for pin in giant.wrecks if (giant := GiantState.of(view)) else ():
            _draw_wreck(canvas, moment, pin, painted)

    def draw(self, canvas: Canvas, moment: Moment, labels: Labels | None) -> None:
        if not (giant := _present(moment.view)):
            self._draw_fireball(canvas, moment)
            return
        pose = Pose(moment, giant)
        if not giant.phase:
            _draw_throes(canvas, pose)
            return
        _draw_shield(canvas, pose)
        for pin in giant.held:
            if pin.phase:
                _draw_weak_point(canvas, pose, pin, labels)
        for threat in giant.threats:
            tells.draw_threat(canvas, pose, threat, labels)
        if labels and giant.sail:
            tells.draw_windward(canvas, pose, labels)
        if labels and not giant.is_open(moment.view.tick):
            if giant.opened_by == "rock":
                tells.draw_bait(canvas, pose, labels)
            elif self._coming:
                tells.draw_return(canvas, pose, self._coming, labels)

    def _draw_fireball(self, canvas: Canvas, moment: Moment) -> None:
        place, play_s = self._fall
        left = math.ceil(5 * (1 - (moment.play_s - play_s) / _FIREBALL_PLAY_S)) / 5
        if 0 < left <= 1:
            at, scale = moment.camera.point_of(place), moment.camera.scale
            canvas.glow(at, 560 * scale, dimmed(_FIRE, left * (0.5 if moment.calm else 1.0)))
            if not moment.calm:
                canvas.light(sprites.flare(BATTERY, 420 * scale * canvas.unit, left), at)

    def marked(self, view: View) -> Sequence[int]:
        giant = _present(view)
        rows = [view.roster.row[pin.id] for pin in giant.weak_points] if giant else []
        return sorted(rows, key=lambda row: math.hypot(*view.relative(row)[:2]))[:1]


class GiantSoundtrack(Soundtrack):
    rank = 1
    carries = Happening.OPENING, Happening.LANCE, Happening.RAMMING, Happening.BOSS_DOWN

    def music(self, view: View) -> Mapping[str, float] | None:
        boss = BossState.of(view)
        if not (boss and boss.health and boss.id in giant_ids()):
            return None
        return {giant_named(boss.id)[1].music: 1.0, "boss_drums": (boss.phase - 1) / 2}


def _present(view: View) -> GiantState | None:
    giant = GiantState.of(view)
    whole = giant and giant.held and all(map(view.roster.row.__contains__, map(_ID, giant.held)))
    return giant if whole else None


def _lean_towards(moment: Moment) -> complex:
    giant, camera = _present(moment.view), moment.camera
    if not giant or moment.still or camera.pinned or camera.follows is not None:
        return 0j
    way = moment.place(moment.view.roster.row[giant.held[0].id]) - moment.own_place
    return 1j * _LEAN * way / max(abs(way), _LEAN_M)


def _pictures(canvas: Canvas, view: View) -> tuple[str, Pictures | None]:
    """A replay from a later version may have a giant that this one has no pictures of."""
    boss, giant = BossState.of(view), GiantState.of(view)
    if not (boss and giant and boss.id in giant_ids()):
        return "", None
    painted = pictures(boss.id, canvas.unit)
    known = all(pin.section < len(painted) for pin in (*giant.held, *giant.wrecks))
    return boss.id, painted if known else None


def _draw_hull(canvas: Canvas, pose: Pose, painted: Pictures | None) -> None:
    moment, solid = pose.moment, [pin for pin in pose.giant.held if not pin.phase]
    if painted and solid:
        sections = sorted({pin.section for pin in solid}, reverse=True)
        painted.draw(canvas, sections, pose.keel, pose.ahead, pose.scale)
        return
    for row in (moment.view.roster.row[pin.id] for pin in solid):
        canvas.circle(moment.point(row), moment.view.roster.radius[row] * pose.scale, QUIET, 0)


def _draw_wreck(canvas: Canvas, moment: Moment, pin: Pin, painted: Pictures | None) -> None:
    view, scale = moment.view, moment.camera.scale
    if (row := view.roster.row.get(pin.id)) is None:
        return
    body, at = view.roster.bodies[row], moment.point(row)
    if not moment.camera.frame.inflate(160, 160).collidepoint(at):
        return
    age_play_s = moment.play_s - body.born_tick / TICKS_PER_PLAY_S
    canvas.glow(at, body.radius * scale * 2.2, dimmed(_FIRE, max(0.25, 1 - age_play_s / 4)))
    if painted:
        rad = pin.id + age_play_s * (pin.id * 0.37 % 1.6 - 0.8)
        picture = painted.wreck(pin, body.radius, rad, scale * canvas.unit)
        canvas.picture(picture, at, 0.7 if view.tick < body.armed_tick else 1.0)
    else:
        canvas.circle(at, body.radius * scale, ROCK, 0)


def _draw_flames(canvas: Canvas, pose: Pose, engines: Collection[tuple[float, float]]) -> None:
    """Engines burn while the giant is on a course, and idle otherwise."""
    burning = pose.giant.on_course(pose.tick) is not None
    for engine in engines:
        at = point(pose.on_hull(*engine))
        canvas.glow(at, (150 if burning else 70) * pose.scale, _FIRE)
        if burning:
            streaks.draw_one(canvas, at, pose.ahead * 68, 1.0, _FIRE, 11)


def _draw_shield(canvas: Canvas, pose: Pose) -> None:
    giant = pose.giant
    radius, facing = giant.shield_m * pose.scale, round(giant.shield_at(pose.tick) * 360) / 360
    beam, own = pose.moment.view.defender.beam, pose.moment.own_place
    end = pose.spot(own + complex(*beam.reach)) if beam and beam.target is None else pose.keel
    if struck := abs(abs(end - pose.keel) - radius) < 4:
        canvas.light(sprites.flare(DANGER, 40 * canvas.unit, 0.8), point(end))
    colour = mix(DANGER, INK, 0.5) if struck and not pose.moment.calm else DANGER
    for ribbon in _shield(round(radius), facing, giant.shield_turns, colour, canvas.unit):
        ribbon.draw(canvas, point(pose.keel))


@lru_cache(maxsize=2)
def _shield(radius: int, facing: float, half: float, colour: Colour, unit: float) -> list[Ribbon]:
    """A shield's lines about the keel, which serve until it has turned. Angles are in turns."""
    ways = on_screen(facing) * np.exp(1j * math.tau * half * _ARC)
    return [
        Ribbon(ways * (radius - inset * (1 - _ARC**2)), age + (0.9 - age) * _ARC**6, colour, unit)
        for inset, age in ((0.0, 0.0), (2.5, 0.0), (11.0, 0.62))
    ]


def _draw_weak_point(canvas: Canvas, pose: Pose, pin: Pin, labels: Labels | None) -> None:
    """A weak point is gold while its shutters are open, barred while they are closed, and a dull
    hatch until its phase comes."""
    moment, giant = pose.moment, pose.giant
    view, size = moment.view, 13 * moment.camera.craft_size
    row = view.roster.row[pin.id]
    at, turned = moment.point(row), -cmath.phase(pose.ahead)
    if pin.phase != giant.phase:
        if not giant.sail:  # the sections outside it cover it
            canvas.shape("hatch", at, size * 0.75, QUIET, turned)
        return
    if giant.is_open(view.tick):
        pulse = 0.0 if moment.calm else math.sin(moment.play_s * 6)
        canvas.glow(at, size * 4, dimmed(BATTERY, 0.85 + 0.15 * pulse))
        canvas.circle(at, size * 0.6, mix(BATTERY, INK, 0.6), 0)
        canvas.circle(at, size * 1.1, BATTERY, 2)
    else:
        canvas.glow(at, size * 2.6, dimmed(BATTERY, 0.4))
        canvas.shape("hatch", at, size, dimmed(BATTERY, 0.8), turned)
    left = pose.play_s_until(giant.shut_tick)
    if wounds := view.roster.bodies[row].hull - 1:
        arcs.dashed_ring(canvas, at, size * 1.55, min(wounds + 1, 8), dimmed(BATTERY, 0.7))
    if heat := view.heat.get(pin.id):
        canvas.arc(at, size * 2, heat, INK)
    own = moment.own_place
    nearest = min(giant.weak_points, key=lambda x: abs(moment.place(view.roster.row[x.id]) - own))
    if labels and pin is nearest and in_view(moment).collidepoint(at):
        if not giant.is_open(view.tick):
            words = "SHUT"
        elif pin.id in view.defender.shielded:
            words = "SHIELDED" if giant.sail else "FLY ROUND THE SHIELD"
        else:
            words = "FIRE"
        lines = [words, *[f"OPEN FOR {left:.1f}"] * (left > 0)]
        labels.add(pin.id, at, size * 2, lines, QUIET if words == "SHUT" else BATTERY, vital=True)


def _draw_throes(canvas: Canvas, pose: Pose) -> None:
    """Fire breaks out all over a dying hull."""
    moment = pose.moment
    for pin in pose.giant.held:
        glare = 0.5 if moment.calm else 0.6 + 0.4 * math.sin(moment.play_s * 9 + pin.id * 2.4)
        at = point(pose.on_hull(pin.forward, pin.side))
        canvas.light(sprites.flare(_FIRE, 56 * canvas.unit, glare), at)
