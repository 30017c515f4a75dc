"""`sim`: one match with no window."""

import time
from contextlib import closing, nullcontext
from pathlib import Path
from typing import Annotated

import typer

from orbital_defense import stopping
from orbital_defense.cli import options, printing
from orbital_defense.errors import BadInput

_ORBIT_HELP = "In an escape scenario, go to this orbit (km and degrees), not the strategist's."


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
    orbit: Annotated[str | None, typer.Option(metavar="LOW,HIGH[,TILT]", help=_ORBIT_HELP)] = None,
    as_json: options.Json = False,
) -> None:
    """Run one match with no window, and say how it went."""
    from msgspec.structs import replace

    from orbital_defense.arena.hosting import bot
    from orbital_defense.arena.hosting.program import Forfeit
    from orbital_defense.cli.summary import goal_keys, goal_rows, print_summary, summary_keys
    from orbital_defense.match import setup as named
    from orbital_defense.match.match import Match
    from orbital_defense.match.modes.registry import mode_of
    from orbital_defense.match.recording import Recorder

    options.check_range("--seconds", seconds, 0, options.LONGEST_PLAY_S)
    setup = named.setup_named(level, difficulty, None, seed, any_mode=True)
    mode = mode_of(setup.level.mode)
    attacking = None if attacker is None else bot.attacking_pilot(attacker, *mode.opponents)
    stand_in = attacking if isinstance(attacking, str) and attacking in mode.opponents else ""
    opponent = mode.opponents[stand_in](seed) if stand_in else None
    law, rival = named.law_and_rival(None if stand_in else attacking)
    setup = replace(setup, attacker=law)
    chosen, forfeit = bot.defending_pilot(defender), None
    if orbit is not None and not mode.takes_a_choice:
        raise BadInput(f"--orbit goes with an escape scenario, and {setup.level.name} is not one")
    mode = mode.begin(setup, orbit)
    setup = mode.set_up(setup)
    most_ticks = named.most_ticks(setup.level, seconds) if mode.has_fight else 0

    status = 0
    with closing(Match(setup, rival)) as match:
        pilot, name = match.defender(chosen), named.name_of(chosen)
        recorder = Recorder(match, record, name, mode.prologue, stand_in) if record else None
        with stopping.put_off() as check, recorder or nullcontext() as tape:

            def after_tick(match: Match) -> None:
                if tape:
                    tape.add(match)
                check()

            started = time.perf_counter()
            try:
                match.play(pilot, most_ticks, after_tick, opponent)
            except Forfeit as error:  # the match so far is still worth watching
                forfeit = error
            except stopping.Stopped as stop:
                status = stop.status
            wall_s = time.perf_counter() - started

    summary = mode.settle(match.world.summary())
    if as_json:
        lapse = {"forfeit": str(forfeit)} if forfeit else {}
        keys = {**summary_keys(summary), **goal_keys(match.view), **mode.summary_keys(), **lapse}
        printing.print_json({**keys, "wall_s": wall_s})
    else:
        title = f"{setup.level.name}, {setup.difficulty}, seed {seed}"
        print_summary(title, summary, [*goal_rows(match.view), *mode.summary_rows()])
    if faults := [str(fault) for fault in (forfeit, tape and tape.trouble) if fault]:
        raise BadInput("\n".join(faults))
    raise typer.Exit(status)
