"""Each band of the game's balance beside its measured value: the tables of the docs.

    python -m benchmarks.balance [PART...] [--seeds N] [--first-seed N] [--jobs N]

`--help` lists the parts. Exits 1 if a band is missed.
"""

import argparse
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import pairwise, product
from statistics import mean

from benchmarks import niches, notice
from benchmarks.answers import ANSWERS, MOVES, unhurt
from benchmarks.bands import Band, Sweep, on, print_table, record, share_won, win_band, wins
from benchmarks.flights import Flight
from benchmarks.mode_balance import escort, versus
from benchmarks.run_balance import builds, run_lazy, run_wins, survival, upgrades
from benchmarks.scripted import FLEERS, LAZY, LOCK_KEY, STRAIGHT_VETERAN
from orbital_defense.arena.intervals import as_percent, rate
from orbital_defense.arena.workers import cores
from orbital_defense.game.tuning import BREEDS, DIFFICULTIES, FAIR_PLAY_S
from orbital_defense.match.setup import levels_named
from orbital_defense.pilots.registry import DEFENDERS, RUNNERS

CAMPAIGN = {name: listed.level for name, listed in levels_named("campaign").items()}
LATER = list(CAMPAIGN)[2:]  # the first two are for a newcomer, and may be won lazily
_DUELLISTS = [name for name in DEFENDERS if name != "turret"]  # with no laser, it is `hold`


def campaign(sweep: Sweep) -> Iterator[Band]:
    novice = sweep.play(CAMPAIGN, "novice", "easy")
    veteran = sweep.play(CAMPAIGN, "veteran", "normal", 1.5)
    ace, expert = sweep.play(CAMPAIGN, "ace", "normal"), sweep.play(CAMPAIGN, "ace", "expert", 0.5)
    watched = [name for name, level in CAMPAIGN.items() if level.attackers]
    in_view = {
        name: min(mean(run.in_view for run in on(some, name)) for some in (novice, veteran, ace))
        for name in watched
    }
    print_table(
        ("Level", "`novice`, easy", "`veteran`", "`ace`", "`ace`, expert", "In view", "Medals"),
        (
            (
                level.name,
                *(record(on(some, name)) for some in (novice, veteran, ace, expert)),
                f"{in_view[name]:.0%}" if name in in_view else "",
                " / ".join(f"{least:,}" for least in level.medals or ()),
            )
            for name, level in CAMPAIGN.items()
        ),
    )
    least = min(in_view.values())
    yield Band("An attacker is in view", "at least 80%", f"at least {least:.0%}", least >= 0.8)
    yield from _novice_bands(sweep, novice)
    yield from _veteran_bands(sweep, on(veteran, *LATER))

    yield win_band("`ace` wins", on(ace, *LATER), 0.9, 1)
    golden = len({run.level for run in ace if _medals(run) == 3})
    yield Band("`ace` reaches gold", "every level", f"{golden} levels", golden == len(CAMPAIGN))
    yield win_band("`ace` wins on expert", on(expert, *LATER), 0.2, 0.7)


def _novice_bands(sweep: Sweep, runs: list[Flight]) -> Iterator[Band]:
    names = list(CAMPAIGN)
    yield win_band("`novice` wins the first four on easy", on(runs, *names[:4]), 0.8, 1)
    shares = [share_won(on(runs, name)) for name in names]
    fall = max(before - after for before, after in pairwise(shares))
    what = "Its greatest fall from a level to the next"
    yield Band(what, "at most 35 points", f"{100 * fall:.0f} points", fall <= 0.35)
    ending = sweep.play(names[-4:], "novice", "expert")
    yield win_band("`novice` wins the last four on expert", ending, 0, 0.19)


def _veteran_bands(sweep: Sweep, runs: list[Flight]) -> Iterator[Band]:
    yield win_band("`veteran` wins", runs, 0.6, 0.85)
    worst = min((on(runs, name) for name in LATER), key=share_won)
    yield win_band(f"Its worst level, {CAMPAIGN[worst[0].level].name}", worst, 0.25, 1)

    straight = sweep.play(LATER, STRAIGHT_VETERAN, "normal", 0.75)
    fewer = share_won(runs) - share_won(straight)
    less = 1 - mean(x.summary.score for x in straight) / mean(x.summary.score for x in runs)
    yield Band(
        "`veteran`, meeting depots in straight lines",
        "25 points fewer wins, or a quarter less score",
        f"wins {wins(straight)}: {100 * fewer:.0f} points fewer, and {less:.0%} less score",
        fewer >= 0.25 or less >= 0.25,
    )
    lancer, wraith = (
        rate(sum(run.struck[law] for run in runs), sum(run.sent[law] for run in runs))
        for law in ("gutman", "hybrid")
    )
    measured = f"{as_percent(wraith)} against {as_percent(lancer)}"
    what = "The share of Wraiths that hit `veteran`"
    yield Band(what, "above the Lancers'", measured, wraith.value > lancer.value)


def lazy(sweep: Sweep) -> Iterator[Band]:
    for pilot in ("turret", LOCK_KEY):
        runs = sweep.play(LATER, pilot, "normal", 0.5)
        yield win_band(f"`{pilot}` wins", runs, 0, 0.1)
        golds = sum(_medals(run) == 3 for run in runs)
        yield Band("Its golds", "none", str(golds), not golds)
    for pilot in LAZY:
        yield win_band(f"`{pilot}` wins", sweep.play(LATER, pilot, "normal", 0.5), 0, 0.25)


def answers(sweep: Sweep) -> Iterator[Band]:
    seeds = sweep.seed_range(2.5)
    moves = (*MOVES, "veteran", "novice")
    with ProcessPoolExecutor(sweep.jobs) as pool:
        spared = {
            (move, law): sum(pool.map(partial(unhurt, law, move), seeds))
            for move, law in product(moves, ANSWERS)
        }
    print_table(
        (f"Unhurt, in {len(seeds)} lone duels", *(BREEDS[law].name for law in ANSWERS)),
        (
            (move if move in MOVES else f"`{move}`", *(str(spared[move, x]) for x in ANSWERS))
            for move in moves
        ),
    )
    least = min(spared[move, law] for law, move in ANSWERS.items()) / len(seeds)
    yield Band("Each attacker's own answer works", "90%", f"at least {least:.0%}", least >= 0.9)
    most = max(min(spared[move, law] for law in ANSWERS) for move in MOVES) / len(seeds)
    what = "The best rote move, against the attacker that it does worst with"
    yield Band(what, "under 25%", f"{most:.0%}", most < 0.25)


def tricks(sweep: Sweep) -> Iterator[Band]:
    for pilot in ("idle", "hold"):
        runs = [run for each in DIFFICULTIES for run in sweep.play(LATER, pilot, each, 0.25)]
        yield win_band(f"`{pilot}` wins, on any difficulty", runs, 0, 0)

    fled: list[Flight] = []
    hits: list[notice.Hit] = []
    for difficulty, pilot in product(DIFFICULTIES, (*FLEERS, "novice", LOCK_KEY)):
        # A bolt is off the screen in seconds, so the seed hardly matters to it.
        runs = sweep.play(CAMPAIGN, pilot, difficulty, 0 if pilot.startswith("bolt") else 0.125)
        hits += [hit for run in runs for hit in run.hits]
        fled += runs if pilot in FLEERS else []
    medals = sum(bool(_medals(run)) for run in fled)
    best = max(run.won * run.summary.score / _ladder(run)[0] for run in fled)
    measured = f"{medals} in {len(fled)}; at best {best:.0%} of bronze"
    yield Band("Medals for fleeing, on any level and difficulty", "none", measured, not medals)
    least = min(hit.notice_play_s for hit in hits)
    target, measured = f"at least {FAIR_PLAY_S} s", f"least of {len(hits)}: {least:.2f} s"
    yield Band("Notice of a hit inside the ring", target, measured, least >= FAIR_PLAY_S)


def laws(sweep: Sweep) -> Iterator[Band]:
    half_tank = "evade", niches.FULL_TANK / 2
    rows = [
        niches.duels(pilot, sweep.seeds * (50 if pilot in RUNNERS else 2), sweep.first_seed, tank)
        for pilot, tank in (*((pilot, niches.FULL_TANK) for pilot in _DUELLISTS), half_tank)
    ]
    cells = []
    for row in rows:
        cells.append([niches.prey(row[0])])
        for report in row:
            time, fuel = report.median_capture_play_s, niches.fuel_per_capture(report)
            share = f"{report.capture_rate:.0%}"
            cells[-1].append(share if share == "0%" else f"{share}, {time:.1f} s, {fuel:.1f} m/s")
    print_table(("Defender", *(breed.name for breed in niches.LONE.values())), cells)
    for law, found in niches.niches(rows).items():
        measured = "; ".join(found) or "nothing"
        yield Band(f"What the {BREEDS[law].name} is best at", "something", measured, bool(found))


def _ladder(run: Flight) -> tuple[int, int, int]:
    return CAMPAIGN[run.level].medals or (1, 1, 1)


def _medals(run: Flight) -> int:
    """3 is gold."""
    return sum(run.won and run.summary.score >= least for least in _ladder(run))


def main() -> None:
    every = (campaign, lazy, answers, tricks, laws, escort, versus)
    parts = {x.__name__: x for x in (*every, run_wins, survival, run_lazy, upgrades, builds)}
    parser = argparse.ArgumentParser(description="Measure the game's balance.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    parser.add_argument("--seeds", type=int, default=16)
    parser.add_argument("--first-seed", type=int, default=2000, help="tune on lower ones")
    parser.add_argument("--jobs", type=int, default=cores())
    given = parser.parse_args()
    if unknown := set(given.parts) - set(parts):
        parser.error(f"unknown part {min(unknown)!r}: choose from {', '.join(parts)}")
    sweep = Sweep(given.seeds, given.first_seed, given.jobs)
    bands = [band for name in given.parts or parts for band in parts[name](sweep)]
    print_table(
        ("Band", "Target", "Measured", "Met"),
        ((*band[:3], "yes" if band.met else "NO") for band in bands),
    )
    sys.exit(not all(band.met for band in bands))


if __name__ == "__main__":
    main()
