"""Results summed up: by pairing, by pilot and by level. This is the tournament's JSON."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean, median

from msgspec import Struct

from orbital_defense.arena.intervals import Estimate, mean, rate
from orbital_defense.arena.tournament.results import FORFEIT, MatchResult
from orbital_defense.game.clock import TICKS_PER_PLAY_S

_FORMAT = 1


class Placing(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The matches that share these names. The figures are the defender's, whoever is named."""

    level: str | None = None
    attacker: str | None = None
    defender: str | None = None
    matches: int
    forfeits: int  # by the pilots that are named
    win_rate: Estimate
    score: Estimate  # the mean
    median_survival_play_s: float
    mean_hits: float
    mean_delta_v: float


class Standings(Struct, frozen=True):
    format: int
    difficulty: str
    matches: int
    defenders: list[Placing]  # best first
    attackers: list[Placing]  # likewise, and so the lowest `win_rate` first
    pairings: list[Placing]
    levels: list[Placing]  # for each defender
    forfeits: list[MatchResult]


def standings_of(results: Sequence[MatchResult]) -> Standings:
    def merit(standing: Placing) -> tuple[float, float]:
        return standing.win_rate.value, standing.score.value

    return Standings(
        _FORMAT,
        results[0].difficulty,
        len(results),
        sorted(_grouped(results, "defender"), key=merit, reverse=True),
        sorted(_grouped(results, "attacker"), key=merit),
        _grouped(results, "attacker", "defender"),
        _grouped(results, "level", "defender"),
        [result for result in results if result.outcome == FORFEIT],
    )


def grid_of(standings: Standings) -> list[list[Placing]]:
    """A row for each defender and a column for each attacker, each in order of rank."""
    cells = {(cell.defender, cell.attacker): cell for cell in standings.pairings}
    return [
        [cells[row.defender, column.attacker] for column in standings.attackers]
        for row in standings.defenders
    ]


def _mean_score(results: Sequence[MatchResult]) -> Estimate:
    """Matches with one seed share a sky, so it is the seeds that are the independent samples."""
    by_seed = defaultdict(list)
    for result in results:
        by_seed[result.seed].append(result.score)
    return mean([fmean(scores) for scores in by_seed.values()])


def _loser(result: MatchResult) -> str:
    return "attacker" if result.winner == "defender" else "defender"


def _grouped(results: Sequence[MatchResult], *by: str) -> list[Placing]:
    groups: dict[tuple[str, ...], list[MatchResult]] = defaultdict(list)
    for result in results:
        groups[tuple(getattr(result, field) for field in by)].append(result)
    return [
        Placing(
            **dict(zip(by, names, strict=True)),
            matches=len(group),
            forfeits=sum(x.outcome == FORFEIT and _loser(x) in by for x in group),
            win_rate=rate(sum(result.winner == "defender" for result in group), len(group)),
            score=_mean_score(group),
            median_survival_play_s=median(result.ticks for result in group) / TICKS_PER_PLAY_S,
            mean_hits=fmean(result.hits for result in group),
            mean_delta_v=fmean(result.delta_v for result in group),
        )
        for names, group in groups.items()
    ]
