"""What happened in a tick. The screen and the speakers turn these into effects."""

from enum import StrEnum
from typing import NamedTuple

from orbital_defense.game.bodies import Body


class Happening(StrEnum):
    WARNING = "warning"  # an attacker is about to appear
    ARRIVAL = "arrival"
    HIT = "hit"  # the body struck the defender
    GLANCE = "glance"  # it struck during the defender's grace, and did no harm
    KILL = "kill"  # the laser destroyed an attacker
    SHOT = "shot"  # the laser destroyed debris
    LURE = "lure"  # an attacker flew into debris
    SMASH = "smash"  # the debris that it flew into
    RUN_DRY = "run_dry"
    NEAR_MISS = "near_miss"
    BURST = "burst"  # the defender's, or an attacker's copy of it
    DODGE = "dodge"  # an attacker missed, after a burst at the last moment
    REFUEL = "refuel"
    DOCK = "dock"  # a refuel that was slow enough for the bonus
    EXPIRY = "expiry"  # a depot's time ran out
    CHAIN_LAPSE = "chain_lapse"  # a link was lost, for want of a depot
    CHAIN_BREAK = "chain_break"  # every link was lost, to a hit or a dry tank
    TANK_DRY = "tank_dry"
    BATTERY_FLAT = "battery_flat"
    ECLIPSE = "eclipse"
    SUNRISE = "sunrise"
    WAVE = "wave"
    STEP = "step"  # of a lesson, completed
    END = "end"


# What a replay's timeline and the debrief's plots show.
MARKED = frozenset(
    (Happening.HIT, Happening.KILL, Happening.LURE, Happening.REFUEL, Happening.DOCK)
)


class Event(NamedTuple):
    what: Happening
    body: Body
    state: tuple[float, float, float, float]  # the body's x, y, vx, vy
    points: int = 0


class Outcome(StrEnum):
    WON = "won"
    DESTROYED = "destroyed"
    STRANDED = "stranded"
    STOPPED = "stopped"  # from outside; the rules never end a run this way
