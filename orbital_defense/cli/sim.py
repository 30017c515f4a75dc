import time
from contextlib import closing, nullcontext
from pathlib import Path
from typing import Annotated

import typer

from orbital_defense.cli import options
from orbital_defense.errors import BadInput


def sim(
    level: Annotated[str, typer.Argument(help=options.LEVEL_HELP)],
    defender: options.Defender = "hold",
    attacker: options.Attacker = None,
    difficulty: options.Difficulty = "normal",
    seed: options.Seed = 0,
    seconds: options.Seconds = None,
    record: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a replay of the match.")
    ] = None,
    as_json: options.Json = False,
) -> None:
    """Run one match with no window, and say how it went."""
    import msgspec

    from orbital_defense.arena import setup as named
    from orbital_defense.arena.bots.naming import Forfeit
    from orbital_defense.arena.match import Match
    from orbital_defense.arena.recording import Recorder
    from orbital_defense.cli.summary import print_summary

    options.check_range("--seconds", seconds, 0, options.LONGEST_PLAY_S)
    law, rival = named.law_and_rival(None if attacker is None else named.attacking_pilot(attacker))
    setup, chosen = named.setup_named(level, difficulty, law, seed), named.defending_pilot(defender)
    most_ticks, forfeit = named.most_ticks(setup.level, seconds), None

    with closing(Match(setup, rival)) as match:
        pilot = match.defender(chosen)
        with Recorder(match, record, named.name_of(chosen)) if record else nullcontext() as tape:
            started = time.perf_counter()
            try:
                match.play(pilot, most_ticks, tape.add if tape else None)
            except Forfeit as error:  # the match so far is still worth watching
                forfeit = error
            wall_s = time.perf_counter() - started

    summary = match.world.summary()
    if as_json:
        lapse = {"forfeit": str(forfeit)} if forfeit else {}
        options.print_json({**msgspec.to_builtins(summary), **lapse, "wall_s": wall_s})
    else:
        print_summary(f"{setup.level.name}, {setup.difficulty}, seed {seed}", summary)
    if faults := [str(fault) for fault in (forfeit, tape and tape.trouble) if fault]:
        raise BadInput("\n".join(faults))
