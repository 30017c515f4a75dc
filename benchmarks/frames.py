"""The window's frame time, its first frame, and its memory.

The real app runs on SDL's dummy video driver, which is the software renderer with no screen to
copy to. A frame is all of `App.frame`: input, a tick, recording, sound and drawing. Frames are
timed on the wall clock, and paced at 60 a second as in play. `--unpaced` runs them back to back,
which keeps the processor's caches warm.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import TYPE_CHECKING, NamedTuple, get_args

import numpy as np
import psutil

from orbital_defense.game.command import Command
from orbital_defense.game.events import Happening
from orbital_defense.game.level import Attacker, Debris, Defender, Depot, Law, Level, Orbit, Setup
from orbital_defense.game.view import View
from orbital_defense.store.levels import Listed, find_level

if TYPE_CHECKING:
    from orbital_defense.ui.app.loop import App

FRAME_S = 1 / 60
_TIMED_TICKS = 1800  # the last of each level, which are its busiest
# The most rocks and the most attackers: with shields, bursts and small depots, and then without.
_BUSIEST = ("the-stream", "siege", "the-stream@1", "siege@1")
PACED = "--unpaced" not in sys.argv
_FIRST_FRAME = """
import os, sys
from orbital_defense.ui.app import loop as app
app.App.run = lambda self: os._exit(0)  # the loop starts once the first frame is showing
from orbital_defense.cli import main
main()
"""


class Frame(NamedTuple):
    ms: float
    objects: int
    spawned: bool


def crowd(rocks: int) -> Listed:
    """Rocks on rings round the slot, most of them in view, and each law in turn."""
    laws = get_args(Law)
    level = Level(
        format=1,
        name="Crowd",
        duration_s=30,
        defender=Defender(fuel=1000, hull=1000),
        debris=tuple(
            Debris(size="mixed", orbit=Orbit(a_e=1100 + 37 * (i % 12), beta_deg=i * 360 / rocks))
            for i in range(rocks)
        ),
        depots=(Depot(every_s=6),),
        attackers=tuple(
            Attacker(strategy=x, at_s=2 + 2 * i, every_s=10) for i, x in enumerate(laws)
        ),
    )
    return Listed(f"crowd-{rocks}", level, False)


class Tape:
    """The ace's commands, worked out beforehand. A player's thinking costs the frame nothing."""

    def __init__(self, setup: Setup) -> None:
        from orbital_defense.match.match import Match

        match, self.commands = Match(setup), list[Command]()
        match.play(match.defender("ace"), None, lambda done: self.commands.append(done.commands[0]))

    def command(self, view: View) -> Command:
        return self.commands[view.tick]


def frames(app: "App", listed: Listed, difficulty: str, tape: Tape) -> Iterator[Frame]:
    from orbital_defense.ui.app.run_options import RunOptions
    from orbital_defense.ui.play.live import Play

    play = Play(app, RunOptions(listed, difficulty, seed=0, bot="idle"))
    play.bot = tape
    app.push(play)
    while play.match.view.tick < len(tape.commands) - _TIMED_TICKS:
        play.update(0.1)
    for _ in range(30):  # for the effects of what was skipped to fade
        app.frame(FRAME_S)
    while not play.match.view.outcome:
        started = time.perf_counter()
        app.frame(FRAME_S)
        spent_s, view = time.perf_counter() - started, play.match.view
        arrivals = (e for e in view.events if e.what in (Happening.WARNING, Happening.ARRIVAL))
        yield Frame(1000 * spent_s, len(view.states), any(e.body.law for e in arrivals))
        time.sleep(max(0.0, FRAME_S - spent_s) if PACED else 0)
    app.pop()


def report(app: "App", listed: Listed, difficulty: str, target_ms: float) -> None:
    with ProcessPoolExecutor(1, get_context("spawn")) as elsewhere:  # or it loads scipy here
        tape = elsewhere.submit(Tape, Setup(listed.id, listed.level, difficulty)).result()
    played = list(frames(app, listed, difficulty, tape))
    ms = np.array([frame.ms for frame in played])
    spawns = [x.ms for i, x in enumerate(played) if any(f.spawned for f in played[i - 2 : i + 1])]
    wide, high = app.canvas.surface.size
    print(
        f"{wide}×{high} {listed.id}, up to {max(f.objects for f in played)} objects:"
        f" median {np.median(ms):.1f} ms, p99 {np.percentile(ms, 99):.2f} (at most {target_ms:g}),"
        f" worst {ms.max():.1f}, worst round a spawn {max(spawns, default=0):.1f}"
    )


def first_frame() -> None:
    def seconds(code: str) -> float:
        started = time.perf_counter()
        subprocess.run([sys.executable, "-c", code], check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - started

    pairs = [(seconds(_FIRST_FRAME), seconds("import pygame, numpy")) for _ in range(11)]
    ours, theirs = map(statistics.median, zip(*pairs, strict=True))
    print(f"first frame {ours:.3f} s: {ours / theirs:.2f}× importing pygame and numpy (at most 3)")


def megabytes() -> float:
    """All that the game has resident, and what its planner's process does not share with it."""
    game = psutil.Process()
    planner = sum(
        int(child.memory_full_info().uss)
        for child in game.children()
        if "serve()" in child.cmdline()[-1]
    )
    return (int(game.memory_info().rss) + planner) / 1e6


def main() -> None:
    from orbital_defense.ui.app.launch import opened

    first_frame()
    for size, target_ms in (((1280, 720), 8), ((1920, 1080), 16)):
        app = opened(size)
        for _ in range(120):  # two seconds of the title, as a player would see
            app.frame(FRAME_S)
            time.sleep(FRAME_S)
        report(app, crowd(47), "normal", target_ms)
        if target_ms == 8:
            print(f"memory {megabytes():.0f} MB (under 250)")
            report(app, crowd(497), "normal", 16.7)
        for busiest in _BUSIEST:
            report(app, find_level(busiest), "expert", target_ms)
        app.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(
            SDL_VIDEODRIVER="dummy", SDL_AUDIODRIVER="dummy", ORBITAL_DEFENSE_HOME=home
        )
        main()
