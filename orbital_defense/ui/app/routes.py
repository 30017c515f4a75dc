"""The table of routes: every way in which one screen opens another.

A screen asks for another by its name here, as in `app.push(routes.options(app))`, and never imports
it. A route's module is loaded when it is first taken, so the first frame waits only for the title.
Dialogs are widgets, and need no route.
"""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from concurrent.futures import Future
    from pathlib import Path

    from orbital_defense.match.bots.naming import Forfeit
    from orbital_defense.match.rerun import TakeOver
    from orbital_defense.match.run import Result
    from orbital_defense.store.levels import Listed
    from orbital_defense.store.replay.reader import Replay
    from orbital_defense.ui.app.loop import App
    from orbital_defense.ui.app.mode_screens import ModeScreens
    from orbital_defense.ui.app.run_options import RunOptions
    from orbital_defense.ui.app.scene import Scene
    from orbital_defense.ui.play.live import Play

Screen: TypeAlias = "Callable[[App], Scene]"


@dataclass(frozen=True)
class Route:
    """A class or a function in `ui/`. Calling the route calls that."""

    module: str
    name: str

    def load(self) -> Any:
        return getattr(import_module(f"orbital_defense.ui.{self.module}"), self.name)

    def __call__(self, *args: object) -> Any:
        return self.load()(*args)


# These make a screen, for the caller to push or to put in its own place.
title: Screen = Route("menus.title", "Title")
field_guide: Screen = Route("menus.field_guide", "FieldGuide")
watch: Screen = Route("menus.watch", "Watch")
options: Screen = Route("menus.options", "Options")
bindings: Screen = Route("menus.bindings", "Rebinding")
pads: Screen = Route("menus.pad_list", "PadList")
replays: Screen = Route("replay.browser", "Replays")
play: "Callable[[App, RunOptions, TakeOver | None], Play]" = Route("play.live", "Play")
pause: "Callable[[App, Play, str], Scene]" = Route("play.pause", "Pause")
debrief: "Callable[[App, Play], Scene]" = Route("play.debrief", "Debrief")
forfeit: "Callable[[App, Play, Forfeit], Scene]" = Route("play.forfeit", "Forfeited")

# These push a screen themselves, or say why they cannot.
start: "Callable[[App, Listed, RunOptions | None], None]" = Route("menus.levels", "start")
show_replay: "Callable[[App, Replay, float], None]" = Route("replay.viewer", "show_replay")
open_replay: "Callable[[App, Path], None]" = Route("replay.viewer", "open_replay")
open_run: "Callable[[App, Future[Result] | None], None]" = Route("replay.viewer", "open_run")
take_over: "Callable[[App, Replay, int], None]" = Route("replay.take_over", "take_over")
race: "Callable[[App, Replay], None]" = Route("replay.take_over", "race")

# Escape's own screens. What they are given is Escape's business.
escape_map: "Callable[..., Scene]" = Route("modes.escape.choosing", "Choosing")
escape_chase: "Callable[..., Scene]" = Route("modes.escape.outcome", "Committed")
escape_debrief: "Callable[..., Scene]" = Route("modes.escape.outcome", "AfterTheFight")
escape_recap: "Callable[..., Scene]" = Route("modes.escape.recap", "Recap")


class Shortcut(NamedTuple):
    """A button on the title."""

    label: str
    hint: str
    screen: Screen


class ModeEntry(NamedTuple):
    """A mode, as the window knows it."""

    label: str
    hint: str
    menu: Screen
    screens: "Callable[[], ModeScreens] | None" = None  # if it is more than one fight
    shortcuts: tuple[Shortcut, ...] = ()  # they follow it on the title
    watched: bool = False  # its levels are offered for a bot to fly
    leads_to: tuple[str, ...] = ()  # the modes whose levels, in order, a debrief's Next goes by
    own_terms: bool = False  # the difficulty and the attackers that the player chose do not apply


# By a level's `mode`, in the title's order.
MODES = {
    "campaign": ModeEntry(
        "Campaign",
        "Choose a level, a difficulty and who hunts you.",
        Route("modes.campaign.menu", "Campaign"),
        watched=True,
        leads_to=("campaign",),
    ),
    "survival": ModeEntry(
        "Survival",
        "The run: fifteen waves, three bosses, and a different build each time.",
        Route("modes.survival.menu", "Survival"),
        Route("modes.survival.screens", "RunScreens"),
        shortcuts=(
            Shortcut(
                "Daily run",
                "The same waves and offers for everyone today, and a line to share.",
                Route("modes.survival.menu", "Daily"),
            ),
        ),
        watched=True,
    ),
    "escort": ModeEntry(
        "Escort",
        "They hunt something that cannot dodge. Get behind them, or in the way.",
        Route("modes.escort.menu", "Escorts"),
        Route("modes.escort.screens", "EscortScreens"),
        watched=True,
        leads_to=("escort",),
    ),
    "versus": ModeEntry(
        "Versus",
        "Fly the attacker, against a friend on this screen or against a bot.",
        Route("modes.versus.join", "Join"),
        Route("modes.versus.screens", "VersusScreens"),
        own_terms=True,
    ),
    "escape": ModeEntry(
        "Escape",
        "The long chase: find an orbit that it cannot afford to reach.",
        Route("modes.escape.menu", "Escapes"),
        Route("modes.escape.screens", "EscapeScreens"),
    ),
    "school": ModeEntry(
        "Flight school",
        "Six lessons, each under a minute.",
        Route("modes.school.menu", "School"),
        Route("modes.school.screens", "SchoolScreens"),
        leads_to=("school", "campaign"),
        own_terms=True,
    ),
}
