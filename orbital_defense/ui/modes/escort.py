"""Escort's list of levels, each with a picture of its ward and of what hunts it."""

import math

import numpy as np
from pygame import FRect

from orbital_defense.game.level import Level, Setup
from orbital_defense.game.placement import orbit_state
from orbital_defense.game.rules.ward import WardTable
from orbital_defense.game.tuning import BREEDS, DIFFICULTIES
from orbital_defense.match.setup import MIXED
from orbital_defense.ui.app.exhibition import Exhibition
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.field import one_orbit
from orbital_defense.ui.draw.palette import INK, QUIET, WARD, dimmed, of_law
from orbital_defense.ui.layers.ward import draw_badge, draw_ward
from orbital_defense.ui.menus.levels import LevelList

_REST_S, _LEAST_PREVIEW = 0.25, 160
_PICTURE_WIDTH = 150
_LEAST_HEIGHT = 76


class Escorts(LevelList):
    heading, mode = "Escort", "escort"

    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._previewed, self._rested_s = self.shown, 0.0
        self._preview: Exhibition | None = None

    def update_behind(self, wall_s: float) -> None:
        """A preview starts once the focus has rested, so that going down the list stays smooth."""
        if self._previewed != self.shown:
            self._previewed, self._rested_s, self._preview = self.shown, 0.0, None
        self._rested_s += wall_s
        if self._preview:
            self._preview.update(wall_s)
        elif self._rested_s > _REST_S and self._preview_box().height >= _LEAST_PREVIEW:
            listed = self.levels[self.shown]
            setup = Setup(listed.id, listed.level, seed=1)
            self._preview = Exhibition(
                self.app.settings_file, self.app.solver, lambda turn: (setup, "ace"), captions=False
            )

    def draw_behind(self, canvas: Canvas) -> None:
        self.draw_world(canvas)

    def draw_page(self, canvas: Canvas, page: FRect) -> None:
        super().draw_page(canvas, page)
        box = self._preview_box()
        if box.height >= _LEAST_PREVIEW:
            canvas.panel(box)
            if self._preview:
                self._preview.stage.camera.pinned = True
                self._preview.draw(canvas, box.inflate(-4, -4), (0.5, 0.5), 1.15)
            canvas.text("FLOWN BY ACE", (box.left + 14, box.top + 17), 13, QUIET, bold=True)

    def _preview_box(self) -> FRect:
        """The room that the list leaves free."""
        box, taken = self.scroll_box(self.page), 44 * len(self.levels) + 6
        return FRect(box.left, box.top + taken, box.width, box.height - taken)

    def draw_picture(self, canvas: Canvas, box: FRect, level: Level) -> None:
        if not (ward := WardTable.of(level)) or box.height < _LEAST_HEIGHT:
            return
        easy = self.app.settings.difficulty == "easy"
        hull = (ward.easy_hull if easy else None) or ward.hull
        _draw_orbiting(canvas, FRect(box.topleft, (_PICTURE_WIDTH, box.height)), level, ward, hull)
        left, y = box.left + _PICTURE_WIDTH + 14, box.centery
        room = box.right - left
        canvas.text(ward.name.upper(), (left, y - 26), 17, WARD, bold=True, most=room)
        where = "on its own orbit" if ward.orbit else "in the slot"
        canvas.text(f"hull {hull}  ·  {where}", (left, y - 5), 14, QUIET, most=room)
        if laws := self._hunting(level):
            draw_badge(canvas, (left + 9, y + 22), 9)
            left += 26 + canvas.text("hunted by", (left + 24, y + 22), 14, INK) + 14
            for place, law in enumerate(laws[:4]):
                canvas.shape(law, (left + 23 * place, y + 22), 9, of_law(law), math.pi / 2)

    def _hunting(self, level: Level) -> list[str]:
        """The laws that hunt the ward, on the terms that the player has chosen."""
        settings, rank = self.app.settings, list(DIFFICULTIES).index
        laws = {
            entry.strategy if settings.attacker == MIXED else settings.attacker
            for entry in level.attackers
            if entry.hunts == "ward" and rank(entry.from_difficulty) <= rank(settings.difficulty)
        }
        drawn = DIFFICULTIES[settings.difficulty].mix if None in laws else ()
        return [law for law in BREEDS if law in laws or law in drawn]


def _draw_orbiting(canvas: Canvas, box: FRect, level: Level, ward: WardTable, hull: int) -> None:
    at, size = box.center, min(box.height * 0.3, 34)
    if ward.orbit and ward.orbit.a_e:
        n = level.planet.mean_motion(level.orbit_km)
        path = (one_orbit(n, 49) @ orbit_state(ward.orbit, n, 0))[:, ::-1] * (1, -1)
        low, high = path.min(axis=0), path.max(axis=0)
        size = size * 0.6
        room = np.array(box.size) - 2.4 * size - 12
        points = at + (path - (low + high) / 2) * (room / (high - low)).min()
        canvas.dots(points, dimmed(WARD, 0.6), 1.2)
        at = float(points[0, 0]), float(points[0, 1])
    draw_ward(canvas, at, size, hull, hull, 0.4)
