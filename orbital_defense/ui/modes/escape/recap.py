"""An escape scenario's replay: its transfers, and then its fight if there was one."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from pygame import FRect

from orbital_defense.store.replay.reader import Replay
from orbital_defense.text import grouped
from orbital_defense.ui.app.scene import Scene
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.palette import QUIET
from orbital_defense.ui.modes.escape.pursuit import Pursuit
from orbital_defense.ui.modes.escape.transfers import Transfers
from orbital_defense.ui.widgets.wording import flown_by, terms

if TYPE_CHECKING:
    from orbital_defense.ui.app.loop import App

_LAST_LOOK_S = 2.0  # before the fight starts by itself


class Recap(Transfers):
    def __init__(
        self, app: "App", replay: Replay, pursuit: Pursuit, viewer: Callable[[], Scene]
    ) -> None:
        header = replay.header
        flown = flown_by(header.pilot) * replay.has_fight
        notes = terms(header.difficulty, header.attacker, 1.0, flown, "replay")
        super().__init__(app, pursuit, f"{header.level_name}  ·  {notes}")
        self._replay, self._viewer = replay, viewer

    def answers(self) -> dict[str, Callable[[], object]]:
        answers: dict[str, Callable[[], object]] = {"Again": self.rewind, "Back": self.app.pop}
        return {"The fight": self._go_on, **answers} if self._replay.has_fight else answers

    def update(self, wall_s: float) -> None:
        super().update(wall_s)
        waited = self.age_s > self.pursuit.length_s + _LAST_LOOK_S
        if waited and self._replay.has_fight and not self.focus:
            self._go_on()

    def draw_score(self, canvas: Canvas, box: FRect) -> None:
        chase, score = self.pursuit.chase, self._replay.summary.score
        best = "escape" if chase.best_escapes else "arrival"
        canvas.counter(grouped(score), (box.left + 14, box.centery), 32)
        words = f"{int(chase.merit * 100)}% of the best {best}"
        canvas.text(words, (box.right - 14, box.centery), 15, QUIET, "right")

    def _go_on(self) -> None:
        self.app.replace(self._viewer())
