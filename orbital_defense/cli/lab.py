"""`lab`: runs a study, prints what it found, and writes its files."""

import json
import math
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, get_args

import typer
from typer.core import TyperGroup

from orbital_defense.cli import options, printing
from orbital_defense.errors import BadInput, choose
from orbital_defense.lab.settings import STUDIES, Between, OneOf
from orbital_defense.store.folders import expanded, reason, write_atomically
from orbital_defense.text import plain

if TYPE_CHECKING:
    from orbital_defense.lab.report import Spread, StudyReport

_Out = Annotated[Path | None, typer.Option(metavar="DIR", help="Write JSON and plots here.")]
_SPREADS = {
    "95% interval": "a share's 95% interval",
    "10th to 90th percentile": "a median's 10th to 90th percentile",
}


class _Studies(TyperGroup):
    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        return super().resolve_command(ctx, [choose("study", args[0], self.commands), *args[1:]])


app = typer.Typer(cls=_Studies, subcommand_metavar="STUDY [OPTIONS]")


@app.callback(invoke_without_command=True)
def lab(context: typer.Context, as_json: options.Json = False) -> None:
    """Run the papers' experiments on the game's own code. Alone, lists the studies."""
    if context.invoked_subcommand:
        return
    studies = {name: settings.__doc__ for name, settings in STUDIES.items()}
    if as_json:
        printing.print_json([{"id": name, "about": about} for name, about in studies.items()])
        return
    printing.print_table(("study", "what it runs"), studies.items())
    print("\nRun one with: orbital-defense lab STUDY [--out DIR]. Add --help for its options.")


def _command(study: str) -> Callable[..., None]:
    """Makes a study's command, with an option for each setting."""
    hints, usual = STUDIES[study].__annotations__, vars(STUDIES[study]())

    @options.taking((name, _option(name, hint), usual[name]) for name, hint in hints.items())
    def command(
        context: typer.Context, out: _Out = None, as_json: options.Json = False, **given: object
    ) -> None:
        as_json = as_json or bool(context.parent and context.parent.params["as_json"])
        _run_study(study, STUDIES[study](**given), _changed_options(context), out, as_json)

    return command


def _option(name: str, setting: object) -> object:
    if name == "seed":
        return options.Seed
    kind, limits = get_args(setting)
    return Annotated[kind, _between(limits) if isinstance(limits, Between) else _one_of(limits)]


def _between(limits: Between) -> object:
    least, most, meaning, metavar = limits

    def check(param: typer.CallbackParam, given: Any) -> Any:
        for value in given if isinstance(given, list | tuple) else [given]:
            options.check_range(param.opts[0], value, least, most)
        return given

    return typer.Option(metavar=metavar, callback=check, help=f"{meaning}, {least:g} to {most:g}.")


def _one_of(choice: OneOf) -> object:
    def check(param: typer.CallbackParam, given: str) -> str:
        return choose(str(param.name), given, choice.names)

    return typer.Option(metavar="|".join(choice.names), callback=check, help=choice.meaning)


for _name, _settings in STUDIES.items():
    app.command(_name, help=_settings.__doc__)(_command(_name))


def _run_study(name: str, settings: object, changed: str, out: Path | None, as_json: bool) -> None:
    from orbital_defense.lab.report import data_json, summary_json

    folder = None if out is None else expanded(out)
    if folder:
        with _writing(folder):  # better to fail now than after the work
            folder.mkdir(parents=True, exist_ok=True)

    with printing.progress(name) as progress:
        study = import_module(f"orbital_defense.lab.{name}")
        report = study.run(settings, lambda share: progress(round(100 * share), 100))
    if changed:
        report.notes.append(f"You set {changed}. Figures that a paper prints are for its own case.")

    summary = summary_json(name, settings, report)
    written = []
    if folder:
        written.append(_save(folder / f"{name}.json", summary))
        written.append(_save(folder / f"{name}-data.json", data_json(name, settings, report)))
        written += _save_plots(folder, name, report.data)
    if as_json:
        printing.print_json(json.loads(summary))
        return
    _print(report)
    if written:
        print(plain(f"Wrote {', '.join(written)} in {folder}"))


def _changed_options(context: typer.Context) -> str:
    return ", ".join(
        param.opts[0]
        for param in context.command.params
        if param.name not in (None, "seed", "out", "as_json")
        and getattr(context.get_parameter_source(str(param.name)), "name", "") == "COMMANDLINE"
    )


def _save_plots(folder: Path, study: str, data: object) -> list[str]:
    from orbital_defense.lab.report import pictures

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


def _print(report: "StudyReport[object]") -> None:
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
