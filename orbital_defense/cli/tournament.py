"""`tournament`: pilots ranked over full matches."""

from collections.abc import Generator, Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from orbital_defense.cli import options, printing
from orbital_defense.text import plain

if TYPE_CHECKING:
    from orbital_defense.arena.tournament.fixtures import Fixture, ResultsFolder
    from orbital_defense.arena.tournament.standings import Placing, Standings

_FORFEITS_SHOWN = 5


def tournament(
    attackers: Annotated[
        str,
        typer.Option(
            metavar="A,..",
            help=f"{options.LAWS}, all, mixed (as in the game), {options.OWN_HELP}.",
        ),
    ] = "pd,nash,gutman,hybrid,adaptive",
    defenders: Annotated[
        str, typer.Option(metavar="P,..", help=f"{options.PILOTS}, all, {options.OWN_HELP}.")
    ] = "all",
    levels: Annotated[
        str, typer.Option(metavar="L,..", help="Levels' ids or paths, campaign or worlds.")
    ] = "hounds",
    difficulty: options.Difficulty = "normal",
    seeds: Annotated[
        int, typer.Option(metavar="N", min=1, help="Every pairing plays seeds 0 to N-1.")
    ] = 3,
    seconds: options.Seconds = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Matches at once. Else one a core.")
    ] = None,
    cluster: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Play on this Dask scheduler's workers.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Keep matches.csv, summary.json and a heat map here."),
    ] = None,
    again: options.Again = False,
    as_json: options.Json = False,
) -> None:
    """Rank pilots over full matches. After Ctrl-C, the same command resumes."""
    import msgspec

    from orbital_defense.arena.hosting import bot
    from orbital_defense.arena.hosting.pilot_process import check_classes
    from orbital_defense.arena.tournament.fixtures import ResultsFolder, TournamentPlan
    from orbital_defense.match import setup

    options.check_range("--seconds", seconds, 0.05, options.LONGEST_PLAY_S)
    options.check_workers(jobs, cluster)
    plan = TournamentPlan(
        setup.levels_named(levels),
        bot.pilots_named(attackers, "attacker"),
        bot.pilots_named(defenders, "defender"),
        setup.difficulty_named(difficulty),
        seeds,
        seconds,
    )
    check_classes([*plan.attackers, *plan.defenders])
    matches = len(plan.fixtures())
    folder = ResultsFolder(plan, out, again)
    for name, listed in folder.plan.levels.items():
        if listed != plan.levels[name]:
            printing.note(f"In this tournament, {name} stays {listed.id}@{listed.level.format}.")
    standings = _hold(folder, jobs, cluster, out)
    if as_json:
        printing.print_json(msgspec.to_builtins(standings))
    else:
        _print(standings, by_level=len(plan.levels) > 1)
    folder.finish(standings.matches == matches, printing.note)


def _hold(
    folder: "ResultsFolder", jobs: int | None, cluster: str | None, out: Path | None
) -> "Standings":
    import msgspec

    from orbital_defense.arena import workers
    from orbital_defense.arena.resumable import SUMMARY
    from orbital_defense.arena.tournament.fixtures import (
        FORFEIT,
        HEATMAP,
        MATCHES,
        MatchResult,
        as_csv,
        play,
    )
    from orbital_defense.arena.tournament.standings import heatmap_png, standings_of

    def playing(fixtures: list["Fixture"]) -> Generator[MatchResult, None, None]:
        if cluster is None:
            return workers.locally(play, fixtures, min(jobs or workers.cores(), len(fixtures)))
        return workers.on_cluster(play, fixtures, folder.plan.identity, cluster)

    fixtures = folder.plan.fixtures()
    folder.open(playing)
    if folder.differences:
        return standings_of([folder.results[x.key] for x in fixtures if x.key in folder.results])
    # A forfeit may have been the machine's fault, or too little patience, so it is played again.
    settled = {key for key, result in folder.results.items() if result.outcome != FORFEIT}
    left = [fixture for fixture in fixtures if fixture.key not in settled]
    if kept := len(fixtures) - len(left):
        printing.note(f"Resuming: {kept} of {len(fixtures)} matches were already played.")
    try:
        with printing.progress("matches") as progress, closing(playing(left)) as coming:
            progress(kept, len(fixtures))
            for played, result in enumerate(coming, kept + 1):
                folder.add(result)
                progress(played, len(fixtures))
    except KeyboardInterrupt:
        done = f"{len(folder.results)} of {len(fixtures)}"
        printing.note(f"Stopped, and kept {done} matches. Run the same command to resume.")
        raise
    finally:
        results = [folder.results[x.key] for x in fixtures if x.key in folder.results]
        if out and results:
            folder.write(MATCHES, as_csv(results))

    standings = standings_of(results)
    if out:
        folder.write(SUMMARY, msgspec.json.format(msgspec.json.encode(standings)) + b"\n")
        with printing.plotting("heat map"):
            folder.write(HEATMAP, heatmap_png(standings))
        printing.note(f"The results are in {out}")
    return standings


def _print(standings: "Standings", by_level: bool) -> None:
    from orbital_defense.arena.intervals import as_percent
    from orbital_defense.arena.tournament.standings import grid_of

    print(f"{standings.matches} matches on {standings.difficulty}. Intervals are 95%.")
    _print_ranking("Defenders, best first", ("defender",), standings.defenders)
    _print_ranking("Attackers, best first", ("attacker",), standings.attackers)
    if by_level:
        _print_ranking("By level", ("level", "defender"), standings.levels)
    if len(standings.pairings) == len(standings.attackers) * len(standings.defenders):
        grid = grid_of(standings)
        print("\nMatches that the defender won")
        printing.print_table(
            ("defender", *(str(cell.attacker) for cell in grid[0])),
            [(row[0].defender, *(as_percent(cell.win_rate) for cell in row)) for row in grid],
        )
    else:  # it was cut short
        _print_ranking("By pairing", ("attacker", "defender"), standings.pairings)
    if standings.forfeits:
        print(f"\nForfeits: {len(standings.forfeits)}")
    for match in standings.forfeits[:_FORFEITS_SHOWN]:
        loser, winner = match.attacker, match.defender
        if match.winner == "attacker":
            loser, winner = winner, loser
        print(plain(f"  {loser} to {winner}, {match.level}, seed {match.seed}: {match.reason}"))


def _print_ranking(title: str, names: tuple[str, ...], rows: Sequence["Placing"]) -> None:
    from orbital_defense.arena.intervals import as_percent, with_margin

    forfeits = any(row.forfeits for row in rows)
    print(f"\n{title}")
    printing.print_table(
        (*names, "defender won", "mean score", "median survival", "hits", "delta-v")
        + ("forfeits",) * forfeits,
        [
            (
                *(getattr(row, name) for name in names),
                as_percent(row.win_rate),
                with_margin(row.score),
                f"{row.median_survival_play_s:.1f} s",
                f"{row.mean_hits:.1f}",
                f"{row.mean_delta_v:.1f} m/s",
                *[row.forfeits] * forfeits,
            )
            for row in rows
        ],
    )
