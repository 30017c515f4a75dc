"""What each kind of event does to the picture and the pad. A rule's own events are in its layer."""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

from orbital_defense.game.events import Event, Happening
from orbital_defense.ui.draw.palette import BATTERY, DANGER, FUEL, INK, OWN, Colour


class Reaction(NamedTuple):
    words: str | None = None  # they rise with any points, and "" leaves the points alone
    colour: Colour = INK  # of the words and the shock
    blast: int = 0  # this and the next two are radii, in m
    ripple: int = 0
    shock: int = 0
    stop_frames: int = 0  # play stops for this many sixtieths of a second on the wall
    shake: float = 0.0
    rumble: tuple[float, float] | None = None  # of a defender's pad: its strength, and seconds


Reactions: TypeAlias = Mapping[Happening, Reaction]

NO_REACTION = Reaction()
_KILL = Reaction("", BATTERY, blast=230, stop_frames=3, shake=0.6, rumble=(0.45, 0.12))
USUAL: Reactions = {
    Happening.HIT: Reaction(
        "HULL −1", DANGER, blast=240, stop_frames=6, shake=1.0, rumble=(1.0, 0.35)
    ),
    Happening.GLANCE: Reaction(blast=90, rumble=(0.5, 0.15)),
    Happening.KILL: _KILL,
    Happening.SHOT: Reaction("", blast=100, rumble=(0.2, 0.06)),
    Happening.LURE: _KILL._replace(words="LURED", blast=240),
    Happening.SMASH: Reaction(blast=100),
    Happening.DODGE: Reaction(
        "LATE DODGE", BATTERY, ripple=150, stop_frames=3, shake=0.4, rumble=(0.35, 0.08)
    ),
    Happening.RUN_DRY: Reaction("RAN DRY", BATTERY),
    Happening.NEAR_MISS: Reaction("NEAR MISS", OWN),
    Happening.REFUEL: Reaction(ripple=100, rumble=(0.3, 0.1)),
    Happening.DOCK: Reaction("SOFT DOCK", FUEL, ripple=150, rumble=(0.3, 0.2)),
    Happening.EXPIRY: Reaction(ripple=45),
    Happening.THEFT: Reaction("FUEL STOLEN", DANGER, ripple=100),
    Happening.CHAIN_BREAK: Reaction("CHAIN BROKEN", DANGER),
}
# These come too thick and fast for more than the sparks that `swarm` draws.
OF_ONE_IN_A_SWARM = {
    **dict.fromkeys((Happening.KILL, Happening.LURE, Happening.RUN_DRY), NO_REACTION),
    Happening.STING: Reaction(shake=0.45, rumble=(0.4, 0.08)),
}


def reaction_to(event: Event, reactions: Reactions) -> Reaction:
    if event.body.swarm and event.what in OF_ONE_IN_A_SWARM:
        return OF_ONE_IN_A_SWARM[event.what]
    return reactions.get(event.what, NO_REACTION)
