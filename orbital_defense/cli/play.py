"""`play`: the window, straight into a level."""

from typing import Annotated

import typer

from orbital_defense.cli import options


def play(
    level: Annotated[str | None, typer.Argument(help=options.LEVEL_HELP)] = None,
    difficulty: Annotated[
        str | None, typer.Option(metavar="D", help=options.DIFFICULTY_HELP)
    ] = None,
    attacker: options.Attacker = None,
    seed: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, max=options.LARGEST_SEED, help="Fix the level's chance."),
    ] = None,
) -> None:
    """Open the window and start a level. What you leave out is as you last chose it."""
    from orbital_defense.match.setup import MIXED, attacking_pilot, difficulty_named, law_and_rival
    from orbital_defense.store.levels import find_level

    listed = None if level is None else find_level(level)
    difficulty = None if difficulty is None else difficulty_named(difficulty)
    law, rival = law_and_rival(None if attacker is None else attacking_pilot(attacker))

    from orbital_defense.ui.app.launch import Request, launch

    launch(Request(listed, difficulty, law or (attacker and MIXED), seed, rival))
