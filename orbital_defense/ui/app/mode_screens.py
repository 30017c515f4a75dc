"""The seam between a mode and the window. The match's side of it is `match/modes/mode.py`."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from pygame import Surface

from orbital_defense.errors import BadInput
from orbital_defense.game.level import Level
from orbital_defense.game.view import View
from orbital_defense.match.rerun import TakeOver
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.app.scene import Scene
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.fight.hud import Hud
from orbital_defense.ui.draw.fight.stage import Stage

if TYPE_CHECKING:
    from orbital_defense.ui.app.loop import App
    from orbital_defense.ui.play.live import Play

NOTHING_TO_SHOW = "This run had no fight, and is from a mode that this version cannot show."


class ModeScreens:
    """What a mode shows round its fight. As it stands, that is the pause screen and a debrief."""

    lists_own_levels = False  # otherwise the player's own levels of this mode are in the main list
    setting = ""  # under a level's name in play, in place of the difficulty

    def first_screen(self, app: "App", options: RunOptions) -> Scene:
        return self.play(app, options)

    def play(self, app: "App", options: RunOptions, taken: TakeOver | None = None) -> "Play":
        return routes.play(app, options, taken)

    def stage(self, view: View, hud: Hud, level: Level) -> Stage:
        """What draws a live fight. `hud` is the usual one."""
        return Stage(view, hud)

    def why_start_again(self, play: "Play") -> str | None:
        """Asked in each frame of a fight. Any words are shown, and the fight starts again."""
        return None

    def pause(self, app: "App", play: "Play", why: str) -> Scene:
        return routes.pause(app, play, why)

    def debrief(self, app: "App", play: "Play") -> Scene:
        return routes.debrief(app, play)

    def replay_screen(
        self, app: "App", replay: Replay, at_play_s: float, viewer: Callable[[], Scene]
    ) -> Scene:
        """A replay's first screen. `viewer` makes the one that plays its fight."""
        if not replay.has_fight:
            raise BadInput(NOTHING_TO_SHOW)
        return viewer()

    def replay_stage(self, replay: Replay, hud: Hud) -> Stage:
        """What draws its fight, in the viewer and in exports."""
        return Stage(replay.view_at(0), hud)

    def take_over(self, app: "App", replay: Replay, tick: int) -> None:
        routes.take_over(app, replay, tick)

    def lead_in(
        self, replay: Replay, canvas: Canvas, stride: int, at_play_s: float, seconds: float | None
    ) -> tuple[int, Iterator[Surface]]:
        """How many frames an exported clip has before its fight, and those frames."""
        if not replay.has_fight:
            raise BadInput(NOTHING_TO_SHOW)
        return 0, iter(())

    def picture(self, replay: Replay, canvas: Canvas) -> Surface:
        """The exported picture of a run that had no fight."""
        raise BadInput(NOTHING_TO_SHOW)


def screens_of(mode: str) -> ModeScreens:
    entry = routes.MODES.get(mode)
    return entry.screens() if entry and entry.screens else ModeScreens()


def screens_of_replay(replay: Replay) -> ModeScreens:
    """Those of the mode that wrote its prologue, if it has one."""
    return screens_of((replay.header.prologue or replay.header).mode)
