"""A real match flown by a bot, again and again: behind the menus, and in the field guide."""

from collections.abc import Callable, Mapping
from itertools import count
from typing import TypeAlias

from pygame import FRect

from orbital_defense.game.command import Command
from orbital_defense.game.level import Setup
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.pilots.hunter import Mind
from orbital_defense.pilots.solvers import OffFrame
from orbital_defense.resources import shipped
from orbital_defense.store.levels import read_level
from orbital_defense.store.settings import SettingsFile
from orbital_defense.ui.app.pace import Pace
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.prediction import prepare_captions
from orbital_defense.ui.draw.fight.stage import Stage
from orbital_defense.ui.draw.fight.warm_up import warm_up

Script: TypeAlias = Callable[[View, Mapping[int, Mind]], Command]
# Gives the setup and the defender, by name or script, for rounds counted from 0.
Rounds: TypeAlias = Callable[[int], tuple[Setup, str | Script]]


class Exhibition:
    def __init__(
        self, settings: SettingsFile, solver: OffFrame, rounds: Rounds, *, captions: bool
    ) -> None:
        self._settings, self._solver = settings, solver
        self._rounds, self._captions = rounds, captions
        self._numbers, self._pace = count(), Pace()
        self._begin()

    def _begin(self) -> None:
        setup, self.defender = self._rounds(next(self._numbers))
        self.match = Match(setup)
        if isinstance(self.defender, str):
            pilot = self.match.defender(self.defender, self._solver)
            self._fly: Script = lambda view, minds: pilot.command(view)
        else:
            self._fly = self.defender
        self.stage = Stage(self.match.view, cues=self._captions)
        self._quiet_s = 0.0
        if self._captions:
            prepare_captions(self.match)

    def update(self, wall_s: float) -> None:
        match, stage = self.match, self.stage
        stage.suit(self._settings.now)
        if stage.still and not self._captions:
            return
        for _ in range(self._pace.ticks(wall_s)):
            if not match.view.outcome:
                view = match.step(self._fly(match.view, stage.minds))
                stage.see(view, stage.minds_in(match))
        stage.advance(wall_s, wall_s)
        chase_over = self._captions and not (match.view.roster.attackers or match.view.inbound)
        self._quiet_s = self._quiet_s + wall_s if match.view.outcome or chase_over else 0.0
        if self._quiet_s > 1.5:
            self._begin()

    def draw(
        self,
        canvas: Canvas,
        frame: FRect | None = None,
        place: tuple[float, float] = (0.64, 0.45),
        zoom: float = 1.0,
    ) -> None:
        warm_up(canvas.unit)
        camera = self.stage.camera
        camera.place, camera.zoom, camera.wanted_zoom = place, zoom, zoom
        self.stage.draw(canvas, 1.0 if self.match.view.outcome else self._pace.blend, frame=frame)


def title_show(settings: SettingsFile, solver: OffFrame) -> Exhibition:
    level = read_level(shipped("assets") / "title.toml")
    return Exhibition(
        settings, solver, lambda turn: (Setup("title", level, seed=turn), "ace"), captions=False
    )
