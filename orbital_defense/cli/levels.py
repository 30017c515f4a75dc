"""`levels`: the command that lists the levels, or checks level files."""

from pathlib import Path
from typing import Annotated

import typer

from orbital_defense.cli import options, printing
from orbital_defense.errors import BadInput
from orbital_defense.text import clock, plain

app = typer.Typer()


@app.callback(invoke_without_command=True)
def levels(context: typer.Context, as_json: options.Json = False) -> None:
    """List the levels in playing order, or check level files."""
    if context.invoked_subcommand:
        return
    from orbital_defense.game.rules.goal import goal_of
    from orbital_defense.store.levels import catalogue, own_levels_folder

    found, broken = catalogue()
    for faults in broken:
        printing.note(f"skipped: {faults.faults[0]}")
    facts = [
        {"id": key, "name": x.name, "mode": x.mode, "body": x.body, "goal": goal_of(x)}
        for key, x, _ in found
    ]
    if as_json:
        printing.print_json(facts)
        return
    rows = [
        (*(fact or "" for fact in row.values()), clock(length) if length else "")
        for row, length in zip(facts, (x.level.duration_s for x in found), strict=True)
    ]
    printing.print_table(("id", "name", "mode", "body", "goal", "length"), rows)
    print(f"\nYour own levels go in {plain(str(own_levels_folder()))}")


@app.command()
def check(
    context: typer.Context,
    files: Annotated[list[Path], typer.Argument(help="Level files.")],
    as_json: options.Json = False,
) -> None:
    """Report the faults in each file. Exits 2 if there is one."""
    from orbital_defense.store.levels import read_level

    as_json = as_json or bool(context.parent and context.parent.params["as_json"])
    found: list[list[str]] = []
    for path in files:
        try:
            name = read_level(path).name
        except BadInput as error:
            found.append(str(error).split("\n"))
        else:
            found.append([])
            if not as_json:
                print(plain(f"{path}: ok ({name})"))
    if as_json:
        reports = zip(files, found, strict=True)
        printing.print_json([{"file": str(path), "faults": lines} for path, lines in reports])
    if faults := [line for lines in found for line in lines]:
        raise BadInput("\n".join(faults))
