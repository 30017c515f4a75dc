"""The instruments round the edge of play."""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
import pygame
from pygame import FRect

from orbital_defense.arrays import Floats
from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.view import DefenderState, View
from orbital_defense.text import clock, grouped
from orbital_defense.ui.draw import palette, sprites
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.moment import burst_charge
from orbital_defense.ui.draw.palette import BATTERY, DANGER, FUEL, INK, OWN, QUIET, Colour, dimmed
from orbital_defense.ui.draw.sky.look import look_of

_MARGIN = 20
_CORNER_HEIGHT, _USUAL_MIDDLE = 84, 68
_FEATHER = 40
_SEGMENTS = 18
_ROW = 23
_MOST_PIPS = 10
_DIAL = 21  # its radius
_CHAIN_WIDTH = 92  # of its pips together


class Hud:
    """The words that a screen gives the instruments."""

    def __init__(self, title: str, subtitle: str) -> None:
        self.title, self.subtitle = title, subtitle
        self.goal = ""  # under the score
        self.foot = 0.0  # room to leave under the gauges


class Readout(NamedTuple):
    width: float
    height: float
    draw: Callable[[Canvas, FRect], None]


class Dashboard:
    """One frame's instruments. Each column's readouts are stacked, so none can cover another."""

    def __init__(self, hud: Hud, view: View, frame: FRect, *, gauges: bool) -> None:
        self.hud, self.gauges, self._view, self._frame = hud, gauges, view, frame
        wide, high = 330 if view.defender.chain else 250, _CORNER_HEIGHT if hud.goal else 66
        self.left = [Readout(wide, high, self._draw_score)]
        self.middle = [Readout(260, 46, self._draw_title)]
        self.right = [Readout(170, 70, partial(_draw_clock, view))]
        self.notices: list[Callable[[Canvas], None]] = []  # these draw anywhere, after the rest
        self.backed = False  # bright things pass behind the columns, and are shaded there

    @property
    def drop(self) -> float:
        """How much lower than usual anything under the middle column must go."""
        return max(0.0, sum(readout.height for readout in self.middle) - _USUAL_MIDDLE)

    def boxes(self) -> list[FRect]:
        """The room that each column takes, and then any that the gauges take."""
        frame, top = self._frame, self._frame.top + 14
        left, middle, right = (
            FRect(0, top, max(x.width for x in column), sum(x.height for x in column))
            for column in (self.left, self.middle, self.right)
        )
        left.left, left.height = frame.left + _MARGIN, max(left.height, _CORNER_HEIGHT)
        middle.centerx, right.right = frame.centerx, frame.right - _MARGIN
        high = 17 + _ROW * (2 + bool(self._view.own_body.burst))
        gauges = FRect(left.left, frame.bottom - _MARGIN - self.hud.foot - high, 300, high)
        return [left, middle, right, *[gauges] * self.gauges]

    def draw(self, canvas: Canvas) -> None:
        boxes = self.boxes()
        for box in boxes[:3] if self.backed else ():
            shade = _backing(round(box.width), round(box.height), canvas.unit)
            place = shade.get_rect(center=(box.centerx * canvas.unit, box.centery * canvas.unit))
            canvas.surface.blit(shade, place, None, pygame.BLEND_RGB_MULT)
        for column, box in zip((self.left, self.middle, self.right), boxes, strict=False):
            for readout in column:
                box.height = readout.height
                readout.draw(canvas, box)
                box.top += readout.height
        if self.gauges:
            _draw_gauges(canvas, boxes[-1], self._view)
        if alarm := _alarm(self._view):
            words, colour = alarm
            at = canvas.rect.centerx, canvas.rect.bottom - self.hud.foot - 130
            box = FRect(0, 0, canvas.width(words, 17, bold=True) + 36, 32).move_to(center=at)
            canvas.panel(box, colour)
            canvas.text(words, at, 17, INK, "centre", bold=True)
        for notice in self.notices:
            notice(canvas)

    def _draw_score(self, canvas: Canvas, box: FRect) -> None:
        view = self._view
        wide = canvas.counter(grouped(view.score), (box.left + 4, box.top + 22), 36)
        multiplier = view.conditions.multiplier(view.slot_range)
        at = box.left + wide + 18, box.top + 25
        if view.defender.chain:
            _draw_chain(canvas, at, view.defender, multiplier)
        else:
            canvas.text(f"×{multiplier}", at, 22, OWN if multiplier else QUIET, bold=True)
        _draw_hull_and_fuel(canvas, (box.left + 5, box.top + 53), view)
        canvas.text(self.hud.goal, (box.left + 5, box.top + 73), 13, QUIET)

    def _draw_title(self, canvas: Canvas, box: FRect) -> None:
        hud, wave, (x, y) = self.hud, self._view.conditions.wave_ticks, box.midtop
        canvas.text(hud.title.upper(), (x, y + 14), 17, INK, "centre", bold=True, most=300)
        subtitle = f"wave {self._view.tick // wave + 1}  ·  " if wave else ""
        canvas.text((subtitle + hud.subtitle).upper(), (x, y + 35), 13, QUIET, "centre", most=420)


@lru_cache(maxsize=8)
def _backing(wide: int, high: int, unit: float) -> pygame.Surface:
    """The shade fades out round its box, and leaves a threat under it still to be seen."""

    def cover(length: int) -> Floats:
        pixels = np.arange(round((length + 2 * _FEATHER) * unit))
        inside = (np.minimum(pixels, pixels[::-1]) / (1.7 * _FEATHER * unit)).clip(0, 1)
        return np.asarray(inside * inside * (3 - 2 * inside))

    return sprites.light((255, 255, 255), 1 - 0.6 * np.outer(cover(wide), cover(high)))


def draw_pips(canvas: Canvas, box: FRect, lit: int, count: int, colour: Colour) -> None:
    """A lost pip is thinner as well as fainter."""
    pitch = box.width / count

    def paint(easel: Canvas) -> None:
        for number in range(count):
            pip = FRect(number * pitch, 0, pitch * 0.78, box.height)
            thin = pip.inflate(0, -0.6 * box.height)
            easel.block(pip if number < lit else thin, colour if number < lit else palette.FAINT)

    canvas.kept(box, paint, ("pips", lit, count, colour))


def _draw_hull_and_fuel(canvas: Canvas, at: Point, view: View) -> None:
    (x, y), full = at, view.defender.craft.full_hull
    colour = DANGER if view.defender.hull <= full / 3 else OWN
    x += canvas.text("HULL", at, 13, QUIET) + 8
    if full <= _MOST_PIPS:
        draw_pips(canvas, FRect(x, y - 4, 16 * full, 8), view.defender.hull, full, colour)
        x += 16 * full
    else:
        x += canvas.text(str(view.defender.hull), (x, y), 13, colour, bold=True)
    fuel = view.own_fuel
    colour = DANGER if fuel < 0.2 * view.own_body.tank else FUEL
    canvas.text(f"Δv {fuel:.1f}", (x + 12, y), 14, colour, bold=True)


def _alarm(view: View) -> tuple[str, Colour] | None:
    """With a chain, a dry tank is only a setback."""
    if view.outcome:
        return None
    defender, dry = view.defender, not view.own_fuel
    colour = BATTERY if defender.chain else DANGER
    if dry and view.roster.rows_of(Kind.TANKER):
        words = "OUT OF FUEL FOR NOW" if defender.chain else "TANK DRY"
        return f"{words}  ·  A TANKER IS COMING", colour
    if dry and defender.rescue_ticks:
        wait_play_s = math.ceil(defender.rescue_ticks / TICKS_PER_PLAY_S)
        return f"TANK DRY  ·  NEXT TANKER IN {wait_play_s} s", colour
    if defender.link < 1 and (dry or view.slot_range > tuning.LINK_RANGE):
        return f"{'TANK DRY' if dry else 'RETURN TO THE SLOT'}  ·  LINK {defender.link:.0%}", DANGER
    return ("TANK DRY", colour) if dry else None


def _draw_chain(canvas: Canvas, at: Point, defender: DefenderState, multiplier: int) -> None:
    """Draw what a tick pays, a pip for each link, and under them the time until one lapses."""
    x, y = at
    pays = f"×{multiplier * defender.chain}"
    x += max(canvas.text(pays, at, 26, BATTERY if multiplier else QUIET, bold=True), 32) + 10
    pitch = _CHAIN_WIDTH / max(defender.craft.longest_chain, 5)
    pips = FRect(x, y - 10, pitch * defender.craft.longest_chain, 13)
    draw_pips(canvas, pips, defender.chain, defender.craft.longest_chain, BATTERY)
    if defender.chain_ticks:
        left_play_s = math.ceil(defender.chain_ticks / TICKS_PER_PLAY_S)
        colour = DANGER if left_play_s <= 2 else BATTERY
        bar = FRect(x, y + 7, pitch * (defender.craft.longest_chain - 0.25), 3)
        canvas.meter(bar, defender.chain_ticks / defender.craft.lapse_ticks, colour)
        canvas.text(f"{left_play_s} s", (bar.right + 8, y), 14, colour, bold=True)


def _draw_gauges(canvas: Canvas, box: FRect, view: View) -> None:
    canvas.panel(box)
    fuel, defender, armed = view.own_fuel, view.defender, view.defender.craft.laser_range
    charging = view.conditions.sunlit(view.tick) and defender.battery < 1 and not defender.beam
    battery = f"{defender.battery:.0%}{' ↑' * charging}" if armed else "no laser"
    rows = [
        ("FUEL", fuel / max(view.own_body.tank, 1e-9), f"{fuel:.1f} m/s", FUEL, True),
        ("BATTERY", defender.battery if armed else 0, battery, BATTERY, bool(armed)),
    ]
    if view.own_body.burst:
        wait = f"{view.defender.recharge_ticks / TICKS_PER_PLAY_S:.1f} s" if fuel else "no fuel"
        state = ("ready", INK) if view.burst_ready else (wait, dimmed(OWN, 0.75))
        rows.insert(0, ("BURST", burst_charge(view), *state, False))
    for number, (name, share, reading, colour, warns) in enumerate(rows):
        y = box.top + 20 + _ROW * number
        low = warns and share < 0.2
        canvas.text(name, (box.left + 12, y), 13, DANGER if low else QUIET)
        _draw_bar(canvas, FRect(box.left + 76, y - 5, 144, 10), share, DANGER if low else colour)
        canvas.text(reading, (box.right - 11, y), 13, INK, "right", bold=True, most=70)


def _draw_bar(canvas: Canvas, box: FRect, share: float, colour: Colour) -> None:
    pitch, lit = box.width / _SEGMENTS, math.ceil(share * _SEGMENTS - 1e-6)

    def paint(easel: Canvas) -> None:
        for segment in range(_SEGMENTS):
            cell = FRect(segment * pitch, 0, pitch - 2, box.height)
            easel.block(cell, colour if segment < lit else dimmed(palette.FAINT, 0.6))

    canvas.kept(box, paint, ("bar", lit, colour))


def _draw_clock(view: View, canvas: Canvas, box: FRect) -> None:
    """The time, and the orbit from above: the Sun is to the right, and the shadow to the left."""
    conditions, end = view.conditions, view.conditions.duration_ticks
    play_s = (
        math.ceil((end - view.tick) / TICKS_PER_PLAY_S) if end else view.tick // TICKS_PER_PLAY_S
    )
    right, (x, y) = box.right - 60, (box.right - 25, box.top + 27)
    canvas.counter(
        clock(play_s), (right, box.top + 18), 28, BATTERY if end and play_s <= 10 else INK, "right"
    )
    change = "eclipse" if conditions.sunlit(view.tick) else "sunrise"
    wait = math.ceil(conditions.play_s_until_light_changes(view.tick))
    canvas.text(f"{change} in {wait} s", (right, box.top + 44), 13, QUIET, "right")
    look = look_of(conditions.body)
    place = f"{look.name.upper()}  ·  {grouped(round(conditions.altitude_km))} km"
    canvas.text(place, (box.right, box.top + 62), 13, QUIET, "right")

    def paint(easel: Canvas) -> None:
        middle = easel.rect.center
        for angle in np.linspace(0, math.tau, 40, endpoint=False).tolist():
            shaded = abs(angle - math.pi) < conditions.shadow_half_angle
            at = middle[0] + _DIAL * math.cos(angle), middle[1] - _DIAL * math.sin(angle)
            colour = palette.FAINT if shaded else dimmed(BATTERY, 0.75)
            easel.circle(at, max(1.1, 1.1 / easel.unit), colour, 0)
        easel.circle(middle, 12, look.dial[0], 0)
        with easel.clipped(FRect(middle[0], 0, 20, 50)):
            easel.circle(middle, 12, look.dial[1], 0)

    canvas.kept(
        FRect(x - 25, y - 25, 50, 50), paint, ("dial", look.dial, conditions.shadow_half_angle)
    )
    angle = conditions.sun_angle(view.tick)
    canvas.shape("disc", (x + _DIAL * math.cos(angle), y - _DIAL * math.sin(angle)), 4, OWN)
