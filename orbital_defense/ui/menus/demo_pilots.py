"""The defenders of the field guide's chases: one does as the screen says, and one sits still."""

from collections.abc import Mapping

from orbital_defense.game.command import Command
from orbital_defense.game.view import View
from orbital_defense.pilots.answers import across
from orbital_defense.pilots.hunter import Mind
from orbital_defense.pilots.perception import direction, look
from orbital_defense.pilots.prompts import Move, prompts


def follow_prompts(view: View, minds: Mapping[int, Mind]) -> Command:
    """This pilot does as the screen's prompts say, with the lock key held throughout."""
    prompt = next((x for x in prompts(view, minds) if x.move is not Move.WAIT), None)
    if prompt is None or prompt.move is Move.BURST:
        return Command(lock=True, burst=prompt is not None)
    foe = next(seen for seen in look(view).attackers if seen.row == prompt.row)
    thrust = direction(foe.position)
    if prompt.move is not Move.CHARGE:
        thrust = across(view, foe)
    return Command((thrust.real, thrust.imag), lock=True)


def sit_and_fire(view: View, minds: Mapping[int, Mind]) -> Command:
    """This pilot aims by hand, since the lock would not fire on a shield."""
    for foe in look(view).attackers:
        if foe.distance <= view.defender.craft.laser_range:
            aim = direction(foe.position)
            return Command(aim=(aim.real, aim.imag))
    return Command()


def sit(view: View, minds: Mapping[int, Mind]) -> Command:
    return Command()
