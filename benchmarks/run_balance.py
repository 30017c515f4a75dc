"""The bands of the run: who wins it, what each upgrade is worth, and the notice of its threats."""

from collections.abc import Iterable, Iterator
from itertools import cycle, pairwise, product
from random import Random
from statistics import mean, median

import numpy as np

from benchmarks.bands import Band, Sweep, print_table, win_band, wins
from benchmarks.runs import ANY, TASTES, Flown, Trial, fly
from benchmarks.scripted import LAZY, LOCK_KEY
from orbital_defense.arena import intervals
from orbital_defense.game.rules.run import RunTable
from orbital_defense.game.run.build import FAMILY, UPGRADES
from orbital_defense.game.run.waves import BOSS_EVERY
from orbital_defense.game.tuning import DIFFICULTIES, FAIR_PLAY_S
from orbital_defense.store.cards import cards

BUILDS = ("laser", "ordnance", "engine")
_FORCED_WAVES = range(11, 15)  # between the last two bosses
_COMPANIONS = range(9)
_Z = 1.96


def run_wins(sweep: Sweep) -> Iterator[Band]:
    ace, veteran = (
        sweep.map(fly, (Trial(pilot, seed) for seed in sweep.seed_range(times)))
        for pilot, times in (("ace", 1.5), ("veteran", 2.5))
    )
    print_table(
        ("Pilot", "Beats the Warden", "The Pack", "The Carrier, and wins", "Median waves"),
        (
            (
                f"`{runs[0].trial.pilot}`",
                *(f"{mean(run.bosses >= boss for run in runs):.0%}" for boss in (1, 2, 3)),
                f"{median(run.waves for run in runs):.1f}",
            )
            for runs in (ace, veteran)
        ),
    )
    yield win_band("`ace` wins the run", ace, 0.5, 0.9)
    yield win_band("`veteran` wins the run", veteran, 0.1, 0.4)
    won = [run for run in (*ace, *veteran) if run.won]
    minutes = [run.play_s / 60 for run in won] or [0.0]
    measured = f"{median(minutes):.1f} minutes, from {min(minutes):.1f} to {max(minutes):.1f}"
    yield Band("The median win takes", "8 to 12 minutes", measured, 8 <= median(minutes) <= 12)
    without = min(sum(name not in run.build for run in won) for name in UPGRADES)
    measured = f"at least {without} of {len(won)}"
    yield Band("Wins without any one upgrade", "some", measured, without > 0)
    yield from _notice_bands("`ace` and `veteran`", ace + veteran)


def survival(sweep: Sweep) -> Iterator[Band]:
    runs = {
        difficulty: sweep.map(fly, (Trial("novice", x, difficulty) for x in sweep.seed_range(many)))
        for difficulty, many in zip(DIFFICULTIES, (0.5, 2, 1, 1), strict=True)
    }
    lasts = {name: median(run.play_s for run in some) for name, some in runs.items()}
    normal, low, high = _median(run.play_s for run in runs["normal"])
    measured = f"{normal:.0f} s ({low:.0f}-{high:.0f}) of {len(runs['normal'])}"
    yield Band("`novice`'s median run", "60 to 180 s", measured, 60 <= normal <= 180)
    for (easier, before), (harder, after) in pairwise(lasts.items()):
        fall = 1 - after / before
        measured = f"{fall:.0%}, from {before:.0f} to {after:.0f} s"
        yield Band(f"Its fall from {easier} to {harder}", "at least 15%", measured, fall >= 0.15)
    yield from _notice_bands("`novice`", [run for some in runs.values() for run in some])


def run_lazy(sweep: Sweep) -> Iterator[Band]:
    """Each bot picks by each taste in turn, and a run ends with the first boss."""
    pilots, terms = ("turret", LOCK_KEY, *LAZY), RunTable(waves=BOSS_EVERY)
    cases = product(pilots, zip(sweep.seed_range(1.5), cycle(TASTES)))
    runs = sweep.map(fly, (Trial(x, seed, terms=terms, taste=taste) for x, (seed, taste) in cases))
    by_pilot = [[run for run in runs if run.trial.pilot == pilot] for pilot in pilots]
    print_table(
        ("Lazy bot", "Reaches the first boss", "Beats it"),
        (
            (
                f"`{some[0].trial.pilot}`",
                f"{mean(run.waves >= BOSS_EVERY - 1 for run in some):.0%}",
                wins(some),
            )
            for some in by_pilot
        ),
    )
    best = max(by_pilot, key=_wins_and_waves)
    yield win_band(f"The best lazy bot, `{best[0].trial.pilot}`, beats the Warden", best, 0, 0.1)
    pilot = best[0].trial.pilot
    by_taste = (
        sweep.map(fly, (Trial(pilot, x, terms=terms, taste=taste) for x in sweep.seed_range(2.5)))
        for taste in TASTES
    )
    best = max(by_taste, key=_wins_and_waves)
    yield win_band(f"It does so with its best picks, `{best[0].trial.taste}`", best, 0, 0.1)
    yield from _notice_bands("the lazy bots", runs)


def upgrades(sweep: Sweep) -> Iterator[Band]:
    """Each is forced in turn, beside a random few, on `veteran` in the late waves.

    A least-squares fit over all the runs gives each its worth, so a run tells of every upgrade that
    it holds. That needs a fifth of the runs that a separate comparison for each would.
    """
    seeds = sweep.seed_range(3 * len(UPGRADES))
    runs = sweep.map(fly, map(forced, cycle(UPGRADES), seeds))
    worth, margin, held = fitted(runs)
    ranked = sorted(UPGRADES, key=lambda name: -worth[name])
    print_table(
        ("Upgrade", "Runs", "Waves gained"),
        ((cards()[x].name, str(held[x]), f"{worth[x]:+.2f} ± {margin[x]:.2f}") for x in ranked),
    )
    best, worst = ranked[0], ranked[-1]
    measured = f"{cards()[worst].name}, {worth[worst]:+.2f} ± {margin[worst]:.2f}"
    yield Band("Waves gained by the weakest upgrade", "above 0", measured, worth[worst] > 0)
    usual = mean(run.waves for run in runs)
    measured = f"{cards()[best].name}, {worth[best]:+.2f} ± {margin[best]:.2f} of {usual:.2f}"
    yield Band("And by the strongest", "under half the mean run", measured, worth[best] < usual / 2)


def forced(name: str, seed: int) -> Trial:
    chance = Random(f"{seed} companions")
    build = {name, *chance.sample(list(UPGRADES), chance.choice(_COMPANIONS))}
    for needs in [UPGRADES[held].needs for held in sorted(build)]:
        if needs and not build.intersection(needs):
            build.add(chance.choice(needs))
    terms = RunTable(
        waves=_FORCED_WAVES[-1], first_wave=_FORCED_WAVES[0], start=tuple(sorted(build))
    )
    return Trial("veteran", seed, terms=terms, taste=ANY)


def fitted(runs: list[Flown]) -> tuple[dict[str, float], dict[str, float], dict[str, int]]:
    """Each upgrade's waves gained, half of its 95% interval, and the runs that began with it."""
    held = np.array([[x in run.trial.terms.start for x in UPGRADES] for run in runs], dtype=float)
    design, waves = np.column_stack((held, np.ones(len(runs)))), [run.waves for run in runs]
    solver = np.linalg.pinv(design)
    worth = solver @ waves
    # MacKinnon and White's HC2 errors, since a strong build's runs vary more than a weak one's.
    leverage = np.einsum("ij,ji->i", design, solver)
    variances = (waves - design @ worth) ** 2 / np.maximum(1 - leverage, 1e-9)
    margin = _Z * np.sqrt(solver**2 @ variances)
    return (
        dict(zip(UPGRADES, worth[:-1].tolist(), strict=True)),
        dict(zip(UPGRADES, margin[:-1].tolist(), strict=True)),
        dict(zip(UPGRADES, held.sum(axis=0).astype(int).tolist(), strict=True)),
    )


def builds(sweep: Sweep) -> Iterator[Band]:
    """A build is one way of fighting, and supplies. A family alone fills only six picks."""

    def flown(*families: str) -> list[Flown]:
        terms = RunTable(banned=tuple(name for name in UPGRADES if FAMILY[name] not in families))
        return sweep.map(fly, (Trial("ace", x, terms=terms) for x in sweep.seed_range(0.5)))

    runs = {family: (flown(family, "supply"), flown(family)) for family in BUILDS}
    print_table(
        ("`ace` wins, offered only", "With the supply family", "Alone"),
        ((f"The {family} family", *map(wins, both)) for family, both in runs.items()),
    )
    winners = sum(any(run.won for run in supplied) for supplied, _ in runs.values())
    yield Band("Builds that win, with supplies", "all three", str(winners), winners == len(runs))


def _notice_bands(whom: str, runs: list[Flown]) -> Iterator[Band]:
    for what, notices in (
        (f"Notice of a hit on {whom}", [x for run in runs for x in run.notices_play_s]),
        ("From a boss's tell to its hit", [x for run in runs for x in run.boss_notices_play_s]),
    ):
        if notices:
            measured = f"least of {len(notices)}: {min(notices):.2f} s"
            yield Band(what, f"at least {FAIR_PLAY_S} s", measured, min(notices) >= FAIR_PLAY_S)


def _wins_and_waves(runs: list[Flown]) -> tuple[float, float]:
    return mean(run.won for run in runs), mean(run.waves for run in runs)


def _median(samples: Iterable[float]) -> tuple[float, float, float]:
    found = intervals.median(np.array(list(samples)))
    return found.value, found.low or found.value, found.high or found.value
