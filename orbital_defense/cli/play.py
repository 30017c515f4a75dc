"""`play`: the window, straight into a level."""

from typing import TYPE_CHECKING, Annotated

import typer

from orbital_defense.cli import options
from orbital_defense.errors import BadInput

if TYPE_CHECKING:
    from orbital_defense.store.levels import Listed

_ATTACKER_HELP = f"{options.ATTACKER_HELP} With player, a person flies it: that is Versus."
_DEFENDER_HELP = f"Watch a pilot fly the defender: {options.PILOTS}, {options.OWN_HELP}."


def play(
    level: Annotated[str | None, typer.Argument(help=options.LEVEL_HELP)] = None,
    difficulty: Annotated[
        str | None, typer.Option(metavar="D", help=options.DIFFICULTY_HELP)
    ] = None,
    attacker: Annotated[str | None, typer.Option(metavar="A", help=_ATTACKER_HELP)] = None,
    seed: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, max=options.LARGEST_SEED, help="Fix the level's chance."),
    ] = None,
    defender: Annotated[str | None, typer.Option(metavar="P", help=_DEFENDER_HELP)] = None,
) -> None:
    """Open the window and start a level. What you leave out is as you last chose it."""
    from orbital_defense.arena.hosting import bot
    from orbital_defense.arena.hosting.pilot_process import check_classes
    from orbital_defense.match import setup
    from orbital_defense.store.levels import find_level
    from orbital_defense.store.replay.header import PLAYER

    listed = None if level is None else find_level(level)
    difficulty = None if difficulty is None else setup.difficulty_named(difficulty)
    attacking = None if attacker is None else bot.attacking_pilot(attacker, PLAYER)
    by_hand = defender is None or defender.strip().casefold() == PLAYER
    defending = None if by_hand else bot.defending_pilot(defender or "")
    opponent = PLAYER if attacking == PLAYER else ""
    if opponent:
        listed, attacking = _with_an_attacker_to_fly(listed), setup.MIXED
    law, rival = setup.law_and_rival(attacking)
    check_classes([defending] if defending else [])

    from orbital_defense.ui.app.launch import PlayRequest, launch

    law = law or (attacker and setup.MIXED)
    launch(PlayRequest(listed, difficulty, law, seed, rival, defending, opponent))


def _with_an_attacker_to_fly(listed: "Listed | None") -> "Listed":
    from orbital_defense.match.modes.registry import mode_of
    from orbital_defense.store.levels import catalogue

    if listed and mode_of(listed.level.mode).opponents:
        return listed
    first = next(x for x in catalogue().levels if x.shipped and mode_of(x.level.mode).opponents)
    if listed:
        raise BadInput(
            f"a person cannot fly the attackers of {listed.id}. Leave the level out, or name "
            f'{first.id} or a level of your own with mode = "{first.level.mode}"'
        )
    return first
