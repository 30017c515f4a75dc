"""A round from above the slot: both craft kept in view, each with its player's name."""

from collections.abc import Callable, Mapping, Sequence

from pygame import FRect

from orbital_defense.game.clock import ticks
from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.ui.draw import arcs
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight import prediction
from orbital_defense.ui.draw.fight.hud import Hud
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.paths import fading_dots
from orbital_defense.ui.draw.fight.shields import SHIELD_SIZE
from orbital_defense.ui.draw.fight.stage import Overlay, Stage
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import INK, dimmed
from orbital_defense.ui.modes.versus.framing import Framing
from orbital_defense.ui.modes.versus.hud import Side, VersusHud, lunge_charge

_AHEAD_TICKS, _DOT_TICKS = ticks(3.0), 5


class VersusStage(Stage):
    def __init__(self, view: View, hud: Hud, sides: tuple[Side, Side]) -> None:
        self.board = VersusHud(hud, sides)
        super().__init__(view, self.board)
        self.camera.pinned = True
        self.named = True  # each craft carries its side's name
        self._framing = Framing(self.camera)

    def jump(
        self, view: View, minds: Mapping[int, Mind], view_at: Callable[[int], View] | None = None
    ) -> None:
        super().jump(view, minds, view_at)
        self._framing.cut()

    def advance(self, play_s: float, wall_s: float) -> None:
        super().advance(play_s, wall_s)
        self._framing.advance(wall_s)

    def draw(
        self,
        canvas: Canvas,
        blend: float = 1.0,
        overlays: Sequence[Overlay] = (),
        frame: FRect | None = None,
    ) -> None:
        super().draw(canvas, blend, [*overlays, self._draw_players], frame)

    def _pin(self, frame: FRect, slot: complex, places: Sequence[complex]) -> complex:
        return self._framing.middle(frame, self.view, slot, places, still=self.still)

    def _draw_players(self, canvas: Canvas, moment: Moment, labels: Labels) -> None:
        view = moment.view
        if view.outcome or not self.cues:
            return
        for row in view.roster.attackers:
            _draw_attacker_aids(canvas, moment, row)
        for side in self.board.sides if self.named else ():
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
    """As the defender has: where it would coast, and its burst's recharge."""
    view, camera = moment.view, moment.camera
    body = view.roster.bodies[row]
    ahead = slice(_DOT_TICKS - view.tick % _DOT_TICKS, _AHEAD_TICKS, _DOT_TICKS)
    path = prediction.coasting(view.conditions.n)[ahead] @ view.states[row]
    fading_dots(canvas, camera.points(path), moment.colour(body), 1.4)
    if body.burst:
        charge, radius = lunge_charge(view), SHIELD_SIZE * camera.craft_size + 7
        colour = INK if charge >= 1 else dimmed(moment.colour(body), 0.75)
        arcs.gauge(canvas, moment.point(row), radius, (118, 62), charge, colour)
