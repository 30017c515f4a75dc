"""Results summed up by pairing, by pilot and by level: the tournament's JSON, and its heat map."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from statistics import fmean, median
from typing import TYPE_CHECKING

from msgspec import Struct

from orbital_defense.arena.charts import HEAT, as_png, figure, ink_on_heat, label
from orbital_defense.arena.intervals import Estimate, margin_parts, mean, percent_parts, rate
from orbital_defense.arena.tournament.fixtures import FORFEIT, MatchResult
from orbital_defense.game.clock import TICKS_PER_PLAY_S

if TYPE_CHECKING:
    from matplotlib.axes import Axes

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


def heatmap_png(standings: Standings) -> bytes:
    grid = grid_of(standings)
    size = 2 * (max(1.05 * len(grid[0]), 3.0) + 1.2), 0.6 * len(grid) + 1.9
    page = figure(*size)
    wins, scores = page.subplots(1, 2)
    rates = [[cell.win_rate for cell in row] for row in grid]
    means = [[cell.score for cell in row] for row in grid]
    best = max(1.0, *(mean.value for row in means for mean in row))
    _panel(wins, "Matches the defender won", grid, rates, percent_parts, 1.0)
    _panel(scores, "The defender's mean score", grid, means, margin_parts, best)
    page.suptitle(
        f"{grid[0][0].matches} matches a pairing on {standings.difficulty}, with 95% intervals."
        " The strongest pilots are at the top left.",
        fontsize=10,
    )
    return as_png(page)


def _panel(
    axes: "Axes",
    title: str,
    grid: list[list[Placing]],
    estimates: list[list[Estimate]],
    written: Callable[[Estimate], tuple[str, str]],
    most: float,
) -> None:
    values = [[estimate.value for estimate in row] for row in estimates]
    axes.pcolormesh(values, cmap=HEAT, vmin=0, vmax=most, edgecolors="white", linewidth=1.5)
    axes.invert_yaxis()
    for y, row in enumerate(estimates):
        for x, estimate in enumerate(row):
            value, interval = written(estimate)
            ink = ink_on_heat(estimate.value, 0, most)
            axes.text(x + 0.5, y + 0.48, value, color=ink, ha="center", size=11, weight="bold")
            axes.text(x + 0.5, y + 0.78, interval, color=ink, ha="center", size=8)
    across = [label(cell.attacker) for cell in grid[0]]
    down = [label(row[0].defender) for row in grid]
    tilt = 20 if max(map(len, across)) > 11 else 0
    axes.set_xticks([x + 0.5 for x in range(len(across))], across, parse_math=False, rotation=tilt)
    axes.set_yticks([y + 0.5 for y in range(len(down))], down, parse_math=False)
    axes.set(title=title, xlabel="attacker", ylabel="defender", frame_on=False)
    axes.tick_params(length=0)
