"""`sim`: one match with no window."""

import time
from contextlib import closing, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from orbital_defense.cli import options, printing
from orbital_defense.errors import BadInput

if TYPE_CHECKING:
    from orbital_defense.game.escape.chase import Place
    from orbital_defense.game.level import Level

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
    import msgspec

    from orbital_defense.cli.summary import chase_keys, chase_rows, print_summary
    from orbital_defense.match import setup as named
    from orbital_defense.match.bots.naming import Forfeit
    from orbital_defense.match.match import Match
    from orbital_defense.match.modes.escape import prologue as escape
    from orbital_defense.match.recording import Recorder

    options.check_range("--seconds", seconds, 0, options.LONGEST_PLAY_S)
    law, rival = named.law_and_rival(None if attacker is None else named.attacking_pilot(attacker))
    setup = named.setup_named(level, difficulty, law, seed, escapes=True)
    chosen, forfeit = named.defending_pilot(defender), None
    target = None if orbit is None else _place(orbit, setup.level)
    chase = escape.run_chase(setup, target) if setup.level.escape else None
    prologue = escape.prologue_of(chase) if chase else None
    setup = escape.setup_after(setup, prologue)
    most_ticks = 0 if chase and chase.escaped else named.most_ticks(setup.level, seconds)

    with closing(Match(setup, rival)) as match:
        pilot, name = match.defender(chosen), named.name_of(chosen)
        with Recorder(match, record, name, prologue) if record else nullcontext() as tape:
            started = time.perf_counter()
            try:
                match.play(pilot, most_ticks, tape.add if tape else None)
            except Forfeit as error:  # the match so far is still worth watching
                forfeit = error
            wall_s = time.perf_counter() - started

    summary = escape.settled(match.world.summary(), prologue)
    if as_json:
        lapse = {"forfeit": str(forfeit)} if forfeit else {}
        keys = {**msgspec.to_builtins(summary), **chase_keys(chase), **lapse}
        printing.print_json({**keys, "wall_s": wall_s})
    else:
        title = f"{setup.level.name}, {setup.difficulty}, seed {seed}"
        print_summary(title, summary, chase_rows(chase))
    if faults := [str(fault) for fault in (forfeit, tape and tape.trouble) if fault]:
        raise BadInput("\n".join(faults))


def _place(orbit: str, level: "Level") -> "Place":
    from orbital_defense.game.escape.chase import Place

    if level.escape is None:
        raise BadInput(f"--orbit goes with an escape scenario, and {level.name} is not one")
    try:
        numbers = [float(part) for part in orbit.split(",")]
    except ValueError:
        numbers = []
    if len(numbers) not in (2, 3):
        raise BadInput(f"--orbit must be LOW,HIGH or LOW,HIGH,TILT, such as 400,650, not {orbit!r}")
    return Place(*[*numbers, level.escape.start.tilt_deg][:3])
