"""Escort at the window's seam: the ward has a name, and a place in the debrief."""

from typing import TYPE_CHECKING

from orbital_defense.errors import BadInput
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.level import Level, WardTable
from orbital_defense.game.view import View
from orbital_defense.store.level_checks import level_from
from orbital_defense.store.replay.reader import Replay
from orbital_defense.text import plain
from orbital_defense.ui.app.scene import Scene
from orbital_defense.ui.draw.fight.hud import Hud
from orbital_defense.ui.draw.fight.stage import Stage
from orbital_defense.ui.draw.fight.ward import ward_lost
from orbital_defense.ui.draw.palette import DANGER, FUEL, Colour
from orbital_defense.ui.modes.escort.stage import EscortStage
from orbital_defense.ui.play.debrief import Debrief
from orbital_defense.ui.play.live import Play
from orbital_defense.ui.play.mode_screens import ModeScreens

if TYPE_CHECKING:
    from orbital_defense.ui.app.loop import App

_LONGEST_NAME = 14  # that a verdict has room for


class EscortScreens(ModeScreens):
    def stage(self, view: View, hud: Hud, level: Level) -> Stage:
        return EscortStage(view, hud, _name_in(level))

    def replay_stage(self, replay: Replay, hud: Hud) -> Stage:
        try:
            name = _name_in(level_from(replay.level_tables()))
        except BadInput:  # it can be watched all the same
            name = WardTable().name
        return EscortStage(replay.view_at(0), hud, name)

    def debrief(self, app: "App", play: Play) -> Scene:
        return EscortDebrief(app, play)


class EscortDebrief(Debrief):
    def verdict(self) -> tuple[str, Colour]:
        name = _name_in(self._play.options.listed.level).upper()
        name = name if len(name) <= _LONGEST_NAME else "WARD"
        if self._view.outcome is Outcome.WON:
            return f"{name} SAFE", FUEL
        return (f"{name} LOST", DANGER) if ward_lost(self._view) else super().verdict()

    def sources(self) -> dict[str, str]:
        name = _name_in(self._play.options.listed.level)
        name = name if len(name) <= _LONGEST_NAME else "Ward"
        return super().sources() | {Happening.WARD_SAFE: f"{name}'s hull left"}


def _name_in(level: Level) -> str:
    return plain((WardTable.of(level) or WardTable()).name)
