"""The table of routes, by which a screen opens one that it does not import.

A route is taken as in `app.push(routes.options(app))`. Its module is loaded when it is first taken,
so the first frame waits only for the title.
"""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from concurrent.futures import Future
    from pathlib import Path

    from orbital_defense.match.run import Result
    from orbital_defense.store.levels import Listed
    from orbital_defense.store.replay.reader import Replay
    from orbital_defense.ui.app.loop import App
    from orbital_defense.ui.app.run_options import RunOptions
    from orbital_defense.ui.app.scene import AppScene

Screen: TypeAlias = "Callable[[App], AppScene]"


@dataclass(frozen=True)
class ScreenRoute:
    """A route names a class or a function in `ui/`. Calling the route calls that."""

    target: str  # as in "menus.title:Title"

    def load(self) -> Any:
        module, name = self.target.split(":")
        return getattr(import_module(f"orbital_defense.ui.{module}"), name)

    def __call__(self, *args: object) -> Any:
        return self.load()(*args)


# These make a screen, for the caller to push or to put in its own place.
title: Screen = ScreenRoute("menus.title:Title")
field_guide: Screen = ScreenRoute("menus.field_guide:FieldGuide")
watch: Screen = ScreenRoute("menus.watch:Watch")
options: Screen = ScreenRoute("menus.options:Options")
bindings: Screen = ScreenRoute("menus.bindings:Rebinding")
replays: Screen = ScreenRoute("replay.browser:Replays")

# These push a screen themselves, or say why they cannot.
start: "Callable[[App, Listed, RunOptions | None], None]" = ScreenRoute("play.mode_screens:start")
show_replay: "Callable[[App, Replay, float], None]" = ScreenRoute("replay.viewer:show_replay")
open_replay: "Callable[[App, Path], None]" = ScreenRoute("replay.viewer:open_replay")
open_run: "Callable[[App, Future[Result] | None], None]" = ScreenRoute("replay.viewer:open_run")
take_over: "Callable[[App, Replay, int], None]" = ScreenRoute("replay.take_over:take_over")
race: "Callable[[App, Replay], None]" = ScreenRoute("replay.take_over:race")
