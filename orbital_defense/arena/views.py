"""What a user's pilot is shown. Units are SI, and vectors are (radial, along-track)."""

import numpy as np
from msgspec import Struct

from orbital_defense.arrays import Floats
from orbital_defense.game.craft import SENTINEL

SLOT_ID = -1


class Track(Struct, frozen=True, array_like=True):
    """One object, in the frame of the reference orbit."""

    id: int  # it keeps this for the whole match
    kind: str  # such as defender, attacker, debris or depot: docs/pilots.md lists them
    state: tuple[float, float, float, float, float, float]  # x, y, z, vx, vy, vz
    radius: float  # two objects touch when their radii do
    max_accel: float = 0.0  # m/s²
    fuel: float = 0.0  # m/s: in its tank, or what a small depot gives
    law: str = ""  # an attacker's
    shielded: bool = False  # an attacker that the laser cannot hurt now
    prey: int = 0  # the id of what an attacker hunts: 0 is the defender, and -1 is nothing
    hull: int = 0  # what is left of a ward's or a boss's
    boss: str = ""  # the boss that this attacker is, or is one of
    harmless: bool = False  # a touch would not hurt the defender now
    drag: float = 0.0  # its C_D·A/m less the slot's, in m²/kg

    @property
    def position(self) -> Floats:
        return np.array(self.state[:2])

    @property
    def velocity(self) -> Floats:
        return np.array(self.state[3:5])


class GoalView(Struct, frozen=True):
    kind: str  # survive, destroy, lure, gates, salvage, protect or boss
    done: int  # attackers, gates, cargoes, wounds or seconds
    needed: int
    ticks_left: int | None = None  # for the next gate or cargo
    ring: float = 0.0  # cargo is home within this range of the slot
    towing: int | None = None  # the id of the cargo on your line
    failure: str = ""  # why it was failed, if it was


class AsteroidView(Struct, frozen=True):
    """The asteroid is at the origin, and pulls with −gm r / |r|³."""

    id: int  # of its track in `solids`
    radius: float
    gm: float  # m³/s²


class AirView(Struct, frozen=True):
    """The air adds −½ × density × speed² × a track's `drag` along the orbit."""

    density: float  # kg/m³, over the next tick
    speed: float  # of the orbit through the air
    calm_density: float
    gust_density: float  # 0 if there are no gusts
    gust: tuple[int, int] | None = None  # the ticks until an announced gust starts, and ends


class _Common(Struct, frozen=True, tag=True):
    tick: int
    tick_orbit_s: float  # how long a command holds
    n: float  # mean motion, rad/s
    me: Track
    slot: Track  # its radius is that of the innermost ring
    debris: tuple[Track, ...]  # each tuple is sorted, nearest to `me` first
    supplies: tuple[Track, ...]  # depots and tankers


class DefenderView(_Common, frozen=True):
    attackers: tuple[Track, ...]
    inbound: tuple[tuple[float, float], ...]  # where announced attackers will appear
    hull: int
    battery: float  # 0 to 1
    laser_range: float  # 0 with no laser
    sunlit: bool  # the battery charges only in sunlight
    link: float  # 0 to 1; you are stranded at 0
    score: int
    ticks_left: int | None  # None in an endless level
    burst_ready: bool = False  # a burst would fire on this tick
    chain: int = 0  # the multiplier, from 1; 0 in a level that has no chain
    ward: Track | None = None
    ordnance: tuple[Track, ...] = ()  # your own mines, decoys and slugs
    wave: int = 0  # of a run, from 1
    build: tuple[str, ...] = ()  # the ids of the upgrades that you hold
    sun: tuple[float, float, float] | None = None  # its direction, in the duel's task `shade`
    craft: str = SENTINEL  # the id of the kind that you fly
    allies: tuple[Track, ...] = ()  # the other defenders that are flying
    goal: GoalView | None = None  # None in a level with no [goal]
    asteroid: AsteroidView | None = None
    air: AirView | None = None
    solids: tuple[Track, ...] = ()  # what nothing flies or shoots through
    gates: tuple[Track, ...] = ()  # in the order in which they must be passed
    cargo: tuple[Track, ...] = ()
    weak_points: tuple[Track, ...] = ()  # a giant's, whose hull is in `solids`


class AttackerView(_Common, frozen=True):
    """An attacker never sees the defender's command, nor anything that has yet to appear."""

    defender: Track
    allies: tuple[Track, ...]
    ward: Track | None = None
    ordnance: tuple[Track, ...] = ()  # the defender's
    sun: tuple[float, float, float] | None = None  # its direction, in the duel's task `shade`
    fate: str = ""  # in `finish`, what became of a craft that has gone, such as hit or run_dry


CraftView = DefenderView | AttackerView
