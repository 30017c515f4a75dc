"""Duels with a pilot of your own: `python -m benchmarks.own_pilots [plain] [batched]`.

Each figure is of ticks a second on the wall clock, as `duel --json --jobs 1` gives them, so it
counts the pilot's process too. The two sides of a ratio take turns.

plain    `examples/my_attacker.py` against `hold`, beside the first release, over 50 runs.
batched  `examples/my_batch.py`, which is a PD law, beside the built-in `pd`, over 20,000 runs.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.ratios import Figure, beside, judge
from benchmarks.releases import FIRST_RELEASE, ROOT, unpacked


def ticks_per_s(root: Path, attacker: str, *words: str) -> float:
    command = [sys.executable, "-m", "orbital_defense", "duel", "--attacker", attacker, *words]
    report = json.loads(subprocess.check_output([*command, "--defender=hold", "--json"], cwd=root))
    return float(report["ticks"] / report["wall_s"])


def plain() -> Iterator[Figure]:
    pilot = f"{ROOT / 'examples' / 'my_attacker.py'}:Interceptor"
    with tempfile.TemporaryDirectory() as home:
        ours, theirs = (
            partial(ticks_per_s, ROOT, pilot, "--jobs=1"),
            partial(ticks_per_s, unpacked(FIRST_RELEASE, home), pilot),
        )
        yield beside(f"a plain pilot over {FIRST_RELEASE}", ours, theirs, 10, rounds=3)


def batched() -> Iterator[Figure]:
    ours, theirs = (
        partial(ticks_per_s, ROOT, pilot, "--jobs=1", "--runs=20000", "--thrust=1", "--fuel=19")
        for pilot in (f"{ROOT / 'examples' / 'my_batch.py'}:Spring", "pd")
    )
    yield beside("a batched PD pilot over the built-in one", ours, theirs, 0.5)


if __name__ == "__main__":
    judge({"plain": plain, "batched": batched})
