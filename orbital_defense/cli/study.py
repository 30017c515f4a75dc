"""Runs one of the lab's studies, prints what it found, and writes its files."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from orbital_defense.cli import printing
from orbital_defense.errors import BadInput
from orbital_defense.store.folders import expanded, reason, write_atomically
from orbital_defense.text import plain

if TYPE_CHECKING:
    from orbital_defense.lab.report import Report, Spread

_OUTPUT_OPTIONS = ("out", "as_json")
_SPREADS = {
    "95% interval": "a share's 95% interval",
    "10th to 90th percentile": "a median's 10th to 90th percentile",
}


def run_study(context: typer.Context) -> None:
    """The command's name is the study's module, and its other options are the study's settings."""
    from orbital_defense.lab.report import data_json, summary_json

    name, given = str(context.command.name), dict(context.params)
    out, as_json = (given.pop(key) for key in _OUTPUT_OPTIONS)
    folder = None if out is None else expanded(out)
    if folder:
        with _writing(folder):  # better to fail now than after the work
            folder.mkdir(parents=True, exist_ok=True)

    with printing.progress(name) as progress:
        study = import_module(f"orbital_defense.lab.{name}")
        settings = study.Settings(**given)
        report = study.run(settings, lambda share: progress(round(100 * share), 100))
    if changed := _changed_options(context):
        report.notes.append(f"You set {changed}. Figures that a paper prints are for its own case.")

    summary = summary_json(name, settings, report)
    written = []
    if folder:
        written.append(_save(folder / f"{name}.json", summary))
        written.append(_save(folder / f"{name}-data.json", data_json(name, settings, report)))
        written += _save_plots(folder, name, report.data)
    if as_json or (context.parent and context.parent.params["as_json"]):
        import json

        printing.print_json(json.loads(summary))
        return
    _print(report)
    if written:
        print(plain(f"Wrote {', '.join(written)} in {folder}"))


def _changed_options(context: typer.Context) -> str:
    return ", ".join(
        param.opts[0]
        for param in context.command.params
        if param.name not in (None, "seed", *_OUTPUT_OPTIONS)
        and getattr(context.get_parameter_source(str(param.name)), "name", "") == "COMMANDLINE"
    )


def _save_plots(folder: Path, study: str, data: object) -> list[str]:
    from orbital_defense.lab.plots import pictures

    written = []
    with printing.plotting("plots"), printing.progress("plots"):
        for name, draw in pictures(study, data).items():
            with printing.plotting(file := f"{study}-{name}.png"):
                written.append(_save(folder / file, draw()))
    return written


def _save(path: Path, content: bytes) -> str:
    with _writing(path):
        write_atomically(path, content)
    return path.name


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = "it is a file, not a folder" if type(error) is FileExistsError else reason(error)
        raise BadInput(f"cannot write {path}: {cause}") from error


def _print(report: "Report[object]") -> None:
    import textwrap

    print(textwrap.fill(report.source, 80))
    for topic, findings in report.topics.items():
        print(f"\n{topic}")
        rows = [
            (x.label, _figure(x.paper), _figure(x.ours), x.unit, _spread(x.spread))
            for x in findings
        ]
        kinds = dict.fromkeys(x.spread.kind for x in findings if x.spread)
        headings = ("", "paper", "ours", "unit", "spread")
        shown = [k for k in range(len(headings)) if any(row[k] for row in rows)]
        printing.print_table([headings[k] for k in shown], [[r[k] for k in shown] for r in rows])
        if kinds:
            print(f"Spread: {'; '.join(_SPREADS[kind] for kind in kinds)}.")
    print()
    for note in report.notes:
        print(textwrap.fill(note, 80, initial_indent="- ", subsequent_indent="  "))


def _spread(spread: "Spread | None") -> str:
    return f"{spread.low:.4g} to {spread.high:.4g}" if spread else ""


def _figure(value: float | str | None) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return "none" if math.isinf(value) else f"{value:.5g}"
