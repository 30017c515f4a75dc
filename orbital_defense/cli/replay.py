"""`replay`: the command that shows, describes, verifies or exports a replay."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from orbital_defense.cli import options, printing
from orbital_defense.errors import BadInput
from orbital_defense.text import plain

if TYPE_CHECKING:
    from orbital_defense.store.replay.reader import Replay

EXPORTS = (".csv", ".png", ".gif", ".mp4")
SMALLEST_SIZE, LARGEST_SIZE = (320, 180), (3840, 2160)


def replay(
    file: Annotated[
        Path | None,
        typer.Argument(help="A replay file. Left out: the browser, or with an option the newest."),
    ] = None,
    info: Annotated[bool, typer.Option("--info", help="Say what the run was.")] = False,
    verify: Annotated[
        bool, typer.Option("--verify", help="Run its commands again. Exits 1 if a tick differs.")
    ] = False,
    export: Annotated[
        Path | None, typer.Option(metavar="OUT", help="Write a .csv, .png, .gif or .mp4 file.")
    ] = None,
    at: Annotated[
        float | None, typer.Option(metavar="S", help="Start this many seconds into the play.")
    ] = None,
    seconds: Annotated[
        float | None, typer.Option(metavar="S", help="Export only this many seconds of play.")
    ] = None,
    size: Annotated[
        str | None, typer.Option(metavar="WxH", help="The picture's size, such as 1280x720.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Watch a replay, or describe, verify or export it."""
    options.check_range("--at", at, 0, options.LONGEST_PLAY_S)
    options.check_range("--seconds", seconds, 0, options.LONGEST_PLAY_S)
    if export is None and (seconds is not None or size is not None):
        raise BadInput("--seconds and --size go with --export")
    if export and export.suffix.casefold() not in EXPORTS:
        raise BadInput(f"cannot export to {export}: its name must end in {', '.join(EXPORTS)}")
    pixels = None if size is None else _pixels(size)

    if not (info or verify or export or as_json):
        _watch(file, at)
        return
    opened = _open(file, at)
    report: dict[str, object] = {}
    if export:
        _export(opened, export, at or 0.0, seconds, pixels)
        report["exported"] = str(export)
        if not as_json:
            print(plain(f"Wrote {export}"))
    if info or not (verify or export):
        report |= _describe(opened, as_json)
    if verify:
        report |= _verify(opened, as_json)
    elif opened.damage:
        printing.note(f"warning: {opened.damage}")
    if as_json:
        printing.print_json(report)
    if verify and not report["verified"]:
        raise typer.Exit(1)


def _pixels(size: str) -> tuple[int, int]:
    if found := re.fullmatch(r"\s*(\d{1,5})\s*[xX×]\s*(\d{1,5})\s*", size):
        width, height = int(found[1]), int(found[2])
        limits = zip(SMALLEST_SIZE, (width, height), LARGEST_SIZE, strict=True)
        if all(least <= side <= most for least, side, most in limits):
            return width, height
    least, most = ("x".join(map(str, limit)) for limit in (SMALLEST_SIZE, LARGEST_SIZE))
    raise BadInput(f"--size must be a width and a height from {least} to {most}, not {size!r}")


def _open(file: Path | None, at_play_s: float | None) -> "Replay":
    from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
    from orbital_defense.store.replay.library import Library
    from orbital_defense.store.replay.reader import Replay

    if file is None:
        library = Library()
        file = next((x.path for x in library.entries() if x.header and not x.in_progress), None)
        if file is None:
            raise BadInput(f"no replay was named, and there is none yet in {library.folder}")
    opened = Replay(file)
    if at_play_s and ticks(at_play_s) > opened.ticks:
        length = f"{opened.ticks / TICKS_PER_PLAY_S:.2f} s"
        raise BadInput(f"--at {at_play_s:g} is past the end of {file}, which plays for {length}")
    return opened


def _watch(file: Path | None, at_play_s: float | None) -> None:
    # A bad file is reported here, before a window opens.
    path = None if file is None and at_play_s is None else _open(file, at_play_s).path

    from orbital_defense.ui.app.launch import watch

    watch(path, at_play_s or 0.0)


def _describe(opened: "Replay", as_json: bool) -> dict[str, object]:
    from orbital_defense.cli.summary import goal_keys, print_replay, summary_keys
    from orbital_defense.match.modes.registry import mode_of
    from orbital_defense.match.rerun import is_shipped

    shipped = is_shipped(opened)
    progress = goal_keys(opened.view_at(opened.ticks)) if opened.has_fight else {}
    if not as_json:
        print_replay(opened, shipped=shipped)
    header = opened.header
    return {
        **summary_keys(opened.summary),
        **progress,
        **mode_of(header.mode, header.prologue).summary_keys(),
        "file": str(opened.path),
        "level": header.level_id,
        "level_name": header.level_name,
        "shipped": shipped,
        "difficulty": header.difficulty,
        "attacker": header.attacker,
        "seed": header.seed,
        "pilot": header.pilot,
        **({"opponent": header.opponent} if header.opponent else {}),
        "started_unix_s": header.started_unix_s,
        "speed": header.speed,
        "daily": header.daily,
        "taken_over_at": header.taken_over_at,
        "game_version": header.game_version,
        "rules_version": header.rules_version,
        "damage": opened.damage,
    }


def _verify(opened: "Replay", as_json: bool) -> dict[str, object]:
    from orbital_defense.match.rerun import verify

    with printing.progress("verifying") as progress:
        verdict = verify(opened, progress)
    if not verdict.verified:
        printing.note(f"{opened.path}: {verdict.message}")
    elif not as_json:
        print(plain(f"{opened.path}: {verdict.message}"))
    return verdict._asdict()


def _export(
    opened: "Replay",
    out: Path,
    at_play_s: float,
    seconds: float | None,
    size: tuple[int, int] | None,
) -> None:
    from orbital_defense.store.folders import drafted, reason
    from orbital_defense.store.replay.table import write_csv

    try:
        if out.exists() and out.samefile(opened.path):
            raise BadInput(f"cannot export to {out}: that is the replay itself")
        if out.exists() and not out.is_file():
            raise BadInput(f"cannot export to {out}: it is not a file")
        with drafted(out) as draft, printing.progress("exporting") as progress:
            if out.suffix.casefold() == ".csv":
                write_csv(opened, draft, at_play_s, seconds, progress)
            else:
                from orbital_defense.ui.export.replay_export import export

                export(opened, draft, at_play_s, seconds, size, progress)
    except OSError as error:
        raise BadInput(f"cannot export to {out}: {reason(error)}") from error
