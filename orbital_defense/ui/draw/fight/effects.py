"""Turns events into things to see: plumes, blasts, shock rings, pop-ups, a flash and a shake."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import pygame

from orbital_defense.game.bodies import DEFENDER_ID, Kind
from orbital_defense.game.clock import WARP
from orbital_defense.game.events import Event, Happening, Outcome
from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.moment import Moment, colour_of, throttle_of
from orbital_defense.ui.draw.fight.particles import Particles
from orbital_defense.ui.draw.palette import (
    BATTERY,
    DANGER,
    FUEL,
    INK,
    OWN,
    QUIET,
    Colour,
    dimmed,
    of_law,
)

_CAPTIONS = {
    Happening.KILL: ("", BATTERY),
    Happening.SHOT: ("", INK),
    Happening.LURE: ("LURED", BATTERY),
    Happening.RUN_DRY: ("RAN DRY", BATTERY),
    Happening.NEAR_MISS: ("NEAR MISS", OWN),
    Happening.REFUEL: ("REFUELLED", FUEL),
    Happening.DOCK: ("SOFT DOCK", FUEL),
    Happening.HIT: ("HULL −1", DANGER),
}
_BLASTS = {  # the radius of each, in metres
    Happening.KILL: 130,
    Happening.LURE: 150,
    Happening.HIT: 150,
    Happening.GLANCE: 70,
    Happening.SHOT: 80,
    Happening.SMASH: 80,
    Happening.REFUEL: 90,
    Happening.DOCK: 130,
    Happening.EXPIRY: 50,
}
_RING_PLAY_S, _POP_UP_PLAY_S = 0.55, 1.3
_LINE = 32
_GAUGES = 32  # pop-ups start this much higher, clear of the arcs round the defender
_MOST_PLUMES, _MOST_FLOURISHES = 12, 16


@dataclass
class _Flourish:
    """A shock ring if it has a radius, and a pop-up if it has words."""

    source: tuple[float, float, float, float]
    colour: Colour
    radius: float = 0.0
    words: str = ""
    lift: float = 0.0  # clear of the pop-ups before it
    age_play_s: float = 0.0


class Effects:
    def __init__(self) -> None:
        self._particles = Particles()
        self._flourishes: list[_Flourish] = []
        self._jolt = 0.0  # 1 at a hit, and fading
        self._minds: Mapping[int, Mind] = {}

    def clear(self) -> None:
        self._particles.clear()
        self._flourishes, self._jolt, self._minds = [], 0.0, {}

    def see(self, view: View, minds: Mapping[int, Mind]) -> None:
        for row in view.roster.powered[:_MOST_PLUMES]:
            self._plume(view, row, minds)
        target = view.beam.target if view.beam else None
        if target in view.roster.row and target not in view.shielded:
            self._particles.emit(_source(view, view.roster.row[target]), BATTERY, 3, 330, 0.35)
        for event in view.events:
            self._react(view, event)
        if minds is not self._minds:
            self._notice_changes(view, minds)

    def advance(self, play_s: float) -> None:
        self._particles.advance(play_s)
        self._jolt = max(0.0, self._jolt - 2.4 * play_s)
        for flourish in self._flourishes:
            flourish.age_play_s += play_s
        living = [f for f in self._flourishes if f.age_play_s < _POP_UP_PLAY_S]
        self._flourishes = living[-_MOST_FLOURISHES:]

    @property
    def shake(self) -> Point:
        size = 11 * self._jolt**2
        return size * math.sin(self._jolt * 47), size * math.cos(self._jolt * 31)

    def draw_behind(self, canvas: Canvas, moment: Moment) -> None:
        self._particles.draw(canvas, moment.camera)

    def draw_over(self, canvas: Canvas, moment: Moment, *, words: bool) -> None:
        for flourish in self._flourishes:
            x, y, vx, vy = flourish.source
            age = flourish.age_play_s
            drift = min(age, _RING_PLAY_S) * 0.5
            at = moment.camera.point((x + vx * drift, y + vy * drift))
            if flourish.radius and age < _RING_PLAY_S:
                left, radius = 1 - age / _RING_PLAY_S, flourish.radius * moment.camera.scale
                canvas.circle(at, radius * (1 - left**3) + 3, dimmed(flourish.colour, left + 0.1))
                if not moment.calm:
                    canvas.glow(
                        at, min(radius, 90), dimmed(flourish.colour, round(left**2 * 4) / 4)
                    )
            if flourish.words and words:
                at = at[0], at[1] - flourish.lift - 30 - 26 * (1 - math.exp(-3 * age))
                alpha = 3 * (1 - age / _POP_UP_PLAY_S)
                canvas.text(
                    flourish.words, at, 17, flourish.colour, "centre", bold=True, alpha=alpha
                )
        if self._jolt > 0.55 and not moment.calm:
            flash = dimmed(DANGER, 0.55 * (self._jolt - 0.55))
            canvas.surface.fill(flash, special_flags=pygame.BLEND_RGB_ADD)

    def _plume(self, view: View, row: int, minds: Mapping[int, Mind]) -> None:
        body = view.roster.bodies[row]
        up, along = throttle_of(view, row)
        throttle = math.hypot(up, along)
        if throttle < 0.04 or view.outcome:
            return
        x, y, vx, vy = _source(view, row)
        nozzle = (x - 22 * up / throttle, y - 22 * along / throttle, vx, vy)
        push = -(160 + 220 * throttle) / throttle
        colour = of_law(minds[body.id].law) if body.id in minds else colour_of(body)
        count = math.ceil(throttle * (5 if row == DEFENDER_ID else 3))
        self._particles.emit(nozzle, colour, count, 70, 0.42, (up * push, along * push))
        if body.id in view.bursts:
            self._particles.emit(nozzle, colour, 50, 260, 0.6, (2 * up * push, 2 * along * push))

    def _react(self, view: View, event: Event) -> None:
        x, y, vx, vy = event.state
        source, colour = (x, y, vx * WARP, vy * WARP), colour_of(event.body)
        if radius := _BLASTS.get(event.what):
            self._blast(source, colour, radius // 2 if event.body.ration else radius)
        words, colour = _pop_up(view, event)
        if words:
            recent = (f for f in self._flourishes if f.words and f.age_play_s < 0.8)
            gauges = _GAUGES if view.defender.burst else 0
            beside = [f.lift - gauges for f in recent if math.dist(f.source[:2], (x, y)) < 200]
            lift = (max(beside, default=-_LINE) + _LINE) % (4 * _LINE)
            self._flourishes.append(_Flourish(source, colour, words=words, lift=lift + gauges))
        if event.what is Happening.HIT:
            self._jolt = 1.0
        elif event.what in (Happening.KILL, Happening.LURE):
            self._jolt = max(self._jolt, 0.45)
        elif event.what is Happening.END and view.outcome is not Outcome.STRANDED:
            for radius, colour in ((420, OWN), (260, INK), (150, BATTERY)):
                self._blast((x, y, 0, 0), colour, radius)

    def _notice_changes(self, view: View, minds: Mapping[int, Mind]) -> None:
        """A flare when a Wraith strikes or a Warden changes law, and a ring at each ping."""
        for key, mind in minds.items():
            before = self._minds.get(key)
            if before is None or key not in view.roster.row:
                continue
            source, colour = _source(view, view.roster.row[key]), of_law(mind.law)
            strikes = mind.law == "hybrid" and mind.striking and not before.striking
            if strikes or mind.law != before.law:
                self._blast(source, colour, 140 if strikes else 60)
            elif (mind.ping_play_s or 0) > (before.ping_play_s or 0):
                self._flourishes.append(_Flourish(source, dimmed(colour, 0.7), 170))
        self._minds = minds

    def _blast(
        self, source: tuple[float, float, float, float], colour: Colour, radius: int
    ) -> None:
        x, y, vx, vy = source
        self._particles.emit((x, y, vx / 2, vy / 2), colour, radius // 2, radius * 3.2, 1.0)
        self._flourishes.append(_Flourish(source, colour, radius))


def _pop_up(view: View, event: Event) -> tuple[str, Colour]:
    what, body = event.what, event.body
    if what is Happening.DODGE:
        return f"+{event.points} LATE DODGE", BATTERY
    if what is Happening.BURST and body.id != DEFENDER_ID:
        return "COPIED", of_law("hybrid")
    if what is Happening.CHAIN_LAPSE:
        return f"CHAIN DOWN TO ×{view.chain}", QUIET
    if what is Happening.CHAIN_BREAK:
        return "CHAIN BROKEN", DANGER
    if what is Happening.REFUEL and view.chain:
        return f"CHAIN ×{view.chain}", FUEL
    if what is Happening.REFUEL and body.kind is Kind.DEPOT and body.ration:
        return f"+{body.ration:.1f} m/s", FUEL
    words, colour = _CAPTIONS.get(what, ("", INK))
    return (
        f"{words} +{event.points}".strip() if event.points and what in _CAPTIONS else words,
        colour,
    )


def _source(view: View, row: int) -> tuple[float, float, float, float]:
    x, y, _, vx, vy, _ = view.states[row].tolist()
    return x, y, vx * WARP, vy * WARP
