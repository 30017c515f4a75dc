"""One episode, flown in an environment and then by a pilot."""

import json
from pathlib import Path

import pytest

from orbital_defense.store.replay.reader import Replay
from tests.cli.terminal import run

CHASE, SEED = "orbital_defense.arena.rl:OrbitalChase-v0", 5


def episode(env, act, **reset):
    """Its last `info`."""
    (seen, _), over = env.reset(seed=SEED, **reset), False
    while not over:
        seen, _, terminated, truncated, info = env.step(act(seen))
        over = terminated or truncated
    env.close()
    return info


def same_in_duel(env, act, pilot, side, *words):
    info = episode(env, act)
    ran = run("duel", f"--{side}", pilot, *words, "--runs", 1, "--seed", SEED, "--json")
    assert ran.status == 0, ran.err
    report = json.loads(ran.out)
    assert report["ticks"] == info["ticks"]
    assert report["median_closest_m"] == pytest.approx(info["closest_m"], abs=1e-9)
    assert report["median_closest_speed"] == pytest.approx(info["closest_speed"], abs=1e-12)


def same_in_sim(env, act, level, *words):
    episode(env, act, options={"record": f"{level}.odr"})
    ran = run("sim", level, *words, "--seed", SEED, "--json")
    assert ran.status == 0, ran.err
    assert json.loads(ran.out)["digest"] == Replay(Path(f"{level}.odr")).summary.digest
