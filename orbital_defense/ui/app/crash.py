"""After a crash: a log, and word of what happened for a player who has no terminal."""

import platform
import sys
import textwrap
import time
import traceback
import webbrowser
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from orbital_defense import __version__
from orbital_defense.store.folders import data_folder, reason, write_atomically
from orbital_defense.text import plain

_LOGS_KEPT = 10
_JUST_NOW_S = 10
_COLUMNS = 90


def report(error: Exception) -> None:
    """Logs a crash and tells the player. The window must have closed, and so filed any run."""
    what = plain(f"{type(error).__name__}: {error}")[:400]
    lines = ["Orbital Defense has crashed. Your scores and settings are safe.", what]
    try:
        lines.append(f"The log is {_log(error)}")
    except OSError as trouble:
        lines.append(f"No log could be written in {data_folder()}: {reason(trouble)}.")
    with suppress(Exception):  # whatever crashed may fail again
        lines += [f"The run's replay is {path}" for path in _just_recorded()]
    if sys.stderr:
        print(*lines, sep="\n", file=sys.stderr)
    tell(lines, data_folder())


def tell(paragraphs: list[str], folder: Path | None = None) -> None:
    """Shows the system's dialog, which needs none of the game's drawing, unless in a terminal."""
    if sys.stderr and sys.stderr.isatty():
        return
    with suppress(ImportError, RuntimeError):  # there may be no pygame, or no display
        import pygame

        text = "\n\n".join(
            textwrap.fill(plain(words), _COLUMNS, break_on_hyphens=False) for words in paragraphs
        )
        buttons = ("Close", "Open the folder") if folder else ("Close",)
        chosen = pygame.display.message_box(
            "Orbital Defense", text, "error", buttons=buttons, escape_button=0
        )
        if folder and chosen == 1:
            webbrowser.open(folder.resolve().as_uri())


def _log(error: Exception) -> Path:
    folder = data_folder() / "crashes"
    path = folder / f"{datetime.now():%Y%m%d-%H%M%S}.log"
    about = f"Orbital Defense {__version__}, Python {sys.version.split()[0]}, {platform.platform()}"
    text = "".join((about, "\n\n", *traceback.format_exception(error)))
    write_atomically(path, text.encode(errors="replace"))
    for old in sorted(folder.glob("????????-??????.log"))[:-_LOGS_KEPT]:
        old.unlink(missing_ok=True)
    return path


def _just_recorded() -> list[Path]:
    from orbital_defense.match.run import wait_for_disk
    from orbital_defense.store.replay.library import Library

    wait_for_disk()
    newest = [filed.path for filed in Library().entries()[:1] if filed.header]
    return [path for path in newest if time.time() - path.stat().st_mtime < _JUST_NOW_S]
