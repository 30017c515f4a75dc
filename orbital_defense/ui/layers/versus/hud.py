"""The instruments of a round: each player's in a corner, and the clock and the score between."""

import math
from collections.abc import Sequence
from functools import partial
from pathlib import PurePath
from typing import NamedTuple

from pygame import FRect

from orbital_defense.game import tuning
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.craft import SENTINEL
from orbital_defense.game.rules.versus import RoundState
from orbital_defense.game.view import View
from orbital_defense.store.replay.header import PLAYER
from orbital_defense.text import clock
from orbital_defense.ui.draw.canvas import Anchor, Canvas
from orbital_defense.ui.draw.fight.hud import Dashboard, Hud, Readout, draw_pips
from orbital_defense.ui.draw.fight.moment import burst_charge
from orbital_defense.ui.draw.palette import (
    BATTERY,
    DANGER,
    FAINT,
    FUEL,
    INK,
    OWN,
    QUIET,
    Colour,
    dimmed,
    of_law,
)

LANCER = "gutman"  # the airframe that a person flies
_CORNER = 254, 96
_MOST_ICONS = 5


class Side(NamedTuple):
    name: str
    attacks: bool

    @property
    def colour(self) -> Colour:
        return of_law(LANCER) if self.attacks else OWN

    @property
    def shape(self) -> str:
        return LANCER if self.attacks else SENTINEL


def lunge_charge(view: View) -> float:
    """The charge is 0 just after a lunge, and 1 when the next is ready."""
    if not (state := RoundState.of(view)):
        return 0.0
    return min(1.0, 1 - (state.lunge_tick - view.tick) / max(state.lunge_recharge_ticks, 1))


def short_name(pilot: str) -> str:
    """A user's pilot goes by its class."""
    return PurePath(pilot.partition("(")[0]).name.rpartition(":")[2].upper()[:14]


def sides_of(pilot: str, opponent: str, law: str | None, person: str = "") -> tuple[Side, Side]:
    """A person with no name goes by their side."""
    attacker = "ATTACKER" if opponent == PLAYER else opponent or tuning.breed(law or LANCER).name
    defender = person or "DEFENDER" if pilot == PLAYER else pilot
    return Side(short_name(attacker), True), Side(short_name(defender), False)


def arrange(
    board: Dashboard, view: View, sides: tuple[Side, Side], wins: tuple[int, int] | None
) -> None:
    """In `sides` and `wins`, the left player comes first."""
    board.left[0] = Readout(*_CORNER, partial(_draw_side, sides[0], view, "left"))
    board.right[0] = Readout(*_CORNER, partial(_draw_side, sides[1], view, "right"))
    high = 60 + 20 * bool(board.hud.goal)
    board.middle[0] = Readout(340, high, partial(_draw_clock, board.hud, view, wins or ()))
    board.gauges = False


def _draw_clock(hud: Hud, view: View, score: Sequence[int], canvas: Canvas, box: FRect) -> None:
    x, y = box.centerx, box.top + 20
    end = view.conditions.duration_ticks or view.tick
    play_s = math.ceil((end - view.tick) / TICKS_PER_PLAY_S)
    canvas.counter(clock(play_s), (x, y), 36, BATTERY if play_s <= 10 else INK, "centre")
    for way, wins in zip((-1, 1), score, strict=False):
        cell = FRect(0, 0, 44, 36).move_to(center=(x + 92 * way, y))
        canvas.panel(cell)
        canvas.counter(str(wins), cell.center, 26, BATTERY if wins else QUIET, "centre")
    canvas.text(hud.subtitle.upper(), (x, y + 32), 13, QUIET, "centre", most=420)
    canvas.text(hud.goal, (x, y + 52), 15, BATTERY, "centre", bold=True)


def _draw_side(side: Side, view: View, anchor: Anchor, canvas: Canvas, box: FRect) -> None:
    way, edge = (1, box.left + 4) if anchor == "left" else (-1, box.right - 4)
    y = box.top + 18
    wide = canvas.text(side.name, (edge, y), 30, side.colour, anchor, bold=True, most=190)
    x = edge + way * (wide + 26)
    state = RoundState.of(view)
    if side.attacks and state and state.full_craft <= _MOST_ICONS:
        for number in range(state.full_craft):
            colour = side.colour if number < state.craft_left else FAINT
            canvas.shape(side.shape, (x + way * 24 * number, y), 12, colour, math.pi / 2)
    else:
        canvas.shape(side.shape, (x + way * 2, y), 17, side.colour, math.pi / 2)
        count = state.craft_left if side.attacks and state else view.defender.hull
        if side.attacks or view.defender.craft.full_hull > 1:
            canvas.text(f"×{count}", (x + way * 24, y), 18, side.colour, anchor, bold=True)
    for number, (name, share, colour) in enumerate(_gauges(view, side)):
        y = box.top + 48 + 17 * number
        canvas.text(name, (edge, y), 13, QUIET, anchor)
        bar = FRect(0, 0, 120, 8).move_to(center=(edge + way * 126, y))
        draw_pips(canvas, bar, math.ceil(12 * share - 1e-6), 12, colour)


def _gauges(view: View, side: Side) -> list[tuple[str, float, Colour]]:
    rows = view.roster.attackers if side.attacks else (view.seat,)
    if not rows:
        return [("FUEL", 0.0, FUEL), ("LUNGE", 0.0, INK)]
    body = view.roster.bodies[rows[0]]
    fuel = view.fuel[body.id] / max(body.tank, 1e-9)
    gauges = [("FUEL", fuel, DANGER if fuel < 0.2 else FUEL)]
    if body.burst:
        charge = lunge_charge(view) if side.attacks else burst_charge(view)
        colour = INK if charge >= 1 else dimmed(side.colour, 0.75)
        gauges.append(("LUNGE" if side.attacks else "BURST", charge, colour))
    if view.defender.craft.laser_range and not side.attacks:
        gauges.append(("LASER", view.defender.battery, BATTERY))
    return gauges
