"""The table of subcommands. Each imports what it needs only when it runs."""

from typing import Annotated

import typer

from orbital_defense import __version__
from orbital_defense.cli import duel, lab, levels, play, replay, sim, tournament

app = typer.Typer(
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(play.play)
app.command()(sim.sim)
app.command()(replay.replay)
app.add_typer(levels.app, name="levels")
app.command()(duel.duel)
app.command()(tournament.tournament)
app.add_typer(lab.app, name="lab")


@app.callback(invoke_without_command=True)
def root(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Hold your slot in orbit against real guidance laws. With no command, opens the game.

    Given only a replay or a level file, it plays that.
    """
    if version:
        print(f"orbital-defense {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        from orbital_defense.ui.app.launch import launch

        launch()
