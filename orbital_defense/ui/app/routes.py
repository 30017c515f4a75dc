"""The table of routes: every way in which one screen opens another.

A screen asks for another by its name here, as in `app.push(routes.options(app))`, and never imports
it. A route's module is loaded when it is first taken, so the first frame waits only for the title.
Dialogs are widgets, and need no route.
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
    from orbital_defense.ui.app.scene import Scene

Screen: TypeAlias = "Callable[[App], Scene]"


@dataclass(frozen=True)
class Route:
    """A class or a function in `ui/`. Calling the route calls that."""

    target: str  # as in "menus.title:Title"

    def load(self) -> Any:
        module, name = self.target.split(":")
        return getattr(import_module(f"orbital_defense.ui.{module}"), name)

    def __call__(self, *args: object) -> Any:
        return self.load()(*args)


# These make a screen, for the caller to push or to put in its own place.
title: Screen = Route("menus.title:Title")
field_guide: Screen = Route("menus.field_guide:FieldGuide")
watch: Screen = Route("menus.watch:Watch")
options: Screen = Route("menus.options:Options")
bindings: Screen = Route("menus.bindings:Rebinding")
pads: Screen = Route("menus.pad_list:PadList")
replays: Screen = Route("replay.browser:Replays")

# These push a screen themselves, or say why they cannot.
start: "Callable[[App, Listed, RunOptions | None], None]" = Route("play.mode_screens:start")
show_replay: "Callable[[App, Replay, float], None]" = Route("replay.viewer:show_replay")
open_replay: "Callable[[App, Path], None]" = Route("replay.viewer:open_replay")
open_run: "Callable[[App, Future[Result] | None], None]" = Route("replay.viewer:open_run")
take_over: "Callable[[App, Replay, int], None]" = Route("replay.take_over:take_over")
race: "Callable[[App, Replay], None]" = Route("replay.take_over:race")

# Escape's own screens. What they are given is Escape's business.
escape_map: "Callable[..., Scene]" = Route("modes.escape.choosing:Choosing")
escape_chase: "Callable[..., Scene]" = Route("modes.escape.outcome:Committed")
escape_debrief: "Callable[..., Scene]" = Route("modes.escape.outcome:AfterTheFight")
escape_recap: "Callable[..., Scene]" = Route("modes.escape.recap:Recap")
