"""A giant as data: the `[giant]` table that a level gains from its boss's file in `assets/bosses/`.

A place on a hull is (forward, side), in metres from its keel. Angles are in turns.
"""

from typing import Annotated, Literal, TypeAlias

from msgspec import Meta

from orbital_defense.game.bosses.boss import PHASES
from orbital_defense.game.level import Drag, Law, RuleTable, Table

Along: TypeAlias = Annotated[float, Meta(ge=-1000, le=1000)]
Girth: TypeAlias = Annotated[float, Meta(ge=10, le=1000)]
Seconds: TypeAlias = Annotated[float, Meta(ge=1, le=600)]
PhaseNumber: TypeAlias = Annotated[int, Meta(ge=1, le=PHASES)]
Weapon: TypeAlias = Literal["launch", "shells", "chaff", "lance", "ram"]
Cause: TypeAlias = Literal["nothing", "wreckage", "rock", "ice"]


class WeakPoint(Table, frozen=True):
    at: tuple[Along, Along]
    phase: PhaseNumber
    wounds: Annotated[int, Meta(ge=1, le=20)] = 1


class Section(Table, frozen=True):
    """A section breaks off when its weak points are gone. The first one holds the keel."""

    circles: Annotated[tuple[tuple[Along, Along, Girth], ...], Meta(min_length=1, max_length=12)]
    weak: Annotated[tuple[WeakPoint, ...], Meta(max_length=6)] = ()


class Attack(Table, frozen=True):
    weapon: Weapon
    every_s: Seconds  # from the end of one to the tell of the next
    count: Annotated[int, Meta(ge=1, le=60)] = 1  # of shells, of beams, or in a swarm
    law: Law = "nash"  # of what is launched
    speed: Annotated[float, Meta(ge=0.1, le=5)] = 0.5  # m/s, of shells, chaff or a ram
    drag: Drag = 0.0  # of what is thrown


class Phase(Table, frozen=True):
    attacks: Annotated[tuple[Attack, ...], Meta(max_length=6)] = ()
    opened_by: Cause = "nothing"  # what must happen before the weak points' shutters open
    open_s: Seconds = 6.0  # unless a wound closes them first
    pieces: Annotated[int, Meta(ge=1, le=99)] = 1  # of ice that one ram must strike
    turn: Annotated[float, Meta(ge=-0.2, le=0.2)] = 0.05  # a second: its spin, or its fastest turn


class GiantTable(RuleTable, frozen=True):
    rule = "giant"
    sections: Annotated[tuple[Section, ...], Meta(min_length=1, max_length=12)]
    phases: Annotated[tuple[Phase, ...], Meta(min_length=PHASES, max_length=PHASES)]
    loop_m: Annotated[float, Meta(ge=1, le=3000)]  # its loop reaches this far along the orbit,
    shield_m: Girth
    ahead_m: Annotated[float, Meta(ge=-3000, le=3000)] = 0.0  # from a centre this far from the slot
    faces: Literal["slot", "defender", "nothing"] = "slot"
    shield_turns: Annotated[float, Meta(ge=0.02, le=0.45)] = 0.2  # from its middle to each tip
    sail: bool = False  # the shield follows the defender, until a gust blows it downwind
    muzzle: tuple[Along, Along] = (0.0, 0.0)
