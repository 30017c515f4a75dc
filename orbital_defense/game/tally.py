"""The running account of a match: the score by its source, and counts of what happened."""

from collections import Counter
from typing import Self

from msgspec import Struct

from orbital_defense.game import tuning
from orbital_defense.game.bounds import Ids
from orbital_defense.game.events import Happening, Outcome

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


class Tally:
    def __init__(self) -> None:
        self.score = 0
        self.delta_v = 0.0
        self.bursts = 0
        self.best_chain = 0
        self.counts: Counter[str] = Counter()
        self.points: Counter[str] = Counter()
        self.waves: int | None = None
        self.picks: tuple[str, ...] = ()

    @classmethod
    def of(cls, summary: Summary) -> Self:
        """The account that led to this summary."""
        tally = cls()
        tally.score, tally.delta_v = summary.score, summary.delta_v
        tally.bursts, tally.best_chain = summary.bursts, summary.best_chain
        tally.counts, tally.points = Counter(summary.counts), Counter(summary.points)
        tally.waves, tally.picks = summary.waves, summary.picks
        return tally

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
