"""The ways that commands print: a table, JSON, a note, and a bar for work in progress."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from orbital_defense.errors import BadInput
from orbital_defense.text import plain


@contextmanager
def progress(what: str) -> Iterator[Callable[[int, int], None]]:
    """Shows a bar on stderr, if that is a terminal. Yields a function of the done and total."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich import progress as parts
    from rich.console import Console

    columns = parts.BarColumn(), parts.MofNCompleteColumn(), what, parts.TimeRemainingColumn()
    with parts.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(what, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def note(text: str) -> None:
    """A note goes to stderr, so that stdout can hold one JSON value and nothing else."""
    print(plain(text), file=sys.stderr)


@contextmanager
def plotting(what: str) -> Iterator[None]:
    """Turns a failure to draw or save a plot into a note, so that the results are still printed."""
    try:
        yield
    except BadInput as error:
        note(f"No {what}: {error}")
    except Exception as error:  # matplotlib's are of many kinds
        note(f"No {what}: it could not be drawn ({type(error).__name__}: {error})")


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
