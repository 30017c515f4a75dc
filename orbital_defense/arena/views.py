"""What a user's pilot is shown. Units are SI, and vectors are (radial, along-track)."""

import numpy as np
from msgspec import Struct

from orbital_defense.arrays import Floats

SLOT_ID = -1


class Track(Struct, frozen=True, array_like=True):
    """One object, in the frame of the reference orbit."""

    id: int  # it keeps this for the whole match
    kind: str  # defender, attacker, debris, depot, tanker, slot, ward, mine, decoy or slug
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

    @property
    def position(self) -> Floats:
        return np.array(self.state[:2])

    @property
    def velocity(self) -> Floats:
        return np.array(self.state[3:5])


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


class AttackerView(_Common, frozen=True):
    """An attacker never sees the defender's command, nor anything that has yet to appear."""

    defender: Track
    allies: tuple[Track, ...]
    ward: Track | None = None
    ordnance: tuple[Track, ...] = ()  # the defender's
    sun: tuple[float, float, float] | None = None  # its direction, in the duel's task `shade`
    fate: str = ""  # in `finish`, what became of a craft that has gone, such as hit or run_dry


CraftView = DefenderView | AttackerView
