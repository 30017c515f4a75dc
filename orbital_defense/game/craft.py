"""A defender's craft: its kind, and the limits that its level and its upgrades give it."""

from msgspec import Struct

from orbital_defense.game import tuning

SENTINEL = "sentinel"


class Craft(Struct, frozen=True, omit_defaults=True):
    full_hull: int
    laser_range: float  # m; 0 with no laser
    recharge_ticks: int = 0  # the burst's; 0 with no burst
    longest_chain: int = 0  # 0 with no chain
    lapse_ticks: int = 0  # with no depot, until the chain loses a link
    scoop: float = 0.0  # m that are added to its reach for a depot
    id: str = SENTINEL

    @property
    def depot_reach(self) -> float:
        """How far the edge of a depot may be from the craft's centre, in m."""
        return tuning.DEFENDER_RADIUS + self.scoop
