"""One run of waves and picks flown by a bot, with what the balance's bands ask of it."""

from collections import deque
from random import Random
from typing import NamedTuple

from msgspec.structs import replace

from benchmarks import notice
from benchmarks.scripted import pilot_for
from orbital_defense.game.bosses.boss import BossState
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.game.events import Happening
from orbital_defense.game.rules.run import RunState, RunTable
from orbital_defense.game.run.build import FAMILY
from orbital_defense.game.run.waves import BOSS_EVERY
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.match.setup import most_ticks, setup_named
from orbital_defense.pilots.pilot import Pilot, choice
from orbital_defense.pilots.tactics.run import best_offer

OWN, BEST, ANY = "own", "best", "any"
TASTES = (BEST, ANY, *dict.fromkeys(FAMILY.values()))

_MEMORY_TICKS = ticks(4.0)  # notice is counted back this far
_MOPPING_UP_TICKS = ticks(6.0)  # about what a wave lasts after its last arrival


class Trial(NamedTuple):
    pilot: str
    seed: int
    difficulty: str = "normal"
    terms: RunTable = RunTable()  # in place of the shipped level's
    taste: str = OWN  # the pilot's own picks, the ace's, any, or those of one family first


class Flown(NamedTuple):
    trial: Trial
    won: bool
    waves: float  # cleared, with its share of the one in which it fell
    play_s: float
    build: tuple[str, ...]
    notices_play_s: list[float]  # of each hit
    boss_notices_play_s: list[float]  # of each hit by a boss, from its tell

    @property
    def bosses(self) -> int:
        """Beaten, in a run from the first wave."""
        return int(self.waves) // BOSS_EVERY


def fly(trial: Trial) -> Flown:
    setup = setup_named("survival", trial.difficulty, None, trial.seed)
    match = Match(replace(setup, level=replace(setup.level, run=trial.terms)))
    pilot, chance = pilot_for(match, trial.pilot), Random(f"{trial.seed} taste")
    last_tick = most_ticks(setup.level, None) or 0
    view, recent = match.view, deque[View](maxlen=_MEMORY_TICKS)
    notices: list[float] = []
    boss_notices: list[float] = []
    told: dict[int, int] = {}  # the tick of each boss's last tell or warning, by id
    while (run := RunState.of(view)) and not (view.outcome or run.won) and view.tick < last_tick:
        if view.offers:
            match.pick(_pick(view, pilot, trial.taste, chance))
        recent.append(view)
        view = match.step(pilot.command(view))
        for what, body, *_ in view.events:
            if what is Happening.TELL:
                told[body.id] = view.tick
            elif what is Happening.HIT and body.id in told:
                boss_notices.append((view.tick - told[body.id]) / TICKS_PER_PLAY_S)
            elif what is Happening.HIT:
                notices.append(notice.notice_play_s(list(recent), body))
    assert run
    play_s = view.tick / TICKS_PER_PLAY_S
    return Flown(trial, run.won, _waves(view), play_s, view.defender.build, notices, boss_notices)


def _pick(view: View, pilot: Pilot, taste: str, chance: Random) -> str:
    if taste == OWN:
        return choice(pilot, view)
    if taste == ANY:
        return chance.choice(view.offers)
    kin = tuple(offer for offer in view.offers if FAMILY.get(offer) == taste)
    return best_offer(view, kin or view.offers)


def _waves(last: View) -> float:
    run = RunState.of(last)
    assert run
    if run.won:
        return run.cleared
    if boss := BossState.of(last):
        share = 1 - boss.health / boss.full_health
    else:
        share = (last.tick - run.began_tick) / (run.until_tick - run.began_tick + _MOPPING_UP_TICKS)
    return run.cleared + min(share, 0.99)
