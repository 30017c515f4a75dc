"""The instruments round the edge of play."""

import math

import numpy as np
from pygame import FRect

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.view import View
from orbital_defense.text import clock, grouped
from orbital_defense.ui.draw import palette
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.moment import burst_charge
from orbital_defense.ui.draw.palette import BATTERY, DANGER, FUEL, INK, OWN, QUIET, Colour, dimmed

_MARGIN = 20
_SEGMENTS = 18
_ROW = 23
_MOST_PIPS = 10
_DIAL = 21  # its radius
_CHAIN_WIDTH = 92  # of its pips together
_SETBACK = "OUT OF FUEL FOR NOW  ·  A TANKER IS COMING"


class Hud:
    def __init__(self, title: str, subtitle: str) -> None:
        self.title, self.subtitle = title, subtitle
        self.goal = ""  # under the score
        self.foot = 0.0  # room to leave under the gauges

    def boxes(self, frame: FRect, view: View, captions: bool) -> list[FRect]:
        """Where the score, the title, the clock with its dial, and any gauges are."""
        high = 17 + _ROW * (2 + bool(view.own_body.burst))
        gauges = FRect(frame.left + _MARGIN, frame.bottom - _MARGIN - self.foot - high, 300, high)
        return [
            FRect(frame.left + _MARGIN, frame.top + 14, 330 if view.defender.chain else 250, 84),
            FRect(frame.centerx - 130, frame.top + 14, 260, 46),
            FRect(frame.right - _MARGIN - 170, frame.top + 14, 170, 66),
            *[gauges] * captions,
        ]

    def draw(self, canvas: Canvas, view: View, *, captions: bool) -> None:
        score, title, timer, *gauges = self.boxes(canvas.rect, view, captions)
        wide = canvas.counter(grouped(view.score), (score.left + 4, score.top + 22), 36)
        multiplier = view.conditions.multiplier(view.slot_range)
        at = score.left + wide + 18, score.top + 25
        if view.defender.chain:
            _draw_chain(canvas, at, view, multiplier)
        else:
            canvas.text(f"×{multiplier}", at, 22, OWN if multiplier else QUIET, bold=True)
        _draw_hull_and_fuel(canvas, (score.left + 5, score.top + 53), view)
        canvas.text(self.goal, (score.left + 5, score.top + 73), 13, QUIET)

        self.draw_title(canvas, title, view)
        _draw_clock(canvas, timer, view)
        for box in gauges:
            _draw_gauges(canvas, box, view)
        self.draw_alarm(canvas, view)

    def draw_alarm(self, canvas: Canvas, view: View) -> None:
        if alarm := _alarm(view):
            at = canvas.rect.centerx, canvas.rect.bottom - self.foot - 130
            box = FRect(0, 0, canvas.width(alarm, 17, bold=True) + 36, 32).move_to(center=at)
            canvas.panel(box, BATTERY if view.defender.chain and "LINK" not in alarm else DANGER)
            canvas.text(alarm, at, 17, INK, "centre", bold=True)

    def draw_title(self, canvas: Canvas, box: FRect, view: View) -> None:
        at = box.centerx, box.top + 14
        canvas.text(self.title.upper(), at, 17, INK, "centre", bold=True, most=300)
        wave = view.conditions.wave_ticks
        subtitle = f"wave {view.tick // wave + 1}  ·  {self.subtitle}" if wave else self.subtitle
        canvas.text(subtitle.upper(), (at[0], at[1] + 21), 13, QUIET, "centre", most=420)


def draw_pips(canvas: Canvas, box: FRect, lit: int, count: int, colour: Colour) -> None:
    """A lost one is thinner as well as fainter."""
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


def _alarm(view: View) -> str:
    if view.outcome:
        return ""
    dry = not view.own_fuel
    if dry and view.roster.rows_of(Kind.TANKER):
        return _SETBACK if view.defender.chain else "TANK DRY  ·  A TANKER IS COMING"
    if dry and view.defender.rescue_ticks:
        wait_play_s = math.ceil(view.defender.rescue_ticks / TICKS_PER_PLAY_S)
        return f"TANK DRY  ·  NEXT TANKER IN {wait_play_s} s"
    if view.defender.link < 1 and (dry or view.slot_range > tuning.LINK_RANGE):
        return f"{'TANK DRY' if dry else 'RETURN TO THE SLOT'}  ·  LINK {view.defender.link:.0%}"
    return "TANK DRY" if dry else ""


def _draw_chain(canvas: Canvas, at: Point, view: View, multiplier: int) -> None:
    """What a tick pays, a pip for each link, and under them the time until one lapses."""
    x, y = at
    pays = f"×{multiplier * view.defender.chain}"
    x += max(canvas.text(pays, at, 26, BATTERY if multiplier else QUIET, bold=True), 32) + 10
    pitch = _CHAIN_WIDTH / max(view.defender.craft.longest_chain, 5)
    pips = FRect(x, y - 10, pitch * view.defender.craft.longest_chain, 13)
    draw_pips(canvas, pips, view.defender.chain, view.defender.craft.longest_chain, BATTERY)
    if view.defender.chain_ticks:
        left_play_s = math.ceil(view.defender.chain_ticks / TICKS_PER_PLAY_S)
        colour = DANGER if left_play_s <= 2 else BATTERY
        bar = FRect(x, y + 7, pitch * (view.defender.craft.longest_chain - 0.25), 3)
        canvas.meter(bar, view.defender.chain_ticks / view.defender.craft.lapse_ticks, colour)
        canvas.text(f"{left_play_s} s", (bar.right + 8, y), 14, colour, bold=True)


def _draw_gauges(canvas: Canvas, box: FRect, view: View) -> None:
    canvas.panel(box)
    fuel, conditions = view.own_fuel, view.conditions
    charging = conditions.sunlit(view.tick) and view.defender.battery < 1 and not view.defender.beam
    battery = (
        f"{view.defender.battery:.0%}{' ↑' * charging}"
        if view.defender.craft.laser_range
        else "no laser"
    )
    rows = [
        ("FUEL", fuel / max(view.own_body.tank, 1e-9), f"{fuel:.1f} m/s", FUEL),
        (
            "BATTERY",
            view.defender.battery if view.defender.craft.laser_range else 0,
            battery,
            BATTERY,
        ),
    ]
    if view.own_body.burst:
        wait = f"{view.defender.recharge_ticks / TICKS_PER_PLAY_S:.1f} s" if fuel else "no fuel"
        state = ("ready", INK) if view.burst_ready else (wait, dimmed(OWN, 0.75))
        rows.insert(0, ("BURST", burst_charge(view), *state))
    for number, (name, share, reading, colour) in enumerate(rows):
        y = box.top + 20 + _ROW * number
        low = share < 0.2 and reading != "no laser" and name != "BURST"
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


def _draw_clock(canvas: Canvas, box: FRect, view: View) -> None:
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
    canvas.text(
        f"{grouped(round(conditions.altitude_km))} km", (right, box.top + 60), 13, QUIET, "right"
    )

    def paint(easel: Canvas) -> None:
        middle = easel.rect.center
        for angle in np.linspace(0, math.tau, 40, endpoint=False).tolist():
            shaded = abs(angle - math.pi) < conditions.shadow_half_angle
            at = middle[0] + _DIAL * math.cos(angle), middle[1] - _DIAL * math.sin(angle)
            colour = palette.FAINT if shaded else dimmed(BATTERY, 0.75)
            easel.circle(at, max(1.1, 1.1 / easel.unit), colour, 0)
        easel.circle(middle, 12, (18, 38, 84), 0)
        with easel.clipped(FRect(middle[0], 0, 20, 50)):
            easel.circle(middle, 12, palette.NAMED["wing"], 0)

    canvas.kept(FRect(x - 25, y - 25, 50, 50), paint, ("dial", conditions.shadow_half_angle))
    angle = conditions.sun_angle(view.tick)
    canvas.shape("disc", (x + _DIAL * math.cos(angle), y - _DIAL * math.sin(angle)), 4, OWN)
