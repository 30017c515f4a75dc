"""Options that several commands share."""

from collections.abc import Callable, Iterable
from inspect import Parameter, Signature, signature
from typing import Annotated

import typer

from orbital_defense.errors import BadInput
from orbital_defense.game.tuning import BREEDS

LEVEL_HELP = "A level's id (see the levels command), or the path of a level file."
DIFFICULTY_HELP = "easy, normal, hard or expert."
OWN_HELP = "or your own, as FILE.py:CLASS, MODULE:CLASS, an entry point or a policy file"
LAWS = ", ".join(BREEDS)
PILOTS = "idle, hold, random, lq, evade, turret, novice, veteran, ace"
ATTACKER_HELP = f"One law for all attackers: {LAWS}, mixed (no one law), {OWN_HELP}."
LONGEST_PLAY_S = 1e9
LARGEST_SEED = 2**63 - 1

_Command = Callable[..., None]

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
        help="Seconds of play to stop at. Else an endless level stops at 3600, a lesson at 120.",
    ),
]
Again = Annotated[
    bool, typer.Option("--again", help="Set aside another version's results, and fly them again.")
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON value and nothing else.")]


def taking(table: Iterable[tuple[str, object, object]]) -> Callable[[_Command], _Command]:
    """Gives a command's `**` parameter these options: each a name, an annotation and a default."""

    def declare(command: _Command) -> _Command:
        kind, (*own, _) = Parameter.KEYWORD_ONLY, signature(command).parameters.values()
        every = [Parameter(name, kind, default=x, annotation=hint) for name, hint, x in table]
        every += [parameter.replace(kind=kind) for parameter in own]
        command.__annotations__ = {parameter.name: parameter.annotation for parameter in every}
        vars(command)["__signature__"] = Signature(every)
        return command

    return declare


def check_range(option: str, value: float | None, least: float, most: float) -> None:
    """Typer's own limits let NaN through."""
    if value is not None and not least <= value <= most:
        raise BadInput(f"{option} must be a finite number from {least:g} to {most:g}, not {value}")


def check_workers(jobs: int | None, cluster: str | None) -> None:
    if jobs is not None and jobs < 1:
        raise BadInput(f"--jobs must be at least 1, not {jobs}")
    if cluster is not None and jobs:
        raise BadInput("--jobs is for this machine: with --cluster, the workers set the pace")
