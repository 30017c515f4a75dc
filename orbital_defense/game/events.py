"""What happened in a tick. The screen and the speakers turn these into effects."""

from enum import StrEnum
from typing import NamedTuple

from orbital_defense.game.bodies import Body


class Happening(StrEnum):
    WARNING = "warning"  # an attacker is about to appear
    ARRIVAL = "arrival"
    HIT = "hit"  # the body struck the defender
    GLANCE = "glance"  # it struck during the defender's grace, and did no harm
    STING = "sting"  # it was one of a swarm, and did only part of a hit
    KILL = "kill"  # the laser or an upgrade destroyed an attacker
    SHOT = "shot"  # likewise for debris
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
    CLEARED = "cleared"  # a wave of a run
    PICK = "pick"
    TRANSFER = "transfer"  # to a new orbit
    REPAIR = "repair"
    BOSS = "boss"  # one is on its way
    TELL = "tell"  # the boss's craft will strike from its `armed_tick`
    WOUND = "wound"  # it lost a point of hull
    REPEL = "repel"  # it was driven off unhurt, for want of a chain
    PHASE = "phase"
    BOSS_DOWN = "boss_down"
    OPENING = "opening"  # of the shutters on a giant's weak points
    BREAK = "break"  # a piece of its hull blew up, or came away
    VOLLEY = "volley"  # it threw shells or chaff
    LANCE = "lance"  # it fired its beams
    RAMMING = "ramming"  # it set off to ram
    VICTORY = "victory"  # the run's last wave was cleared
    LAUNCH = "launch"  # of a mine, a decoy or a slug
    BLAST = "blast"  # the body blew up, and its radius here is the blast's
    PULSE = "pulse"  # likewise, for one that strips shields
    FOOLED = "fooled"  # the attacker turned to a decoy
    POP = "pop"  # the decoy was struck
    RAM = "ram"  # the defender rammed the body
    BARRIER = "barrier"  # a full chain took a hit in place of the hull
    WARD_HIT = "ward_hit"  # the body struck the ward
    WARD_LOST = "ward_lost"
    WARD_SAFE = "ward_safe"
    ONE_MORE = "one_more"  # and the goal is met
    GOAL_MET = "goal_met"
    THRIFT = "thrift"  # it was met with fuel to spare
    GATE = "gate"  # it was passed
    GATE_SHUT = "gate_shut"
    HOOK = "hook"  # the tow line caught the cargo
    SNAP = "snap"
    DELIVERY = "delivery"
    CARGO_LOST = "cargo_lost"
    THEFT = "theft"  # an attacker took the depot
    CRASH = "crash"  # the body only drifted, and fell on something solid
    GUST_WARNING = "gust_warning"
    GUST = "gust"


# What a replay's timeline and the debrief's plots show.
MARKED = frozenset(
    (
        Happening.HIT,
        Happening.KILL,
        Happening.LURE,
        Happening.REFUEL,
        Happening.DOCK,
        Happening.WARD_HIT,
    )
)


class Event(NamedTuple):
    what: Happening
    body: Body
    state: tuple[float, float, float, float]  # the body's x, y, vx, vy
    points: int = 0
    seat: int = 0  # the defender that did it or suffered it, or else the first


class Outcome(StrEnum):
    WON = "won"
    DESTROYED = "destroyed"
    STRANDED = "stranded"
    FAILED = "failed"  # the level's goal can no longer be met
    STOPPED = "stopped"  # from outside; the rules never end a run this way
