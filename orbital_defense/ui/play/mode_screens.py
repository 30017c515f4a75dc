"""The seam between a mode and the window. The match's side of it is `match/modes/mode.py`."""

from collections.abc import Callable, Iterator

from pygame import Surface

from orbital_defense.errors import BadInput
from orbital_defense.match.rerun import TakeOver
from orbital_defense.store.levels import Listed
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.modes import MODES
from orbital_defense.ui.app.run_options import RunOptions, as_chosen
from orbital_defense.ui.app.scene import AppScene
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.play.live import Play

NOTHING_TO_SHOW = "This run had no fight, and is from a mode that this version cannot show."


class ModeScreens:
    """What a mode shows before its fight, which class flies that, and what its replays show."""

    play: Callable[..., Play] = Play  # given (app, options), and any `TakeOver`
    take_over: Callable[..., None] = routes.take_over  # given (app, replay, tick)

    def first_screen(self, app: App, options: RunOptions) -> AppScene:
        return self.play(app, options)

    def replay_screen(
        self, app: App, replay: Replay, at_play_s: float, viewer: Callable[[], AppScene]
    ) -> AppScene:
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
    """A mode's own screens, or the plain ones if it has none."""
    entry = MODES.get(mode)
    return routes.ScreenRoute(entry.screens)() if entry and entry.screens else ModeScreens()


def fight(app: App, options: RunOptions, taken: TakeOver | None = None) -> Play:
    return screens_of(options.listed.level.mode).play(app, options, taken)


def screens_of_replay(replay: Replay) -> ModeScreens:
    """The screens of the mode that wrote the replay's prologue, or else of its own mode."""
    return screens_of((replay.header.prologue or replay.header).mode)


def start(app: App, listed: Listed, options: RunOptions | None = None) -> None:
    options = options or as_chosen(listed, app.settings)
    if not options.bot:
        app.change(school_offered=True, level=listed.id)
    app.push(screens_of(listed.level.mode).first_screen(app, options))
