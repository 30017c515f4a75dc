"""A replay's size, the time to seek in one, and what recording costs in time and memory."""

import gc
import os
import random
import statistics
import tempfile
import time
from pathlib import Path
from typing import get_args

import psutil
import typer

from orbital_defense.game.clock import ticks
from orbital_defense.game.command import Command
from orbital_defense.game.level import (
    Attacker,
    Debris,
    DefenderTable,
    Law,
    Level,
    RelativeOrbit,
    Setup,
)
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.match.recording import Recorder
from orbital_defense.match.run import Run
from orbital_defense.pilots.pilot import Pilot
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.replay.records import STRETCH_TICKS
from orbital_defense.store.scores import Scores

MINUTE_TICKS = ticks(60)
TWIN_MINUTES = 3


def crowded(attackers_every_s: float | None) -> tuple[Match, Pilot]:
    """About 50 objects for as long as it runs: a ring of rocks, and each law in turn."""
    laws = get_args(Law) if attackers_every_s else ()
    every_s = len(laws) * (attackers_every_s or 0)
    level = Level(
        format=1,
        name="Crowded",
        defender=DefenderTable(fuel=10_000, hull=1_000_000),
        debris=(
            Debris(
                count=45 if laws else 49, size="small", orbit=RelativeOrbit(a_e=2500), scatter_m=600
            ),
        ),
        attackers=tuple(
            Attacker(strategy=law, at_s=turn * every_s / len(laws), every_s=every_s)
            for turn, law in enumerate(laws)
        ),
    )
    match = Match(Setup("crowded", level, seed=1))
    return match, Gunner(match.defender("hold"))


class Gunner:
    """Holds the slot, and fires whenever the battery is well charged."""

    def __init__(self, pilot: Pilot) -> None:
        self._pilot = pilot

    def command(self, view: View) -> Command:
        command = self._pilot.command(view)
        return Command(command.thrust, lock=view.defender.battery > 0.5)


def twins(name: str, attackers_every_s: float | None, folder: Path) -> None:
    """Twin matches take turns, a stretch each, so that both meet the same machine."""
    bare, bare_pilot = crowded(attackers_every_s)
    taped, taped_pilot = crowded(attackers_every_s)
    path = folder / "twin.odr"
    bare_s = taped_s = 0.0
    gc.collect()  # or the one full collection that start-up has made due falls in the timing
    with Recorder(taped, path, "hold") as recorder:
        for until in range(STRETCH_TICKS, TWIN_MINUTES * MINUTE_TICKS + 1, STRETCH_TICKS):
            started = time.process_time()
            bare.play(bare_pilot, until)
            between = time.process_time()
            taped.play(taped_pilot, until, recorder.add)
            bare_s, taped_s = bare_s + between - started, taped_s + time.process_time() - between

    replay = Replay(path)
    rosters = [replay.view_at(tick).roster for tick in range(0, replay.ticks, 30)]
    objects = statistics.fmean(len(roster.bodies) for roster in rosters)
    attackers = statistics.fmean(len(roster.attackers) for roster in rosters)
    print(f"{name}: {objects:.1f} objects, {attackers:.1f} of them attackers")
    minute_kb = path.stat().st_size / 1000 / TWIN_MINUTES
    print(f"  size       {minute_kb:6.0f} KB a minute (target: at most 300)")
    print(
        f"  recording  {taped_s / bare_s - 1:6.1%} more than a tick of "
        f"{bare_s / replay.ticks * 1e6:.0f} µs (target: under 10%)"
    )


def a_long_run(minutes: int) -> None:
    """Recorded as the window does it."""
    match, pilot = crowded(attackers_every_s=10)
    run, process, resident_mb = Run(match, Scores()), psutil.Process(), []
    for minute in range(1, minutes + 1):
        match.play(pilot, minute * MINUTE_TICKS, run.add)
        resident_mb.append(process.memory_info().rss / 1e6)
    path = run.finish().result().replay
    assert path, run.take_notice()

    started = time.perf_counter()
    replay = Replay(path)
    opening_ms = (time.perf_counter() - started) * 1000
    seeks_ms = []
    for tick in random.Random(0).choices(range(replay.ticks), k=300):
        started = time.perf_counter()
        replay.view_at(tick)
        replay.minds_at(tick)
        seeks_ms.append((time.perf_counter() - started) * 1000)

    print(f"{replay.ticks / MINUTE_TICKS:.0f} minutes: {path.stat().st_size / 1e6:.1f} MB")
    print(f"  opening    {opening_ms:6.1f} ms")
    print(
        f"  seek       {max(seeks_ms):6.1f} ms at worst, {statistics.median(seeks_ms):.1f} ms "
        "in the median (target: within 50)"
    )
    print(
        f"  memory     {resident_mb[0]:6.1f} MB after the first minute, "
        f"{resident_mb[-1]:.1f} MB after the last (target: flat)"
    )


def main(minutes: int = 60) -> None:
    """`--minutes` is the length of the long run."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["ORBITAL_DEFENSE_HOME"] = folder
        twins("Debris only", None, Path(folder))
        twins("A fight", 1.6, Path(folder))
        a_long_run(minutes)


if __name__ == "__main__":
    typer.run(main)
