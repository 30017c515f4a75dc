import time
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from orbital_defense.cli import options
from orbital_defense.errors import BadInput

ENDLESS_LIMIT_PLAY_S = 3600


def sim(
    level: Annotated[str, typer.Argument(help=options.LEVEL_HELP)],
    defender: Annotated[
        str, typer.Option(metavar="P", help="idle, hold, evade or random.")
    ] = "hold",
    attacker: options.Attacker = None,
    difficulty: options.Difficulty = "normal",
    seed: options.Seed = 0,
    seconds: Annotated[
        float | None,
        typer.Option(
            metavar="S",
            help="Stop after this many seconds of play. An endless level stops after an hour.",
        ),
    ] = None,
    record: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a replay of the match.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Run one match with no window, and say how it went."""
    import msgspec

    from orbital_defense.arena.match import Match
    from orbital_defense.arena.recording import Recorder
    from orbital_defense.arena.setup import setup_named
    from orbital_defense.cli.summary import print_summary
    from orbital_defense.game.clock import ticks

    if seconds is not None and not 0 <= seconds <= 1e9:
        raise BadInput(f"--seconds must be a finite number, at least 0, not {seconds}")
    setup = setup_named(level, difficulty, attacker, seed)
    if seconds is None and setup.level.duration_s is None:
        seconds = ENDLESS_LIMIT_PLAY_S
    match = Match(setup)
    pilot = match.defender(defender)
    most_ticks = None if seconds is None else ticks(seconds)

    with Recorder(match, record, defender) if record else nullcontext() as recorder:
        started = time.perf_counter()
        summary = match.play(pilot, most_ticks, recorder.add if recorder else None)
        wall_s = time.perf_counter() - started

    if as_json:
        options.print_json({**msgspec.to_builtins(summary), "wall_s": wall_s})
    else:
        print_summary(f"{setup.level.name}, {setup.difficulty}, seed {seed}", summary)
    if recorder and recorder.trouble:
        raise BadInput(recorder.trouble)
