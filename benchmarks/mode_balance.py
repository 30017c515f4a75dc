"""The bands of Escort and Versus."""

from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from benchmarks.bands import Band, Sweep, on, print_table, record, win_band, wins
from benchmarks.scripted import pilot_for
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.tuning import FAIR_PLAY_S
from orbital_defense.match.match import Match
from orbital_defense.match.modes.versus import attacker_won
from orbital_defense.match.setup import setup_named
from orbital_defense.pilots.challenger import Challenger
from orbital_defense.store.levels import catalogue

ESCORT = {x.id: x.level for x in catalogue().levels if x.shipped and x.level.mode == "escort"}
CHALLENGER, LANCER = "`challenger`", "The Lancer's law"


def escort(sweep: Sweep) -> Iterator[Band]:
    easy = sweep.play(ESCORT, "veteran", "easy", 0.5)
    veteran, ace = (sweep.play(ESCORT, pilot, "normal", 0.75) for pilot in ("veteran", "ace"))
    print_table(
        ("Level", "`veteran`, easy", "`veteran`", "`ace`", "Medals"),
        (
            (
                level.name,
                *(record(on(some, name)) for some in (easy, veteran, ace)),
                " / ".join(f"{least:,}" for least in level.medals or ()),
            )
            for name, level in ESCORT.items()
        ),
    )
    yield win_band("`ace` wins in Escort", ace, 0.85, 1)
    golds = {name: max(level.medals or (0,)) for name, level in ESCORT.items()}
    golden = len({run.level for run in ace if run.won and run.summary.score >= golds[run.level]})
    yield Band("`ace` reaches gold", "every level", f"{golden} levels", golden == len(ESCORT))
    hits = [hit for run in (*easy, *veteran, *ace) for hit in run.hits]
    for pilot, most in (("hold", 0), ("turret", 0), ("sentry", 0.25), ("grazer", 0.25)):
        runs = sweep.play(ESCORT, pilot, "normal", 0.5)
        hits += [hit for run in runs for hit in run.hits]
        yield win_band(f"`{pilot}` wins in Escort", runs, 0, most)
    least = min(hit.notice_play_s for hit in hits)
    target, measured = f"at least {FAIR_PLAY_S} s", f"least of {len(hits)}: {least:.2f} s"
    yield Band("Notice of a hit in Escort", target, measured, least >= FAIR_PLAY_S)


class Round(NamedTuple):
    won: bool  # by the attacker
    play_s: float


def play_round(case: tuple[str, str, int]) -> Round:
    attacker, defender, seed = case
    match = Match(setup_named("versus", "normal", None, seed))
    opponent = Challenger(seed) if attacker == CHALLENGER else None
    summary = match.play(pilot_for(match, defender), opponent=opponent)
    return Round(attacker_won(summary), summary.ticks / TICKS_PER_PLAY_S)


def versus(sweep: Sweep) -> Iterator[Band]:
    defenders = {"veteran": 12.5, "ace": 2, "novice": 2, "turret": 1, "masher": 1, "bolt-90": 1}
    rounds = {
        (attacker, defender): sweep.map(
            play_round, ((attacker, defender, seed) for seed in sweep.seed_range(times))
        )
        for defender, many in defenders.items()
        for attacker, times in ((CHALLENGER, many), (LANCER, min(many, 2)))
    }
    print_table(
        ("Rounds won by the attacker, against", CHALLENGER, LANCER),
        ((f"`{x}`", wins(rounds[CHALLENGER, x]), wins(rounds[LANCER, x])) for x in defenders),
    )
    even = rounds[CHALLENGER, "veteran"]
    yield win_band("`challenger` wins against `veteran`", even, 0.35, 0.65)
    lengths = [one.play_s for one in even]
    measured = f"median {median(lengths):.0f} s, longest {max(lengths):.0f} s"
    yield Band("Those rounds' length", "under 60 s", measured, max(lengths) < 60)
