"""A defender's craft: its kind, and the limits that its level and its upgrades give it."""

from msgspec import Struct

from orbital_defense.game import tuning
from orbital_defense.game.bounds import Id, Links, Positive, Reach, Tick

SENTINEL = "sentinel"


class Craft(Struct, frozen=True, omit_defaults=True):
    full_hull: Positive
    laser_range: Reach  # 0 with no laser
    recharge_ticks: Tick = 0  # of the burst; 0 with no burst
    longest_chain: Links = 0  # 0 with no chain
    lapse_ticks: Tick = 0  # with no depot, until the chain loses a link
    scoop: Reach = 0.0  # added to its reach for a depot
    id: Id = SENTINEL

    def __post_init__(self) -> None:
        if self.longest_chain and not self.lapse_ticks:
            raise ValueError("a chain needs time to lapse")

    @property
    def depot_reach(self) -> float:
        """How far the edge of a depot may be from the craft's centre, in m."""
        return tuning.DEFENDER_RADIUS + self.scoop
