"""The numbers of the common rules, with their meanings. Lengths are metres and fuel is delta-v in
m/s. A rule, an upgrade or a boss keeps its own numbers in its own file."""

from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

# Raise this with any change to what the same level, seed and commands lead to.
RULES_VERSION = 1

# The defender
DEFENDER_ACCEL = 0.006  # m/s², in any direction
DEFENDER_RADIUS = 18.0
DEFENDER_SPACING = 120.0  # between two of them at the start
REBOUND = 0.5  # the share of its speed into something solid with which it bounces off
LEAST_REBOUND = 0.4  # m/s: enough to get clear of the asteroid before its grace is over
GRACE_PLAY_S = 1.5  # no second hit so soon after the first

# The burst. Its size and its recharge are the level's.
PRESS_MEMORY_TICKS = 8  # a press this long before the recharge ends still fires
SIDESTEP_EVEN_MISS = 12.0  # a threat that would miss by less can be dodged to either side
SIDESTEP_ORBIT_S = 300.0  # how far ahead the side that is nearer the slot is judged

# Everything else. Two objects touch when their radii do.
ATTACKER_RADIUS = 12.0
HIT_RADIUS = DEFENDER_RADIUS + ATTACKER_RADIUS
LARGE_DEBRIS_RADIUS = 32.0
SMALL_DEBRIS_RADIUS = 14.0
DEPOT_RADIUS = 34.0
TANKER_ACCEL = 0.006
TANKER_TANK = 18.0
RESCUE_EVERY_PLAY_S = 10.0  # where a level sends tankers to a dry defender
# A tanker with only a ration starts near the defender. It is rarer, so that nobody lives on them.
RATION_RANGE = 400.0
RATION_EVERY_PLAY_S = 20.0
WAY_HOME = 6.0  # it adds the defender's speed, and this times n for each metre outside the rings

# Swarms
SWARM_RADIUS = 7.0  # of each craft
SWARM_SPACING = 56.0
SWARM_DWELL_PLAY_S = 0.06
STINGS = 4  # make a hit
STING_PLAY_S = 2.5  # after the last, one wears off this often
# A swarm keeps this far from the line of a burst's exhaust, for this long.
PLUME_REACH, PLUME_LENGTH, PLUME_PLAY_S = 230.0, 600.0, 0.8

# Arrivals
WARNING_PLAY_S = 2.0  # an attacker is announced this long before it appears
FAIR_PLAY_S = 1.5  # nothing hurts the defender sooner than this after it is first shown
ENTRY_RANGE = 1600.0  # unplaced objects start this far out, beyond the edge of the screen
FORGET_RANGE = 7000.0  # an unforced object is dropped once it can never again be this near
MOST_BODIES = 2000  # arrivals and fragments past this are left out

# Fragments are kicked mostly up and down. That leaves their period as it was, so they return.
FRAGMENTS = 3
KICK_RADIAL = 0.32  # m/s
KICK_ALONG = 0.012
# The pieces of a rock that struck the defender start on top of it, so they get longer to clear.
CLEARING_PLAY_S = 5.0

# The laser. The battery runs from 0 to 1.
LASER_RANGE = 480.0
BEAM_WIDTH = 14.0  # aim is forgiven by this much, plus
BEAM_SPREAD = 0.09  # this share of the range
AIMED_DRAIN = 0.24  # per second of play
LOCKED_DRAIN = 0.48
LOCK_RESERVE = 0.7  # with less, a lock starts on no rock that will miss
BORE_RESERVE = 0.25  # and with less than this, it does not drill a shield
SUN_CHARGE = 0.06
RESTART_CHARGE = 0.12  # a flat battery fires again from here
ATTACKER_DWELL_PLAY_S = 0.335  # times its thrust over the defender's: the strong are tough
WEAK_POINT_DWELL_PLAY_S = 0.7  # for each wound
LARGE_DEBRIS_DWELL_PLAY_S = 0.55
SMALL_DEBRIS_DWELL_PLAY_S = 0.18
COOLING = 0.4  # dwell lost per second off the beam, as a share of a kill

# Score
RINGS = (100.0, 250.0, 480.0)  # ×3, ×2 and ×1 a tick, where a level gives none
NEAR_MISS_GAP = 40.0
SOFT_DOCK_SPEED = 0.6  # m/s
# In a level with a chain, these are paid in full at its longest, and in proportion below that.
KILL_BONUS = 500
DEBRIS_BONUS = 50
NEAR_MISS_BONUS = 150
DODGE_BONUS = 600  # for an attacker that misses after a burst made
LATE_DODGE_PLAY_S = 0.65  # at most this long before it would have hit
DOCK_BONUS = 750
LURE_BONUS = 900
RUN_DRY_BONUS = 700
WOUND_BONUS = 1000
ABSENT_SHARE = 0.5  # of each of those, for a defender outside the rings
HULL_BONUS = 500  # for each point of hull left at a win

# The link to the slot drains far from it, and the defender is stranded when it is gone.
LINK_RANGE = 2500.0
LINK_PLAY_S = 20.0
LINK_RECOVERY = 2  # times as fast as it drains
# The link drains this much faster for a dry defender with no tanker coming, unless that defender is
# still in the rings with a laser to fight on with, or the level's tankers bring rations.
HELPLESS_DRAIN = 4


ATTACKER_THRUST = (0.7, 1.3)  # the range that a difficulty keeps within, times the defender's
WAVE_RANGE = 1200.0  # from the slot, where a run's attackers and a boss's escorts appear
ATTACKER_TANK = (12.0, 20.0)


class Breed(NamedTuple):
    """An attacker's airframe on `normal`."""

    name: str
    thrust: float  # times the defender's
    tank: float
    copies: bool = False  # it carries a burst, with which to copy the defender's
    brood: int = 0  # of a breed that swarms: this many stand for one attacker, and share its bonus
    drag: float = 0.0  # where its entry gives none


# By law. An attacker's name finds its pilot in `pilots/attackers/`, and its look, its call and its
# page of the field guide in `assets/attackers/`.
BREEDS = {
    "pd": Breed("Hound", 1.0, 19.0),
    "nash": Breed("Stalker", 1.0, 14.0),
    "gutman": Breed("Lancer", 1.1, 14.0),
    "hybrid": Breed("Wraith", 1.15, 13.0, copies=True),
    "adaptive": Breed("Warden", 1.15, 14.0, copies=True),
    "learned": Breed("Prodigy", 1.3, 12.0),
    "flock": Breed("Gnat", 3.0, 20.0, brood=7, drag=0.05),
}

if TYPE_CHECKING:
    LawOrMixed: TypeAlias = str
else:  # settings are checked against this as they are read
    LawOrMixed = Literal[("mixed", *BREEDS)]

RIVAL = "rival"  # stands for the law of an attacker that a user's own pilot flies


def breed(law: str) -> Breed:
    return BREEDS.get(law) or Breed("Rival", 1.1, 15.0)


class Difficulty(NamedTuple):
    thrust: float  # added to each breed's
    tank: float  # likewise
    mix: dict[str, int]  # the odds of each law, where the level names none
    pressure: float  # times the size of each wave
    ration: float = 1.0  # times what a small depot gives
    recharge: float = 1.0  # times the burst's


DIFFICULTIES = {
    "easy": Difficulty(-0.25, -2.0, {"pd": 6, "nash": 3, "gutman": 1}, 0.7, ration=1.6),
    "normal": Difficulty(0.0, 0.0, {"pd": 4, "nash": 4, "gutman": 2, "hybrid": 2}, 1.0),
    "hard": Difficulty(
        0.07, 2.5, {"pd": 2, "nash": 3, "gutman": 2, "hybrid": 2, "adaptive": 1}, 1.25, recharge=2
    ),
    "expert": Difficulty(
        0.2, 5.0, {"nash": 1, "gutman": 3, "hybrid": 2, "adaptive": 4}, 1.7, recharge=2
    ),
}
