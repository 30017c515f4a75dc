"""Escape at the window's seam: the map before a fight, and the transfers before its replay."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from pygame import Surface

from orbital_defense.match.modes.escape.prologue import chase_in
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.app.scene import Scene
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.modes.escape.export_frames import last_picture, pursuit_in, transfer_frames
from orbital_defense.ui.play.mode_screens import ModeScreens

if TYPE_CHECKING:
    from orbital_defense.ui.app.loop import App
    from orbital_defense.ui.play.live import Play


class EscapeScreens(ModeScreens):
    def first_screen(self, app: "App", options: RunOptions) -> Scene:
        return routes.escape_map(app, options)

    def debrief(self, app: "App", play: "Play") -> Scene:
        return routes.escape_debrief(app, play)

    def replay_screen(
        self, app: "App", replay: Replay, at_play_s: float, viewer: Callable[[], Scene]
    ) -> Scene:
        """One that starts part of the way in has no transfers."""
        if replay.has_fight and (at_play_s or not chase_in(replay.header.prologue)):
            return viewer()
        return routes.escape_recap(app, replay, pursuit_in(replay), viewer)

    def lead_in(
        self, replay: Replay, canvas: Canvas, stride: int, at_play_s: float, seconds: float | None
    ) -> tuple[int, Iterator[Surface]]:
        return transfer_frames(replay, canvas, stride, at_play_s, seconds)

    def picture(self, replay: Replay, canvas: Canvas) -> Surface:
        return last_picture(replay, canvas)
