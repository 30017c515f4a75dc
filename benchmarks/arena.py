"""The arena's speed: `python -m benchmarks.arena [match] [duel] [scaling] [jobs]`.

It needs the `bench` extra, and exits 1 if a target is missed.

match, duel  Steps a second beside the `simple_tag` parallel environment of `mpe2`, in this one
             process, on one core, by CPU time. The two take turns for five rounds, and the figure
             is the median of the rounds' ratios. The peer's actions are drawn beforehand and its
             resets are not timed. A match is timed, pilots and all, only while all its attackers
             are alive, and new seeds follow until the round is full. A duel is timed whole, with
             its setting up, and each run counts only until it ends. Tables that are built once a
             process are built before the first round.
scaling      A match with ten times the debris and ten times the attackers, over two seconds of
             play in which the attackers have yet to reach the debris, so the numbers hold steady:
             CPU time a tick, and the peak memory of making it and playing it, by `tracemalloc`.
jobs         The default `tournament` as a user runs it, by the wall clock from launch to exit. So
             starting Python and each worker, and building every worker's tables, all count. It
             needs two idle cores, and takes a minute or two.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before numpy loads

import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count

from benchmarks.duels import duel
from benchmarks.ratios import Figure, beside, judge
from orbital_defense.arena.testbed.terms import Terms
from orbital_defense.errors import extra
from orbital_defense.game.level import (
    Attacker,
    Debris,
    DefenderTable,
    Law,
    Level,
    RelativeOrbit,
    Setup,
)
from orbital_defense.game.tuning import BREEDS
from orbital_defense.match.match import Match

_FIRST_LAWS: tuple[Law, ...] = ("pd", "nash", "gutman")
_DEAREST_LAWS: tuple[Law, ...] = ("gutman", "hybrid", "adaptive")
_PASSING = Debris(count=46, size="mixed", pass_m=1500)
_CLOUD = Debris(count=46, size="small", orbit=RelativeOrbit(a_e=700), scatter_m=500)
_SCALING_TICKS = 120


def peer_steps_per_s(agents: int, obstacles: int, steps: int) -> float:
    env = extra("mpe2.simple_tag.simple_tag", "bench").parallel_env(
        num_good=1, num_adversaries=agents - 1, num_obstacles=obstacles, max_cycles=steps + 1
    )
    env.reset(seed=0)
    actions = [{x: env.action_space(x).sample() for x in env.agents} for _ in range(steps)]
    began = time.process_time()
    for action in actions:
        env.step(action)
    return steps / (time.process_time() - began)


def match_of(laws: Sequence[Law], debris: Debris, times: int, seed: int) -> Match:
    level = Level(
        format=1,
        name="Benchmark",
        debris=(debris,) * times,
        defender=DefenderTable(hull=1000),
        attackers=tuple(Attacker(strategy=law, count=times) for law in laws),
    )
    return Match(Setup("benchmark", level, seed=seed))


def match_steps_per_s(laws: Sequence[Law], steps: int = 2000) -> float:
    seeds, done, cpu_s = count(), 0, 0.0
    while done < steps:
        match = match_of(laws, _PASSING, 1, next(seeds))
        pilot, view = match.defender("hold"), match.view
        began = time.process_time()
        while len(view.roster.attackers) == len(laws) and not view.outcome:
            view = match.step(pilot.command(view))
        cpu_s += time.process_time() - began
        done += view.tick
    return done / cpu_s


def duel_steps_per_s(attacker: str, defender: str, runs: int = 4096) -> float:
    terms = Terms(BREEDS[attacker].thrust, BREEDS[attacker].tank, 30, 1200, 30)
    began = time.process_time()
    return duel(attacker, defender, terms, runs, 0).ticks / (time.process_time() - began)


def matches() -> Iterator[Figure]:
    for laws in (_FIRST_LAWS, _DEAREST_LAWS):
        ours, peer = partial(match_steps_per_s, laws), partial(peer_steps_per_s, 4, 46, 50)
        yield beside(f"match: hold, {' + '.join(laws)}, 46 debris", ours, peer, 30)


def duels() -> Iterator[Figure]:
    for attacker, defender, target in (("pd", "hold", 200), ("gutman", "evade", 20)):
        duel_steps_per_s(attacker, defender, runs=2)
        ours, peer = (
            partial(duel_steps_per_s, attacker, defender),
            partial(peer_steps_per_s, 2, 2, 2500),
        )
        yield beside(f"duel: {attacker} against {defender}, 4,096 runs", ours, peer, target)


def cloud_steps_per_s(times: int) -> float:
    match = match_of(_FIRST_LAWS, _CLOUD, times, 0)
    pilot, objects = match.defender("hold"), len(match.view.states)
    began = time.process_time()
    match.play(pilot, _SCALING_TICKS)
    cpu_s = time.process_time() - began
    if len(match.view.states) < 0.98 * objects:
        raise RuntimeError("too many objects were destroyed for this to be a fair measure")
    return _SCALING_TICKS / cpu_s


def peak_bytes(times: int) -> int:
    tracemalloc.start()
    cloud_steps_per_s(times)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def scaling() -> Iterator[Figure]:
    small, large = partial(cloud_steps_per_s, 1), partial(cloud_steps_per_s, 10)
    yield beside("time a tick: 491 objects over 50", small, large, 10)._replace(at_most=True)
    few, many = peak_bytes(1), peak_bytes(10)
    detail = f"{many / 1e3:,.0f} kB beside {few / 1e3:,.0f}"
    yield Figure("peak memory: 491 objects over 50", many / few, 10, detail, at_most=True)


def tournament_wall_s(workers: int) -> float:
    with tempfile.TemporaryDirectory() as home:
        command = [sys.executable, "-m", "orbital_defense", "tournament", "--jobs", str(workers)]
        environment = {**os.environ, "ORBITAL_DEFENSE_HOME": home}
        began = time.perf_counter()
        subprocess.run(command, env=environment, stdout=subprocess.DEVNULL, check=True)
        return time.perf_counter() - began


def jobs() -> Iterator[Figure]:
    one, two = tournament_wall_s(1), tournament_wall_s(2)
    yield Figure("tournament: --jobs 2 over 1", one / two, 1.7, f"{two:.1f} s beside {one:.1f}")


if __name__ == "__main__":
    judge({"match": matches, "duel": duels, "scaling": scaling, "jobs": jobs})
