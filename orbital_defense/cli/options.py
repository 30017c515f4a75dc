"""Options that several commands share, and the ways they print."""

import json
from collections.abc import Iterable, Sequence
from typing import Annotated

import typer

from orbital_defense.text import plain

LEVEL_HELP = "A level's id (see the levels command), or the path of a level file."
DIFFICULTY_HELP = "easy, normal, hard or expert."
OWN_HELP = "or your own, as FILE.py:CLASS, MODULE:CLASS or an entry point"
ATTACKER_HELP = f"One law for all attackers: pd, nash, gutman, hybrid, adaptive, {OWN_HELP}."
DEFENDER_HELP = f"idle, hold, random, lq, evade, novice, ace, {OWN_HELP}."
LARGEST_SEED = 2**63 - 1

Difficulty = Annotated[str, typer.Option(metavar="D", help=DIFFICULTY_HELP)]
Attacker = Annotated[str | None, typer.Option(metavar="A", help=ATTACKER_HELP)]
Defender = Annotated[str, typer.Option(metavar="P", help=DEFENDER_HELP)]
Seed = Annotated[
    int, typer.Option(metavar="N", min=0, max=LARGEST_SEED, help="The same seed, the same run.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON value and nothing else.")]


def print_json(value: object) -> None:
    print(json.dumps(value, allow_nan=False))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_header=any(headings), pad_edge=False, show_edge=False)
    for heading in headings:
        table.add_column(Text(plain(heading)), overflow="fold")
    for row in rows:
        table.add_row(*(Text(plain(str(cell))) for cell in row))  # Text is never read as markup
    console = Console()
    if not console.is_terminal:
        console.width = 200
    console.print(table)
