"""The seam between a mode and the window. The match's side of it is `match/modes/mode.py`."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from pygame import Surface

from orbital_defense.errors import BadInput
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.app.scene import Scene
from orbital_defense.ui.draw.canvas import Canvas

if TYPE_CHECKING:
    from orbital_defense.ui.app.loop import App
    from orbital_defense.ui.play.live import Play

NOTHING_TO_SHOW = "This run had no fight, and is from a mode that this version cannot show."


class ModeScreens:
    """What a mode shows before and after its fight. As it stands, that is only the debrief."""

    lists_own_levels = False  # otherwise the player's own levels of this mode follow the campaign

    def first_screen(self, app: "App", options: RunOptions) -> Scene:
        return routes.play(app, options)

    def debrief(self, app: "App", play: "Play") -> Scene:
        return routes.debrief(app, play)

    def replay_screen(
        self, app: "App", replay: Replay, at_play_s: float, viewer: Callable[[], Scene]
    ) -> Scene:
        """A replay's first screen. `viewer` makes the one that plays its fight."""
        if not replay.has_fight:
            raise BadInput(NOTHING_TO_SHOW)
        return viewer()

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
