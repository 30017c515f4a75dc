"""The ways into the window. Only the title is loaded before the first frame."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from orbital_defense import stopping
from orbital_defense.errors import BadInput
from orbital_defense.ui.app import modes, routes

if TYPE_CHECKING:
    from orbital_defense.pilots.pilot import Guest
    from orbital_defense.store.levels import Listed
    from orbital_defense.ui.app.loop import App


class PlayRequest(NamedTuple):
    """A request holds what `play` was given. Anything left out is as the player last chose it."""

    listed: "Listed | None" = None
    difficulty: str | None = None
    attacker: str | None = None  # a law, `tuning.RIVAL` or `setup.MIXED`
    seed: int | None = None
    rival: "Guest | None" = None
    defender: "str | Guest | None" = None  # a pilot to watch, or to attack
    opponent: str = ""  # `PLAYER`, for a person to fly the attacker


def launch(request: PlayRequest | None = None) -> None:
    with _running() as app:
        if request:
            _play(app, request)


def launch_from_desktop(file: str | None = None) -> None:
    """Bad input is shown as well as raised, since there may be no terminal to read it in."""
    try:
        with _running() as app:
            if file:
                _open_dropped(app, Path(file))
    except BadInput as error:
        from orbital_defense.ui.app.crash import tell

        tell([str(error)])
        raise


def watch(path: Path | None, at_play_s: float = 0.0) -> None:
    """Open a replay, or with no path the browser."""
    from orbital_defense.store.replay.reader import Replay

    replay = Replay(path) if path else None
    with _running() as app:
        if replay:
            routes.show_replay(app, replay, at_play_s)
        else:
            app.push(routes.replays(app))


@contextmanager
def _running() -> Iterator["App"]:
    """Opens the window, lets the block choose the first screen, and then runs to the end."""
    try:
        app = opened()
        from orbital_defense.match.run import clear_litter  # after the first frame

        clear_litter()
        with stopping.handled(_quit_between_frames):
            try:
                yield app
            except BaseException:
                app.close()
                raise
            app.run()
    except BadInput:
        raise
    except Exception as error:
        from orbital_defense.ui.app.crash import report

        report(error)
        raise


def _quit_between_frames(_: int) -> None:
    """A signal waits for the frame to end, so that the run is filed whole."""
    import pygame

    pygame.event.post(pygame.Event(pygame.QUIT))


def opened(size: tuple[int, int] | None = None) -> "App":
    """Opens the window, with the title already showing."""
    check_pygame()
    from orbital_defense.ui.app.loop import App

    app = App(size)
    app.on_drop = lambda path: _open_dropped(app, path)
    app.push(routes.title(app))
    app.show()
    return app


def check_pygame() -> None:
    """pygame and pygame-ce install into one folder, and spoil each other."""
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
    os.environ.setdefault("SDL_WINDOWS_DPI_AWARENESS", "permonitorv2")
    mend = "To mend it, run: pip uninstall -y pygame pygame-ce && pip install pygame-ce"
    try:
        import pygame
    except ImportError as error:
        raise BadInput(f"pygame-ce does not load ({error}). {mend}") from error
    if not getattr(pygame, "IS_CE", False):
        raise BadInput(f"the game needs pygame-ce, but pygame is installed over it. {mend}")


def _play(app: "App", request: PlayRequest) -> None:
    from orbital_defense.match.setup import MIXED
    from orbital_defense.ui.app.run_options import as_chosen

    last = (x for x in app.career.levels if x.id == app.settings.level and not x.level.steps)
    listed = request.listed or next(last, None) or app.career.up_next(modes.MAIN)
    options = as_chosen(listed, app.settings)
    law = request.attacker or options.attacker
    options = options._replace(
        difficulty=request.difficulty or options.difficulty,
        attacker=None if law == MIXED else law,
        seed=request.seed,
        rival=request.rival,
        bot=request.defender,
        opponent=request.opponent,
    )
    routes.start(app, listed, options)


def _open_dropped(app: "App", path: Path) -> None:
    """A level is played, and anything else is taken for a replay."""
    from orbital_defense.store.levels import find_level

    app.scene.interrupt("")
    if path.suffix.casefold() != ".toml":
        routes.open_replay(app, path)
        return
    try:
        routes.start(app, find_level(str(path)), None)
    except BadInput as error:
        app.say(str(error).split("\n")[0])
