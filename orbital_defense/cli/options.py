"""Options that several commands share, and the ways they print."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated

import typer

from orbital_defense.errors import BadInput
from orbital_defense.text import plain

LEVEL_HELP = "A level's id (see the levels command), or the path of a level file."
DIFFICULTY_HELP = "easy, normal, hard or expert."
OWN_HELP = "or your own, as FILE.py:CLASS, MODULE:CLASS or an entry point"
LAWS = "pd, nash, gutman, hybrid, adaptive"
PILOTS = "idle, hold, random, lq, evade, novice, ace"
ATTACKER_HELP = f"One law for all attackers: {LAWS}, {OWN_HELP}."
LONGEST_PLAY_S = 1e9
LARGEST_SEED = 2**63 - 1

Difficulty = Annotated[str, typer.Option(metavar="D", help=DIFFICULTY_HELP)]
Attacker = Annotated[str | None, typer.Option(metavar="A", help=ATTACKER_HELP)]
Defender = Annotated[str, typer.Option(metavar="P", help=f"{PILOTS}, {OWN_HELP}.")]
Seed = Annotated[
    int, typer.Option(metavar="N", min=0, max=LARGEST_SEED, help="The same seed, the same run.")
]
Seconds = Annotated[
    float | None,
    typer.Option(
        metavar="S",
        help="Stop after this many seconds of play. An endless level stops after an hour.",
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON value and nothing else.")]


def check_range(option: str, value: float | None, least: float, most: float) -> None:
    """Typer's own limits let NaN through."""
    if value is not None and not least <= value <= most:
        raise BadInput(f"{option} must be a finite number from {least:g} to {most:g}, not {value}")


@contextmanager
def progress(what: str, total: int, done: int = 0) -> Iterator[Callable[[int], None]]:
    """A bar on stderr, if that is a terminal. Yields the function that moves it on."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich import progress as parts
    from rich.console import Console

    columns = parts.BarColumn(), parts.MofNCompleteColumn(), what, parts.TimeRemainingColumn()
    with parts.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(what, total=total, completed=done)
        yield lambda more: bar.advance(task, more)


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
