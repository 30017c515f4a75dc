"""A round from above the slot: both craft kept in view, each with its player's name."""

import math
from collections.abc import Callable, Sequence
from typing import ClassVar

from pygame import FRect

from orbital_defense.game.clock import ticks
from orbital_defense.game.events import Happening
from orbital_defense.game.view import View
from orbital_defense.store.replay.header import PLAYER
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.draw import arcs
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight import prediction
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.fight.effects import Effects
from orbital_defense.ui.draw.fight.hud import Board
from orbital_defense.ui.draw.fight.layer import Layer
from orbital_defense.ui.draw.fight.moment import SHIELD_SIZE, Moment
from orbital_defense.ui.draw.fight.paths import fading_dots
from orbital_defense.ui.draw.fight.reactions import USUAL, Reaction
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import FUEL, INK, dimmed
from orbital_defense.ui.layers.versus.framing import Framing
from orbital_defense.ui.layers.versus.hud import arrange, lunge_charge, sides_of

_AHEAD_TICKS, _DOT_TICKS = ticks(3.0), 5
_UNSAID = Happening.BURST, Happening.CHAIN_LAPSE, Happening.CHAIN_BREAK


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

    def arrange(self, board: Board, view: View) -> None:
        arrange(board, view, self.sides, self.wins)

    def annotate(self, canvas: Canvas, moment: Moment, labels: Labels) -> None:
        view = moment.view
        if view.outcome:
            return
        for row in view.roster.attackers:
            _draw_attacker_aids(canvas, moment, row)
        for side in self.sides if self._named else ():
            for row in view.roster.attackers if side.attacks else (view.seat,):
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
    ahead = slice(_DOT_TICKS - view.tick % _DOT_TICKS, _AHEAD_TICKS, _DOT_TICKS)
    path = prediction.coasting(view.conditions.n)[ahead] @ view.states[row]
    fading_dots(canvas, camera.points(path), moment.colour(body), 1.4)
    if body.burst:
        charge, radius = lunge_charge(view), SHIELD_SIZE * camera.craft_size + 7
        colour = INK if charge >= 1 else dimmed(moment.colour(body), 0.75)
        arcs.gauge(canvas, moment.point(row), radius, (118, 62), charge, colour)
