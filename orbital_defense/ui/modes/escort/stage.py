"""What a fight shows of the ward by name: its hull under the title, and who hunts it."""

from collections.abc import Sequence

from pygame import FRect

from orbital_defense.game.view import View
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight import ward
from orbital_defense.ui.draw.fight.hud import Hud, draw_pips
from orbital_defense.ui.draw.fight.markers import in_view
from orbital_defense.ui.draw.fight.moment import Moment
from orbital_defense.ui.draw.fight.stage import Overlay, Stage
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import WARD

_INTRODUCTION_PLAY_S = 10.0
_PIP, _MOST_PIPS = 22, 8


class WardHud(Hud):
    def __init__(self, usual: Hud, name: str) -> None:
        super().__init__(usual.title, usual.subtitle)
        self.goal, self._name = usual.goal, name

    def boxes(self, frame: FRect, view: View, captions: bool) -> list[FRect]:
        score, title, *others = super().boxes(frame, view, captions)
        return [score, FRect(title.topleft, (title.width, title.height + 20)), *others]

    def draw_title(self, canvas: Canvas, box: FRect, view: View) -> None:
        super().draw_title(canvas, box, view)
        hull, full = ward.hull_of(view), ward.full_hull(view)
        colour, y = ward.hull_colour(hull, full), box.top + 56
        words = self._name if 0 < full <= _MOST_PIPS else f"{self._name}  {hull} / {full}"
        pips = _PIP * full if full <= _MOST_PIPS else 0
        left = box.centerx - (canvas.width(words, 14, bold=True) + pips - 14) / 2
        ward.draw_badge(canvas, (left - 15, y), 8)
        left += canvas.text(words, (left, y), 14, colour, bold=True) + 9
        if pips:
            draw_pips(canvas, FRect(left, y - 5, pips, 10), hull, full, colour)


class EscortStage(Stage):
    def __init__(self, view: View, hud: Hud, name: str) -> None:
        self._name = name.upper()
        super().__init__(view, WardHud(hud, self._name))

    def draw(
        self,
        canvas: Canvas,
        blend: float = 1.0,
        overlays: Sequence[Overlay] = (),
        frame: FRect | None = None,
    ) -> None:
        super().draw(canvas, blend, [*overlays, self._introduce], frame)

    def _introduce(self, canvas: Canvas, moment: Moment, labels: Labels) -> None:
        """In words at first, so that the badge is learnt, and always with captions."""
        view, row, inside = moment.view, ward.row_of(moment.view), in_view(moment)
        early = moment.play_s < _INTRODUCTION_PLAY_S
        if row is None or view.outcome or not (self.cues and (early or moment.captions)):
            return
        if inside.collidepoint(at := moment.point(row)):
            words = f"GUARD THE {self._name}" if early else self._name
            labels.add("ward", at, ward.ward_size(moment, row) * 1.2 + 12, [words], WARD)
        for hunter in ward.hunters(view)[:3]:
            if inside.collidepoint(at := moment.point(hunter)):
                key, words = view.roster.bodies[hunter].id, f"hunts the {self._name.lower()}"
                labels.add(key, at, 38 * moment.camera.craft_size, [words], WARD)
