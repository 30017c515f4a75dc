"""A match's tick and a replay's size, beside the last release's.

That release flies `veteran` through each level, and records it. For the tick, both versions then
step a new match with the defender's recorded commands, while the attackers fly their own laws. They
take turns in blocks of 60 ticks, timed by CPU. For the size, this version records the very same
fight, with every craft's recorded command, which also proves that the two agree on it.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from orbital_defense.match.match import Match
from orbital_defense.match.recording import Recorder
from orbital_defense.match.rerun import setup_of
from orbital_defense.store.replay.reader import Replay

_LEVELS = ("school-hound", "hounds@1", "lancers", "siege", "escort-station", "versus", "survival")
_PLAY_S, _BLOCK_TICKS, _ROUNDS = 60, 60, 3


def blocks(path: str) -> None:
    """Runs under either version. It waits for a line before each block, and prints its time."""
    replay = Replay(path)
    commands = [replay.commands_from(tick)[0] for tick in range(replay.ticks)]
    for _ in range(_ROUNDS):
        match = Match(setup_of(replay))
        for first in range(0, len(commands), _BLOCK_TICKS):
            input()
            started, tick = time.process_time(), match.view.tick
            for command in commands[first : first + _BLOCK_TICKS]:
                if not match.view.outcome:
                    match.step(command)
            print(json.dumps([time.process_time() - started, match.view.tick - tick]), flush=True)


def _tick_ratio(path: Path, roots: tuple[Path, Path]) -> tuple[float, str]:
    """Over the blocks that both versions flew whole."""
    command = [sys.executable, "-P", __file__, "blocks", str(path)]
    pipe, times = subprocess.PIPE, []
    players = [
        subprocess.Popen(command, env=_environment(root), text=True, stdin=pipe, stdout=pipe)
        for root in roots
    ]
    for _ in range(_ROUNDS * len(range(0, Replay(path).ticks, _BLOCK_TICKS))):
        pair = []
        for player in players:
            assert player.stdout
            print(file=player.stdin, flush=True)
            pair.append(json.loads(player.stdout.readline()))
        if all(ticks == _BLOCK_TICKS for _, ticks in pair):
            times.append([1e6 * spent_s / _BLOCK_TICKS for spent_s, _ in pair])
    for player in players:
        player.communicate()
    ours, theirs = map(median, zip(*times, strict=True))
    return median(a / b for a, b in times), f"{ours:.0f} µs beside {theirs:.0f}"


def _size_ratio(path: Path) -> tuple[float, str]:
    replay, again = Replay(path), path.with_stem("again")
    match = Match(setup_of(replay))
    with Recorder(match, again, replay.header.pilot) as recorder:
        for tick in range(replay.ticks):
            match.repeat(replay.commands_from(tick), replay.pick_from(tick))
            recorder.add(match)
    if match.world.summary().digest != replay.summary.digest:
        raise SystemExit(f"{path.stem} does not follow from its commands")
    ours, theirs = again.stat().st_size, path.stat().st_size
    return ours / theirs, f"{ours:,} bytes beside {theirs:,}"


def _environment(root: Path) -> dict[str, str]:
    return os.environ | {"PYTHONPATH": str(root), "OPENBLAS_NUM_THREADS": "1"}


def main(folder: str) -> None:
    from benchmarks.ratios import Figure, judge  # the last release runs this file too
    from benchmarks.releases import LAST_RELEASE, ROOT, unpacked

    os.environ["ORBITAL_DEFENSE_HOME"] = folder
    last = unpacked(LAST_RELEASE, folder)
    paths = [Path(folder, f"{level}.odr") for level in _LEVELS]
    for path in paths:
        sim = ["sim", path.stem, "--defender", "veteran", "--seconds", str(_PLAY_S)]
        command = [sys.executable, "-P", "-m", "orbital_defense", *sim, "--record", str(path)]
        subprocess.run(command, env=_environment(last), check=True, capture_output=True)

    def tick() -> Iterator[Figure]:
        for path in paths:
            ratio, detail = _tick_ratio(path, (ROOT, last))
            yield Figure(f"a tick of {path.stem}", ratio, 1.05, detail, at_most=True)

    def size() -> Iterator[Figure]:
        for path in paths:
            ratio, detail = _size_ratio(path)
            yield Figure(f"a replay of {path.stem}", ratio, 1.1, detail, at_most=True)

    judge({"tick": tick, "size": size})


if __name__ == "__main__":
    if sys.argv[1:2] == ["blocks"]:
        blocks(sys.argv[2])
    else:
        with tempfile.TemporaryDirectory() as scratch:
            main(scratch)
