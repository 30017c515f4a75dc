"""A round of Versus from above the slot: both craft kept in view, and each player's instruments."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import PurePath
from typing import ClassVar, NamedTuple

from pygame import FRect

from orbital_defense.game import tuning
from orbital_defense.game.clock import TICKS_PER_PLAY_S, WARP, ticks
from orbital_defense.game.craft import SENTINEL
from orbital_defense.game.events import Happening
from orbital_defense.game.rules.versus import RoundState
from orbital_defense.game.view import View
from orbital_defense.store.replay.header import PLAYER
from orbital_defense.store.replay.reader import Replay
from orbital_defense.text import clock
from orbital_defense.ui.draw import arcs
from orbital_defense.ui.draw.canvas import Anchor, Canvas
from orbital_defense.ui.draw.fight import prediction
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.fight.effects import Effects
from orbital_defense.ui.draw.fight.hud import Dashboard, Hud, Readout, draw_pips
from orbital_defense.ui.draw.fight.layer import Layer
from orbital_defense.ui.draw.fight.moment import SHIELD_SIZE, Moment, burst_charge
from orbital_defense.ui.draw.fight.paths import fading_dots
from orbital_defense.ui.draw.fight.reactions import USUAL, Reaction
from orbital_defense.ui.draw.labels import Labels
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

_AHEAD_TICKS, _DOT_TICKS = ticks(3.0), 5
_UNSAID = Happening.BURST, Happening.CHAIN_LAPSE, Happening.CHAIN_BREAK
_NEAREST, _FARTHEST, _STEADY = 1.0, 0.35, 0.65  # zooms; the last is for reduced motion
_PINNED_M, _LOOSE_M = 700.0, 1900.0  # of the defender from the slot
_ROOM = 1.3, 1.12  # up and along: the instruments are at the top
_AHEAD_ORBIT_S = 0.5 * WARP
_WIDENING, _CLOSING, _SWINGING = 3.0, 0.6, 2.5  # a second
_SLACK = 1.15  # the view closes in only when it could by this much

LANCER = "gutman"  # the airframe that a person flies
_CORNER = 254, 96
_MOST_ICONS = 5


class VersusLayer(Layer):
    rank = -1  # its instruments replace the usual ones before other rules add theirs
    scored, sends_attackers = False, True
    reactions: ClassVar = {
        Happening.KILL: USUAL[Happening.KILL]._replace(words="SHOT DOWN"),
        Happening.HIT: USUAL[Happening.HIT]._replace(words="HIT"),
        Happening.REFUEL: USUAL[Happening.REFUEL]._replace(words="REFUELLED", colour=FUEL),
        **dict.fromkeys(_UNSAID, Reaction("")),
    }

    def __init__(self, camera: Camera, effects: Effects) -> None:
        super().__init__(camera, effects)
        self.sides = sides_of(PLAYER, PLAYER, None)  # the left and the right
        self.wins: tuple[int, int] | None = None  # of the match so far
        self._named = True  # each craft carries its side's name
        self._framing, camera.pinned = Framing(camera), True

    def read_replay(self, replay: Replay) -> None:
        header = replay.header
        self.sides, self._named = sides_of(header.pilot, header.opponent, header.attacker), False

    def jump(self, view: View, view_at: Callable[[int], View] | None) -> None:
        self._framing.advance(math.inf)  # so that the next frame does not glide from the last

    def advance(self, play_s: float, wall_s: float) -> None:
        self._framing.advance(wall_s)

    def pin(
        self, frame: FRect, view: View, at: complex, places: Sequence[complex], *, still: bool
    ) -> complex:
        return self._framing.middle(frame, view, at, places, still=still)

    def arrange(self, board: Dashboard, view: View) -> None:
        board.left[0] = Readout(*_CORNER, partial(_draw_side, self.sides[0], view, "left"))
        board.right[0] = Readout(*_CORNER, partial(_draw_side, self.sides[1], view, "right"))
        high = 60 + 20 * bool(board.hud.goal)
        board.middle[0] = Readout(340, high, partial(_draw_clock, board.hud, view, self.wins or ()))
        board.gauges = False

    def annotate(self, canvas: Canvas, moment: Moment, labels: Labels) -> None:
        view = moment.view
        if view.outcome:
            return
        for row in view.roster.solo:
            _draw_attacker_aids(canvas, moment, row)
        for side in self.sides if self._named else ():
            for row in view.roster.attackers[:1] if side.attacks else (view.seat,):
                (x, y), clear = moment.point(row), 40 * moment.camera.craft_size
                if not moment.captions:
                    at = x, y + clear + 12
                    canvas.text(side.name, at, 18, side.colour, "centre", bold=True)
                elif moment.camera.frame.collidepoint(x, y):
                    labels.add(view.roster.bodies[row].id, (x, y), clear, [side.name], side.colour)
            for warning in view.inbound if side.attacks and not moment.captions else ():
                x, y = moment.camera.point(warning.position)
                canvas.text(side.name, (x, y + 36), 18, side.colour, "centre", bold=True)


def _draw_attacker_aids(canvas: Canvas, moment: Moment, row: int) -> None:
    """Like the defender, an attacker shows where it would coast and its burst's recharge."""
    view, camera = moment.view, moment.camera
    body = view.roster.bodies[row]
    ahead = prediction.dotted(view.tick, _DOT_TICKS, _AHEAD_TICKS - 1)
    path = prediction.coasting(view.conditions.n)[ahead] @ view.states[row]
    fading_dots(canvas, camera.points(path), moment.colour(body), 1.4)
    if body.burst:
        charge, radius = lunge_charge(view), SHIELD_SIZE * camera.craft_size + 7
        colour = INK if charge >= 1 else dimmed(moment.colour(body), 0.75)
        arcs.gauge(canvas, moment.point(row), radius, (118, 62), charge, colour)


class Framing:
    """The view is pinned to the slot, and widens to hold both craft until the player zooms.

    A chase can run for kilometres, so the view goes with a defender that is far from the slot.
    """

    def __init__(self, camera: Camera) -> None:
        self._camera = camera
        self._zoom: float | None = None  # the last that was set here
        self._half_way = 0j  # from the defender to the attacker
        self._wall_s = 0.0  # since the last frame

    def advance(self, wall_s: float) -> None:
        self._wall_s += wall_s

    def middle(
        self, frame: FRect, view: View, slot: complex, places: Sequence[complex], *, still: bool
    ) -> complex:
        """Sets the zoom, and returns the place to look at."""
        camera, own = self._camera, places[view.seat]
        if self._zoom is None:
            self._zoom, self._wall_s = camera.wanted_zoom, math.inf
        wall_s, self._wall_s = self._wall_s, 0.0
        others = [places[row] for row in view.roster.attackers]
        others += [complex(*warning.position) for warning in view.inbound]
        far = min(max((abs(own - slot) - _PINNED_M) / (_LOOSE_M - _PINNED_M), 0.0), 1.0)
        loose = far * far * (3 - 2 * far)
        half_way = (others[0] - own) / 2 if others else 0j
        self._half_way = half_way + (self._half_way - half_way) * math.exp(-_SWINGING * wall_s)
        middle = slot + loose * (own + self._half_way - slot)
        if camera.wanted_zoom == self._zoom:
            rows = [view.seat, *view.roster.attackers]
            speeds = [complex(*speed) for speed in view.states[rows, 3:5].tolist()]
            ahead = [
                places[row] + (speed - loose * speeds[0]) * _AHEAD_ORBIT_S
                for row, speed in zip(rows, speeds, strict=True)
            ]
            fit = self._fit(frame, [place - middle for place in (own, *others, *ahead)])
            self._zoom = _STEADY if still else _eased(self._zoom, fit, wall_s)
            camera.zoom = camera.wanted_zoom = self._zoom
        return middle

    def _fit(self, frame: FRect, offsets: list[complex]) -> float:
        up, along = max(abs(x.real) for x in offsets), max(abs(x.imag) for x in offsets)
        zoom = self._camera.zoom_to_fit(frame, up * _ROOM[0], along * _ROOM[1])
        return min(max(zoom, _FARTHEST), _NEAREST)


def _eased(zoom: float, fit: float, wall_s: float) -> float:
    if zoom <= fit < min(zoom * _SLACK, _NEAREST):
        return zoom
    return fit + (zoom - fit) * math.exp(-(_WIDENING if fit < zoom else _CLOSING) * wall_s)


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
