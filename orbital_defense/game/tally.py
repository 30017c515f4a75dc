"""The running account of a match: its score, its counts of events, and hashes of its state."""

import hashlib
import struct
from collections import Counter
from collections.abc import Sequence
from typing import Self

from msgspec import Struct, field
from msgspec.structs import replace

from orbital_defense.game import tuning
from orbital_defense.game.bounds import Ids
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.view import View

STATION = "station"  # the points that accrue inside the rings

BONUSES = {
    Happening.KILL: tuning.KILL_BONUS,
    Happening.SHOT: tuning.DEBRIS_BONUS,
    Happening.NEAR_MISS: tuning.NEAR_MISS_BONUS,
    Happening.DODGE: tuning.DODGE_BONUS,
    Happening.DOCK: tuning.DOCK_BONUS,
    Happening.LURE: tuning.LURE_BONUS,
    Happening.RUN_DRY: tuning.RUN_DRY_BONUS,
    Happening.WOUND: tuning.WOUND_BONUS,
}


class Summary(Struct, frozen=True):
    """How a match went. The fields are the keys of `sim --json`."""

    outcome: Outcome
    ticks: int
    score: int
    hits: int  # taken
    kills: int  # attackers destroyed by the laser or an upgrade
    depots: int  # depots and tankers touched
    delta_v: float  # spent by the defenders, m/s
    digest: str  # of the final state
    counts: dict[str, int]  # of each kind of event
    points: dict[str, int]  # the score, by source
    bursts: int = 0  # the defenders'
    best_chain: int = 0  # 0 in a level that has no chain
    waves: int | None = None  # cleared; None in a level that is not a run
    picks: Ids = ()  # the offers taken, in order
    full_digest: str = ""  # of the final state, with what `digest` leaves out


class Tally(Struct):
    score: int = 0
    delta_v: float = 0.0
    bursts: int = 0
    best_chain: int = 0
    waves: int | None = None
    picks: tuple[str, ...] = ()
    counts: Counter[str] = field(default_factory=Counter)
    points: Counter[str] = field(default_factory=Counter)

    @classmethod
    def of(cls, summary: Summary) -> Self:
        """The account that led to this summary."""
        kept = {name: getattr(summary, name) for name in cls.__struct_fields__}
        return replace(cls(**kept), counts=Counter(summary.counts), points=Counter(summary.points))

    def award(self, source: str, points: int) -> None:
        self.score += points
        self.points[source] += points

    def summary(
        self, outcome: Outcome | None, ticks: int, digest: str = "", full_digest: str = ""
    ) -> Summary:
        counts = self.counts
        return Summary(
            outcome=outcome or Outcome.STOPPED,
            ticks=ticks,
            score=self.score,
            hits=counts[Happening.HIT],
            kills=counts[Happening.KILL],
            depots=counts[Happening.REFUEL] + counts[Happening.DOCK],
            delta_v=self.delta_v,
            digest=digest,
            counts={str(what): many for what, many in sorted(counts.items())},
            points={str(source): won for source, won in sorted(self.points.items()) if won},
            bursts=self.bursts,
            best_chain=self.best_chain,
            waves=self.waves,
            picks=self.picks,
            full_digest=full_digest,
        )


def digest(view: View) -> str:
    """A hash of the bodies, their fuel, the score, and the first defender's hull and battery.

    Replays and users' results hold both digests, so what goes into each is fixed for good.
    """
    first = view.defenders[0]
    numbers = (view.tick, first.hull, view.score, first.battery, *view.fuel.values())
    return _hashed((*numbers, *view.roster.row), (view.states + 0.0).astype("<f8").tobytes())


def full_digest(view: View) -> str:
    """A hash of `digest`, the heat, and each defender's chain, link, shields and recharge."""
    numbers: list[float] = [
        len(view.heat),
        *(x for pair in sorted(view.heat.items()) for x in pair),
    ]
    for own in view.defenders:
        numbers += own.hull, own.grace_ticks, own.battery, own.link, own.recharge_ticks
        numbers += own.chain, own.chain_ticks, own.rescue_ticks
        numbers += len(own.shielded), *sorted(own.shielded)
    return _hashed(numbers, digest(view).encode())


def _hashed(numbers: Sequence[float], more: bytes) -> str:
    return hashlib.sha256(struct.pack(f"<{len(numbers)}d", *numbers) + more).hexdigest()[:16]
