"""A boss in the window: its hull, its tells, its banners, its music and its debrief."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import ClassVar

from pygame import FRect

from orbital_defense.game.bodies import NO_PREY, Body
from orbital_defense.game.bosses.boss import PHASES, WAITING, BossState
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.game.events import Event, Happening, Outcome
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import Inbound, View
from orbital_defense.text import grouped
from orbital_defense.ui.draw import arcs, sprites
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.banners import Banner
from orbital_defense.ui.draw.fight.field import one_orbit
from orbital_defense.ui.draw.fight.hud import Dashboard, Readout
from orbital_defense.ui.draw.fight.layer import Layer
from orbital_defense.ui.draw.fight.moment import Figure, Moment, colour_of
from orbital_defense.ui.draw.fight.particles import Form
from orbital_defense.ui.draw.fight.reactions import Reaction
from orbital_defense.ui.draw.icons import card_of
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import (
    BATTERY,
    DANGER,
    FAINT,
    FUEL,
    INK,
    NAMED,
    QUIET,
    Colour,
    dimmed,
    mix,
)
from orbital_defense.ui.input.controls import Controls
from orbital_defense.ui.play.trace import Story
from orbital_defense.ui.sound.listener import CALM, Soundtrack

NEEDS_A_CHAIN = "Take a depot: only a chain of ×{} or more can wound it."

_ARRIVAL_TICKS, _NEWS_TICKS = ticks(4.5), ticks(2.4)
_BAR_WIDTH, _MOST_CELLS = 300, 60
_MOST_PIPS = 12
_LANE_PITCH, _MOST_CHEVRONS = 30.0, 16
_BRIGHT_PLAY_S = 1.5  # before a strike, from when its lane is at its brightest
_ORBIT_DOTS, _BEHIND_DOTS = 81, 4


class BossLayer(Layer):
    rank = 1
    sends_attackers = True
    reactions: ClassVar = {
        Happening.WOUND: Reaction(
            "WOUNDED", BATTERY, blast=200, stop_frames=4, shake=0.75, rumble=(0.6, 0.15)
        ),
        Happening.REPEL: Reaction("UNHURT: NO CHAIN", shock=190),
        Happening.PHASE: Reaction(colour=NAMED["fire"], shock=700),
        Happening.BOSS_DOWN: Reaction(stop_frames=14, shake=1.2, rumble=(1.0, 0.6)),
    }

    def jump(self, view: View, view_at: Callable[[int], View] | None) -> None:
        for event in view.events:
            if event.what is Happening.BOSS:
                self.react(view, event)

    def react(self, view: View, event: Event) -> None:
        effects, place, body = self.effects, complex(*event.state[:2]), event.body
        if event.what is Happening.KILL and body.boss:
            effects.shocks.add(place, 900, INK)
            effects.shocks.add(place, 600, colour_of(body))
            effects.particles.emit(Form.RING, (place, 0j), BATTERY, 110, 620, 1.4)
            effects.particles.emit(Form.SHARDS, (place, 0j), colour_of(body), 22, 460, 2.0)
            effects.dust.push(place, 1100, 12.0)
        if not (boss := BossState.of(view)):
            return
        if event.what is Happening.BOSS:
            effects.banner = announcement(boss.id, view.tick)
        elif event.what is Happening.PHASE:
            words = f"PHASE {boss.phase}", _phase_line(boss)
            effects.banner = Banner(*words, NAMED["fire"], view.tick, _NEWS_TICKS)
        elif event.what is Happening.BOSS_DOWN:
            words = f"{card_of(boss.id).name} is down".upper(), f"+{grouped(event.points)}"
            effects.banner = Banner(*words, BATTERY, view.tick, _NEWS_TICKS)

    def figure(self, body: Body | Inbound) -> Figure | None:
        if not body.boss:
            return None
        bulk = 1.2 + min(body.radius, 60) / 28 if isinstance(body, Body) else 1.0
        return Figure(body.boss.upper(), boss_shape(body.boss), bulk, runs_dry=False)

    def draw(self, canvas: Canvas, moment: Moment, labels: Labels | None) -> None:
        _draw_bosses(canvas, moment, labels)

    def arrange(self, board: Dashboard, view: View) -> None:
        if (boss := BossState.of(view)) and boss.health:
            board.middle[0] = Readout(460, 68, partial(_draw_health, view, boss))


class BossSoundtrack(Soundtrack):
    carries = Happening.TELL, Happening.PHASE

    def music(self, view: View) -> Mapping[str, float] | None:
        if not (boss := BossState.of(view)):
            return None
        return {f"boss_{boss.id}": 1.0, "boss_drums": (boss.phase - 1) / 2} if boss.health else CALM


class BossStory(Story):
    rank = 1

    def verdict(self, view: View) -> tuple[str, Colour] | None:
        beaten = (boss := BossState.of(view)) and not boss.health
        return ("BOSS DOWN", FUEL) if beaten and view.outcome is Outcome.WON else None

    def tip(self, view: View, summary: Summary, controls: Controls) -> str | None:
        return card_of(boss.id).line if (boss := BossState.of(view)) and boss.health else None

    def sources(self) -> dict[str, str]:
        return {Happening.WOUND: "Wounds dealt"}

    def bonuses(self) -> dict[str, str]:
        return {Happening.BOSS_DOWN: "Boss destroyed"}


def boss_shape(boss: str) -> str:
    return f"boss_{boss}"


def announcement(boss: str, tick: int) -> Banner:
    return Banner(card_of(boss).name.upper(), card_of(boss).line, DANGER, tick, _ARRIVAL_TICKS)


def _phase_line(boss: BossState) -> str:
    return "".join(card_of(boss.id).phases[boss.phase - 1 : boss.phase])


def _draw_health(view: View, boss: BossState, canvas: Canvas, box: FRect) -> None:
    """The bar has a cell for each wound that the boss can take, and a gap between phases."""
    x, y, hurts, name = box.centerx, box.top + 14, _can_wound(view), card_of(boss.id).name
    canvas.text(name.upper(), (x, y), 17, INK, "centre", bold=True, most=_BAR_WIDTH)
    cells = min(boss.full_health, _MOST_CELLS)
    lit = -(-boss.health * cells // boss.full_health)

    def paint(easel: Canvas) -> None:
        pitch = (_BAR_WIDTH - 8 * (PHASES - 1)) / cells
        for cell in range(cells):
            later_phases = PHASES - 1 - (cells - 1 - cell) * PHASES // cells
            box = FRect(cell * pitch + 8 * later_phases, 0, pitch - 2, 10)
            if cell < lit:
                easel.block(box, DANGER if hurts else mix(DANGER, QUIET, 0.8))
            else:
                easel.block(box.inflate(0, -6), FAINT)

    bar = FRect(x - _BAR_WIDTH / 2, y + 15, _BAR_WIDTH, 10)
    canvas.kept(bar, paint, ("boss", cells, lit, hurts))
    line, colour = (_phase_line(boss), INK) if hurts else (NEEDS_A_CHAIN.format(boss.chain), FUEL)
    canvas.text(line, (x, y + 41), 15, colour, "centre", most=460)


def _can_wound(view: View) -> bool:
    return not (boss := BossState.of(view)) or view.defender.chain >= boss.chain


def _draw_bosses(canvas: Canvas, moment: Moment, labels: Labels | None) -> None:
    """With no `labels` the fight is scenery, and a boss has no tells."""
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
            arcs.bubble(canvas, at, size, dimmed(colour, 0.5 if waiting else 1.0))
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
    return ("FIRE", BATTERY) if _can_wound(view) else ("TAKE A DEPOT FIRST", FUEL)


def _closed_ticks(view: View) -> int:
    """The ticks until a boss that has closed all round after a wound opens again."""
    return max(0, boss.sealed_until_tick - view.tick) if (boss := BossState.of(view)) else 0


def _play_s_until(view: View, tick: int) -> float:
    return max(0, tick - view.tick) / TICKS_PER_PLAY_S


def _draw_hull(canvas: Canvas, at: Point, radius: float, hull: int, colour: Colour) -> None:
    """An arc over the boss has a pip for each wound that it can still take."""
    count = min(hull, _MOST_PIPS)
    for number in range(count):
        angle = math.pi / 2 + (number - (count - 1) / 2) * 11 / radius
        spot = at[0] + radius * math.cos(angle), at[1] - radius * math.sin(angle)
        canvas.shape("silver", spot, 4.5, colour, angle)


def _draw_tell(canvas: Canvas, moment: Moment, row: int, size: float) -> None:
    """A ring closes on the boss, and a lane of chevrons lights up from it to the defender."""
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
    """Draw a coasting boss's ellipse, with a mark on it from which the laser bites."""
    view, body = moment.view, moment.view.roster.bodies[row]
    points = moment.camera.points(one_orbit(view.conditions.n, _ORBIT_DOTS) @ view.states[row])
    canvas.dots(points, dimmed(moment.colour(body), 0.65), 1.4)
    x, y = points[-1 - _BEHIND_DOTS].tolist()
    if body.id in view.defender.shielded and _can_wound(view) and not _closed_ticks(view):
        arcs.dashed_ring(canvas, (x, y), 15, 4, BATTERY)
        labels.add(("behind", body.id), (x, y), 18, ["FIRE FROM BEHIND"], BATTERY)
