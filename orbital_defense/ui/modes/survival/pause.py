"""The pause screen, with the build under it and where the run is saved."""

from typing import TYPE_CHECKING

from pygame import FRect

from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import INK, QUIET
from orbital_defense.ui.layers.run.track import run_in
from orbital_defense.ui.modes.survival.offer import held_row
from orbital_defense.ui.modes.survival.play import RunPlay
from orbital_defense.ui.play.pause import Pause
from orbital_defense.ui.widgets.buttons import Widget

if TYPE_CHECKING:
    from orbital_defense.ui.app.loop import App


class RunPause(Pause):
    def __init__(self, app: "App", play: RunPlay, why: str) -> None:
        super().__init__(app, play, why)
        view = play.match.view
        run = run_in(view)
        self._build, self._saving = view.defender.build, ""
        if play.kept and run.hits:
            wave = run.wave - (not view.offers)
            self._saving = f"The run is saved as it stood after wave {wave}."

    def widgets(self, page: FRect) -> list[Widget]:
        shelf = FRect(page.centerx - 370, page.centery + 202, 740, 38)
        return [*super().widgets(page), *held_row(self._build, shelf)]

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        super().draw_page(canvas, page)
        canvas.paragraph(
            self._saving, FRect(page.centerx - 370, page.centery + 104, 320, 44), 14, QUIET
        )
        if self._build:
            canvas.text("YOUR BUILD", (page.centerx - 370, page.centery + 188), 13, QUIET)

    def draw_foot(self, canvas: Canvas, page: FRect, hint: str) -> None:
        at = page.centerx - 370, page.centery + 258
        canvas.text(hint, at, 14, INK, most=canvas.rect.right - at[0] - 12)
