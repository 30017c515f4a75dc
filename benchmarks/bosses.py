"""The bands of the four giants, on normal. Run `python -m benchmarks.bosses --help`."""

import argparse
import cmath
from collections.abc import Callable, Iterator
from functools import partial
from statistics import median
from typing import NamedTuple

from benchmarks import notice
from benchmarks.bands import Band, Sweep, print_table, win_band, wins
from benchmarks.scripted import pilot_for
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.game.events import Event, Happening, Outcome
from orbital_defense.game.giants.rig import GiantState
from orbital_defense.game.tuning import FAIR_PLAY_S
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.match.setup import setup_named
from orbital_defense.pilots.perception import direction
from orbital_defense.pilots.pilot import Pilot
from orbital_defense.pilots.tactics.giant import Bearings, GiantTactic, firing_place
from orbital_defense.pilots.veteran import Veteran

LEVELS = ("earth-boss", "moon-boss", "mars-boss", "saturn-boss")
BLIND = "blind"

_MOST_TICKS = ticks(210)  # a fight that is not over by then counts as lost
_HALF_HEIGHT = notice.HALF_HEIGHT - 176  # the camera leans towards a giant
_SWEPT_TICKS = ticks(14)  # half an orbit of the Earth

Place = Callable[[Bearings], tuple[complex, complex]]
# Each of these has the veteran's dodges, its lock and its way with depots, and one rote place.
_ROTE: dict[str, Place] = {
    "face-on": lambda at: (-direction(at.keel) * at.berth, at.drift),
    "circler": lambda at: (direction(at.own) * cmath.rect(at.berth, 0.65), at.drift),
    BLIND: firing_place,
}
SITTERS = ("turret", "rote-burst")
LAZY = (*SITTERS, "face-on", "circler")
_SHARES = {"veteran": 1.0, "ace": 0.2, "novice": 0.13, BLIND: 0.27} | dict.fromkeys(LAZY, 0.13)


class Bout(NamedTuple):
    won: bool
    play_s: float
    score: int
    notices_play_s: list[float]  # of each hit


class _Rote(GiantTactic):
    def __init__(self, place: Place) -> None:
        self._place = place

    def place(self, at: Bearings) -> tuple[complex, complex]:
        return self._place(at)


def _pilot(match: Match, name: str) -> Pilot:
    if name not in _ROTE:
        return pilot_for(match, name)
    veteran = Veteran(match.world.setup.seed)
    veteran._tactics._all.insert(0, _Rote(_ROTE[name]))
    return veteran


def fight(level: str, pilot: str, seed: int) -> Bout:
    """A blind veteran only keeps to where it could shoot. That is the answer over the Earth, so
    there the sky is changed instead: debris is swept away before it can come round again."""
    match = Match(setup_named(level, "normal", None, seed))
    views, sky = [match.view], match.world.sky

    def after_tick(_: Match) -> None:
        views.append(match.view)
        if (level, pilot) == (LEVELS[0], BLIND) and match.view.tick % TICKS_PER_PLAY_S == 0:
            born = {
                row: sky.roster.bodies[row].born_tick for row in sky.roster.rows_of(Kind.DEBRIS)
            }
            sky.remove({row for row in born if match.view.tick > born[row] + _SWEPT_TICKS})

    summary = match.play(_pilot(match, pilot), _MOST_TICKS, after_tick)
    notices = [
        _notice_play_s(views[: view.tick], event)
        for view in views
        for event in view.events
        if event.what is Happening.HIT
    ]
    play_s = summary.ticks / TICKS_PER_PLAY_S
    return Bout(summary.outcome is Outcome.WON, play_s, summary.score, notices)


def _notice_play_s(views: list[View], hit: Event) -> float:
    """A lance or a ram is noticed from its tell, and anything else from when it is shown."""
    giant, tick = GiantState.of(views[-1]), views[-1].tick + 1
    if giant and hit.body.id in [pin.id for pin in giant.held]:
        for threat in giant.threats:
            if threat.weapon in ("lance", "ram") and tick >= threat.strike_tick:
                told = next(x for x in views if (y := GiantState.of(x)) and threat in y.threats)
                return (tick - told.tick) / TICKS_PER_PLAY_S
    return notice.notice_play_s(views, hit.body, _HALF_HEIGHT)


def bands(sweep: Sweep, levels: list[str]) -> Iterator[Band]:
    rows, notices = [], []
    for level in levels:
        bouts = {
            pilot: sweep.map(partial(fight, level, pilot), sweep.seed_range(times))
            for pilot, times in _SHARES.items()
        }
        notices += [x for some in bouts.values() for bout in some for x in bout.notices_play_s]
        rows.append((level, *(_record(some) for some in bouts.values())))
        print(" | ".join(rows[-1]), flush=True)
        yield win_band(f"`veteran` wins {level}", bouts["veteran"], 0.4, 0.8)
        times = sorted(bout.play_s for bout in bouts["veteran"] if bout.won) or [0.0]
        measured = f"median {median(times):.0f} s, {times[0]:.0f} to {times[-1]:.0f} s"
        yield Band(f"Its time on {level}", "60 to 180 s", measured, 60 <= median(times) <= 180)
        sat = [bout for pilot in SITTERS for bout in bouts[pilot]]
        yield win_band(f"Bots in the slot win {level}", sat, 0, 0)
        rote = [bout for pilot in LAZY if pilot not in SITTERS for bout in bouts[pilot]]
        yield win_band(f"Rote bots win {level}", rote, 0, 0.1)
        yield Band(
            f"Blind `veteran` wins {level}",
            "25 points fewer",
            wins(bouts[BLIND]),
            _share(bouts[BLIND]) <= _share(bouts["veteran"]) - 0.25,
        )
    print_table(("Level", *_SHARES), rows)
    least = min(notices, default=FAIR_PLAY_S)
    measured = f"least of {len(notices)}: {least:.2f} s"
    yield Band("Notice of a hit", f"at least {FAIR_PLAY_S} s", measured, least >= FAIR_PLAY_S)


def _share(bouts: list[Bout]) -> float:
    return sum(bout.won for bout in bouts) / len(bouts)


def _record(bouts: list[Bout]) -> str:
    scores = sorted(bout.score for bout in bouts if bout.won)
    spread = f", {median(scores):,.0f} ({scores[0]:,} to {scores[-1]:,})" if scores else ""
    return f"{len(scores)} of {len(bouts)}{spread}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("levels", nargs="*", default=list(LEVELS))
    parser.add_argument("--seeds", type=int, default=15, help="for `veteran`; others get fewer")
    parser.add_argument("--first-seed", type=int, default=2000)
    parser.add_argument("--jobs", type=int, default=1)
    given = parser.parse_args()
    found = list(bands(Sweep(given.seeds, given.first_seed, given.jobs), given.levels))
    rows = ((x.what, x.target, x.measured, "yes" if x.met else "NO") for x in found)
    print_table(("What", "Target", "Measured", "Met"), rows)


if __name__ == "__main__":
    main()
