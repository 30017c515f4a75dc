"""Many matches on every core, each with what the balance's bands ask of it."""

from collections import Counter
from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from typing import NamedTuple

from benchmarks import notice
from benchmarks.scripted import pilot_for
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.match.setup import most_ticks, setup_named

_OPENING_TICKS = ticks(5)
_HALF_HEIGHT, _HALF_WIDTH = 768.0, 1420.0  # m round the defender, in a 16:9 window as it opens


class Flight(NamedTuple):
    level: str
    summary: Summary
    hits: list[notice.Hit]
    in_view: float  # the share of the time after the opening with an attacker on the screen
    sent: Counter[str]  # attackers, by law
    struck: Counter[str]

    @property
    def won(self) -> bool:
        return self.summary.outcome is Outcome.WON


def fly(level: str, pilot: str, difficulty: str, seed: int) -> Flight:
    setup = setup_named(level, difficulty, None, seed)
    match = Match(setup)
    views = [match.view]
    last_tick = most_ticks(setup.level, None)
    summary = match.play(pilot_for(match, pilot), last_tick, lambda _: views.append(match.view))
    seen = [_shows_an_attacker(view) for view in views[_OPENING_TICKS::6]]
    events = [x for view in views for x in view.events if x.body.kind is Kind.ATTACKER]
    sent, struck = (
        Counter(event.body.law for event in events if event.what is what)
        for what in (Happening.ARRIVAL, Happening.HIT)
    )
    return Flight(level, summary, notice.hits(views), sum(seen) / max(len(seen), 1), sent, struck)


def fly_all(
    levels: Iterable[str], pilot: str, difficulty: str, seeds: Iterable[int], jobs: int
) -> list[Flight]:
    cases = [(level, pilot, difficulty, seed) for level, seed in product(levels, seeds)]
    with ProcessPoolExecutor(jobs) as pool:
        return list(pool.map(fly, *zip(*cases, strict=True)))


def _shows_an_attacker(view: View) -> bool:
    offsets = view.states[list(view.roster.attackers), :2] - view.own_state[:2]
    return any(
        abs(up) < _HALF_HEIGHT and abs(along) < _HALF_WIDTH for up, along in offsets.tolist()
    )
