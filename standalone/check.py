"""Tries the packed game in `dist/` as a player would have it: unpacked, with no Python in reach.

Its windows open on SDL's dummy driver, so it needs no display.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from orbital_defense.store.replay.library import Library
from standalone.build import DIST, HERE, NAME

_RELEASED = HERE.parent / "tests" / "fixtures" / "release-1"
_PATIENCE_S = 120
_PILOT = """
import statistics, scipy.linalg
from orbital_defense.arena import Command
class Mine:
    def command(self, view):
        print("Δv") if view.tick == 0 else None
        return Command((0, statistics.mean([1])))
"""
# A packed game can hold two copies of SDL, and calls to the idle one leave the window black.
_SDL_PROBE = """
import pygame
from orbital_defense.arena import Command
from orbital_defense.ui.system import sdl
pygame.display.init()
pygame.mixer.init()
class Probe:
    def command(self, view):
        same = sdl.function("SDL_WasInit")(0x20) and sdl.function("Mix_QuerySpec")(None, None, None)
        return Command((0, 1 if same else 0))
"""


class Game:
    def __init__(self, work: Path) -> None:
        (packed,) = DIST.glob(f"{NAME}.*")
        shutil.unpack_archive(packed, work / "Un packed é")
        self.work, self.folder = work, work / "Un packed é" / NAME
        self.program = self.folder / "orbital-defense"
        kept = {
            x: os.environ[x] for x in os.environ if x.startswith(("SYSTEM", "WINE", "TEMP", "TMP"))
        }
        dummy = dict.fromkeys(("SDL_VIDEODRIVER", "SDL_AUDIODRIVER"), "dummy")
        self.environment = kept | dummy | {"PATH": "", "ORBITAL_DEFENSE_HOME": str(work / "home")}

    def start(self, *words: object, program: Path | None = None) -> "subprocess.Popen[bytes]":
        command = list(map(str, (program or self.program, *words)))
        pipes: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        return subprocess.Popen(command, cwd=self.work, env=self.environment, **pipes)

    def says(self, *words: object) -> str:
        return b"".join(self.start(*words).communicate(timeout=_PATIENCE_S)).decode(
            errors="replace"
        )

    def json(self, *words: object) -> Any:
        out, err = (game := self.start(*words, "--json")).communicate(timeout=_PATIENCE_S)
        if game.returncode:
            raise SystemExit(f"{words} exited {game.returncode}: {err.decode(errors='replace')}")
        return json.loads(out)

    def plays(self, level: Path) -> bool:
        """Whether opening the level with the windowed program leads to a finished run."""
        windowed = self.folder / "Orbital Defense.exe" if sys.platform == "win32" else None
        os.environ["ORBITAL_DEFENSE_HOME"] = self.environment["ORBITAL_DEFENSE_HOME"]
        with self.start(level, program=windowed) as game:
            try:
                for _ in range(10 * _PATIENCE_S):
                    runs = [x for x in Library().entries() if x.header and not x.in_progress]
                    if any(
                        x.header
                        and x.header.level_id == level.stem
                        and x.summary
                        and x.summary.outcome == "won"
                        for x in runs
                    ):
                        return True
                    if game.poll() is not None:
                        break
                    time.sleep(0.1)
            finally:
                game.terminate()
        return False


def trials(game: Game) -> Iterator[tuple[str, bool]]:
    work = game.work
    shutil.copytree(_RELEASED / "home", work / "home")
    (work / "mine.py").write_text(_PILOT, "utf-8")
    (work / "brief.toml").write_text('format = 1\nname = "Brief"\nduration_s = 2')

    notices = (game.folder / "NOTICES.txt").read_text("utf-8")
    yield "licences", all(name in notices for name in ("pygame-ce", "numpy", "highspy", "Python"))
    yield "no readline", not any(game.folder.rglob("*readline*"))
    yield "the window plays a level that it is opened with", game.plays(work / "brief.toml")
    flown = game.json("sim", "fumes", "--defender", "ace", "--seconds", 20, "--record", "ace.odr")
    yield "sim", flown["ticks"] == 1200
    yield "its replay verifies", game.json("replay", "ace.odr", "--verify")["verified"]
    game.json("replay", "ace.odr", "--export", "ace.png")
    yield "and is exported", (work / "ace.png").stat().st_size > 10_000
    old = sorted(_RELEASED.rglob("*.odr"))
    verdicts = [game.json("replay", file, "--verify")["verified"] for file in old]
    yield f"the first release's {len(old)} replays verify", bool(old) and all(verdicts)
    flown = game.json("sim", "hounds", "--defender", "mine.py:Mine", "--seconds", 1)
    yield "a user's pilot", round(flown["delta_v"], 2) == 1.2
    (work / "probe.py").write_text(_SDL_PROBE, "utf-8")
    flown = game.json("sim", "hounds", "--defender", "probe.py:Probe", "--seconds", 1)
    yield "direct calls reach the SDL that pygame uses", flown["delta_v"] > 0
    pilots = "--attackers", "pd,learned", "--defenders", "hold,mine.py:Mine"
    ranked = game.json("tournament", *pilots, "--seeds", 2, "--seconds", 5, "--jobs", 2)
    yield "a tournament on two cores", (ranked["matches"], ranked["forfeits"]) == (8, [])
    batch = f"{game.folder / 'examples' / 'my_batch.py'}:Spring"
    yield "a duel", game.json("duel", "--attacker", batch, "--defender", "hold")["captures"] > 900
    yield "the lab", bool(game.json("lab", "drift")["findings"])
    yield (
        "what is left out says so",
        "download" in game.says("replay", "ace.odr", "--export", "x.mp4"),
    )

    planner = game.start("--second-process", "orbital_defense.pilots.solvers:serve")
    planner.communicate(timeout=_PATIENCE_S)
    yield "the planner's process solves, and ends with its input", planner.returncode == 0


if __name__ == "__main__":
    failed = False
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        for what, passed in trials(Game(Path(scratch))):
            print(f"{'ok    ' if passed else 'FAILED'} {what}", flush=True)
            failed |= not passed
    sys.exit(failed)
