"""Plays the real app for `frames.py`, in a process of its own, a block of frames at a time.

It also runs under the last release.
"""

import json
import math
import os
import sys
import tempfile
import time
import tomllib
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from statistics import median_low
from typing import Any

import psutil
import tomli_w

from orbital_defense.game.command import Command
from orbital_defense.game.level import Setup
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.resources import shipped
from orbital_defense.store.levels import Listed, find_level
from orbital_defense.ui.app.launch import opened
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.play.live import Play

FRAME_S = 1 / 60
_BLOCK_FRAMES = 30
_TIMED_TICKS = 1800  # the last of each level, which are its busiest
_SWARM_TICKS = _TIMED_TICKS + 300
_CLOCK = time.thread_time if os.environ.get("BY_CPU") else time.perf_counter
_LAWS = ("pd", "nash", "gutman", "hybrid", "adaptive")
_UPGRADES = (
    "mirror lens drill overcharge flash cookoff mines seeder slug decoy trap fuse "
    "twin ram pulse matador jammer torch scoop siphon salvage patch aegis tank"
)


def scene(name: str) -> Listed:
    """A level's id, `last-boss`, `swarm`, or a number of rocks."""
    if name == "swarm":
        return _swarm(60, 200)
    if name == "last-boss":
        tables = tomllib.loads((shipped("levels") / "survival.toml").read_text("utf-8"))
        return _loaded(name, tables | {"run": {"first_wave": 15, "start": _UPGRADES.split()}})
    return _crowd(int(name)) if name.isdigit() else find_level(name)


def _crowd(rocks: int) -> Listed:
    """Rocks on rings round the slot, most of them in view, and each law in turn."""
    orbits = ({"a_e": 1100 + 37 * (i % 12), "beta_deg": i * 360 / rocks} for i in range(rocks))
    tables = {
        "format": 1,
        "name": "Crowd",
        "duration_s": 30,
        "defender": {"fuel": 1000, "hull": 1000},
        "debris": [{"size": "mixed", "orbit": orbit} for orbit in orbits],
        "depots": [{"every_s": 6}],
        "attackers": [
            {"strategy": law, "at_s": 2 + 2 * i, "every_s": 10} for i, law in enumerate(_LAWS)
        ],
    }
    return _loaded(f"crowd-{rocks}", tables)


def _swarm(gnats: int, ice: int) -> Listed:
    """Saturn's boss, among ice, with Gnats that come about as fast as they are lost.

    The lanes are as short as a level may make them, so that most of the ice is in view.
    """
    tables = tomllib.loads((shipped("levels") / "saturn-boss.toml").read_text("utf-8"))
    heights, reach = (-720, -500, 500, 720), 2000
    lanes = [{"height_m": x, "width_m": 160, "spacing_m": 8 * reach / ice} for x in heights]
    swarm = {"strategy": "flock", "fuel": 60, "range_m": 1900}
    tables |= {
        "defender": {"fuel": 1000, "hull": 1000},
        "ice": {"lanes": [x | {"radius_m": [14, 46]} for x in lanes], "reach_m": reach},
        "attackers": [
            swarm | {"count": gnats * 4 // 3, "at_s": 3},
            swarm | {"count": gnats // 3, "at_s": 3, "every_s": 2},
        ],
    }
    return _loaded("swarm", tables)


def _loaded(name: str, tables: dict[str, Any]) -> Listed:
    """A level goes through a file, which is the one way in that every release shares."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"{name}.toml")
        path.write_text(tomli_w.dumps(tables), "utf-8")
        return find_level(str(path))


@dataclass
class _Tape:
    """The ace's commands, worked out beforehand. A player's thinking costs the frame nothing."""

    commands: list[Command]

    def command(self, view: View) -> Command:
        return self.commands[view.tick]


def _commands(setup: Setup) -> list[Command]:
    """Up to the end, or to the first pick."""
    match, commands = Match(setup), list[Command]()
    ace = match.defender("ace")
    most = _SWARM_TICKS if setup.level_id == "swarm" else math.inf
    while not (match.view.outcome or match.view.offers) and match.view.tick < most:
        match.step(ace.command(match.view))
        commands.append(match.commands[0])
    return commands


def frame_times_ms(app: Any, name: str, difficulty: str) -> Iterator[float]:
    listed = scene(name)
    with ProcessPoolExecutor(1, get_context("spawn")) as elsewhere:  # or it loads scipy here
        commands = elsewhere.submit(_commands, Setup(listed.id, listed.level, difficulty))
    tape = _Tape(commands.result())
    play = Play(app, RunOptions(listed, difficulty, seed=0, bot="idle"))
    play.bot = tape
    app.push(play)
    while play.match.view.tick < len(tape.commands) - _TIMED_TICKS:
        play.update(0.1)
    for _ in range(30):  # for the effects of what was skipped to fade
        app.frame(FRAME_S)
    while play.match.view.tick < len(tape.commands) - 2:
        started = _CLOCK()
        app.frame(FRAME_S)
        spent_s = _CLOCK() - started
        yield 1000 * spent_s
        time.sleep(max(0.0, FRAME_S - spent_s))


def _hand_over() -> None:
    """Stand in for a graphics card: the picture is copied, as for an upload, and that is all."""
    from orbital_defense.ui.app import window
    from orbital_defense.ui.app.presenters import Accelerated

    class Upload(Accelerated):
        size = 0, 0

        def __init__(self, native: Any) -> None:
            self.size = native.size
            self._uploaded: Any = None

        def present(self, canvas: Any) -> None:
            self._uploaded = self._uploaded or canvas.surface.copy()
            self._uploaded.blit(canvas.surface)

    vars(window)["presenter_for"] = Upload


def _megabytes() -> float:
    """All that the game has resident, and what its planner's process does not share with it."""
    game = psutil.Process()
    planners = [child for child in game.children() if "serve()" in child.cmdline()[-1]]
    private = sum(int(planner.memory_full_info().uss) for planner in planners)
    return (int(game.memory_info().rss) + private) / 1e6


def main(name: str, difficulty: str, wide: str, high: str, presenter: str) -> None:
    """Waits for a line before each block, and prints one after it. The last has the results."""
    if presenter == "renderer":
        _hand_over()
    app: Any = opened((int(wide), int(high)))
    for _ in range(120):  # two seconds of the title, as a player would see
        app.frame(FRAME_S)
        time.sleep(FRAME_S)
    times_ms, crowds = [], []
    for number, spent_ms in enumerate(frame_times_ms(app, name, difficulty)):
        times_ms.append(spent_ms)
        roster = app.scene.match.view.roster
        gnats = len(getattr(roster, "swarm", ()))
        crowds.append((gnats, len(roster.bodies) - gnats))
        if number % _BLOCK_FRAMES == 0:
            print(flush=True)
            input()
    crowd = [median_low(counts) for counts in zip(*crowds, strict=True)]
    print(json.dumps({"ms": times_ms, "mb": _megabytes(), "crowd": crowd}), flush=True)
    app.close()


if __name__ == "__main__":
    os.environ.update(SDL_VIDEODRIVER="dummy", SDL_AUDIODRIVER="dummy")
    main(*sys.argv[1:])
