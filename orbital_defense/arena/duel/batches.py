"""A cell is one pairing on one set of terms. It is flown in batches, each a job for a worker.

A batch flies on the testbed, or as full matches for the built-in defenders that need a whole view.
A tally of the batches gives the report of what the cell came to.
"""

import time
from collections.abc import Iterator
from contextlib import closing
from typing import NamedTuple, TypeAlias

import numpy as np
from msgspec import Struct
from msgspec.structs import fields

from orbital_defense.arena.hosting.bot import Bot
from orbital_defense.arena.hosting.pilot_process import flies_batches
from orbital_defense.arena.intervals import Estimate, mean, median, rate
from orbital_defense.arena.testbed.contact import Sweep, adrift
from orbital_defense.arena.testbed.flight import MOST_POINTS, Results, Trail, fly, values
from orbital_defense.arena.testbed.roster import maker_named, makers
from orbital_defense.arena.testbed.starts import Draws, Runs, Starts, starts_from
from orbital_defense.arena.testbed.terms import Ending, Terms
from orbital_defense.arrays import Floats
from orbital_defense.game.clock import TICK_ORBIT_S, TICKS_PER_PLAY_S
from orbital_defense.game.command import COAST
from orbital_defense.game.events import Happening
from orbital_defense.game.level import LEVEL_FORMAT, Attacker, DefenderTable, Level, Setup
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.match.setup import law_and_rival, name_of
from orbital_defense.orbit.cw import Step

Value: TypeAlias = str | int | float | tuple[float, float] | None

TRACED = 4  # the first runs of a cell keep their paths, for a picture
# A batch's size depends on its terms alone, so that no result depends on who flies it.
_LARGEST_BATCH = 5000  # more would gain nothing; a power of two would collide in the cache
_ONE_BY_ONE = 100  # where a user's pilot has an instance for each
_FOOTPRINT = 1_000_000  # of a batch, in six-vectors

Interval = tuple[float | None, float | None]
_Counts = tuple[int, int, int, int, int, int]  # by `Ending`


def on_testbed(attacker: str | Bot, defender: str | Bot, task: str) -> bool:
    """Whether the testbed can fly both pilots. Others need full matches."""
    return (isinstance(attacker, Bot) or attacker in makers("attacker", task)) and (
        isinstance(defender, Bot) or defender in makers("defender", task)
    )


def batched(attacker: str | Bot, defender: str | Bot, task: str) -> bool:
    """Whether both pilots steer many craft at once."""
    own = (pilot for pilot in (attacker, defender) if isinstance(pilot, Bot))
    return on_testbed(attacker, defender, task) and all(map(flies_batches, own))


class Cell(NamedTuple):
    attacker: str | Bot
    defender: str | Bot
    terms: Terms
    runs: int
    seed: int
    sweep: tuple[tuple[str, Value], ...] = ()  # each swept option, and its value here
    series: str = ""  # the cells that differ only by the sweep share this label

    @property
    def batched(self) -> bool:
        return batched(self.attacker, self.defender, self.terms.task)

    @property
    def batch_size(self) -> int:
        if not on_testbed(self.attacker, self.defender, self.terms.task):
            return TRACED
        most = _LARGEST_BATCH if self.batched else _ONE_BY_ONE
        return min(most, _FOOTPRINT // self.terms.footprint)

    def batches(self, traced: bool = False) -> Iterator["Batch"]:
        runs, size = Runs(self.seed), self.batch_size
        for first in range(0, self.runs, size):
            draws = runs.draw(min(size, self.runs - first))
            yield Batch(self, first, draws, TRACED if traced and not first else 0)


class Batch(NamedTuple):
    cell: Cell
    first: int  # the number of its first run
    draws: Draws
    traced: int


class Flown(NamedTuple):
    cell: Cell
    first: int
    results: Results
    trails: list[Trail]
    wall_s: float


def fly_batch(batch: Batch) -> Flown:
    """A user's pilot that fails raises `Forfeit`."""
    began, cell, terms = time.perf_counter(), batch.cell, batch.cell.terms
    starts = starts_from(terms, batch.draws)
    if on_testbed(cell.attacker, cell.defender, terms.task):
        attacker = maker_named(cell.attacker, "attacker", terms.task)
        defender = maker_named(cell.defender, "defender", terms.task, cell.attacker)
        results, trails = fly(terms, starts, attacker, defender, batch.traced)
    else:
        results, trails = chase_singly(cell.attacker, cell.defender, terms, starts)
    return Flown(cell, batch.first, results, trails[: batch.traced], time.perf_counter() - began)


def beyond_a_match(terms: Terms) -> list[str]:
    """The options in these terms that a full match cannot fly."""
    testbed = (field for field in fields(Terms) if not field.required)
    return [field.name for field in testbed if getattr(terms, field.name) != field.default]


def chase_singly(
    attacker: str | Bot, defender: str | Bot, terms: Terms, starts: Starts
) -> tuple[Results, list[Trail]]:
    rows, trails = [], []
    for run, seed in enumerate(starts.seeds.tolist()):
        ending, spent, path = _chase(attacker, defender, terms, starts.craft[:, 1, run], seed)
        rows.append((ending, len(path) - 1, *spent, *_closest(path, terms.radius)))
        points = np.linspace(0, len(path) - 1, min(len(path), MOST_POINTS)).astype(int)
        trails.append(Trail(path[points, :3], np.zeros((3, 0)), np.zeros(3), len(path) - 1, ending))
    columns = [np.array(column) for column in zip(*rows, strict=True)]
    none = np.full(len(rows), np.nan)
    return Results._make((*columns, none, none, values(terms, starts))), trails


def level_for(terms: Terms, start: Floats) -> Level:
    x, y, _, vx, vy, _ = start.tolist()
    foe = Attacker(position=(x, y), velocity=(vx, vy), thrust=terms.thrust, fuel=terms.fuel)
    return Level(
        format=LEVEL_FORMAT,
        name="Duel",
        altitude_km=terms.altitude_km,
        duration_s=terms.limit_play_s,
        defender=DefenderTable(fuel=terms.defender_fuel, laser=False),
        attackers=(foe,),
    )


def _chase(
    attacker: str | Bot, defender: str | Bot, terms: Terms, start: Floats, seed: int
) -> tuple[Ending, tuple[float, float], Floats]:
    """The chase's ending, each side's delta-v, and the states (tick × 6 × craft)."""
    law, rival = law_and_rival(attacker)
    setup = Setup("duel", level_for(terms, start), attacker=law, seed=seed)
    with closing(Match(setup, rival, reuse=True)) as match:
        world, pilot = match.world, match.defender(defender)
        # A duel has neither of the rules that are there for a player's sake: an attacker's
        # harmless first moments, and stranding.
        foe = world.sky.roster.bodies[1]
        world.sky.replace(1, foe._replace(armed_tick=0))
        full_link, path, fuel = world.defenders[0].link, [match.view.states[:2]], terms.fuel
        step, ending = Step(terms.n, TICK_ORBIT_S), None
        while ending is None:
            view = match.step(pilot.command(match.view))
            world.defenders[0].link = full_link
            if foe.id in view.roster.row:
                path.append(view.states[:2])
                fuel = view.fuel.get(foe.id, 0.0)
            else:  # a craft that is destroyed takes its state and its fuel gauge with it
                accel = np.array([*match.commands.get(foe.id, COAST).thrust, 0]) * foe.max_accel
                wanted = float(np.linalg.norm(accel)) * TICK_ORBIT_S
                accel *= fuel / max(wanted, fuel, 1e-30)
                path.append(np.vstack((view.states[:1], step(path[-1][1:], accel[None]))))
                fuel = max(0.0, fuel - wanted)
            ending = _ending(terms, view, foe.id, fuel)
        match.close(ending.name.lower())
        return ending, (terms.fuel - fuel, world.tally.delta_v), np.array(path).swapaxes(1, 2)


def _ending(terms: Terms, view: View, foe: int, fuel: float) -> Ending | None:
    if any(event.what is Happening.HIT for event in view.events):
        return Ending.CAPTURE
    if view.outcome or foe not in view.roster.row:
        return Ending.TIME_UP if fuel else Ending.RUN_DRY
    if fuel:
        return None
    offset = view.states[view.roster.row[foe]] - view.states[0]
    left = np.array([(terms.last_tick - view.tick) * TICK_ORBIT_S])
    return Ending.RUN_DRY if adrift(terms.n, offset[:, None], terms.radius, left)[0] else None


def _closest(path: Floats, radius: float) -> tuple[float, float]:
    """The closest approach up to any capture, and the speed there."""
    relative = (path[..., 1] - path[..., 0]).T
    sweep = Sweep.of(relative[:3, :-1], relative[:3, 1:])
    sweep.cut_short(np.arange(len(path) - 1), sweep.within(radius)[0])
    tick = int(sweep.nearest.argmin())
    there = relative[:, tick] + sweep.when[tick] * (relative[:, tick + 1] - relative[:, tick])
    return float(np.linalg.norm(there[:3])), float(np.linalg.norm(there[3:]))


class Report(Struct, frozen=True):
    """These are the keys of `duel --json`. Each `_95` is the interval of the key before it."""

    attacker: str
    defender: str
    terms: Terms
    sweep: dict[str, Value]  # each swept option's value here
    seed: int
    runs: int
    captures: int  # this and the next five count each `Ending`, in its order
    run_dry: int
    time_up: int
    intercepted: int
    attacker_crashed: int
    defender_crashed: int
    capture_rate: float
    capture_rate_95: Interval
    median_capture_play_s: float | None
    median_capture_play_s_95: Interval
    time_over_value: float | None  # the median over captures whose start has a value
    time_over_value_95: Interval
    median_closest_m: float | None
    median_closest_m_95: Interval
    score: float | None  # the mean, in `guard` and `shade`
    score_95: Interval
    attacker_delta_v: float  # the mean over all runs, m/s
    attacker_delta_v_95: Interval
    defender_delta_v: float
    median_closest_speed: float | None
    median_guard_closest_m: float | None
    ticks: int  # summed over runs, each counted until it ends
    wall_s: float  # summed over batches

    def estimate(self, key: str) -> Estimate | None:
        """`key` is one of those that have an interval."""
        value = getattr(self, key)
        return None if value is None else Estimate(value, *getattr(self, f"{key}_95"))


class CellTally:
    """A tally gathers a cell's batches, in any order."""

    def __init__(self, cell: Cell) -> None:
        self.cell, self.results, self.missing = cell, Results.blank(cell.runs), cell.runs
        self._wall_s = 0.0

    def add(self, flown: Flown) -> None:
        count = len(flown.results.ticks)
        for column, part in zip(self.results, flown.results, strict=True):
            column[flown.first : flown.first + count] = part
        self.missing -= count
        self._wall_s += flown.wall_s

    def report(self) -> Report:
        cell, results = self.cell, self.results
        counts: _Counts = tuple(np.bincount(results.ending, minlength=len(Ending)).tolist())
        share, spent = rate(counts[Ending.CAPTURE], cell.runs), mean(results.attacker_delta_v)
        scored = not np.isnan(results.score[0])
        return Report(
            name_of(cell.attacker),
            name_of(cell.defender),
            cell.terms,
            dict(cell.sweep),
            cell.seed,
            cell.runs,
            *counts,
            share.value,
            (share.low, share.high),
            *_median(results.ticks[results.ending == Ending.CAPTURE] / TICKS_PER_PLAY_S),
            *_median(times_over_value(results)),
            *_median(results.closest_m),
            *_with_interval(mean(results.score) if scored else None),
            spent.value,
            (spent.low, spent.high),
            float(results.defender_delta_v.mean()),
            _median(results.closest_speed)[0],
            _median(results.guard_closest_m)[0],
            int(results.ticks.sum()),
            self._wall_s,
        )


def times_over_value(results: Results) -> Floats:
    """The ratio is NaN for an encounter with no capture, or no value."""
    ratios = results.ticks * TICK_ORBIT_S / results.value_orbit_s
    return np.where(results.ending == Ending.CAPTURE, ratios, np.nan)


def _median(samples: Floats) -> tuple[float | None, Interval]:
    known = samples[~np.isnan(samples)]
    return _with_interval(median(known) if known.size else None)


def _with_interval(estimate: Estimate | None) -> tuple[float | None, Interval]:
    return (estimate.value, (estimate.low, estimate.high)) if estimate else (None, (None, None))
