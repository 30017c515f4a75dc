"""The testbed's speed: `python -m benchmarks.testbed [memory] [jax] [j2] [duel] [scaling]`.

It runs on one core, times by CPU, and exits 1 if a target is missed. The two sides of a ratio take
turns, and the figure is the median of the rounds' ratios.

jax      Steps a second beside JaxMARL's `MPE_simple_tag_v3`, with continuous actions and `jit` over
         `vmap` and `scan`. It needs `pip install jaxmarl==0.2.0`. Ours is `OrbitalChase-v0` with
         `ticks_per_step=1` against `hold`, stepped from Python. Each side is handed random actions,
         builds its observations and resets its finished episodes, and has the best of several batch
         sizes. Compiling is not timed. Each of our rounds is longer than an episode.
j2       The same environment with J2 truth, beside CW.
duel     Ticks a second of `duel`, `gutman` against `evade`, from launch to exit, beside the first
         release, which is unpacked from git.
scaling  The time for ten times the environments, the debris and the runs.
memory   The peak resident memory of a duel of a million runs, with `--out`. Unix only.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # before numpy loads
os.environ["XLA_FLAGS"] = "--xla_cpu_multi_thread_eigen=false"

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from importlib import import_module
from itertools import cycle, islice
from pathlib import Path
from typing import Any, NamedTuple

import gymnasium
import numpy as np

from benchmarks.ratios import Figure, Rate, beside, judge
from benchmarks.releases import FIRST_RELEASE, ROOT, unpacked

_STEPS = 900  # a tank lasts about 800 under random actions
_DUEL = "--attacker", "gutman", "--defender", "evade"


def chase(envs: int, **options: Any) -> Rate:
    env = gymnasium.make_vec(
        "orbital_defense.arena.rl:OrbitalChase-v0",
        envs,
        opponent="hold",
        ticks_per_step=1,
        **options,
    )
    env.reset(seed=0)
    env.action_space.seed(0)
    actions = [env.action_space.sample() for _ in range(61)]

    def steps_per_s() -> float:
        began = time.process_time()
        for action in islice(cycle(actions), _STEPS):
            env.step(action)
        return envs * _STEPS / (time.process_time() - began)

    return steps_per_s


def simple_tag(envs: int, pack: int, debris: int) -> Rate:
    jax = import_module("jax")
    env = import_module("jaxmarl").make(
        "MPE_simple_tag_v3", num_adversaries=pack, num_obs=debris, action_type="Continuous"
    )
    steps = max(26, 2_000_000 // (envs * (1 + pack + debris)))  # an episode is 25
    key, chance = jax.random.PRNGKey(0), np.random.default_rng(0)
    start = jax.vmap(env.reset)(jax.random.split(key, envs))
    actions = {
        agent: jax.device_put(chance.random((steps, envs, 5), np.float32)) for agent in env.agents
    }

    def step(carried: Any, action: Any) -> Any:
        key, (_, state) = carried
        keys = jax.random.split(key, envs + 1)
        seen, state, rewards, _, _ = jax.vmap(env.step)(keys[1:], state, action)
        return (keys[0], (seen, state)), sum(reward.sum() for reward in rewards.values())

    fly = jax.jit(partial(jax.lax.scan, step))
    jax.block_until_ready(fly((key, start), actions))

    def steps_per_s() -> float:
        began = time.process_time()
        jax.block_until_ready(fly((key, start), actions))
        return envs * steps / (time.process_time() - began)

    return steps_per_s


def at_best(make: Callable[[int], Rate], sizes: Sequence[int]) -> tuple[int, Rate]:
    return max(((size, make(size)) for size in sizes), key=lambda pair: pair[1]())


def jax_chases() -> Iterator[Figure]:
    cases = (
        (1, 0, 3, (3000, 6000, 12000), (64, 256, 1024, 4096, 16384)),
        (3, 2, 3, (1500, 3000, 6000), (64, 256, 1024, 4096)),
        (3, 46, 10, (250, 500, 1000, 2000), (4, 16, 64, 256, 1024)),
    )
    for pack, debris, target, our_sizes, their_sizes in cases:
        our_size, ours = at_best(partial(chase, pack=pack, debris=debris), our_sizes)
        their_size, theirs = at_best(partial(simple_tag, pack=pack, debris=debris), their_sizes)
        what = f"pack={pack}, debris={debris}: {our_size} envs over JaxMARL's {their_size}"
        yield beside(what, ours, theirs, target)


def j2() -> Iterator[Figure]:
    for space in ("plane", "3d"):
        ours, theirs = (
            at_best(partial(chase, space=space, truth=truth), (3000, 6000))[1]
            for truth in ("j2", "cw")
        )
        yield beside(f"J2 over CW, space={space}", ours, theirs, 0.2, rounds=3)


class Duel(NamedTuple):
    ticks: int
    cpu_s: float
    peak_mb: float


def duel(root: Path, runs: int, *words: str) -> Duel:
    command = [sys.executable, "-m", "orbital_defense", "duel", "--runs", str(runs), *words]
    with subprocess.Popen([*command, "--json"], stdout=subprocess.PIPE, cwd=root) as child:
        assert child.stdout
        report = json.load(child.stdout)
        usage = os.wait4(child.pid, 0)[2]
    megabyte = 1e6 if sys.platform == "darwin" else 1e6 / 1024
    return Duel(report["ticks"], usage.ru_utime + usage.ru_stime, usage.ru_maxrss / megabyte)


def duels() -> Iterator[Figure]:
    def ticks_per_s(root: Path, *words: str) -> float:
        flown = duel(root, 4096, *_DUEL, *words)
        return flown.ticks / flown.cpu_s

    with tempfile.TemporaryDirectory() as home:
        ours, theirs = (
            partial(ticks_per_s, ROOT, "--jobs=1"),
            partial(ticks_per_s, unpacked(FIRST_RELEASE, home)),
        )
        yield beside(f"duel of 4,096 runs over {FIRST_RELEASE}", ours, theirs, 2, rounds=3)


def scaling() -> Iterator[Figure]:
    def tenfold(what: str, small: Rate, large: Rate) -> Figure:
        return beside(f"time for {what}", small, large, 10, rounds=3)._replace(at_most=True)

    def calls_per_s(envs: int) -> Rate:
        rate = chase(envs)
        return lambda: rate() / envs

    def duels_per_s(runs: int) -> Rate:
        return lambda: 1 / duel(ROOT, runs, "--attacker=pd", "--defender=hold", "--jobs=1").cpu_s

    for envs in (500, 5000):
        yield tenfold(f"{10 * envs:,} envs over {envs:,}", *map(calls_per_s, (envs, 10 * envs)))
    yield tenfold("460 debris over 46", *(chase(250, pack=3, debris=x) for x in (46, 460)))
    yield tenfold("100,000 runs over 10,000", duels_per_s(10_000), duels_per_s(100_000))


def memory() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as out:
        words = "--attacker=pd", "--defender=hold", "--jobs=1", f"--out={out}"
        flown = duel(ROOT, 1_000_000, *words)
    detail = f"{flown.peak_mb:.0f} MB, and {flown.cpu_s:.0f} s"
    yield Figure("memory for a million runs, over 500 MB", flown.peak_mb / 500, 1, detail, True)


if __name__ == "__main__":
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    # Memory is first, since a child's peak starts from its parent's size, which JAX swells.
    judge({"memory": memory, "jax": jax_chases, "j2": j2, "duel": duels, "scaling": scaling})
